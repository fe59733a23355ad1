"""Least-squares lines through any span of positions, in constant time from running sums."""

import numpy as np
from numba import njit

from analytics.arrays import Bools, Floats, Ints


def running_sums(values: Floats) -> Floats:
    """[position, signal, 0] sums the values before it, and [..., 1] position × value."""
    sums = np.zeros((len(values) + 1, values.shape[1], 2))
    np.cumsum(values, axis=0, out=sums[1:, :, 0])
    np.cumsum(values * np.arange(len(values))[:, None], axis=0, out=sums[1:, :, 1])
    return sums


def fit_lines(sums: Floats, edges: Ints) -> tuple[Floats, Floats]:
    """Each segment's fitted value at its first and at its last position, a column a signal."""
    totals, count = np.diff(sums[edges], axis=0), np.diff(edges)[:, None].astype(np.float64)
    middle = edges[:-1, None] + (count - 1) / 2
    half_rise = 6 * (totals[..., 1] - middle * totals[..., 0]) / (count * (count + 1))
    mean = totals[..., 0] / count
    return mean - half_rise, mean + half_rise


@njit(cache=True, nogil=True, error_model="numpy", inline="always")
def explained(sums: Floats, start: int, stop: int) -> float:
    """The sum of squares that lines explain. The rest of the span's is their error."""
    count, middle = float(stop - start), (start + stop - 1) / 2
    level, tilt = 0.0, 0.0
    for signal in range(sums.shape[1]):
        total = sums[stop, signal, 0] - sums[start, signal, 0]
        moment = sums[stop, signal, 1] - sums[start, signal, 1] - middle * total
        level += total * total
        tilt += moment * moment
    return (level * (count * count - 1) + 12 * tilt) / (count * (count * count - 1))


@njit(cache=True, nogil=True, error_model="numpy")
def gains(sums: Floats, edges: Ints, fixed: Bools) -> Floats:
    """The squared error that each edge saves; infinite for one that must stay."""
    saved, left = np.empty(len(edges)), 0.0
    saved[-1] = np.inf
    for i in range(len(edges) - 1):
        right = explained(sums, edges[i], edges[i + 1])
        if fixed[edges[i]]:
            saved[i] = np.inf
        else:
            saved[i] = left + right - explained(sums, edges[i - 1], edges[i + 1])
        left = right
    return saved


@njit(cache=True, nogil=True, error_model="numpy")
def best_split(sums: Floats, start: int, stop: int, shortest: int) -> tuple[int, float]:
    """The point that saves most error, and the saving; -1 where there is no room for one."""
    best, most = -1, -np.inf
    for point in range(start + shortest, stop - shortest + 1):
        # `explained` for both sides, written out: this loop is most of the method's time.
        left, right = float(point - start), float(stop - point)
        left_middle, right_middle = (start + point - 1) / 2, (point + stop - 1) / 2
        left_sum = right_sum = 0.0
        for signal in range(sums.shape[1]):
            level, weighted = sums[point, signal, 0], sums[point, signal, 1]
            total = level - sums[start, signal, 0]
            moment = weighted - sums[start, signal, 1] - left_middle * total
            left_sum += total * total * (left * left - 1) + 12 * moment * moment
            total = sums[stop, signal, 0] - level
            moment = sums[stop, signal, 1] - weighted - right_middle * total
            right_sum += total * total * (right * right - 1) + 12 * moment * moment
        apart = left_sum / (left * (left * left - 1)) + right_sum / (right * (right * right - 1))
        if apart > most:
            best, most = point, apart
    return best, most - explained(sums, start, stop)


@njit(cache=True, nogil=True)
def settle(sums: Floats, edges: Ints, fixed: Bools, shortest: int, penalty: float) -> Ints:
    """Move each point to its best place; make two into one where that costs under `penalty`."""
    moved, count, i = edges.copy(), 1, 1
    while i < len(edges):
        start, point = moved[count - 1], edges[i]
        if not fixed[point]:
            following = edges[i + 1]
            point = best_split(sums, start, following, shortest)[0]
            if penalty > 0 and not fixed[following]:
                stop = edges[i + 2]
                single, saved = best_split(sums, start, stop, shortest)
                both = explained(sums, start, point) + explained(sums, point, following)
                both += explained(sums, following, stop) - explained(sums, start, stop)
                if both - saved < penalty:
                    point, i = single, i + 1
        moved[count] = point
        count, i = count + 1, i + 1
    return moved[:count]
