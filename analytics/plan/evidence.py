"""What a decision was made on, and whether other data still supports it."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.kpis import rate_text
from analytics.alarms.timers import Price
from analytics.clock import DAY_MS, Clock
from analytics.plan.changes import Change, Recorded, Remove, RepeatWindow, Suppress, Timer
from analytics.plan.recommendation import Decision, Evidence, Recommendation
from analytics.wording import percent

# A rejection is worth another look once the alarm comes this many times as often.
_MUCH_MORE, _FEWEST_OCCURRENCES = 3, 20


def dimmed_by(row: Recommendation) -> tuple[str, ...]:
    """The alarms that the row's change hides or delays."""
    if isinstance(row.change, Suppress):
        return row.change.rule.followers
    return (row.alarm.name,) if row.price.unshown_s or row.price.occurrences_hidden else ()


def source_text(dataset: str, clock: Clock, first_ms: int, last_ms: int) -> str:
    return f"{dataset}, {clock.text(first_ms)[:10]} to {clock.text(last_ms)[:10]}"


def evidence_of(row: Recommendation, covered_ms: int, source: str) -> Evidence:
    change = row.change
    return Evidence(
        str(change),
        change.rule.followers if isinstance(change, Suppress) else (row.alarm.name,),
        row.before,
        row.after,
        covered_ms / DAY_MS,
        source,
        row.alarm.area,
        row.objections,
        dimmed_by(row),
        change.kept if isinstance(change, Remove) else "",
        row.edited,
    )


def decided_change(decision: Decision) -> Change:
    if decision.values:
        return (Timer if len(decision.values) == 2 else RepeatWindow)(*decision.values)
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


def with_doubts(log: AlarmLog, row: Recommendation) -> Recommendation:
    """An objection that the person saw when accepting is no news, and raises no doubt."""
    if not (row.decision and row.verdict and row.replayed):
        return row
    evidence, doubts = row.decision.evidence, []
    if row.verdict == "rejected":
        rate = row.before * DAY_MS / max(log.covered_ms(), DAY_MS)
        if evidence and row.before >= _FEWEST_OCCURRENCES:
            was = evidence.rate_per_day
            if rate >= _MUCH_MORE * was:
                doubts.append(
                    f"It comes {rate_text(rate)} times a day here, against {rate_text(was)} when"
                    " it was rejected."
                )
        return replace(row, doubts=tuple(doubts))
    if evidence is None and row.objections:
        doubts.append("A guard objects, and it is not recorded whether that was known.")
    elif evidence and not set(row.objections) <= set(evidence.objections):
        doubts.append("A guard objects in a way that it did not when this was accepted.")
    gained = evidence.after < evidence.before if evidence else bool(row.decision.values)
    if gained and row.after >= row.before:
        doubts.append("It gains nothing on this data.")
    return replace(row, doubts=tuple(doubts))
