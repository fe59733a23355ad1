"""The operator's load: activations in each 10-minute period of the clock."""

from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.criteria import Criteria
from analytics.arrays import Bools, Ints
from analytics.clock import MINUTE_MS

PERIOD_MS = 10 * MINUTE_MS


@dataclass(frozen=True, eq=False)
class Load:
    first_ms: int
    """Where the first period starts."""
    counts: Ints
    overloaded: Bools
    in_flood: Bools

    def period_of(self, time_ms: Ints) -> Ints:
        return (time_ms - self.first_ms) // PERIOD_MS


def measure_load(log: AlarmLog, criteria: Criteria) -> Load:
    first_ms = log.first_ms - log.first_ms % PERIOD_MS
    periods = (log.last_ms - first_ms) // PERIOD_MS + 1
    counts = np.bincount((log.activations.time_ms - first_ms) // PERIOD_MS, minlength=periods)
    overloaded = counts > criteria.flood_above
    # A period is in flood if an overloaded one came since the last calm one.
    place = np.arange(1, periods + 1)
    last_overloaded = np.maximum.accumulate(place * overloaded)
    last_calm = np.maximum.accumulate(place * (counts < criteria.flood_ends_below))
    return Load(first_ms, counts, overloaded, last_overloaded > last_calm)


def average_rate(log: AlarmLog) -> float:
    """Activations in 10 minutes. A shorter log counts as 10 minutes long."""
    return len(log.activations) * PERIOD_MS / max(log.last_ms - log.first_ms, PERIOD_MS)
