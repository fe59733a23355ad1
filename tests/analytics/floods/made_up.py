"""Floods for tests, and slow, obvious versions of the kernels."""

import math

import numpy as np
from hypothesis import strategies as st

from analytics.floods.flood import AlarmSequence
from tests.logs import log_of

HOUR_S = 3600


def sequence(events):
    """From `[(alarm number, time_s), ...]`."""
    alarm, time_s = np.array(events, dtype=float).reshape(-1, 2).T
    time_ms = np.round(time_s * 1000).astype(np.int64)
    return AlarmSequence(alarm.astype(np.int64), time_ms, time_ms)


events = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 40)), min_size=1, max_size=12).map(
    lambda own: sorted(own, key=lambda event: event[1])
)


def plain_score(first, second, sigma_s, gap=-0.4, mismatch=-0.6):
    """Formulas 3.1 to 3.6 of the thesis, as printed."""

    def weight(place, kind):
        if sigma_s == 0:
            return float(first[place][0] == kind)
        apart_s = min((abs(first[place][1] - t) for k, t in first if k == kind), default=math.inf)
        return math.exp(-(apart_s**2) / (2 * sigma_s**2))

    table = [[0.0] * (len(second) + 1) for _ in range(len(first) + 1)]
    for p in range(len(first)):
        for q, (kind, _) in enumerate(second):
            paired = table[p][q] + weight(p, kind) * (1 - mismatch) + mismatch
            table[p + 1][q + 1] = max(paired, table[p][q + 1] + gap, table[p + 1][q] + gap, 0)
    return max(map(max, table))


def names(prefix, count=12):
    return [f"{prefix}{number}" for number in range(count)]


def spans_of(floods, every_s=10, lasting_s=300):
    """Each list of alarms as a flood, at hours 1, 2, 3…"""
    spans = {}
    for hour, alarms in enumerate(floods, 1):
        for place, alarm in enumerate(alarms):
            start_s = hour * HOUR_S + place * every_s
            end_s = None if lasting_s is None else start_s + lasting_s
            spans.setdefault(alarm, []).append((start_s, end_s))
    return spans


def flooded(floods, every_s=10, lasting_s=300):
    return log_of(spans_of(floods, every_s, lasting_s), has_returns=lasting_s is not None)
