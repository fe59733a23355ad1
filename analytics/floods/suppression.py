"""Suppression rules replayed on a log: what the operator would have seen, and what not."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.protection import protection
from analytics.alarms.sides import are_opposite
from analytics.arrays import Bools, Ints
from analytics.clock import MINUTE_MS, NO_TIME, SECOND_MS, to_ms
from analytics.floods.flood import FloodSet
from analytics.settings import Range
from analytics.wording import counted, listed


@dataclass(frozen=True)
class SuppressionRule:
    """Followers that come within `hold_s` of the trigger are held back until that time is up.

    One that has returned by then is never shown. One that still stands is shown then.
    """

    trigger: str
    followers: tuple[str, ...]
    hold_s: float

    def __post_init__(self) -> None:
        Range(1, 86_400).checked("The time for which a rule suppresses", self.hold_s, "s")


@dataclass(frozen=True)
class Withheld:
    hidden: int
    """Occurrences never shown."""
    longest_hidden_s: float | None
    """None where nothing is hidden or the log has no durations."""
    hidden_by_alarm: tuple[tuple[str, int], ...]
    delayed: int
    """Occurrences shown late, because they still stood when the time was up."""
    longest_delay_s: float


@dataclass(frozen=True)
class RuleEffect:
    """What one rule does by itself to the whole log."""

    rule: SuppressionRule
    follower_occurrences: int
    """Before the rule. After it there are `withheld.hidden` fewer."""
    withheld: Withheld
    triggers: int
    triggers_without_flood: int
    withheld_without_flood: Withheld
    """The part of `withheld` that followed a trigger with no flood."""
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class SuppressionReplay:
    log: AlarmLog
    """As the operator would have seen it."""
    withheld: Withheld
    """By all the rules together."""
    notes: tuple[str, ...]


def replay_rules(log: AlarmLog, rules: Sequence[SuppressionRule]) -> SuppressionReplay:
    """Apply the rules together. No trigger and no protected alarm is ever held back."""
    runs, triggers = log.occurrences, {rule.trigger for rule in rules}
    shown_ms, notes = runs.start_ms.copy(), []
    for rule in rules:
        followers, own_notes = _followers(log, rule, triggers)
        rows, _, release_ms = _held(log, rule, followers)
        shown_ms[rows] = np.maximum(shown_ms[rows], release_ms)
        notes += own_notes
    rows = np.flatnonzero(shown_ms > runs.start_ms)
    withheld = _withheld(log, rows, shown_ms[rows])
    shown = np.ones(len(runs), dtype=np.bool_)
    shown[rows[_never_shown(log, rows, shown_ms[rows])]] = False
    shown_ms = np.where(shown, np.minimum(shown_ms, runs.end_ms), runs.end_ms + 1)

    repeats = log.repeats
    told = np.ones(len(repeats), dtype=np.bool_)
    for alarm in np.intersect1d(repeats.alarm, runs.alarm[rows]):
        own, again = runs.rows_of(alarm), repeats.rows_of(alarm)
        owner = np.searchsorted(runs.start_ms[own], repeats.time_ms[again], side="right") - 1
        told[again] = (owner < 0) | (repeats.time_ms[again] >= shown_ms[own][owner])
    ack_ms = np.where((shown_ms > runs.start_ms) & (runs.ack_ms < shown_ms), NO_TIME, runs.ack_ms)
    seen = replace(runs, start_ms=shown_ms, ack_ms=ack_ms)[shown]
    after = replace(log, occurrences=seen, repeats=repeats[told])
    return SuppressionReplay(after, withheld, tuple(dict.fromkeys(notes)))


def rule_effect(log: AlarmLog, floods: FloodSet, rule: SuppressionRule) -> RuleEffect:
    """The gain and price of one rule. `floods` are those of the same log."""
    followers, notes = _followers(log, rule, {rule.trigger})
    rows, trigger, release_ms = _held(log, rule, followers)
    alone = without_flood(log, floods, rule.trigger)
    return RuleEffect(
        rule,
        len(log.occurrences.rows_of_each(followers)),
        _withheld(log, rows, release_ms),
        len(alone),
        int(alone.sum()),
        _withheld(log, rows[alone[trigger]], release_ms[alone[trigger]]),
        tuple(notes),
    )


def shortest_hold_s(log: AlarmLog, rule: SuppressionRule, share: float) -> float:
    """The fewest whole minutes that hide this share of what the rule hides."""
    rows, _, release_ms = _held(log, rule, _followers(log, rule, {rule.trigger})[0])
    spare_ms = (release_ms - log.occurrences.end_ms[rows])[_never_shown(log, rows, release_ms)]
    if not len(spare_ms):
        return rule.hold_s
    needed_ms = to_ms(rule.hold_s) - np.quantile(spare_ms, 1 - share, method="lower")
    return min(float(needed_ms // MINUTE_MS + 1) * MINUTE_MS / SECOND_MS, rule.hold_s)


def kept_in_view(log: AlarmLog, trigger: str, name: str) -> str | None:
    """Why no rule with this trigger may hold an alarm back, as the end of "It ...", or None."""
    alarm = log.alarms[log.number_of(name)]
    if trigger in log.numbers and are_opposite(alarm, log.alarms[log.numbers[trigger]]):
        return "is on the other side of the trigger's own instrument"
    return protection(alarm)


def _followers(
    log: AlarmLog, rule: SuppressionRule, triggers: set[str]
) -> tuple[list[int], list[str]]:
    """The followers that may be held back, and notes on the others."""
    notes, followers = [], []
    if missing := [name for name in (rule.trigger, *rule.followers) if name not in log.numbers]:
        notes.append(f"Not in this log: {listed(missing)}.")
    for name in dict.fromkeys(name for name in rule.followers if name in log.numbers):
        if why := kept_in_view(log, rule.trigger, name):
            notes.append(f"{name} is not suppressed: it {why}.")
        elif name in triggers:
            notes.append(f"{name} is not suppressed: it is the trigger of a rule.")
        else:
            followers.append(log.numbers[name])
    if not log.has_returns:
        notes.append("The log has no returns: a hidden alarm may have stood for any time.")
    elif unknown := int(_end_unknown(log, log.occurrences.rows_of_each(followers)).sum()):
        notes.append(f"Counted as shown: {counted(unknown, 'occurrence')} whose end is unknown.")
    if unranked := [log.alarms[f].name for f in followers if log.alarms[f].level is None]:
        notes.append(f"Priority not checked, for want of one in the log: {listed(unranked)}.")
    return followers, notes


def _end_unknown(log: AlarmLog, rows: Ints) -> Bools:
    runs = log.occurrences
    no_length = runs.end_ms[rows] == runs.start_ms[rows]
    unknown: Bools = ~runs.returned[rows] & no_length & log.has_returns
    return unknown


def _held(log: AlarmLog, rule: SuppressionRule, followers: list[int]) -> tuple[Ints, Ints, Ints]:
    """Rows of the occurrences held back, the trigger's activation before each, and its release."""
    came = log.activations.of(log.numbers.get(rule.trigger, -1))
    rows = log.occurrences.rows_of_each(followers)
    if not len(came):
        return rows[:0], rows[:0], rows[:0]
    runs = log.occurrences[rows]
    trigger = np.searchsorted(came.time_ms, runs.start_ms, side="right") - 1
    # Within one time stamp the file's order says whether the trigger had come yet.
    not_yet = (came.time_ms[trigger] == runs.start_ms) & (came.file_row[trigger] > runs.file_row)
    trigger[not_yet] = np.searchsorted(came.time_ms, runs.start_ms[not_yet]) - 1
    release_ms = came.time_ms[trigger] + to_ms(rule.hold_s)
    held = (trigger >= 0) & (runs.start_ms < release_ms) & ~_end_unknown(log, rows)
    return rows[held], trigger[held], release_ms[held]


