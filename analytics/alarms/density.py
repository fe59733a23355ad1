"""Where in time alarms fired, at the resolution of a screen."""

from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.arrays import Ints

_COLUMNS, _MARKS = 900, 400


@dataclass(frozen=True, eq=False)
class Marks:
    """The first activation and the number of activations in each slice of time that has any."""

    time_ms: Ints
    count: Ints


def firing_marks(log: AlarmLog, name: str) -> Marks:
    time_ms = log.activations.of(log.number_of(name)).time_ms
    slice_ms = (log.last_ms - log.first_ms) // _MARKS + 1
    _, first, count = np.unique(
        (time_ms - log.first_ms) // slice_ms, return_index=True, return_counts=True
    )
    return Marks(time_ms[first], count)


def visible_spans(runs: Occurrences, first_ms: int, last_ms: int) -> tuple[Ints, Ints]:
    """Starts and ends within a view, with gaps too narrow to see closed."""
    runs = runs[(runs.end_ms >= first_ms) & (runs.start_ms <= last_ms)]
    begins = np.ones(len(runs), dtype=np.bool_)
    begins[1:] = runs.start_ms[1:] - runs.end_ms[:-1] > (last_ms - first_ms) / (2 * _COLUMNS)
    return runs.start_ms[begins], runs.end_ms[np.roll(begins, -1)]
