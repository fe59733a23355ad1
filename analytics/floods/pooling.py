"""The similarity matrix in cluster order, small enough to draw."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.floods.scores import Matrix

MOST_CELLS = 400


@dataclass(frozen=True, eq=False)
class PooledMatrix:
    step: int
    """A cell stands for this many floods each way."""
    similarity: Floats
    """Of the cell's most similar two floods, so that no close pair is averaged away."""
    pair: Ints
    """Where that pair lies within the cell: `row * step + column`."""


def pool_matrix(matrix: Matrix, order: Ints, most_cells: int = MOST_CELLS) -> PooledMatrix:
    count = len(order)
    step = max(1, -(-count // most_cells))
    cells = -(-count // step)
    similarity, pair = np.zeros((cells, cells)), np.zeros((cells, cells), dtype=np.int64)
    for cell in range(cells):
        rows = order[cell * step : (cell + 1) * step]
        band = np.full((step, cells * step), -2.0)
        band[: len(rows), :count] = matrix[rows][:, order]
        # A flood's likeness to itself counts only in a cell that has nothing else.
        band[np.arange(len(rows)), cell * step + np.arange(len(rows))] = -1
        blocks = band.reshape(step, cells, step).swapaxes(0, 1).reshape(cells, -1)
        pair[cell], similarity[cell] = blocks.argmax(axis=1), np.abs(blocks.max(axis=1))
    return PooledMatrix(step, similarity, pair)
