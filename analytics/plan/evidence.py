"""What a decision was made on, and the rows that only record one."""

import re
from collections.abc import Sequence

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.protection import DocumentedAlarm
from analytics.alarms.timers import Price
from analytics.clock import DAY_MS, Clock
from analytics.plan.changes import (
    Change,
    GroupChange,
    Recorded,
    Remove,
    RepeatWindow,
    StateRule,
    Suppress,
    Timer,
)
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision, Evidence, Recommendation
from analytics.wording import percent

_IN_ALL = re.compile(r"In all: (?:on-delay ([\d.]+) s)?(?:, )?(?:off-delay ([\d.]+) s)?")


def dimmed_by(row: Recommendation) -> tuple[str, ...]:
    """The alarms that the row's change hides or delays."""
    if isinstance(row.change, Suppress | GroupChange):
        return counted_by(row)
    return (row.alarm.name,) if row.price.unshown_s or row.price.occurrences_hidden else ()


def counted_by(row: Recommendation) -> tuple[str, ...]:
    """The alarms whose occurrences the row's change removes."""
    if isinstance(row.change, Suppress):
        return row.change.rule.followers
    return row.change.alarms if isinstance(row.change, GroupChange) else (row.alarm.name,)


def source_text(dataset: str, clock: Clock, first_ms: int, last_ms: int) -> str:
    return f"{dataset}, {clock.text(first_ms)[:10]} to {clock.text(last_ms)[:10]}"


def evidence_of(
    row: Recommendation, covered_ms: int, source: str, policy: Policy | None = None
) -> Evidence:
    change = row.change
    delays = row.present.by_kind.values() if row.present else ()
    return Evidence(
        str(change),
        counted_by(row),
        row.before,
        row.after,
        covered_ms / DAY_MS,
        source,
        row.alarm.area,
        row.objections,
        dimmed_by(row),
        change.kept if isinstance(change, Remove) else "",
        row.edited,
        tuple(delay.seconds if delay.source == "record" else 0.0 for delay in delays),
        None if policy is None else _departures(policy),
        documented_as(row.alarm),
        change.state.name if isinstance(change, StateRule) else "",
    )


def _departures(policy: Policy) -> tuple[tuple[str, float], ...]:
    defaults = vars(Policy())
    return tuple((name, own) for name, own in vars(policy).items() if own != defaults[name])


def documented_as(alarm: Alarm) -> str:
    """Differs whenever the alarm's record gives the guards something else."""
    if not isinstance(alarm, DocumentedAlarm):
        return ""
    times_s = alarm.time_to_respond_s, alarm.on_delay_s, alarm.off_delay_s
    if (alarm.guard_level, alarm.protected_because, *times_s) == (alarm.level, *[None] * 4):
        return ""
    return ascii((alarm.guard_level, alarm.protected_because, *times_s))


def decided_delays(decision: Decision) -> tuple[float, ...]:
    """As they are typed in.

    Format 1 holds a timer on top of an implemented one as what it adds. An objection has the sum.
    """
    for objection in decision.evidence.objections if decision.evidence else ():
        if len(decision.values) == 2 and (in_all := _IN_ALL.match(objection)):
            sums = zip(in_all.groups(), decision.values, strict=True)
            return tuple(float(total_s) if added_s else 0.0 for total_s, added_s in sums)
    return decision.values


def decided_change(decision: Decision) -> Change:
    if delays_s := decided_delays(decision):
        return Timer(delays_s[0], delays_s[1]) if len(delays_s) == 2 else RepeatWindow(*delays_s)
    evidence = decision.evidence
    return Recorded(evidence.change if evidence else decision.action.replace("_", " ").capitalize())


def evidence_text(evidence: Evidence | None) -> str:
    if evidence is None:
        return "What it was decided on was not recorded."
    counts = f"{evidence.before:,} → {evidence.after:,} occurrences"
    if evidence.after < evidence.before:
        counts += f" ({percent(1 - evidence.share_left)} fewer)"
    return f"Decided on {evidence.source or 'earlier data'}: {counts}."


def recorded_row(
    log: AlarmLog, decision: Decision, doubt: str = "This data does not give this change."
) -> Recommendation:
    """For a decision that is not replayed on this log."""
    number, evidence = log.numbers.get(decision.alarm), decision.evidence
    unlogged = Alarm(decision.alarm, area=evidence.area if evidence else "")
    count = 0 if number is None else len(log.occurrences.of(number))
    waiting = decision.verdict == "accepted" and not decision.implemented
    return Recommendation(
        unlogged if number is None else log.alarms[number],
        decision.kind,
        decided_change(decision),
        count,
        count,
        evidence_text(evidence),
        Price(),
        "Not replayed on this data.",
        verdict=decision.verdict,
        edited=bool(evidence and evidence.edited),
        decision=decision,
        doubts=(doubt,) if waiting else (),
        replayed=False,
    )


def rows_for_absent_alarms(
    log: AlarmLog, rows: Sequence[Recommendation], decisions: Sequence[Decision]
) -> list[Recommendation]:
    shown = {row.decision for row in rows}
    return [
        recorded_row(log, decision, "The alarm does not come in this data.")
        for decision in decisions
        if decision.verdict and decision not in shown
    ]
