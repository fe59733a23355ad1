"""Alarms and labels as spans of time, at the resolution of a chart."""

import numpy as np

from analytics.alarm_log import Occurrences
from analytics.alarms.density import visible_spans
from analytics.arrays import Bools, Ints
from analytics.clock import to_ms
from analytics.filters.comparator import AlarmRows
from analytics.runs import runs_of
from analytics.samples import Samples


def whole_view_ms(samples: Samples) -> tuple[int, int]:
    return int(samples.time_ms[0]), int(samples.time_ms[-1]) + to_ms(samples.step_s)


def rows_where(flags: Bools) -> AlarmRows:
    return AlarmRows(*runs_of(flags))


def spans_ms(samples: Samples, rows: AlarmRows, view_ms: tuple[int, int]) -> tuple[Ints, Ints]:
    """A span lasts to the end of its last sample, and so never reaches across a gap."""
    starts_ms = samples.time_ms[rows.starts]
    ends_ms = samples.time_ms[rows.ends - 1] + to_ms(samples.step_s)
    runs = Occurrences.between(np.zeros_like(starts_ms), starts_ms, ends_ms)
    return visible_spans(runs, *view_ms)
