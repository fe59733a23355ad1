"""People's decisions laid over the recommendations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.plan.changes import Change, Refilter, Remove, RepeatWindow, Suppress, Timer
from analytics.plan.policy import LONGEST_TIMER_S, Policy
from analytics.plan.recommendation import Decision, Recommendation
from analytics.plan.timer_advice import timer_row, window_row
from analytics.plan.timer_search import TimerSearch


def editable_values(change: Change) -> tuple[float, ...]:
    if isinstance(change, Timer):
        return change.on_delay_s, change.off_delay_s
    return (change.window_s,) if isinstance(change, RepeatWindow) else ()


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
    """Decided values are replayed afresh, also for alarms that the draft no longer lists."""
    by_key = {(row.alarm.name, row.kind): row for row in rows}
    for decision in decisions:
        key = decision.alarm, decision.kind
        row = by_key.get(key)
        if decision.values and (row is None or editable_values(row.change) != decision.values):
            row = _replayed(log, decision, policy)
        if row is not None:
            by_key[key] = replace(row, verdict=decision.verdict)
    counts = dict(zip(log.numbers, log.counts.tolist(), strict=True))
    ranked = sorted(by_key.values(), key=lambda r: (-counts.get(r.alarm.name, 0), r.alarm.name))
    return _block_unsafe_removals(_mark_those_in_plan(ranked))


def _replayed(log: AlarmLog, decision: Decision, policy: Policy) -> Recommendation | None:
    if decision.alarm not in log.numbers or not log.counts[log.numbers[decision.alarm]]:
        return None
    row = try_delays(log, decision.alarm, decision.values, policy)
    return replace(row, kind=decision.kind, edited=True)


def try_delays(
    log: AlarmLog, name: str, delays_s: tuple[float, ...], policy: Policy
) -> Recommendation:
    """An on-delay and an off-delay, or a repeat window alone, replayed and put to the guards."""
    if len(delays_s) == 1:
        return window_row(log, name, delays_s[0], policy)
    search = TimerSearch(log, name, policy)
    return timer_row(search, search.replay(*delays_s), Timer.action)


def _mark_those_in_plan(rows: list[Recommendation]) -> list[Recommendation]:
    """Of an alarm's rival changes an accepted one comes first, then one that passes the guards,
    then one that a person made."""

    def place(row: Recommendation) -> tuple[str, int]:
        return row.alarm.name, row.change.stage

    def rank(row: Recommendation) -> tuple[bool, ...]:
        return (
            not row.verdict,
            bool(row.objections),
            not isinstance(row.change, Refilter),
            not row.edited,
        )

    wanted = [r for r in rows if r.verdict == "accepted" or not (r.verdict or r.objections)]
    chosen: dict[tuple[str, int], str] = {}
    for row in sorted(wanted, key=rank):
        chosen.setdefault(place(row), row.kind)
    return [replace(row, in_plan=chosen.get(place(row)) == row.kind) for row in rows]


def _block_unsafe_removals(rows: list[Recommendation]) -> list[Recommendation]:
    """A redundant alarm may go only while the one that is kept shows all that it logged."""
    dimmed: set[str] = set()
    for row in rows:
        if row.in_plan and isinstance(row.change, Suppress):
            dimmed.update(row.change.rule.followers)
        elif row.in_plan and (row.price.unshown_s or row.price.occurrences_hidden):
            dimmed.add(row.alarm.name)

    def checked(row: Recommendation) -> Recommendation:
        if not (isinstance(row.change, Remove) and row.change.kept in dimmed):
            return row
        why = f"It cannot go while another change in the plan hides or delays {row.change.kept}."
        return replace(row, in_plan=False, blocked=row.in_plan, objections=(why, *row.objections))

    return [checked(row) for row in rows]
