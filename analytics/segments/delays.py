"""The default delays: the shifts at which the corners of single signals coincide."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.progress import Progress
from analytics.segments.lines import explained, fit_lines
from analytics.segments.penalised_points import choose_edges, weigh
from analytics.segments.settings import TurningPointSettings
from analytics.segments.stretches import find_stretches

_SHARED = 0.7  # the prior chance that a corner of one signal is also one of a related signal
_LEAST_ODDS = 2.0  # logarithm; only a first sieve before the joint fit
_REFITS = 5
_LEAST_SAVING = 0.1  # of the penalty for all the points of the joint fit


@dataclass(frozen=True, eq=False)
class _Corners:
    position: Floats
    variance: Floats
    stretch: Ints


def corner_delays(
    values: Floats,
    stretch_edges: Ints,
    noise: Floats,
    longest: int,
    settings: TurningPointSettings,
    progress: Progress,
) -> Ints:
    """Rows by which each signal follows the earliest one related to it; 0 without good evidence."""
    count, signals = values.shape
    corners = []
    for signal in range(signals):
        progress(signal / signals, "Estimating delays")
        corners.append(_corners(values[:, [signal]], stretch_edges, noise[[signal]], settings))
    links = []
    for a, b in combinations(range(signals), 2):
        odds = _log_odds(corners[a], corners[b], longest, count)
        # Among more pairs, chance alone produces higher odds.
        if odds.max() > _LEAST_ODDS + np.log(signals * (signals - 1) / 2):
            shift = int(odds.argmax()) - longest if odds.max() > odds[longest] + _LEAST_ODDS else 0
            links.append((float(odds.max()), a, b, shift))
    # The best-matched pairs go first, and each joins two families of signals.
    delays, family = np.zeros(signals, dtype=np.int64), np.arange(signals)
    for _, a, b, shift in sorted(links, reverse=True):
        if family[a] != family[b]:
            pair, apart = [a, b], np.maximum([-shift, shift], 0)
            if not _pays(values[:, pair], stretch_edges, noise[pair], apart, settings):
                shift = 0
            joining = family == family[b]
            delays[joining] += delays[a] + shift - delays[b]
            family[joining] = family[a]
            delays[family == family[a]] -= delays[family == family[a]].min()
    # What suits pairs one by one need not suit all the signals together.
    return delays if _pays(values, stretch_edges, noise, delays, settings) else 0 * delays


def _pays(
    signals: Floats,
    stretch_edges: Ints,
    noise: Floats,
    delays: Ints,
    settings: TurningPointSettings,
) -> bool:
    """The paper's criterion: moving the signals back must make the joint fit better."""
    latest = int(delays.max())
    if not 0 < latest <= np.diff(stretch_edges).max() - settings.shortest:
        return False
    broken = np.insert(signals, stretch_edges[1:-1], np.nan, axis=0)
    shifted = find_stretches(broken, settings.shortest, delays)
    costs, points = [], 0
    # Unshifted, they are judged with either end cut off, so that trimming favours neither.
    for values in (shifted.values, broken[shifted.rows], broken[shifted.rows + latest]):
        weighted = weigh(values, shifted.edges, noise, settings)
        edges, _ = choose_edges(weighted, settings.shortest, settings.most_points)
        points = len(edges) - len(shifted.edges)
        fitted = sum(explained(weighted.sums, a, b) for a, b in pairwise(edges))
        costs.append(np.square(values / weighted.scale).sum() - fitted + points)
    return bool((costs[1] + costs[2]) / 2 - costs[0] > max(0.5, _LEAST_SAVING * points))


def _corners(
    signal: Floats, stretch_edges: Ints, noise: Floats, settings: TurningPointSettings
) -> _Corners:
    weighted = weigh(signal, stretch_edges, noise, settings)
    edges, _ = choose_edges(weighted, settings.shortest, settings.most_points, passes=2)
    inner = ~weighted.fixed[edges[1:-1]]
    # Where two lines cross is far more exact than where one takes over from the other, and
    # refitting from there leads to the corner of the best unbroken fit.
    for _ in range(_REFITS):
        first, last = (ends[:, 0] * weighted.scale for ends in fit_lines(weighted.sums, edges))
        lengths = np.diff(edges)
        slope = (last - first) / (lengths - 1)
        bend, jump = np.diff(slope), first[1:] - last[:-1] - (slope[1:] + slope[:-1]) / 2
        jump_variance = 4 * noise * (1 / lengths[1:] + 1 / lengths[:-1])
        reach = (np.minimum(lengths[1:], lengths[:-1]) - 3) // 3
        crosses = (np.abs(jump) < np.abs(bend) * reach) | (jump**2 < 25 * jump_variance)
        bend = np.where(crosses & inner & (bend != 0), bend, np.inf)
        position = edges[1:-1] - np.clip(jump / bend, -reach, reach)
        edges = np.concatenate([edges[:1], np.rint(position).astype(np.int64), edges[-1:]])
    variance = 1 + jump_variance / bend**2
    stretch = np.searchsorted(stretch_edges, position[inner])
    return _Corners(position[inner], variance[inner], stretch)


def _log_odds(a: _Corners, b: _Corners, longest: int, count: int) -> Floats:
    """For each shift from -longest up: that b's corners follow a's by it, against chance."""
    if len(a.position) > len(b.position):
        return _log_odds(b, a, longest, count)[::-1]
    shifts = np.arange(-longest, longest + 1)
    apart = b.position - a.position[:, None]
    i, j = np.nonzero((np.abs(apart) < longest + 20) & (a.stretch[:, None] == b.stretch))
    variance = (a.variance[i] + b.variance[j])[:, None]
    square = np.minimum((apart[i, j, None] - shifts) ** 2 / variance, 100)
    density = np.zeros((len(a.position), len(shifts)))
    np.add.at(density, i, np.exp(-square / 2) / np.sqrt(2 * np.pi * variance))
    odds: Floats = np.log(1 - _SHARED + _SHARED * density * count / max(len(b.position), 1)).sum(0)
    return odds
