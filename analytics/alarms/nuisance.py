"""Chattering, fleeting and stale alarms."""

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.criteria import Criteria
from analytics.arrays import Bools, Floats, Ints
from analytics.clock import DAY_MS, SECOND_MS, to_ms

# One brief occurrence among many sound ones does not make a fleeting alarm.
_FEWEST_FLEETING = 3
_LEAST_FLEETING_SHARE = 0.25


def per_alarm(log: AlarmLog, alarm: Ints) -> Ints:
    return np.bincount(alarm, minlength=len(log.alarms))


def chatter_bursts(log: AlarmLog, criteria: Criteria) -> Ints:
    """For each alarm, its activations that were at least the third within 60 s."""
    came, back = log.activations, criteria.chatter_count - 1
    same = came.alarm[back:] == came.alarm[:-back]
    quick = came.time_ms[back:] - came.time_ms[:-back] <= to_ms(criteria.chatter_window_s)
    return per_alarm(log, came.alarm[back:][same & quick])


def chatter_index(log: AlarmLog) -> Floats:
    """Each alarm's mean reciprocal time between activations, in 1/s (Kondaveeti et al. 2013).

    0.05 is three a minute. Gaps are floored at one second, the resolution of most journals.
    """
    came = log.activations
    same = np.diff(came.alarm) == 0
    rates = SECOND_MS / np.maximum(np.diff(came.time_ms)[same], SECOND_MS)
    total = np.bincount(came.alarm[1:][same], weights=rates, minlength=len(log.alarms))
    return total / np.maximum(log.counts - 1, 1)


def can_see_fleeting(log: AlarmLog, criteria: Criteria) -> bool:
    return log.has_returns and log.resolution_ms <= max(to_ms(criteria.fleeting_s), SECOND_MS)


def fleeting_occurrences(log: AlarmLog, criteria: Criteria) -> Ints:
    """For each alarm, its occurrences that were brief and had no other one near."""
    runs = log.occurrences
    brief = runs.returned & (runs.duration_ms <= to_ms(criteria.fleeting_s))
    brief &= can_see_fleeting(log, criteria)
    near = runs.start_ms[1:] - runs.end_ms[:-1] < to_ms(criteria.chatter_window_s)
    near &= np.diff(runs.alarm) == 0
    brief[1:] &= ~near
    brief[:-1] &= ~near
    return per_alarm(log, runs.alarm[brief])


def is_fleeting(log: AlarmLog, fleeting: Ints) -> Bools:
    occurrences = per_alarm(log, log.occurrences.alarm)
    return (fleeting >= _FEWEST_FLEETING) & (fleeting >= _LEAST_FLEETING_SHARE * occurrences)


def stale_after_ms(criteria: Criteria) -> int:
    return to_ms(criteria.stale_h * 3600)


def stale_occurrences(log: AlarmLog, criteria: Criteria) -> Occurrences:
    """Those that had stood too long at some time in the period, however early they began."""
    both = (log.carried_over, log.occurrences)
    limit_ms = stale_after_ms(criteria)
    return Occurrences.join(
        [runs[np.minimum(runs.end_ms, log.last_ms) - runs.start_ms > limit_ms] for runs in both]
    )


def most_stale_on_a_day(log: AlarmLog, criteria: Criteria) -> int:
    stale = stale_occurrences(log, criteria)
    since_ms = np.maximum(stale.start_ms + stale_after_ms(criteria), log.first_ms)
    first_days = log.clock.wall_ms(since_ms) // DAY_MS
    last_days = log.clock.wall_ms(np.minimum(stale.end_ms, log.last_ms)) // DAY_MS
    # An alarm that goes stale twice on one day counts once.
    order = np.lexsort((first_days, stale.alarm))
    first_days, last_days = first_days[order], last_days[order]
    first_days[1:] += (np.diff(stale.alarm[order]) == 0) & (first_days[1:] == last_days[:-1])
    begun = np.searchsorted(np.sort(first_days), first_days, side="right")
    ended = np.searchsorted(np.sort(last_days), first_days, side="left")
    return int(np.max(begun - ended, initial=0))
