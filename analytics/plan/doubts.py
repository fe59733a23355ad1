"""Whether a decision still holds, and if not, whether the data or something else has changed."""

from collections.abc import Sequence
from dataclasses import fields, replace

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.kpis import rate_text
from analytics.alarms.present_timers import recorded_delays_s
from analytics.clock import DAY_MS
from analytics.plan.changes import Timer
from analytics.plan.evidence import decided_delays, documented_as
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision, Evidence, Recommendation
from analytics.plan.trying import try_delays
from analytics.wording import listed

# A rejection is worth another look once the alarm comes this many times as often.
_MUCH_MORE, _FEWEST_OCCURRENCES = 3, 20
_TARGETS = "KPI targets"
_DRAFTED_BY = {
    "shelve": ("stale_h",),
    "standing_alarm": (
        "oscillation_spread",
        "oscillation_count",
        "longest_oscillation_min",
        "max_off_delay_s",
        "least_gain",
    ),
}
"""The settings by which the plan gives these actions, or does not."""
_NO_LONGER_GIVEN = {
    "filter": "Its design was replaced or taken back.",
    "suppress": "The flood settings, the alarm database or the chosen area now give other rules.",
    "remove_redundant": "The alarm database or the chosen area no longer lets this alarm go.",
}


def with_doubts(
    log: AlarmLog, row: Recommendation, made: Sequence[Decision], policy: Policy
) -> Recommendation:
    """The row, marked where its decision no longer holds. `made` are the implemented changes."""
    decision = row.decision
    if not (decision and row.verdict):
        return row
    if not row.replayed:
        return _not_given(log, row, decision, policy) if row.doubts and not row.implemented else row
    if row.verdict == "rejected":
        return replace(row, doubts=_comes_more_often(log, row, decision), out_of_date=False)
    if row.out_of_date or not (doubts := _doubts(row, decision)):
        return row
    if _is_recorded_as_set(log, row):
        doubt = "The alarm database gives this setting already. If it is made, mark it implemented."
        return replace(row, doubts=(doubt,), out_of_date=True)
    if evidence := decision.evidence:
        causes = _changes_since(evidence, row.alarm, policy)
        if _is_same_data(log, evidence) or (causes and _held_before(log, decision, made, policy)):
            causes = causes or ["The data is the same, but the guards or their settings are not."]
            return replace(row, doubts=(*causes, *doubts), out_of_date=True)
    return replace(row, doubts=doubts)


def _doubts(row: Recommendation, decision: Decision) -> tuple[str, ...]:
    """An objection that the person saw when accepting is no news, and raises no doubt."""
    evidence, doubts = decision.evidence, []
    if evidence is None and row.objections:
        doubts.append("A guard objects, and it is not recorded whether that was known.")
    elif evidence and not set(row.objections) <= set(evidence.objections):
        doubts.append("A guard objects in a way that it did not when this was accepted.")
    gained = evidence.after < evidence.before if evidence else bool(decision.values)
    if gained and row.after >= row.before:
        doubts.append("It gains nothing on this data.")
    return tuple(doubts)


def _comes_more_often(log: AlarmLog, row: Recommendation, decision: Decision) -> tuple[str, ...]:
    evidence, rate = decision.evidence, row.before * DAY_MS / max(log.covered_ms(), DAY_MS)
    if not evidence or row.before < _FEWEST_OCCURRENCES:
        return ()
    if rate < _MUCH_MORE * evidence.rate_per_day:
        return ()
    return (
        f"It comes {rate_text(rate)} times a day here, against"
        f" {rate_text(evidence.rate_per_day)} when it was rejected.",
    )


def _not_given(
    log: AlarmLog, row: Recommendation, decision: Decision, policy: Policy
) -> Recommendation:
    """For an accepted change that the plan no longer has."""
    if not (evidence := decision.evidence):
        return row
    causes = _policy_changes(evidence, policy, _DRAFTED_BY.get(decision.action, ()))
    if not causes and decision.action == "remove_redundant":
        causes = _record_changes(evidence, row.alarm)
    if not causes and _is_same_data(log, evidence):
        own = _NO_LONGER_GIVEN.get(decision.action)
        causes = [own] if own else _changes_since(evidence, row.alarm, policy)
        causes = causes or ["The data is the same, but the settings no longer give this change."]
    return replace(row, doubts=tuple(causes), out_of_date=True) if causes else row


def _is_recorded_as_set(log: AlarmLog, row: Recommendation) -> bool:
    if not isinstance(timer := row.change, Timer) or any(timer.added_s):
        return False
    typed_s = timer.on_delay_s, timer.off_delay_s
    pairs = zip(typed_s, recorded_delays_s(log, row.alarm.name), strict=True)
    return any(typed_s) and all(new_s == now_s for new_s, now_s in pairs if new_s)


def _is_same_data(log: AlarmLog, evidence: Evidence) -> bool:
    numbers = [log.numbers[name] for name in evidence.counted if name in log.numbers]
    is_as_long = evidence.days == log.covered_ms() / DAY_MS
    return is_as_long and len(log.occurrences.rows_of_each(numbers)) == evidence.before


def _changes_since(evidence: Evidence, alarm: Alarm, policy: Policy) -> list[str]:
    guards = [name for name, spec in policy.specs().items() if spec.group != _TARGETS]
    return _policy_changes(evidence, policy, guards) + _record_changes(evidence, alarm)


def _policy_changes(evidence: Evidence, policy: Policy, names: Sequence[str]) -> list[str]:
    then, specs = _policy_then(evidence, policy), policy.specs()
    changed = [
        f"{specs[name].label.lower()} from {old:g} to {new:g} {specs[name].unit}".rstrip()
        for name in names
        if (old := getattr(then, name)) != (new := getattr(policy, name))
    ]
    return [f"The policy has changed since: {listed(changed, 4)}."] if changed else []


def _policy_then(evidence: Evidence, policy: Policy) -> Policy:
    return policy if evidence.policy is None else Policy.from_values(dict(evidence.policy))


def _record_changes(evidence: Evidence, alarm: Alarm) -> list[str]:
    is_same = evidence.documented in (None, documented_as(alarm))
    return [] if is_same else ["Its record in the alarm database has changed since."]


def _held_before(
    log: AlarmLog, decision: Decision, made: Sequence[Decision], policy: Policy
) -> bool:
    """Whether this data supports the delays under the earlier policy, and with no new record."""
    if not (decision.values and decision.evidence):
        return False
    name, alarms = decision.alarm, list(log.alarms)
    alarm = alarms[number := log.number_of(name)]
    if _record_changes(decision.evidence, alarm):
        logged = Alarm(**{field.name: getattr(alarm, field.name) for field in fields(Alarm)})
        alarms[number] = replace(logged, time_to_respond_s=None)
    log, then = replace(log, alarms=tuple(alarms)), _policy_then(decision.evidence, policy)
    return not _doubts(try_delays(log, name, decided_delays(decision), then, made), decision)
