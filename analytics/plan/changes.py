"""The changes that a plan can hold, and the log as the operator would have seen it with them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.present_timers import PresentTimers
from analytics.alarms.repeat_window import shown_with_window
from analytics.alarms.timers import joined, shown_with_timer
from analytics.causes.states import State
from analytics.clock import to_ms
from analytics.filters.design import Design
from analytics.floods.suppression import SuppressionRule, replay_rules
from analytics.wording import counted, duration


@dataclass(frozen=True)
class Change:
    """On its own this is advice to look into an alarm, and changes nothing in the replay."""

    action: ClassVar[str] = "investigate"
    stage: ClassVar[int] = 0
    """An alarm's changes are replayed in this order, and it takes one of each stage."""

    def __str__(self) -> str:
        return "Investigate"

    def apply(self, runs: Occurrences) -> Occurrences:
        return runs

    def apply_to_carried_over(self, runs: Occurrences) -> Occurrences:
        return runs


@dataclass(frozen=True)
class Timer(Change):
    """Delays as they are typed into the control system. One of 0 leaves that timer as it is."""

    action = "timer"
    stage = 1
    on_delay_s: float
    off_delay_s: float
    present: PresentTimers = field(default_factory=PresentTimers, compare=False)

    @classmethod
    def replacing(cls, present: PresentTimers, on_delay_s: float, off_delay_s: float) -> "Timer":
        """From both delays as they would be set. One that stays as it is, is no change."""
        on_s, off_s = present.seconds
        return cls(on_delay_s * (on_delay_s != on_s), off_delay_s * (off_delay_s != off_s), present)

    @property
    def added_s(self) -> tuple[float, float]:
        """What the on-delay and the off-delay add to those that the log was written behind."""
        on_s, off_s = self.present.seconds
        return max(self.on_delay_s - on_s, 0.0), max(self.off_delay_s - off_s, 0.0)

    @property
    def in_all_s(self) -> tuple[float, float]:
        """Both delays once the change is made."""
        on_s, off_s = self.present.seconds
        return self.on_delay_s or on_s, self.off_delay_s or off_s

    def __str__(self) -> str:
        delays = (("on-delay", self.on_delay_s), ("off-delay", self.off_delay_s))
        words = ", ".join(f"{kind} {delay_s:g} s" for kind, delay_s in delays if delay_s)
        return words.capitalize() or "No timer"

    def apply(self, runs: Occurrences) -> Occurrences:
        return shown_with_timer(runs, *self.added_s, self.present.lead_s)


@dataclass(frozen=True)
class RepeatWindow(Change):
    action = "repeat_window"
    stage = 1
    window_s: float

    def __str__(self) -> str:
        return f"Hold back repeats for {self.window_s:g} s"

    def apply(self, runs: Occurrences) -> Occurrences:
        return shown_with_window(runs, self.window_s)


@dataclass(frozen=True)
class StandingAlarm(Change):
    """The alarm clears only once it has stayed away for `hold_s`."""

    action = "standing_alarm"
    stage = 2
    hold_s: float

    def __str__(self) -> str:
        return f"One standing alarm, until it stays away for {duration(self.hold_s)}"

    def apply(self, runs: Occurrences) -> Occurrences:
        return _held(runs, to_ms(self.hold_s))


def _held(runs: Occurrences, hold_ms: int) -> Occurrences:
    """Join occurrences in time order, which may overlap, across gaps shorter than `hold_ms`."""
    end_ms = np.maximum.accumulate(runs.end_ms)
    begins = np.ones(len(runs), dtype=np.bool_)
    begins[1:] = runs.start_ms[1:] - end_ms[:-1] >= hold_ms
    return joined(replace(runs, end_ms=end_ms + hold_ms * runs.returned), begins)


@dataclass(frozen=True)
class Shelve(Change):
    action = "shelve"
    stage = 3
    after_s: float

    def __str__(self) -> str:
        return f"Shelve once it has stood for {duration(self.after_s)}"

    def apply(self, runs: Occurrences) -> Occurrences:
        cut = runs.duration_ms > to_ms(self.after_s)
        end_ms = np.where(cut, runs.start_ms + to_ms(self.after_s), runs.end_ms)
        return replace(runs, end_ms=end_ms, returned=runs.returned | cut)

    def apply_to_carried_over(self, runs: Occurrences) -> Occurrences:
        return self.apply(runs)


@dataclass(frozen=True, eq=False)
class Refilter(Change):
    """A filter design, replayed on the alarm's trend."""

    action = "filter"
    stage = 1
    signal: str
    settings: str
    on_delay_s: float
    off_delay_s: float
    shown: Occurrences
    present: PresentTimers = field(default_factory=PresentTimers)
    """The design's delays take their place."""
    design: Design | None = None
    is_found: bool = False
    """The plan found it by itself, and no person added it."""

    def __str__(self) -> str:
        return self.settings

    def apply(self, runs: Occurrences) -> Occurrences:
        return self.shown


@dataclass(frozen=True)
class Remove(Change):
    action = "remove_redundant"
    stage = 4
    kept: str

    def __str__(self) -> str:
        return f"Remove, and keep {self.kept}"

    def apply(self, runs: Occurrences) -> Occurrences:
        return runs[:0]


