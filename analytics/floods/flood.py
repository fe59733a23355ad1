"""A flood, and the floods of a log."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.chatter import Runs
from analytics.arrays import Bools, Ints
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.floods.settings import DetectionSettings
from analytics.wording import quoted


@dataclass(frozen=True, eq=False)
class AlarmSequence:
    """Alarms in the order they came, chattering merged, timed from the first of them."""

    alarm: Ints
    time_ms: Ints
    until_ms: Ints
    """When the alarm returned or the flood was over; `time_ms` where that is not known."""

    def __len__(self) -> int:
        return len(self.alarm)

    def head(self, count: int) -> "AlarmSequence":
        return AlarmSequence(self.alarm[:count], self.time_ms[:count], self.until_ms[:count])

    def before(self, time_ms: int) -> "AlarmSequence":
        """What was known until then."""
        seen = self.head(int(np.searchsorted(self.time_ms, time_ms)))
        return AlarmSequence(seen.alarm, seen.time_ms, np.minimum(seen.until_ms, time_ms))


@dataclass(frozen=True, eq=False)
class Flood:
    id: str
    """The file's own episode value, or else the flood's place in time order, from 1."""
    area: str
    """Empty where the flood's alarms have no area or several."""
    start_ms: int
    end_ms: int
    """The last activation; for a file's episode, its last activation or return."""
    activations: int
    """All that the operator saw. `len(sequence)` is the count with chattering merged."""
    sequence: AlarmSequence

    @property
    def different_alarms(self) -> int:
        return len(np.unique(self.sequence.alarm))


def flood_of(
    log: AlarmLog, runs: Runs, rows: Ints, end_ms: int, over_ms: int, activations: int
) -> Flood:
    """These rows of `runs` as a flood with no id yet, its alarms watched until `over_ms`."""
    alarm, time_ms = runs.alarm[rows], runs.time_ms[rows]
    start_ms = int(time_ms[0])
    until_ms = np.minimum(runs.until_ms[rows], over_ms)
    areas = {log.alarms[number].area for number in np.unique(alarm)}
    sequence = AlarmSequence(alarm, time_ms - start_ms, until_ms - start_ms)
    return Flood(
        "", areas.pop() if len(areas) == 1 else "", start_ms, end_ms, activations, sequence
    )


@dataclass(frozen=True, eq=False)
class FloodSet:
    """A log's floods in time order, with what later steps need to know of the log."""

    floods: tuple[Flood, ...]
    alarms: tuple[Alarm, ...]
    has_returns: bool
    resolution_ms: int
    clock: Clock
    settings: DetectionSettings
    from_file_episodes: bool
    notes: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.floods)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {flood.id: place for place, flood in enumerate(self.floods)}

    @cached_property
    def floods_with(self) -> Ints:
        """For each alarm, the number of floods in which it came."""
        came = [np.unique(flood.sequence.alarm) for flood in self.floods]
        return np.bincount(np.concatenate([np.arange(0), *came]), minlength=len(self.alarms))

    def _counted_in(self, area: str) -> str:
        return area if self.settings.by_area and not self.from_file_episodes else ""

    @cached_property
    def _starts_and_ends_ms(self) -> dict[str, Ints]:
        spans = defaultdict(list)
        for flood in self.floods:
            spans[self._counted_in(flood.area)].append((flood.start_ms, flood.end_ms))
        return {area: np.sort(np.transpose(own)) for area, own in spans.items()}

    def in_flood(self, times_ms: Ints, area: str) -> Bools:
        """Whether a flood was under way then, in this area if floods are found by area."""
        starts_ms, ends_ms = self._starts_and_ends_ms.get(self._counted_in(area), ([], []))
        begun = np.searchsorted(starts_ms, times_ms, side="right")
        return begun > np.searchsorted(ends_ms, times_ms)

    def place_of(self, flood_id: str) -> int:
        """The flood's row in `floods` and in the similarity matrix."""
        if flood_id not in self._places:
            raise InputError(f"The log has no flood {quoted(str(flood_id))}.")
        return self._places[flood_id]

    def flood(self, flood_id: str) -> Flood:
        return self.floods[self.place_of(flood_id)]
