"""Samples beside their lags, and the sums of products from which every regime model is read."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Floats, Ints

# Noise of 0.3 % of a signal's spread is assumed, or a frozen signal would be infinitely likely.
NOISE_FLOOR = 1e-5
_ROWS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False)
class Lagged:
    """Standardised signals. The first `lags` positions of a stretch have no past, so no vector."""

    values: Floats
    stretch_edges: Ints
    lags: int

    @property
    def signals(self) -> int:
        return int(self.values.shape[1])

    @property
    def width(self) -> int:
        return self.signals * (self.lags + 1)

    def vectors(self, start: int, stop: int) -> Floats:
        """A row a position within one stretch: 1, the oldest lag, …, the sample itself."""
        stretch_start = self.stretch_edges[np.searchsorted(self.stretch_edges, start, "right") - 1]
        start = max(start, int(stretch_start) + self.lags)
        vectors = np.ones((max(stop - start, 0), self.width + 1))
        if stop > start:
            flat = self.values[start - self.lags : stop].ravel()
            vectors[:, 1:] = sliding_window_view(flat, self.width)[:: self.signals]
        return vectors

    def scatter(self, start: int, stop: int) -> Floats:
        """Sums of products of the vectors. They add over spans, and [0, 0] is the count."""
        total = np.zeros((self.width + 1, self.width + 1))
        for first in range(start, stop, _ROWS_AT_ONCE):
            vectors = self.vectors(first, min(first + _ROWS_AT_ONCE, stop))
            total += vectors.T @ vectors
        return total

    def scatters(self, edges: Ints) -> Floats:
        return np.array([self.scatter(start, stop) for start, stop in pairwise(edges.tolist())])


def moments(scatters: Floats) -> tuple[Floats, Floats]:
    """Mean and covariance of the lagged vectors, for one scatter matrix or a stack."""
    scaled = scatters / scatters[..., :1, :1]
    mean = scaled[..., 0, 1:]
    covariance = scaled[..., 1:, 1:] - mean[..., :, None] * mean[..., None, :]
    return mean, covariance + NOISE_FLOOR * np.eye(mean.shape[-1])


def likelihood_cost(scatters: Floats, signals: int) -> Floats:
    """Length × log-determinant of the covariance of a sample given its lags."""
    count = scatters[..., 0, 0]
    floor = NOISE_FLOOR * np.eye(scatters.shape[-1])
    # The last pivots of a Cholesky factor are what the earlier columns leave unexplained.
    factor = np.linalg.cholesky(scatters / count[..., None, None] + floor)
    pivots = np.diagonal(factor, axis1=-2, axis2=-1)[..., -signals:]
    cost: Floats = 2 * count * np.log(pivots).sum(axis=-1)
    return cost
