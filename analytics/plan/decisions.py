"""People's decisions laid over the recommendations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.plan.changes import Change, RepeatWindow, Timer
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
    ranked = sorted(
        by_key.values(), key=lambda r: (-log.counts[log.numbers[r.alarm.name]], r.alarm.name)
    )
    return _mark_those_in_plan(ranked)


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
    """An alarm takes one change of each action: an accepted one before a proposed one, and of two
    alike the one that passes the guards."""
    wanted = [r for r in rows if r.verdict == "accepted" or not (r.verdict or r.objections)]
    chosen: dict[tuple[str, str], str] = {}
    for row in sorted(
        wanted, key=lambda row: (not row.verdict, bool(row.objections), not row.edited)
    ):
        chosen.setdefault((row.alarm.name, row.action), row.kind)
    return [replace(r, in_plan=chosen.get((r.alarm.name, r.action)) == r.kind) for r in rows]
