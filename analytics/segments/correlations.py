"""How signals move, alone and in pairs, within each segment."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numba import njit
from scipy.special import stdtr

from analytics.arrays import Floats, Ints
from analytics.segments.settings import TurningPointSettings


@dataclass(frozen=True, eq=False)
class Correlations:
    """A row a segment. `pairs` names the columns of the next three; `moves` has one a signal."""

    pairs: tuple[tuple[int, int], ...]
    spearman: Floats
    p_value: Floats
    """One-sided, in the direction of the correlation."""
    direction: Ints
    """1, -1, or 0 where the correlation is not significant."""
    moves: Ints
    """1 where a signal rises, -1 where it falls, 0 where it is steady."""


@njit(cache=True, nogil=True)
def centred_ranks(values: Floats, order: Ints) -> Floats:
    """Ranks along each row, less their mean. Ties share their mean rank."""
    signals, count = values.shape
    ranks = np.empty((signals, count))
    for signal in range(signals):
        row, by_size, start = values[signal], order[signal], 0
        for stop in range(1, count + 1):
            if stop == count or row[by_size[stop]] != row[by_size[start]]:
                for place in range(start, stop):
                    ranks[signal, by_size[place]] = (start + stop - count) / 2
                start = stop
    return ranks


def correlate(
    values: Floats,
    edges: Ints,
    lines: tuple[Floats, Floats],
    settings: TurningPointSettings,
    independent: bool,
) -> Correlations:
    """On standardised values. The paper takes samples as `independent`; plant data is not."""
    a, b = np.triu_indices(values.shape[1], 1)
    products = np.empty((len(edges) - 1, values.shape[1], values.shape[1]))
    for segment, (start, stop) in enumerate(pairwise(edges.tolist())):
        part = values[start:stop].T.copy()
        ranks = centred_ranks(part, part.argsort(axis=1))
        products[segment] = ranks @ ranks.T
    scale = np.sqrt(products[:, a, a] * products[:, b, b])
    spearman = np.clip(products[:, a, b] / np.where(scale > 0, scale, np.inf), -1, 1)

    count = np.diff(edges)[:, None].astype(np.float64)
    variance, memory = _residuals(values, edges, lines)
    both = 0 if independent else memory[:, a] * memory[:, b]
    freedom = np.maximum(count * (1 - both) / (1 + both) - 2, 2)  # Bartlett's effective size
    t = np.abs(spearman) * np.sqrt(freedom / np.maximum(1 - spearman**2, 1e-15))
    p_value = stdtr(freedom, -t)
    direction = np.sign(spearman) * (p_value < settings.significance_percent / 100)

    rise = lines[1] - lines[0]
    error = np.sqrt(12 * variance / count * np.minimum((1 + memory) / (1 - memory), count / 12 + 1))
    moves = np.sign(rise) * (np.abs(rise) > np.maximum(max(settings.least_move, 1e-6), 3 * error))
    pairs = tuple(zip(a.tolist(), b.tolist(), strict=True))
    return Correlations(pairs, spearman, p_value, direction.astype(int), moves.astype(int))


def _residuals(values: Floats, edges: Ints, lines: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    """Variance about each line, and the correlation of one residual with the next."""
    lengths, starts = np.diff(edges), edges[:-1]
    ends = np.column_stack([starts, edges[1:] - 1]).ravel()
    squares, lagged = np.empty((2, len(lengths), values.shape[1]))
    for signal, column in enumerate(values.T):
        corners = np.column_stack([lines[0][:, signal], lines[1][:, signal]]).ravel()
        residual = column - np.interp(np.arange(len(column)), ends, corners)
        products = residual * np.roll(residual, 1)
        products[starts] = 0
        squares[:, signal] = np.add.reduceat(residual**2, starts)
        lagged[:, signal] = np.add.reduceat(products, starts)
    return squares / (lengths[:, None] - 2), np.clip(lagged / np.maximum(squares, 1e-12), 0, 0.999)
