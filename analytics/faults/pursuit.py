"""Principal component pursuit: a matrix as low rank plus sparse (Candès et al. 2011)."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.progress import Progress, silent

_TOLERANCE = 1e-6
_GROWTH = 1.25


@dataclass(frozen=True, eq=False)
class Pursuit:
    low_rank: Floats
    sparse: Floats
    """Zero where a value is missing."""
    converged: bool


def pursue(matrix: Floats, iterations: int = 200, progress: Progress = silent) -> Pursuit:
    """Minimise ‖L‖* + λ‖S‖₁ with L + S equal to the matrix wherever it is not NaN.

    By the inexact augmented Lagrangian method, with λ = 1/√max(rows, columns).
    """
    missing = np.isnan(matrix)
    known = np.where(missing, 0.0, matrix)
    low_rank, sparse, dual = np.zeros_like(known), np.zeros_like(known), np.zeros_like(known)
    size = float(np.linalg.norm(known))
    if size == 0:
        return Pursuit(low_rank, sparse, True)
    penalty, step, converged = 1 / np.sqrt(max(known.shape)), size, False
    for done in range(iterations):
        progress(done / (done + 20), "Separating spikes and faults from normal operation")
        # `dual` holds the multiplier times the step, which saves two passes an iteration.
        sparse = known - low_rank + dual
        clipped = np.clip(sparse, -penalty * step, penalty * step)
        clipped[missing] = 0
        sparse -= clipped
        clipped += low_rank
        low_rank = _shrunk(clipped, step)
        clipped -= low_rank
        converged = bool(np.linalg.norm(clipped - dual) <= _TOLERANCE * size)
        if converged:
            break
        dual, step = clipped / _GROWTH, step / _GROWTH
    sparse[missing] = 0
    return Pursuit(low_rank, sparse, converged)


def _shrunk(matrix: Floats, by: float) -> Floats:
    """Singular values lowered `by`, through the small Gram matrix: far cheaper than an SVD."""
    if len(matrix) < matrix.shape[1]:
        return _shrunk(matrix.T, by).T
    squares, axes = np.linalg.eigh(matrix.T @ matrix)
    kept = 1 - by / np.sqrt(np.maximum(squares, by**2))
    shrunk: Floats = matrix @ ((axes * kept) @ axes.T)
    return shrunk
