"""How an alarm repeats, and whether two alarms keep time with each other."""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtrc

from analytics.alarm_log import Occurrences
from analytics.arrays import Bools, Ints

_QUICK_MS, _BRIEF_MS = 60_000, 10_000
_FEWEST_CYCLES = 8
# For 1 to 4 activations a cycle: how alike two cycles in a row must be, and how often by chance.
_ALIKE = ((1.3, 0.14), (1.15, 0.11), (1.12, 0.11), (1.1, 0.11))
_LEAST_REGULAR, _CHANCE = 0.33, 1e-5
_LEAST_LOCKED, _FEWEST_SHARED = 0.6, 20


@dataclass(frozen=True)
class Rhythm:
    quick_share: float
    """Of its occurrences, those that came within a minute of the last one's end."""
    brief_share: float
    """Those that lasted at most 10 s."""
    period_s: float = 0.0
    """0 where it does not repeat regularly."""
    usual_s: tuple[float, float] = (0.0, 0.0)
    """The middle half of its cycles."""
    regular_share: float = 0.0
    cycling_ms: int = 0
    """The time for which it came about once a period."""


def rhythm_of(runs: Occurrences, resolution_ms: int) -> Rhythm:
    """Of one alarm's occurrences. A burst of quick repeats counts as one beat."""
    if len(runs) < _FEWEST_CYCLES:
        return Rhythm(0, 0)
    quick = runs.start_ms[1:] - runs.end_ms[:-1] < _QUICK_MS
    brief = runs.returned & (runs.duration_ms <= _BRIEF_MS) & (resolution_ms <= _BRIEF_MS)
    shares = float(quick.sum() / len(runs)), float(brief.mean())
    beats_ms = beats_of(runs)
    found = []
    for count, (ratio, chance) in enumerate(_ALIKE, 1):
        if len(beats_ms) < count * (_FEWEST_CYCLES + 2):
            break
        cycles_ms = beats_ms[count:] - beats_ms[:-count]
        earlier, later = cycles_ms[:-count], cycles_ms[count:]
        alike = (later < ratio * earlier) & (earlier < ratio * later) & (later >= 6 * resolution_ms)
        hits, trials = int(alike.sum()) // count, len(alike) // count
        if alike.mean() >= _LEAST_REGULAR and bdtrc(hits - 1, trials, chance) < _CHANCE:
            found.append((float(alike.mean()) - 0.1 * count, later[alike], cycles_ms, count))
    if not found:
        return Rhythm(*shares)
    score, regular_ms, cycles_ms, count = max(found, key=lambda own: own[0])
    low_ms, period_ms, high_ms = np.percentile(regular_ms, [25, 50, 75]).tolist()
    cycling_ms = int(cycles_ms[cycles_ms < 3 * period_ms].sum()) // count
    usual_s = low_ms / 1000, high_ms / 1000
    return Rhythm(*shares, period_ms / 1000, usual_s, score + 0.1 * count, cycling_ms)


def beats_of(runs: Occurrences) -> Ints:
    """The starts of the occurrences, without those within a minute of the one before."""
    return runs.start_ms[np.diff(runs.start_ms, prepend=-(2**62)) >= _QUICK_MS]


def is_near(time_ms: Ints, others_ms: Ints, before_ms: float, after_ms: float) -> Bools:
    """For each time, whether one of the sorted others lies that close before or after it."""
    first = np.searchsorted(others_ms, time_ms - before_ms)
    return first < np.searchsorted(others_ms, time_ms + after_ms, "right")


def keeps_time(time_ms: Ints, beats_ms: Ints, period_s: float) -> bool:
    """Whether most of the times come in the beats' cycles, and at the same few points of each."""
    cycle = np.searchsorted(beats_ms, time_ms, "right") - 1
    inside = (cycle >= 0) & (cycle < len(beats_ms) - 1)
    cycle, time_ms, count = cycle[inside], time_ms[inside], len(time_ms)
    length_ms = beats_ms[cycle + 1] - beats_ms[cycle]
    running = length_ms < 3000 * period_s
    cycles = len(np.unique(cycle[running]))
    if cycles < _FEWEST_SHARED or running.sum() < 0.5 * count:
        return False
    phase = ((time_ms - beats_ms[cycle]) / length_ms)[running]
    locked = abs(np.exp(2j * np.pi * phase).mean())
    if locked >= _LEAST_LOCKED and cycles * locked**2 > 14:  # Rayleigh's test, at one in a million
        return True
    fullest = np.sort(np.bincount((16 * phase).astype(np.int64), minlength=16))[-4:].sum() / len(
        phase
    )
    return bool(fullest >= _LEAST_LOCKED and bdtrc(int(fullest * cycles) - 1, cycles, 0.25) < 1e-9)
