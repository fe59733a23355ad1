"""Small alarm logs for tests, written in seconds."""

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences


def log_of(spans_by_alarm, last_s=None, **settings):
    """From `{name or Alarm: [(start_s, end_s), ...]}`. An end of None is a missing return."""
    alarms = tuple(a if isinstance(a, Alarm) else Alarm(a) for a in spans_by_alarm)
    spans = list(spans_by_alarm.values())
    if last_s is None:
        last_s = max(start if end is None else end for own in spans for start, end in own)
    stands = settings.get("has_returns", True)
    rows = [
        (number, start, end if end is not None else last_s if stands and last else start)
        for number, own in enumerate(spans)
        for place, (start, end) in enumerate(own)
        for last in [place == len(own) - 1]
    ]
    alarm, start, end = np.array(rows, dtype=float).reshape(-1, 3).T
    occurrences = Occurrences.between(
        alarm.astype(np.int64),
        np.round(start * 1000).astype(np.int64),
        np.round(end * 1000).astype(np.int64),
        np.array([end is not None for own in spans for _, end in own], dtype=bool),
    )
    return AlarmLog(alarms, occurrences, 0, round(last_s * 1000), **settings)


def pulses(first_s, count, every_s, lasting_s):
    return [(first_s + n * every_s, first_s + n * every_s + lasting_s) for n in range(count)]
