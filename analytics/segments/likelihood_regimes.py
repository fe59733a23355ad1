"""The default regimes: boundaries that make the data likelier by more than a BIC penalty."""

from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.progress import Progress
from analytics.segments.merging import grid, weakest
from analytics.segments.scatter import Lagged, likelihood_cost
from analytics.segments.settings import RegimeSettings

_CELLS_AT_ONCE = 64  # the exact search is quadratic, so it takes a long series in pieces
_MOST_PASSES = 8

_Search = Callable[[int, int, int, int], tuple[int, float]]


def likelihood_edges(
    lagged: Lagged, shortest: int, settings: RegimeSettings, progress: Progress
) -> tuple[Ints, bool]:
    """Edges of the regimes, and whether their number was capped."""
    signals, cell = lagged.signals, -(-shortest // 2)
    parameters = signals * (signals * lagged.lags + 1) + signals * (signals + 1) / 2 + 1
    penalty = settings.penalty * parameters * float(np.log(len(lagged.values)))
    # With the number given, a low bar supplies candidates and the weakest of them are dropped.
    penalty = penalty / 20 if settings.count else penalty
    pieces = grid(lagged.stretch_edges, cell * _CELLS_AT_ONCE)
    found = [0]
    for number, piece in enumerate(pairwise(pieces)):
        progress(0.7 * number / len(pieces), "Searching for boundaries")
        cells = grid(np.array(piece), cell)
        # Half the bar, because a change inside a cell shows less than it will once it is placed.
        found += exact_edges(lagged.scatters(cells), cells, signals, shortest, penalty / 2)[1:]
    # Cached, so that a later pass works only where a neighbour has moved.
    search = cache(partial(_best_edge, lagged, shortest))
    edges = _prune(lagged, np.array(found), penalty / 2)
    for done in range(_MOST_PASSES):
        progress(0.7 + 0.3 * done / _MOST_PASSES, "Placing boundaries")
        before = edges
        edges = _prune(lagged, _settle(lagged, search, edges, shortest, penalty), penalty)
        if np.array_equal(before, edges):
            break
    fixed = len(lagged.stretch_edges)
    most = max(settings.count + 1, fixed) if settings.count else settings.most_boundaries + fixed
    if len(edges) <= most:
        return edges, False
    edges = _prune(lagged, edges, np.inf, most)
    return _settle(lagged, search, edges, shortest, -np.inf), not settings.count


def exact_edges(
    scatters: Floats, cells: Ints, signals: int, shortest: int, penalty: float
) -> list[int]:
    """The cheapest segmentation with edges among `cells`, by dynamic programming."""
    sums = np.concatenate([np.zeros_like(scatters[:1]), np.cumsum(scatters, axis=0)])
    least, previous = np.full(len(cells), np.inf), np.zeros(len(cells), dtype=np.int64)
    least[0] = 0
    for stop, starts in enumerate(np.searchsorted(cells, cells - shortest, "right")):
        if starts:
            totals = least[:starts] + likelihood_cost(sums[stop] - sums[:starts], signals)
            previous[stop] = totals.argmin()
            least[stop] = totals.min() + penalty
    path = [len(cells) - 1]
    while path[-1]:
        path.append(int(previous[path[-1]]))
    return [int(cells[index]) for index in reversed(path)]


def _prune(lagged: Lagged, edges: Ints, penalty: float, fewest: int = 0) -> Ints:
    scatters = lagged.scatters(edges)
    while len(edges) > fewest:
        costs = likelihood_cost(scatters, lagged.signals)
        merged = likelihood_cost(scatters[:-1] + scatters[1:], lagged.signals)
        gains = np.concatenate([[np.inf], merged - costs[:-1] - costs[1:], [np.inf]])
        gains[np.isin(edges, lagged.stretch_edges)] = np.inf
        limit = penalty
        if fewest:
            # Only from the weaker half of the surplus, so that the last go strictly one by one.
            limit = np.nextafter(np.sort(gains)[(len(edges) - fewest - 1) // 2], np.inf)
        going = weakest(gains, limit)
        if fewest:
            going &= np.cumsum(going) <= len(edges) - fewest
        if not going.any():
            break
        scatters, edges = np.add.reduceat(scatters, np.flatnonzero(~going)[:-1]), edges[~going]
    return edges


def _settle(lagged: Lagged, search: _Search, edges: Ints, shortest: int, penalty: float) -> Ints:
    """Place each boundary to the sample. Two that straddle one change become one."""
    fixed, waiting, placed = set(lagged.stretch_edges.tolist()), edges[:0:-1].tolist(), [0]
    while waiting:
        start, edge = placed[-1], waiting.pop()
        if edge not in fixed:
            following = waiting[-1]
            edge, cost = search(start, following, edge, edge)
            if following not in fixed and following - edge <= 3 * shortest:
                stop = waiting[-2]
                cost += float(likelihood_cost(lagged.scatter(following, stop), lagged.signals))
                single, single_cost = search(start, stop, edge, following)
                if single_cost - cost < penalty:
                    edge = single
                    waiting.pop()
        placed.append(edge)
    return np.array(placed)


def _best_edge(
    lagged: Lagged, shortest: int, start: int, stop: int, low: int, high: int
) -> tuple[int, float]:
    """The cheapest edge within `shortest` of `low` to `high`, and the cost of both sides."""
    low, high = max(low - shortest, start + shortest), min(high + shortest, stop - shortest)
    whole = lagged.scatter(start, stop)
    while True:
        # A wide range is narrowed by steps, so that it never needs a matrix for every sample.
        stride = -(-(high - low + 1) // 256)
        vectors = lagged.vectors(low, low + (high - low) // stride * stride)
        blocks = vectors.reshape(-1, stride, lagged.width + 1)
        parts = [lagged.scatter(start, low)[None], blocks.transpose(0, 2, 1) @ blocks]
        left = np.cumsum(np.concatenate(parts), axis=0)
        costs = likelihood_cost(left, lagged.signals) + likelihood_cost(
            whole - left, lagged.signals
        )
        best = low + stride * int(costs.argmin())
        if stride == 1:
            return best, float(costs.min())
        low, high = max(low, best - stride), min(high, best + stride)
