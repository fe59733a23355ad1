"""The optimal FIR filter by differential evolution (Cheng's thesis, algorithm 1)."""

from collections.abc import Sequence

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy import fft
from scipy.optimize import differential_evolution

from analytics.arrays import Floats

_BINS = 1024
# Characteristic functions are tabulated this much finer than the transform needs them.
_FINER = 32
_AGENTS_A_WEIGHT = 7
_GENERATIONS = 60
# Weights that nearly cancel cannot be scaled to a gain of 1 without amplifying the noise.
_LEAST_GAIN = 0.5


class FirCost:
    """The least c1·FAR + c2·MAR of FIR filters on independent samples, for a high alarm.

    With several abnormal distributions, MAR is that of the worst. The threshold lies between the
    means (the thesis's remark 1), or else lopsided weights make "never alarm" the best of all.
    """

    def __init__(self, normal: Floats, abnormal: Sequence[Floats], far_weight: float) -> None:
        classes = [normal, *abnormal]
        extremes = np.array([np.quantile(values, (0.0005, 0.9995)) for values in classes])
        low, high = extremes.min(), extremes.max()
        self._far_weight = far_weight
        # The margin keeps the tails from wrapping round in the inverse transform.
        classes = [0.9 * ((own.clip(low, high) - low) / (high - low or 1) - 0.5) for own in classes]
        self._tables = [_characteristic(values) for values in classes]
        self._means = np.array([values.mean() for values in classes])

    def __call__(self, others: Floats) -> Floats:
        """A column a filter: its weights after the first, which is 1."""
        weights = np.vstack((np.ones(others.shape[1]), others))
        scaled = weights / np.abs(weights).sum(axis=0)
        harmonics = np.arange(_BINS // 2 + 1)
        # Moves the origin to the middle bin, and damps the ringing at sharp edges.
        window = (-1.0) ** harmonics * np.exp(-0.5 * (2 * np.pi * harmonics / _BINS) ** 2)
        normal, *abnormal = (
            fft.irfft(_of_weighted_sum(table, scaled) * window).cumsum(axis=1)
            for table in self._tables
        )
        costs = self._far_weight * (1 - normal) + (1 - self._far_weight) * np.max(abnormal, axis=0)
        means = _BINS * (0.5 + np.outer(scaled.sum(axis=0), self._means))
        # A cumulative share belongs to the upper edge of its bin.
        edges = np.arange(_BINS) + 0.5
        lowest, highest = means.min(axis=1, keepdims=True), means.max(axis=1, keepdims=True)
        # Part of a bin counts in part, which keeps the cost smooth in the weights.
        below, above = (_at(costs, bound - 0.5) for bound in (lowest, highest))
        inside = np.where((edges >= lowest) & (edges <= highest), costs, 1.0)
        costs = np.hstack((below, inside, above))
        return np.where(weights.sum(axis=0) < _LEAST_GAIN, 1.0, costs.min(axis=1))


def optimal_weights(cost: FirCost, length: int) -> tuple[float, ...]:
    """Adding up to 1, largest first: their order changes no rate, and this one is quickest."""
    random = np.random.default_rng(0)
    agents = random.uniform(-1, 1, (_AGENTS_A_WEIGHT * (length - 1), length - 1))
    # So that the result is no worse than the moving average, or than no filter.
    agents[0], agents[1] = 1, 0
    best = differential_evolution(
        cost,
        [(-1, 1)] * (length - 1),
        init=agents,
        maxiter=_GENERATIONS,
        tol=1e-4,
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=random,
    )
    weights = np.sort(np.append(best.x, 1))[::-1]
    weights = (weights / weights.sum()).round(3)
    weights[0] += 1 - weights.sum()
    return tuple(round(float(weight), 3) + 0.0 for weight in weights)


@njit(cache=True, nogil=True)
def _of_weighted_sum(table: NDArray[np.complex128], weights: Floats) -> NDArray[np.complex128]:
    """The characteristic function of each filter's output: a column of weights gives a row."""
    products = np.ones((weights.shape[1], _BINS // 2 + 1), dtype=np.complex128)
    for row in range(len(products)):
        for weight in weights[:, row]:
            for harmonic in range(products.shape[1]):
                # Interpolated: the search would find and exploit the error of the nearest entry.
                place = weight * (harmonic * _FINER)
                at = int(np.floor(place))
                part = place - at
                products[row, harmonic] *= table[at] * (1 - part) + table[at + 1] * part
    return products


def _at(rows: Floats, places: Floats) -> Floats:
    """Each row at a fractional index."""
    left = places.astype(np.int64)
    before, after = (np.take_along_axis(rows, left + step, axis=1) for step in (0, 1))
    return np.asarray(before + (places - left) * (after - before))


def _characteristic(values: Floats) -> NDArray[np.complex128]:
    """Of values within ±½. A negative index gives the negative frequency."""
    size = _BINS * _FINER
    counts = np.bincount(np.rint(values * _BINS).astype(np.int64) % size, minlength=size)
    return np.asarray(fft.fft(counts / len(values)))
