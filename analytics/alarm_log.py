"""The alarm log: what every alarm method takes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME, SECOND_MS, Clock
from analytics.errors import InputError
from analytics.wording import listed, quoted

__all__ = ["Activations", "Alarm", "AlarmLog", "Occurrences"]

Level = Literal["low", "medium", "high"]
LEVELS: tuple[Level, ...] = ("low", "medium", "high")
NO_EPISODE = -1
_RESOLUTIONS_MS = (60_000, 30_000, 20_000, 15_000, 10_000, 5000, 2000, 1000, 500, 100, 10, 1)


@dataclass(frozen=True)
class Alarm:
    """A tag plus an identifier, such as `FI101.PVLO`."""

    tag: str
    identifier: str = ""
    area: str = ""
    description: str = ""
    priority: str = ""
    """As the site names it."""
    level: Level | None = None
    """The priority on the ISA-18.2 scale, where it is known. Of several, the highest."""
    may_be_top_priority: bool = False
    """The export's priority could not be ranked with certainty, and may be the top one."""
    alarm_class: str = ""
    safety_text: str = ""
    """Any text on its rows, in whatever column, that speaks of safety."""
    time_to_respond_s: float | None = None
    """From the alarm database, where it gives one."""

    @property
    def name(self) -> str:
        return f"{self.tag}.{self.identifier}" if self.identifier else self.tag


@dataclass(frozen=True, eq=False)
class ByAlarm:
    """Arrays of one length, in which `alarm` indexes `AlarmLog.alarms`."""

    alarm: Ints

    def __len__(self) -> int:
        return len(self.alarm)

    def __getitem__(self, rows: slice | Ints | Bools) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype == np.bool_:
            rows = np.flatnonzero(rows)  # once, not for each column
        return type(self)(*[column[rows] for column in vars(self).values()])

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(p, c.name) for p in parts]) for c in fields(cls)))

    def rows_of(self, alarm: int) -> slice:
        return slice(*self.alarm.searchsorted((alarm, alarm + 1)).tolist())

    def of(self, alarm: int) -> Self:
        return self[self.rows_of(alarm)]

    def rows_of_each(self, alarms: Sequence[int] | Ints) -> Ints:
        """Without a pass over the other alarms' rows."""
        firsts, stops = (np.searchsorted(self.alarm, alarms, side) for side in ("left", "right"))
        return np.concatenate([np.arange(0), *map(np.arange, firsts, stops)])


@dataclass(frozen=True, eq=False)
class Activations(ByAlarm):
    """Moments at which alarms came, sorted by alarm and time."""

    time_ms: Ints
    file_row: Ints
    """Rank in the export, oldest first, which orders events that share a time stamp."""
    file_episode: Ints
    """Index into `AlarmLog.file_episodes`, or -1."""

    @classmethod
    def none(cls) -> Self:
        return cls(*np.empty((4, 0), dtype=np.int64))


@dataclass(frozen=True, eq=False)
class Occurrences(ByAlarm):
    """Runs from an activation to the next return, sorted by alarm and time, never overlapping."""

    start_ms: Ints
    end_ms: Ints
    """Without a return: the log's end if the alarm still stands, otherwise `start_ms`."""
    returned: Bools
    ack_ms: Ints
    """`NO_TIME` where there was no acknowledgement."""
    file_row: Ints
    file_episode: Ints

    @classmethod
    def between(
        cls, alarm: Ints, start_ms: Ints, end_ms: Ints, returned: Bools | None = None
    ) -> Self:
        """Occurrences that come from no file and were never acknowledged."""
        count = len(alarm)
        return cls(
            alarm,
            start_ms,
            end_ms,
            np.ones(count, dtype=np.bool_) if returned is None else returned,
            np.full(count, NO_TIME),
            np.arange(count, dtype=np.int64),
            np.full(count, NO_EPISODE, dtype=np.int64),
        )

    @classmethod
    def none(cls) -> Self:
        return cls.between(*np.empty((3, 0), dtype=np.int64))

    @property
    def duration_ms(self) -> Ints:
        return self.end_ms - self.start_ms


@dataclass(frozen=True, eq=False)
class LevelChanges(ByAlarm):
    """For alarms that came at more than one level: when each level began, by alarm and time."""

    from_ms: Ints
    level: Ints
    """As `level_number` gives it."""

    @classmethod
    def none(cls) -> Self:
        return cls(*np.empty((3, 0), dtype=np.int64))


def level_number(level: Level | None) -> int:
    """The place in `LEVELS`, or -1 for a level that is not known."""
    return LEVELS.index(level) if level else -1


