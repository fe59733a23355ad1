"""The L1 projection: the point of a subspace that the fewest signals disagree with."""

from dataclasses import dataclass

import numpy as np
from numba import njit
from scipy.linalg import qr

from analytics.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Projection:
    fitted: Floats
    """Also for missing values."""
    converged: Bools


def project_l1(values: Floats, basis: Floats, most_pivots: int = 1000) -> Projection:
    """For each row x, the point `basis @ a` with the least ‖x − basis @ a‖₁ (Cheng, 4.13).

    An optimum passes through as many signals as the subspace has dimensions. The simplex method
    exchanges them one at a time, and all rows start from one shared tableau.
    """
    signals, rank = basis.shape
    start = qr(basis.T, mode="r", pivoting=True)[1][:rank].astype(np.int64)
    tableau = np.ascontiguousarray(np.linalg.solve(basis[start].T, basis.T))
    # Exact data ties many residuals at zero, where a simplex can cycle. A nudge breaks the ties.
    nudge = 1e-10 * np.random.default_rng(0).uniform(-1, 1, signals)
    rows = np.ascontiguousarray(values, dtype=np.float64)
    fitted, converged = np.zeros(rows.shape), np.zeros(len(rows), dtype=np.bool_)
    _simplex(rows, tableau, start, nudge, most_pivots, fitted, converged)
    return Projection(fitted, converged)


@njit(cache=True, nogil=True, fastmath={"reassoc"})
def _simplex(
    values: Floats,
    first_tableau: Floats,
    start: Ints,
    nudge: Floats,
    most_pivots: int,
    fitted: Floats,
    converged: Bools,
) -> None:
    rank, signals = first_tableau.shape
    tableau, through = first_tableau.copy(), start.copy()
    sample, weight = np.empty(signals), np.empty(signals)
    residual, sign = np.empty(signals), np.empty(signals)
    for row in range(len(values)):
        size = 1e-100
        for i in range(signals):
            weight[i] = 0.0 if np.isnan(values[row, i]) else 1.0
            sample[i] = values[row, i] if weight[i] else 0.0
            size = max(size, abs(sample[i]))
        for i in range(signals):
            residual[i] = sample[i] + size * nudge[i]
        for k in range(rank):
            through[k] = start[k]
            amount = residual[start[k]]
            for i in range(signals):
                tableau[k, i] = first_tableau[k, i]
                residual[i] -= amount * tableau[k, i]

        for _ in range(most_pivots):
            for i in range(signals):
                sign[i] = weight[i] if residual[i] > 0 else -weight[i]
            for k in range(rank):
                sign[through[k]] = 0.0
            leaving, gain, way = -1, 1e-9, 1.0
            for k in range(rank):
                pull = 0.0
                for i in range(signals):
                    pull += sign[i] * tableau[k, i]
                if abs(pull) - weight[through[k]] > gain:
                    leaving, gain = k, abs(pull) - weight[through[k]]
                    way = 1.0 if pull > 0 else -1.0
            if leaving < 0:
                converged[row] = True
                break

            # Follow the edge past one zero crossing after another while the norm still falls.
            edge, entering = tableau[leaving], -1
            while gain > 0:
                nearest, reach = -1, np.inf
                for i in range(signals):
                    if way * sign[i] * edge[i] > 1e-11 and abs(residual[i] / edge[i]) < reach:
                        nearest, reach = i, abs(residual[i] / edge[i])
                if nearest < 0:
                    break
                entering, sign[nearest] = nearest, 0.0
                gain -= 2 * abs(edge[nearest])
            if entering < 0:
                break
            pivot, amount = edge[entering], residual[entering]
            for i in range(signals):
                edge[i] /= pivot
                residual[i] -= amount * edge[i]
            for k in range(rank):
                if k != leaving:
                    amount = tableau[k, entering]
                    for i in range(signals):
                        tableau[k, i] -= amount * edge[i]
            through[leaving] = entering

        for k in range(rank):
            for i in range(signals):
                fitted[row, i] += sample[through[k]] * tableau[k, i]
