"""What the bottom-up searches share: where they start, and which edges go together."""

from itertools import pairwise

import numpy as np

from analytics.arrays import Bools, Floats, Ints


def grid(stretch_edges: Ints, spacing: int) -> Ints:
    """Edges at least `spacing` apart within each stretch."""
    starts = [np.arange(a, max(b - spacing, a) + 1, spacing) for a, b in pairwise(stretch_edges)]
    return np.concatenate([*starts, stretch_edges[-1:]])


def weakest(gains: Floats, limit: float) -> Bools:
    """Edges that save less than `limit` and than both neighbours, so that all can go at once."""
    # Among equal gains every second edge goes, or a flat signal would lose one edge a pass.
    even = np.arange(len(gains)) % 2 == 0
    padded = np.concatenate([[np.inf], gains, [np.inf]])
    neighbour = np.minimum(padded[:-2], padded[2:])
    going: Bools = (gains < limit) & np.where(even, gains <= neighbour, gains < neighbour)
    if not going.any() and gains.min() < limit:
        going[gains.argmin()] = True
    return going
