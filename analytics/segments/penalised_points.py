"""The default turning points: every point has to save more error than noise could."""

import bisect
import heapq
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analytics.arrays import Bools, Floats, Ints
from analytics.segments.lines import best_split, explained, fit_lines, gains, running_sums, settle
from analytics.segments.merging import grid, weakest
from analytics.segments.settings import TurningPointSettings

_MEDIAN_OF_SQUARED_NORMAL = 0.4549
_ROUNDING = 1e-7


@dataclass(frozen=True, eq=False)
class Weighted:
    """Signals scaled so that a point is worth having when it saves a squared error of 1."""

    sums: Floats
    scale: Floats
    fixed: Bools
    """True at the positions where a stretch starts or ends."""


def noise_variance(values: Floats, stretch_edges: Ints, window: int) -> Floats:
    """Variance of the white noise that would disturb means over `window` samples as much.

    Second differences cancel a straight line, and the median passes over the corners.
    """
    window = max(1, min(window, int(np.diff(stretch_edges).max()) // 12))
    spans = pairwise(stretch_edges)
    starts = np.concatenate([np.arange(a, b - 3 * window + 1, -(-window // 3)) for a, b in spans])
    variances = []
    for signal in values.T:
        sums = np.concatenate([[0], np.cumsum(signal)])
        s0, s1, s2, s3 = (sums[starts + blocks * window] for blocks in range(4))
        variances.append(np.median((s3 - 3 * s2 + 3 * s1 - s0) ** 2))
    return np.array(variances, dtype=np.float64) / (6.0 * window * _MEDIAN_OF_SQUARED_NORMAL)


def weigh(
    values: Floats, stretch_edges: Ints, noise: Floats, settings: TurningPointSettings
) -> Weighted:
    count, signals = values.shape
    against_noise = settings.penalty * (2 * signals + 1) * np.log(count) * noise
    scale = np.sqrt(np.maximum(against_noise, settings.least_turn * signals))
    fixed = np.zeros(count + 1, dtype=np.bool_)
    fixed[stretch_edges] = True
    return Weighted(running_sums(values / scale), scale, fixed)


def choose_edges(
    weighted: Weighted, shortest: int, most_points: int, passes: int = 4
) -> tuple[Ints, bool]:
    """Edges of the segments, and whether `most_points` rather than the penalty set their number."""
    sums, fixed = weighted.sums, weighted.fixed
    stretch_edges = np.flatnonzero(fixed)
    edges = grid(stretch_edges, shortest)
    # The bar rises by steps, so that points find their corners before they are judged.
    for penalty in (1 / 32, 1 / 4):
        edges = settle(sums, _prune(weighted, edges, penalty), fixed, shortest, 0.0)
    edges, penalty = _prune(weighted, edges, 1.0), 1.0
    while len(edges) - len(stretch_edges) > most_points:
        penalty *= 1.2
        edges = _prune(weighted, edges, penalty)
    for _ in range(passes):
        before = edges
        edges = _prune(weighted, settle(sums, edges, fixed, shortest, penalty), penalty)
        if np.array_equal(edges, before):
            break
    return edges, penalty > 1


def _prune(weighted: Weighted, edges: Ints, penalty: float) -> Ints:
    while True:
        # Rounding errors grow along the sums, and would make the gains of a flat signal a slope.
        saved = np.maximum(gains(weighted.sums, edges, weighted.fixed), _ROUNDING)
        going = weakest(saved, penalty)
        if not going.any():
            return edges
        edges = edges[~going]


def isolate_steps(weighted: Weighted, edges: Ints, noise: Floats, shortest: int, room: int) -> Ints:
    """Give a step a segment of its own: between two steady segments nobody would judge it."""
    points, level = edges[1:-1], weighted.sums[..., 0]
    first, last = fit_lines(weighted.sums, edges)
    in_data = (level[points + shortest] - 2 * level[points] + level[points - shortest]) / shortest
    jump = np.minimum(np.abs(first[1:] - last[:-1]), np.abs(in_data)) * weighted.scale
    # A step is over one standard deviation of its signal, and well clear of its noise.
    is_step = (jump > np.maximum(1, 4 * np.sqrt(noise))).any(axis=1)
    lengths = np.diff(edges)
    is_step &= (np.minimum(lengths[:-1], lengths[1:]) >= 3 * shortest) & ~weighted.fixed[points]
    steps = points[is_step][:room]
    return np.sort(np.concatenate([np.setdiff1d(edges, steps), steps - shortest, steps + shortest]))


def rank_points(weighted: Weighted, edges: Ints, shortest: int, wanted: int) -> list[int]:
    """The points in `edges`, strongest first, then the next best ones up to `wanted` in all."""
    sums, ranked, left = weighted.sums, [], edges
    for _ in range(int((~weighted.fixed[edges]).sum())):
        going = int(gains(sums, left, weighted.fixed).argmin())
        ranked.append(int(left[going]))
        left = np.concatenate([left[:going], left[going + 1 :]])
    ranked.reverse()
    heap: list[tuple[float, int, int, int]] = []
    spans = list(pairwise(edges.tolist()))
    while len(ranked) < wanted:
        for start, stop in spans:
            point, saved = best_split(sums, start, stop, shortest)
            if point >= 0:
                heapq.heappush(heap, (-saved, point, start, stop))
        if not heap:
            break
        _, point, start, stop = heapq.heappop(heap)
        ranked.append(point)
        spans = [(start, point), (point, stop)]
    return ranked


def error_curve(values: Floats, stretch_edges: Ints, ranked: list[int]) -> Floats:
    """Root mean square distance from the lines with none, one, two… of the ranked points."""
    sums, edges = running_sums(values), stretch_edges.tolist()
    errors = [np.square(values).sum() - sum(explained(sums, a, b) for a, b in pairwise(edges))]
    for point in ranked:
        place = bisect.bisect(edges, point)
        start, stop = edges[place - 1], edges[place]
        apart = explained(sums, start, point) + explained(sums, point, stop)
        errors.append(errors[-1] - apart + explained(sums, start, stop))
        edges.insert(place, point)
    curve: Floats = np.sqrt(np.maximum(errors, 0) / len(values))
    return curve
