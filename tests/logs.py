"""Small alarm logs for tests, written in seconds."""

from datetime import datetime, timedelta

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


def spans_in(log):
    """The reverse of `log_of`, in seconds from the log's start."""
    runs, spans = log.occurrences, {}
    for alarm, start, end, returned in zip(
        runs.alarm, runs.start_ms, runs.end_ms, runs.returned, strict=True
    ):
        span = (start - log.first_ms) / 1000, (end - log.first_ms) / 1000 if returned else None
        spans.setdefault(log.alarms[alarm].name, []).append(span)
    return spans


def journal(*events, header="time,tag,state"):
    """A CSV from events such as `"10 A ALM"`, whose first word counts seconds."""
    start = datetime(2024, 3, 20, 8)
    rows = (event.split(" ", 2) for event in events)
    lines = (f"{start + timedelta(seconds=float(at))},{tag},{rest}" for at, tag, rest in rows)
    return "\n".join([header, *lines]) + "\n"


def timers_in(plan):
    """Evenly spaced test alarms also get advice on their limit."""
    return [row for row in plan.recommendations if row.action == "timer"]
