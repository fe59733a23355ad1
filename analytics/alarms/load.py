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
    has_data: Bools
    """False for a period that lies wholly in a stretch with no data."""

    def share(self, periods: Bools) -> float:
        return int(periods.sum()) / max(int(self.has_data.sum()), 1)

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
    has_data = np.ones(periods, dtype=np.bool_)
    for since_ms, until_ms in log.gaps:
        first, stop = -((first_ms - since_ms) // PERIOD_MS), (until_ms - first_ms) // PERIOD_MS
        has_data[max(first, 0) : max(stop, 0)] = False
    return Load(first_ms, counts, overloaded, last_overloaded > last_calm, has_data)


def average_rate(log: AlarmLog) -> float:
    """Activations in 10 minutes with data. A shorter log counts as 10 minutes long."""
    return len(log.activations) * PERIOD_MS / max(log.covered_ms(), PERIOD_MS)
