"""Oscillation from alarm times alone (Cheng, thesis, formula 5.1)."""

from dataclasses import dataclass

import numba
import numpy as np

from analytics.alarm_log import AlarmLog, ByAlarm
from analytics.alarms.criteria import Criteria
from analytics.alarms.nuisance import per_alarm
from analytics.arrays import Bools, Floats, Ints
from analytics.clock import to_ms

WINDOW = 5
KEPT = 4
"""Activations that stay before one standing alarm replaces the rest."""
# Rounding to the log's resolution makes any quick chatter look regular.
_SHORTEST_CYCLE_STEPS = 6
# A busy alarm has a short regular run now and then by chance.
_LEAST_SHARE, _SURELY_NOT_CHANCE = 0.1, 20


@dataclass(frozen=True, eq=False)
class Oscillations(ByAlarm):
    """Stretches of evenly spaced occurrences, sorted by alarm and time."""

    start_ms: Ints
    end_ms: Ints
    occurrences: Ints
    cycle_s: Floats

    @property
    def saved(self) -> Ints:
        return self.occurrences - KEPT - 1


@numba.njit(cache=True, nogil=True)
def spread_of_gaps(time_ms: Ints) -> Floats:
    """Standard deviation over mean of the five gaps that end at each time; inf where undefined."""
    spread = np.full(len(time_ms), np.inf)
    for last in range(WINDOW, len(time_ms)):
        mean = (time_ms[last] - time_ms[last - WINDOW]) / WINDOW
        if mean > 0:
            squares = 0.0
            for i in range(last - WINDOW, last):
                squares += (time_ms[i + 1] - time_ms[i] - mean) ** 2
            spread[last] = np.sqrt(squares / WINDOW) / mean
    return spread


def find_oscillations(log: AlarmLog, criteria: Criteria) -> Oscillations:
    runs = log.occurrences
    regular = np.flatnonzero(spread_of_gaps(runs.start_ms) < criteria.oscillation_spread)
    if log.has_returns:
        regular = regular[spread_of_gaps(runs.end_ms)[regular] < criteria.oscillation_spread]
    cycle_ms = (runs.start_ms[regular] - runs.start_ms[regular - WINDOW]) / WINDOW
    regular = regular[
        (runs.alarm[regular] == runs.alarm[regular - WINDOW])
        & (cycle_ms >= _SHORTEST_CYCLE_STEPS * log.resolution_ms)
        & (cycle_ms <= to_ms(60 * criteria.longest_oscillation_min))
    ]
    # Windows that share an occurrence belong to one stretch.
    first = regular[np.diff(regular, prepend=-WINDOW - 1) > WINDOW] - WINDOW
    last = regular[np.diff(regular, append=len(runs) + WINDOW) > WINDOW]
    stretches = Oscillations(
        runs.alarm[first],
        runs.start_ms[first],
        runs.end_ms[last],
        last - first + 1,
        (runs.start_ms[last] - runs.start_ms[first]) / (last - first) / 1000,
    )
    return stretches[stretches.occurrences >= criteria.oscillation_count]


def is_oscillating(log: AlarmLog, stretches: Oscillations) -> Bools:
    inside = np.bincount(stretches.alarm, stretches.occurrences, minlength=len(log.alarms))
    long_ones = per_alarm(log, stretches.alarm[stretches.occurrences >= _SURELY_NOT_CHANCE])
    enough = inside >= _LEAST_SHARE * per_alarm(log, log.occurrences.alarm)
    return ((inside > 0) & enough) | (long_ones > 0)
