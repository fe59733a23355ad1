"""Deciding on the plan's rows. What a decision was made on is taken from the plan, here."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from analytics.errors import InputError
from analytics.plan import Plan, Recommendation
from analytics.plan.decisions import checked_delays, editable_values
from analytics.plan.evidence import evidence_of, source_text
from analytics.plan.implemented import beside
from analytics.plan.recommendation import Decision, Evidence, Verdict
from analytics.plan.trying import try_delays
from usecases.plan import PlanInputs, plan
from usecases.work import Work
from workspace.plant import Plant
from workspace.scopes import GuardedScope


@dataclass(frozen=True)
class Pick:
    """A row as a person had it before them."""

    alarm: str
    kind: str
    seen: str
    """The row's `mark`."""
    delays: tuple[object, ...] = ()
    """As they stand in the grid, where they can be edited."""
    implemented: date | None = None


def mark(row: Recommendation) -> str:
    """A digest of the change, gain, price and objections, which tells whether a row has changed."""
    shown = str(row.change), row.before, row.after, row.price_text, row.objections, row.replayed
    return hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]


def decide(
    context: Work,
    plant: Plant,
    scope: GuardedScope,
    picks: Sequence[Pick],
    verdict: Verdict,
    by: str,
) -> None:
    """Accept or reject rows, all or none. Each must still be as the person saw it."""
    plant.decisions.decide(_decisions(context, plant, scope, picks, verdict), by)


def implement(
    context: Work, plant: Plant, scope: GuardedScope, picks: Sequence[Pick], day: date, by: str
) -> None:
    """Mark accepted rows as having gone into the control system on `day`, all or none."""
    plant.decisions.implement(_decisions(context, plant, scope, picks, "accepted"), day, by)


def edit_delays(plant: Plant, picks: Sequence[Pick], by: str) -> None:
    """Keep delays that were typed in, for the plan to replay."""
    edits = [Decision(pick.alarm, pick.kind, None, checked_delays(pick.delays)) for pick in picks]
    plant.decisions.decide(edits, by)


def undo(plant: Plant, picks: Sequence[Pick], by: str) -> None:
    """Take each row one step back: from implemented to accepted, or else to undecided."""
    undone = [Decision(p.alarm, p.kind, None, implemented=p.implemented) for p in picks]
    plant.decisions.decide([d for d in undone if not d.implemented], by)
    plant.decisions.reopen([d for d in undone if d.implemented])


def try_timer(
    plant: Plant, scope: GuardedScope, alarm: str, on_s: float, off_s: float
) -> Recommendation:
    """Replay delays on one alarm, and put them to the guards.

    In a log without returns, `off_s` is a repeat window.
    """
    log, policy = plant.log(scope), plant.saved.policy()
    delays = checked_delays((on_s, off_s) if log.has_returns else (off_s,))
    made = [d for d in plant.decisions.all() if d.implemented]
    return beside(log, try_delays(log, alarm, delays, policy, made), made)


def accept_timer(plant: Plant, scope: GuardedScope, row: Recommendation, by: str) -> None:
    """Accept into the plan what `try_timer` gave."""
    log = plant.log(scope)
    source = source_text(plant.dataset(scope.dataset).name, log.clock, log.first_ms, log.last_ms)
    evidence = evidence_of(
        replace(row, edited=True), log.covered_ms(), source, plant.saved.policy()
    )
    decision = Decision(row.alarm.name, row.kind, "accepted", editable_values(row.change), evidence)
    plant.decisions.decide([decision], by)


def _decisions(
    context: Work, plant: Plant, scope: GuardedScope, picks: Sequence[Pick], verdict: Verdict
) -> list[Decision]:
    now = context.result_of(plan, PlanInputs.of(plant, scope))
    source = source_text(plant.dataset(scope.dataset).name, now.clock, *now.period_ms)
    rows = {
        (row.alarm.name, row.kind, mark(row)): row
        for row in (*now.recommendations, *now.absent)
        if not row.implemented
    }
    edited = {(row.alarm.name, row.kind, editable_values(row.change)) for row in rows.values()}
    decisions = []
    for pick in picks:
        row, delays = rows.get((pick.alarm, pick.kind, pick.seen)), checked_delays(pick.delays)
        if row is None and not (delays and (pick.alarm, pick.kind, delays) in edited):
            raise InputError(
                "The plan has changed since this page showed it, so nothing was decided. Reload"
                " the page."
            )
        if row is None or delays != editable_values(row.change):
            raise InputError(
                "This row is still being replayed. Decide once you see its price, or reload."
            )
        decisions.append(
            Decision(pick.alarm, pick.kind, verdict, delays, _evidence(now, row, source))
        )
    return decisions


def _evidence(now: Plan, row: Recommendation, source: str) -> Evidence | None:
    return evidence_of(row, now.covered_ms, source, now.policy) if row.replayed else None
