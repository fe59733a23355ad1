"""Quadratic statistics with missing values, and the fewest signals that explain them."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from analytics.arrays import Bools, Floats

_MOST_BLAMED = 10


@dataclass(frozen=True, eq=False)
class Weighed:
    statistic: Floats
    """NaN where the row itself, leaving its past aside, has no value."""
    filled: Floats
    """The rows, with the likeliest value in place of each NaN."""
    blame: Floats
    """By how much the statistic falls without each signal; zero up to the limit."""


def weigh(stack: Floats, form: Floats, signals: int, limit: float = np.inf) -> Weighed:
    """zᵀ·form·z for each row z of lagged signals, at its least over the missing values.

    For an inverse covariance that is exactly the statistic of the values that are there. Past
    the `limit`, signals are taken out, most telling first, until the rest looks normal.
    """
    missing = np.ascontiguousarray(np.isnan(stack))
    filled = np.ascontiguousarray(np.where(missing, 0.0, stack))
    slopes = filled @ form
    statistic = np.einsum("ij,ij->i", filled, slopes)
    statistic[missing[:, :signals].all(axis=1)] = np.nan
    blame = np.zeros((len(stack), signals))
    depth = len(form) // signals
    shifts = np.einsum("aibi->i", form.reshape(depth, signals, depth, signals)).copy()
    _eliminate(np.ascontiguousarray(form), shifts, missing, limit, slopes, statistic, filled, blame)
    return Weighed(np.maximum(statistic, 0), filled, blame)


@njit(cache=True, nogil=True, error_model="numpy")
def _eliminate(
    form: Floats,
    first_shifts: Floats,
    missing: Bools,
    limit: float,
    slopes: Floats,
    statistic: Floats,
    filled: Floats,
    blame: Floats,
) -> None:
    """Frees one value after another, each by one more row of a Cholesky factor."""
    width, signals = len(form), blame.shape[1]
    factor, moves = np.empty((width, width)), np.empty(width)
    curvature, shifts = np.empty(width), np.empty(signals)
    order, free = np.empty(width, np.int64), np.empty(width, np.int64)
    for row in range(len(statistic)):
        if np.isnan(statistic[row]):
            continue
        slope, left, count = slopes[row], statistic[row], 0
        for i in range(width):
            curvature[i], free[i] = form[i, i], 0
        for i in range(signals):
            shifts[i] = first_shifts[i]
        suspect = -1
        for _ in range(_MOST_BLAMED + 1):
            before = left
            for i in range(width):
                wanted = missing[row, i] if suspect < 0 else i % signals == suspect
                if not wanted or free[i]:
                    continue
                free[i] = 1
                if curvature[i] <= 1e-12 * form[i, i] + 1e-14:
                    continue
                line, root = factor[count], np.sqrt(curvature[i])
                for j in range(width):
                    line[j] = form[i, j] / root
                for k in range(count):
                    share = factor[k, i] / root
                    for j in range(width):
                        line[j] -= share * factor[k, j]
                move = slope[i] / root
                for j in range(width):
                    slope[j] -= move * line[j]
                    curvature[j] -= line[j] * line[j]
                for signal in range(signals):
                    together = 0.0
                    for j in range(signal, width, signals):
                        together += line[j]
                    shifts[signal] -= together * together
                order[count], moves[count] = i, move
                left, count = left - move * move, count + 1

            if suspect >= 0:
                blame[row, suspect] = before - left
            else:
                statistic[row] = left
                for k in range(count - 1, -1, -1):
                    move = moves[k]
                    for later in range(k + 1, count):
                        move += factor[k, order[later]] * filled[row, order[later]]
                    filled[row, order[k]] = -move / factor[k, order[k]]
            if left <= limit:
                break

            # A signal is judged as one wrong value, and as an offset on all of its lags.
            suspect, most = -1, 0.0
            for signal in range(signals):
                together, gain = 0.0, 0.0
                for j in range(signal, width, signals):
                    if not free[j]:
                        together += slope[j]
                        gain = max(gain, slope[j] * slope[j] / max(curvature[j], 1e-12))
                gain = max(gain, together * together / max(shifts[signal], 1e-12))
                if gain > most:
                    suspect, most = signal, gain
            if suspect < 0:
                break
