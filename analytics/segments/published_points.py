"""Turning points, their number and the delays as Yu et al. (2017) print them."""

import heapq
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np
from numba import njit
from scipy.special import fdtrc

from analytics.arrays import Floats, Ints
from analytics.progress import Progress
from analytics.segments.settings import TurningPointSettings
from analytics.segments.stretches import Stretches, find_stretches


@njit(cache=True, nogil=True)
def farthest(values: Floats, first: int, last: int, shortest: int) -> tuple[int, float, float]:
    """The point farthest from the chord, its squared distance, and the sum over all (formula 4)."""
    span = float(last - first)
    chord = span * span
    for signal in range(values.shape[1]):
        chord += (values[last, signal] - values[first, signal]) ** 2
    best, most, total = -1, 0.0, 0.0
    for point in range(first + 1, last):
        # Measured from the chord at the same time, which avoids subtracting two huge squares.
        square, along = 0.0, 0.0
        for signal in range(values.shape[1]):
            rise = values[last, signal] - values[first, signal]
            off = values[point, signal] - values[first, signal] - rise * (point - first) / span
            square += off * off
            along += off * rise
        distance = square - along * along / chord
        total += distance
        if distance > most and first + shortest <= point <= last - shortest:
            best, most = point, distance
    return best, most, total


def top_down(stretches: Stretches, shortest: int) -> Iterator[tuple[int, float]]:
    """Algorithm 1: each point with the error E once it is in, after (-1, E) for no point."""
    values = np.ascontiguousarray(stretches.standardised())
    heap: list[tuple[float, int, int, int, float]] = []
    spans = [(start, stop - 1) for start, stop in pairwise(stretches.edges.tolist())]
    point, error = -1, 0.0
    while True:
        for first, last in spans:
            candidate, distance, total = farthest(values, first, last, shortest)
            error += total
            if candidate >= 0 and distance > 1e-20:
                heapq.heappush(heap, (-distance, candidate, first, last, total))
        yield point, float(np.sqrt(max(error, 0) / len(values)))
        if not heap:
            return
        _, point, first, last, total = heapq.heappop(heap)
        error -= total
        spans = [(first, point), (point, last)]


def choose_points(stretches: Stretches, settings: TurningPointSettings) -> tuple[int, float]:
    """Algorithm 2: how many points, and their E. It starts at two segments, as printed."""
    found = top_down(stretches, settings.shortest)
    stretch_count = len(stretches.edges) - 1
    least = max(settings.count - stretch_count, 0) if settings.count else 1
    errors = [error for _, error in islice(found, least + 1)]
    while not settings.count and len(errors) <= settings.most_points:
        _, error = next(found, (-1, np.inf))
        freedom = len(stretches.rows) - len(errors) - stretch_count
        if error >= errors[-1]:
            break
        f = (errors[-1] - error) / max(error, 1e-300) * freedom
        if fdtrc(1, freedom, f) > settings.significance_percent / 100:
            break
        errors.append(error)
    return len(errors) - 1, errors[-1]


def least_error_delays(
    values: Floats, longest: int, settings: TurningPointSettings, progress: Progress
) -> Ints:
    """Algorithm 3, one signal at a time against the first: all combinations are out of reach."""
    delays = np.zeros(values.shape[1], dtype=np.int64)
    shifts = sorted(range(-longest, longest + 1), key=abs)
    for signal in range(1, len(delays)):
        errors = []
        for done, shift in enumerate(shifts):
            progress((signal - 1 + done / len(shifts)) / (len(delays) - 1), "Estimating delays")
            delays[signal] = shift
            stretches = find_stretches(values, settings.shortest, delays - delays.min())
            errors.append(choose_points(stretches, settings)[1])
        delays[signal] = shifts[int(np.argmin(errors))]
    return delays - int(delays.min())
