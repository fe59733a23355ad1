"""The hour that comes twice when clocks go back, in a log that names no time zone.

Its events are paired on a clock that runs on, and then given the stamps of the file again.
"""

from dataclasses import dataclass, replace

import numpy as np

from analytics.alarm_log import Activations, Occurrences
from analytics.arrays import Ints
from analytics.clock import HOUR_MS, MINUTE_MS, NO_TIME, Clock

# Clocks go back on a Sunday night, in the autumn of either hemisphere.
_MONTHS, _SUNDAY, _LAST_HOUR = (3, 4, 9, 10, 11), 6, 3
_MOST_STEPS_BACK = 20


@dataclass(frozen=True)
class RepeatedHour:
    first_ms: int
    second_pass: slice
    """Of the times that it was found in."""


def repeated_hours(wall_ms: Ints) -> list[RepeatedHour]:
    """For stamps in the order in which they were written."""
    back = np.flatnonzero(np.diff(wall_ms) < -MINUTE_MS).tolist()
    found = []
    for at in back if len(back) <= _MOST_STEPS_BACK else []:
        first_ms = int(wall_ms[at] - wall_ms[at] % HOUR_MS)
        wall = Clock().wall(first_ms)
        is_the_night = wall.month in _MONTHS and wall.weekday() == _SUNDAY
        if is_the_night and wall.hour <= _LAST_HOUR and wall_ms[at + 1] >= first_ms:
            inside = wall_ms[at + 1 :] // HOUR_MS == first_ms // HOUR_MS
            length = len(inside) if inside.all() else int(np.argmin(inside))
            found.append(RepeatedHour(first_ms, slice(at + 1, at + 1 + length)))
    return found


@dataclass(frozen=True)
class RunningClock:
    """Ahead of the wall clock by an hour for each repeated hour that has passed."""

    ends_ms: Ints
    """Of the repeated hours, on the wall clock."""

    def ahead(self, wall_ms: Ints) -> Ints:
        """A time within a repeated hour is taken as its first pass."""
        return wall_ms + HOUR_MS * np.searchsorted(self.ends_ms, wall_ms, "right")

    def wall(self, time_ms: Ints) -> Ints:
        turns_ms = self.ends_ms + HOUR_MS * np.arange(len(self.ends_ms))
        return time_ms - HOUR_MS * np.searchsorted(turns_ms, time_ms, "right")

    def occurrences(self, runs: Occurrences) -> Occurrences:
        """One that would end before it starts keeps its true length, up to the alarm's next."""
        start_ms = self.wall(runs.start_ms)

        def later(time_ms: Ints) -> Ints:
            wall_ms = self.wall(time_ms)
            is_early = (wall_ms < start_ms) & (time_ms != NO_TIME)
            return np.where(is_early, wall_ms + HOUR_MS, wall_ms)

        runs = replace(
            runs, start_ms=start_ms, end_ms=later(runs.end_ms), ack_ms=later(runs.ack_ms)
        )
        runs = runs[np.lexsort((runs.start_ms, runs.alarm))]
        overlaps = np.flatnonzero(
            (np.diff(runs.alarm) == 0) & (runs.end_ms[:-1] > runs.start_ms[1:])
        )
        runs.end_ms[overlaps] = runs.start_ms[overlaps + 1]
        return runs

    def activations(self, came: Activations) -> Activations:
        came = replace(came, time_ms=self.wall(came.time_ms))
        return came[np.lexsort((came.time_ms, came.alarm))]


def on_running_clock(time_ms: Ints, table: Ints) -> tuple[RunningClock, Ints] | None:
    """For events in the order of their tables and rows. None where no hour is repeated."""
    hours = [
        hour
        for hour in repeated_hours(time_ms)
        if table[hour.second_pass.start] == table[hour.second_pass.start - 1]
    ]
    if not hours:
        return None
    clock = RunningClock(np.unique([hour.first_ms + HOUR_MS for hour in hours]))
    ahead_ms = clock.ahead(time_ms)
    for hour in hours:
        rows = hour.second_pass
        is_own = table[rows] == table[rows.start]
        ahead_ms[rows] = clock.ahead(time_ms[rows]) + HOUR_MS * is_own
    return clock, ahead_ms