@dataclass(frozen=True, eq=False)
class AlarmLog:
    """Occurrences of alarms from `first_ms` to `last_ms`, both included."""

    alarms: tuple[Alarm, ...]
    occurrences: Occurrences
    first_ms: int
    last_ms: int
    repeats: Activations = field(default_factory=Activations.none)
    """Activations that came while the same alarm still stood."""
    carried_over: Occurrences = field(default_factory=Occurrences.none)
    """Occurrences that began before `first_ms` and still stood then."""
    has_returns: bool = True
    resolution_ms: int = SECOND_MS
    clock: Clock = field(default_factory=Clock)
    file_episodes: tuple[str, ...] = ()
    """The values of the export's own episode column, where it has one."""
    simulated: bool = False
    gaps: tuple[tuple[int, int], ...] = ()
    """Stretches with no data, in order: each from its first ms up to, but without, its second."""
    level_changes: LevelChanges = field(default_factory=LevelChanges.none)

    def covered_ms(self, first_ms: int | None = None, before_ms: int | None = None) -> int:
        """The time with data, in all or within a period. Rates are counts over this."""
        first_ms = self.first_ms if first_ms is None else max(first_ms, self.first_ms)
        before_ms = self.last_ms if before_ms is None else min(before_ms, self.last_ms)
        missing_ms = sum(max(min(b, before_ms) - max(a, first_ms), 0) for a, b in self.gaps)
        return max(before_ms - first_ms - missing_ms, 0)

    @cached_property
    def activations(self) -> Activations:
        """The start of each occurrence, and each repeat."""
        runs = self.occurrences
        starts = Activations(runs.alarm, runs.start_ms, runs.file_row, runs.file_episode)
        if not len(self.repeats):
            return starts
        both = Activations.join([starts, self.repeats])
        return both[np.lexsort((both.time_ms, both.alarm))]

    @cached_property
    def counts(self) -> Ints:
        """Activations of each alarm."""
        return np.bincount(self.activations.alarm, minlength=len(self.alarms))

    @cached_property
    def counts_by_level(self) -> dict[Level, int]:
        """Activations by the level that each had when it came. `Alarm.level` is the highest."""
        came, changes = self.activations, self.level_changes
        levels = np.array([level_number(alarm.level) for alarm in self.alarms], np.int8)[came.alarm]
        for alarm in np.unique(changes.alarm).tolist():
            own, rows = changes.of(alarm), came.rows_of(alarm)
            levels[rows] = own.level[np.searchsorted(own.from_ms[1:], came.time_ms[rows], "right")]
        return {level: int(np.count_nonzero(levels == at)) for at, level in enumerate(LEVELS)}

    @cached_property
    def level_names(self) -> dict[Level, str]:
        """The site's own words for each level, or the standard's where it has only numbers."""
        words: dict[Level, set[str]] = {level: set() for level in LEVELS}
        for alarm in self.alarms:
            if alarm.level:
                words[alarm.level].add(alarm.priority.strip("0123456789 -_").capitalize())
        names = {level: " and ".join(sorted(own)) for level, own in words.items()}
        if any(len(own) > 2 or min(map(len, own), default=3) < 3 for own in words.values()):
            return {level: level.title() for level in LEVELS}
        # A level with no alarm must not take the name that the site gives another.
        return {
            level: name or ("Top" if level.title() in names.values() else level.title())
            for level, name in names.items()
        }

    @cached_property
    def areas(self) -> tuple[str, ...]:
        return tuple(sorted({alarm.area for alarm in self.alarms} - {""}))

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each alarm's place in `alarms`, by name."""
        return {alarm.name: number for number, alarm in enumerate(self.alarms)}

    def number_of(self, name: str) -> int:
        if name not in self.numbers:
            raise InputError(f"The log has no alarm named {quoted(name)}.")
        return self.numbers[name]

    def narrowed(self, first_ms: int | None, last_ms: int | None, area: str | None) -> Self:
        """To a period and an area. None leaves that side open."""
        if area and area not in self.areas:
            known = listed([quoted(name) for name in self.areas]) or "none"
            raise InputError(f"The log has no area {quoted(area)}. Its areas: {known}.")
        log = self.in_area(area) if area else self
        if first_ms is None and last_ms is None:
            return log
        return log.during(
            self.first_ms if first_ms is None else first_ms,
            self.last_ms if last_ms is None else last_ms,
        )

    def in_area(self, area: str) -> Self:
        """The same period and table of alarms, with one area's events only."""
        return self.of_alarms(np.array([alarm.area == area for alarm in self.alarms], np.bool_))

    def of_alarms(self, inside: Bools) -> Self:
        own = np.flatnonzero(inside)
        return replace(
            self,
            occurrences=self.occurrences[self.occurrences.rows_of_each(own)],
            repeats=self.repeats[self.repeats.rows_of_each(own)],
            carried_over=self.carried_over[self.carried_over.rows_of_each(own)],
        )

    def during(self, first_ms: int, last_ms: int) -> Self:
        """What came in a period. Occurrences keep their true ends, also past `last_ms`."""
        first_ms, last_ms = max(first_ms, self.first_ms), min(last_ms, self.last_ms)
        if first_ms > last_ms:
            raise InputError(
                f"The period lies outside the log, which runs from {self.clock.text(self.first_ms)}"
                f" to {self.clock.text(self.last_ms)}."
            )
        runs, repeats = self.occurrences, self.repeats
        standing = Occurrences.join(
            [
                own[(own.start_ms < first_ms) & (own.end_ms > first_ms)]
                for own in (self.carried_over, runs)
            ]
        )
        return replace(
            self,
            first_ms=first_ms,
            last_ms=last_ms,
            occurrences=runs[(runs.start_ms >= first_ms) & (runs.start_ms <= last_ms)],
            repeats=repeats[(repeats.time_ms >= first_ms) & (repeats.time_ms <= last_ms)],
            carried_over=standing[np.argsort(standing.alarm, kind="stable")],
        )


def resolution_of(times_ms: Ints) -> int:
    """The coarsest usual step, up to a minute, on which all the times lie."""
    step = int(np.gcd.reduce(times_ms - times_ms[:1]))
    return next(usual for usual in _RESOLUTIONS_MS if step % usual == 0) if step else SECOND_MS
