"""People's decisions laid over the recommendations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from math import inf

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.plan.changes import Change, GroupChange, Refilter, Remove, RepeatWindow, Timer
from analytics.plan.doubts import with_doubts
from analytics.plan.evidence import decided_delays, dimmed_by, recorded_row
from analytics.plan.implemented import beside, made_on, may_be_in, timers_in_log
from analytics.plan.policy import LONGEST_TIMER_S, Policy
from analytics.plan.recommendation import Decision, Recommendation
from analytics.plan.timer_advice import advise_timers
from analytics.plan.trying import try_delays


def editable_values(change: Change) -> tuple[float, ...]:
    if isinstance(change, Timer):
        return change.on_delay_s, change.off_delay_s
    return (change.window_s,) if isinstance(change, RepeatWindow) else ()


def place_of(row: Recommendation) -> tuple[str, object]:
    """Rows with one place are rivals, of which a plan holds one."""
    return row.alarm.name, row.kind if isinstance(row.change, GroupChange) else row.change.stage


def checked_delays(values: Iterable[object]) -> tuple[float, ...]:
    delays = []
    for value in values:
        if not isinstance(value, int | float) or not 0 <= value <= LONGEST_TIMER_S:
            raise InputError(f"A delay is a number of seconds from 0 to {LONGEST_TIMER_S}.")
        delays.append(float(value))
    return tuple(delays)


def with_decisions(
    log: AlarmLog, rows: list[Recommendation], decisions: Sequence[Decision], policy: Policy
) -> list[Recommendation]:
    """A decision holds for the very change that it was made on, whatever this log suggests."""
    made = [decision for decision in decisions if decision.implemented]
    undecided = {_key(row): row for row in _behind_implemented(log, rows, made, policy)}
    places = {key: place for place, key in enumerate(undecided)}
    present = {log.alarms[n].name for n in {*np.flatnonzero(log.counts), *log.carried_over.alarm}}
    decided = []
    for decision in sorted(decisions, key=lambda d: d.implemented or date.max):
        key = decision.alarm, decision.kind
        if decision.alarm not in present and key not in undecided:
            continue
        row = None
        if not may_be_in(log, decision):
            row = _replayed(log, decision, undecided.get(key), made, policy)
        if row:
            undecided.pop(key, None)
            # The same delays may pass the guards in one log and fail them in another.
            for twin in ((decision.alarm, kind) for kind in ("timer", "bolder_timer")):
                if decision.verdict and twin in undecided and undecided[twin].change == row.change:
                    del undecided[twin]
            decided.append(replace(row, verdict=decision.verdict, decision=decision))
        elif decision.verdict:
            decided.append(recorded_row(log, decision))
    rows = [beside(log, row, made) for row in (*undecided.values(), *decided)]
    rows = [with_doubts(log, row, made, policy) for row in rows]
    counts = dict(zip(log.numbers, log.counts.tolist(), strict=True))
    rows.sort(key=lambda r: (-counts.get(r.alarm.name, 0), r.alarm.name, places.get(_key(r), inf)))
    return _block_unsafe_removals(_mark_those_in_plan(rows), decisions)


def _behind_implemented(
    log: AlarmLog, rows: list[Recommendation], made: Sequence[Decision], policy: Policy
) -> list[Recommendation]:
    """A draft knows no decisions, so the timers of alarms that were changed are sought again."""
    redrafted, done = [], set()
    for row in rows:
        name = row.alarm.name
        if not (isinstance(row.change, Timer) and made_on(row.alarm, made)):
            redrafted.append(row)
        elif name not in done:
            redrafted += advise_timers(log, name, policy, timers_in_log(log, name, made))
            done.add(name)
    return redrafted


def _key(row: Recommendation) -> tuple[str, str]:
    return row.alarm.name, row.kind


def _replayed(
    log: AlarmLog,
    decision: Decision,
    drafted: Recommendation | None,
    made: Sequence[Decision],
    policy: Policy,
) -> Recommendation | None:
    """The decided change on this log, or None where the log cannot give it."""
    evidence, delays_s = decision.evidence, decided_delays(decision)
    if drafted and not decision.values:
        if decision.verdict == "accepted" and editable_values(drafted.change):
            return None
        return drafted if not evidence or evidence.change == str(drafted.change) else None
    if drafted and editable_values(drafted.change) == delays_s:
        return drafted
    came = decision.alarm in log.numbers and log.counts[log.numbers[decision.alarm]]
    if not (came and decision.values) or (len(decision.values) == 2 and not log.has_returns):
        return None
    row = try_delays(log, decision.alarm, delays_s, policy, made)
    edited = evidence.edited if evidence else True
    if drafted and not edited:
        other = f"This data alone would give: {str(drafted.change).lower()}."
        row = replace(row, remarks=(other, *row.remarks))
    return replace(row, kind=decision.kind, edited=edited)


def _mark_those_in_plan(rows: list[Recommendation]) -> list[Recommendation]:
    """Of an alarm's rival changes the first implemented comes first, then an accepted one, then
    one that passes the guards, then one that a person made, then a deadband or filter."""

    def rank(number: int) -> tuple[date, bool, bool, bool, bool, bool]:
        row = rows[number]
        return (
            row.implemented or date.max,
            not row.verdict,
            bool(row.objections),
            not isinstance(change := row.change, Refilter) or change.is_found,
            not row.edited,
            not isinstance(change, Refilter),
        )

    chosen: dict[tuple[str, object], int] = {}
    for number in sorted(range(len(rows)), key=rank):
        row = rows[number]
        if row.replayed and (row.verdict == "accepted" or not (row.verdict or row.objections)):
            chosen.setdefault(place_of(row), number)
    numbers = set(chosen.values())
    return [replace(row, in_plan=number in numbers) for number, row in enumerate(rows)]


def _block_unsafe_removals(
    rows: list[Recommendation], decisions: Sequence[Decision]
) -> list[Recommendation]:
    """A redundant alarm may go only while the one that is kept shows all that it logged."""
    dimmed = {name for row in rows if row.in_plan for name in dimmed_by(row)}
    replaced = {row.decision for row in rows if row.standing == "Replaced"}
    for decision in decisions:
        if decision.verdict == "accepted" and decision.evidence and decision not in replaced:
            dimmed.update(decision.evidence.dims)

    def checked(row: Recommendation) -> Recommendation:
        if row.implemented or not (isinstance(row.change, Remove) and row.change.kept in dimmed):
            return row
        why = f"It cannot go while another change in the plan hides or delays {row.change.kept}."
        return replace(row, in_plan=False, blocked=row.in_plan, objections=(why, *row.objections))

    return [checked(row) for row in rows]
