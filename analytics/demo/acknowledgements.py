"""The operators: how long each alarm waits to be acknowledged."""

from collections.abc import Sequence

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Ints
from analytics.clock import DAY_MS, HOUR_MS, MINUTE_MS, NO_TIME, SECOND_MS
from analytics.demo.truth import PlantedFlood

_MEDIAN_WAIT_S = {"High": 8, "Medium": 15, "Low": 25}
_NIGHT_SLOWDOWN = 1.4
_FLOOD_SLOWDOWN = 7
_FLOOD_BACKLOG_MS = 10 * MINUTE_MS


def acknowledgement_times_ms(
    log: AlarmLog, floods: Sequence[PlantedFlood], random: np.random.Generator
) -> Ints:
    """One for each occurrence: `NO_TIME` if the alarm came again, or the log ended, first."""
    alarm, start_ms = log.occurrences.alarm, log.occurrences.start_ms
    wait_s = np.array([_MEDIAN_WAIT_S[each.priority] for each in log.alarms])[alarm]
    wait_s = wait_s * random.lognormal(0, 0.7, len(alarm))
    wait_s[start_ms % DAY_MS < 6 * HOUR_MS] *= _NIGHT_SLOWDOWN
    areas = np.array([each.area for each in log.alarms])
    for flood in floods:
        during = (start_ms >= flood.start_ms) & (start_ms <= flood.end_ms + _FLOOD_BACKLOG_MS)
        wait_s[during & (areas == flood.area)[alarm]] *= _FLOOD_SLOWDOWN
    ack_ms = start_ms + np.ceil(wait_s).astype(np.int64) * SECOND_MS
    comes_again = np.diff(alarm, append=-1) == 0
    too_late_ms = np.where(comes_again, np.roll(start_ms, -1), log.last_ms + 1)
    return np.where(ack_ms < too_late_ms, ack_ms, NO_TIME)