def _never_shown(log: AlarmLog, rows: Ints, release_ms: Ints) -> Bools:
    runs = log.occurrences
    return (runs.end_ms[rows] <= release_ms) & (runs.returned[rows] | (not log.has_returns))


def _withheld(log: AlarmLog, rows: Ints, release_ms: Ints) -> Withheld:
    never = _never_shown(log, rows, release_ms)
    hidden = log.occurrences[rows[never]]
    delay_ms = (release_ms - log.occurrences.start_ms[rows])[~never]
    counts = Counter(hidden.alarm.tolist()).most_common()
    return Withheld(
        len(hidden),
        int(hidden.duration_ms.max()) / SECOND_MS if len(hidden) and log.has_returns else None,
        tuple((log.alarms[alarm].name, count) for alarm, count in counts),
        len(delay_ms),
        int(delay_ms.max(initial=0)) / SECOND_MS,
    )


def without_flood(log: AlarmLog, floods: FloodSet, trigger: str) -> Bools:
    """For each activation of the trigger, whether it lay outside the floods of its area."""
    if trigger not in log.numbers:
        return np.zeros(0, dtype=np.bool_)
    number = log.numbers[trigger]
    times_ms, area = log.activations.of(number).time_ms, log.alarms[number].area
    return ~floods.in_flood(times_ms, area)