@dataclass(frozen=True)
class Demote(Change):
    action = "demote"
    stage = 4

    def __str__(self) -> str:
        return "Demote it to the journal"

    def apply(self, runs: Occurrences) -> Occurrences:
        return runs[:0]

    def apply_to_carried_over(self, runs: Occurrences) -> Occurrences:
        return runs[:0]


@dataclass(frozen=True)
class Repair(Change):
    """Work in the plant, which changes nothing in the replay."""

    action = "repair"
    words: str
    estimate: int
    """The activations that would go if the problem stops."""

    def __str__(self) -> str:
        return self.words


@dataclass(frozen=True)
class MoveLimit(Repair):
    """A journal has no peaks, so it cannot replay this either."""

    action = "move_limit"


@dataclass(frozen=True)
class GroupChange(Change):
    """It acts on all its alarms, after their own changes."""

    alarms: tuple[str, ...]

    def runs_in(self, log: AlarmLog) -> Occurrences:
        return log.occurrences[log.occurrences.rows_of_each(self.numbers_in(log))]

    def numbers_in(self, log: AlarmLog) -> list[int]:
        return sorted(log.numbers[name] for name in self.alarms if name in log.numbers)

    def apply_to_all(self, runs: Occurrences) -> Occurrences:
        return runs


@dataclass(frozen=True)
class StateRule(GroupChange):
    """What comes in a state is held back, and shown if it is still active when that is over."""

    action = "state_rule"
    stage = 6
    state: State
    grace_ms: int

    def __str__(self) -> str:
        what = counted(len(self.alarms), "alarm") if self.alarms[1:] else "it"
        after = duration(self.grace_ms / 1000)
        return f"Hold {what} back while {self.state.name}, and for {after} after"

    def apply_to_all(self, runs: Occurrences) -> Occurrences:
        held = self.state.extended(self.grace_ms)
        spell = held.spell_at(runs.start_ms)
        start_ms = np.where(spell < 0, runs.start_ms, held.end_ms[spell])
        return replace(runs, start_ms=start_ms)[(spell < 0) | (runs.end_ms > start_ms)]


@dataclass(frozen=True)
class CommonAlarm(GroupChange):
    """One alarm stands for all. In the replay it bears the name of the first that came."""

    action = "common_alarm"
    stage = 7
    hold_s: float

    def __str__(self) -> str:
        what = f" for {len(self.alarms):,}" if self.alarms[1:] else ""
        return f"One common alarm{what}, until all is clear for {duration(self.hold_s)}"

    def apply_to_all(self, runs: Occurrences) -> Occurrences:
        held = _held(runs[np.argsort(runs.start_ms, kind="stable")], to_ms(self.hold_s))
        return held[np.argsort(held.alarm, kind="stable")]


@dataclass(frozen=True)
class Suppress(Change):
    """It stands under its trigger, which it leaves alone, and acts after all other changes."""

    action = "suppress"
    stage = 5
    rule: SuppressionRule

    def __str__(self) -> str:
        followers = counted(len(self.rule.followers), "follower")
        return f"When it comes, hold back {followers} for {duration(self.rule.hold_s)}"


@dataclass(frozen=True)
class Recorded(Change):
    """A decided change that this data does not give, and of which only the words are kept."""

    action = "recorded"
    words: str

    def __str__(self) -> str:
        return self.words


def replay_changes(log: AlarmLog, changes: Iterable[tuple[str, Change]]) -> AlarmLog:
    """Changes come with their alarm's name. Repeats all stay: no change gets credit for them."""
    ordered = sorted(
        (pair for pair in changes if pair[0] in log.numbers and pair[1].stage),
        key=lambda pair: pair[1].stage,
    )
    shown: dict[int, Occurrences] = {}
    carried: dict[int, Occurrences] = {}
    for name, change in ordered:
        alarm = log.number_of(name)
        shown[alarm] = change.apply(shown.get(alarm, log.occurrences.of(alarm)))
        carried[alarm] = change.apply_to_carried_over(
            carried.get(alarm, log.carried_over.of(alarm))
        )
    for group in (change for _, change in ordered if isinstance(change, GroupChange)):
        numbers = group.numbers_in(log)
        left = group.apply_to_all(
            Occurrences.join([shown.get(alarm, log.occurrences.of(alarm)) for alarm in numbers])
        )
        shown |= {alarm: left.of(alarm) for alarm in numbers}
    runs, earlier = _spliced(log.occurrences, shown), _spliced(log.carried_over, carried)
    after = replace(
        log,
        occurrences=_within(runs, log),
        carried_over=earlier[earlier.end_ms > log.first_ms],
    )
    rules = [change.rule for _, change in ordered if isinstance(change, Suppress)]
    if rules:
        after = replace(after, occurrences=_within(replay_rules(after, rules).log.occurrences, log))
    return after


def _within(runs: Occurrences, log: AlarmLog) -> Occurrences:
    """What is shown late still counts in the period in which it came."""
    return replace(runs, start_ms=np.minimum(runs.start_ms, log.last_ms))


def _spliced(runs: Occurrences, changed: dict[int, Occurrences]) -> Occurrences:
    parts, done = [], 0
    for alarm in sorted(changed):
        rows = runs.rows_of(alarm)
        parts += [runs[done : rows.start], changed[alarm]]
        done = rows.stop
    return Occurrences.join([*parts, runs[done:]])
