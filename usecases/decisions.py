"""Deciding on the plan's rows. What a decision was made on is taken from the plan, here."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from analytics.errors import InputError
from analytics.plan import Plan, Recommendation
from analytics.plan.changes import Timer
from analytics.plan.decisions import checked_delays, editable_values
from analytics.plan.evidence import evidence_of, source_text
from analytics.plan.implemented import beside, timers_in_log
from analytics.plan.recommendation import Decision, Evidence, Verdict
from analytics.plan.trying import try_delays
from analytics.wording import quoted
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
    """As they stand in the grid, where they can be edited. None leaves a timer as it is."""
    implemented: date | None = None
    decided_at: str = ""
    """The row's `decided_at`."""


def mark(row: Recommendation) -> str:
    """A digest of the change, gain, price and objections, which tells whether a row has changed."""
    shown = str(row.change), row.before, row.after, row.price_text, row.objections, row.replayed
    return hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]


def decided_at(row: Recommendation) -> str:
    """When the row got its verdict, which tells whether another has been given since."""
    return row.decision.at if row.decision and row.verdict else ""


def decide(
    context: Work,
    plant: Plant,
    scope: GuardedScope,
    picks: Sequence[Pick],
    verdict: Verdict,
    by: str,
) -> None:
    """Accept or reject rows, all or none. Each must still be as the person saw it."""
    now = context.result_of(plan, PlanInputs.of(plant, scope))
    decisions = [
        Decision(
            row.alarm.name,
            row.kind,
            verdict,
            editable_values(row.change),
            _evidence(plant, scope, now, row),
        )
        for row in (_as_seen(now, pick) for pick in picks)
    ]
    plant.decisions.decide(decisions, by, _seen(picks))


def implement(
    context: Work, plant: Plant, scope: GuardedScope, picks: Sequence[Pick], day: date, by: str
) -> None:
    """Mark accepted rows as having gone into the control system on `day`, all or none."""
    now = context.result_of(plan, PlanInputs.of(plant, scope))
    decisions = [
        Decision(
            row.alarm.name,
            row.kind,
            "accepted",
            row.decision.values if row.decision else (),
            _evidence(plant, scope, now, row),
        )
        for row in (_as_seen(now, pick) for pick in picks)
    ]
    plant.decisions.implement(decisions, day, by)


def edit_delays(
    context: Work, plant: Plant, scope: GuardedScope, picks: Sequence[Pick], by: str
) -> None:
    """Keep delays that were typed in, for the plan to replay. It takes back no verdict."""
    if decided := next((pick for pick in picks if pick.decided_at), None):
        raise InputError(
            f"Undo the decision on {quoted(decided.alarm)} before you edit its delays."
        )
    now = context.result_of(plan, PlanInputs.of(plant, scope))
    edits = [
        Decision(pick.alarm, pick.kind, None, _typed(_open_rows(now, pick)[0], pick.delays))
        for pick in picks
    ]
    plant.decisions.decide(edits, by, _seen(picks))


def undo(plant: Plant, picks: Sequence[Pick], by: str) -> None:
    """Take each row one step back: from implemented to accepted, or else to undecided."""
    undone = [Decision(p.alarm, p.kind, None, implemented=p.implemented) for p in picks]
    seen = _seen([pick for pick in picks if not pick.implemented])
    plant.decisions.decide([d for d in undone if not d.implemented], by, seen)
    plant.decisions.reopen([d for d in undone if d.implemented])


def try_timer(
    plant: Plant, scope: GuardedScope, alarm: str, on_s: float, off_s: float
) -> Recommendation:
    """Replay delays on one alarm as they would be set, and put them to the guards.

    In a log without returns, `off_s` is a repeat window.
    """
    log, policy = plant.log(scope), plant.saved.policy()
    made = [d for d in plant.decisions.all() if d.implemented]
    delays = checked_delays((on_s, off_s) if log.has_returns else (off_s,))
    if log.has_returns:
        delays = editable_values(Timer.replacing(timers_in_log(log, alarm, made), *delays))
    return beside(log, try_delays(log, alarm, delays, policy, made), made)


def accept_timer(
    plant: Plant, scope: GuardedScope, row: Recommendation, seen_at: str, by: str
) -> None:
    """Accept into the plan what `try_timer` gave.

    `seen_at` is the `decided_at` of the plan's row of that kind, as the person saw it.
    """
    log, name = plant.log(scope), row.alarm.name
    source = source_text(plant.dataset(scope.dataset).name, log.clock, log.first_ms, log.last_ms)
    evidence = evidence_of(
        replace(row, edited=True), log.covered_ms(), source, plant.saved.policy()
    )
    decision = Decision(name, row.kind, "accepted", editable_values(row.change), evidence)
    plant.decisions.decide([decision], by, {(name, row.kind): seen_at})


def _seen(picks: Sequence[Pick]) -> dict[tuple[str, str], str]:
    return {(pick.alarm, pick.kind): pick.decided_at for pick in picks}


def _open_rows(now: Plan, pick: Pick) -> list[Recommendation]:
    own = [
        row
        for row in (*now.recommendations, *now.absent)
        if (row.alarm.name, row.kind) == (pick.alarm, pick.kind)
    ]
    if rows := [row for row in own if not row.implemented]:
        return rows
    how = "was marked implemented" if own else "has left the plan"
    raise InputError(
        f"Nothing was changed: the change to {quoted(pick.alarm)} {how} after this page showed it."
    )


def _as_seen(now: Plan, pick: Pick) -> Recommendation:
    """The plan's row, if it is still what the person had before them."""
    rows = _open_rows(now, pick)
    alike = [r for r in rows if _typed(r, pick.delays) == _typed(r, editable_values(r.change))]
    if row := next((row for row in alike if mark(row) == pick.seen), None):
        return row
    raise InputError(
        f"Nothing was decided: the row of {quoted(pick.alarm)} has changed since this page showed"
        " it. Look at its price again."
    )


def _typed(row: Recommendation, delays: Sequence[object]) -> tuple[float, ...]:
    """The delays as a decision keeps them: 0 for one that is empty or stays as it is."""
    values = checked_delays(0 if delay is None else delay for delay in delays)
    if isinstance(row.change, Timer) and len(values) == 2:
        return editable_values(Timer.replacing(row.change.present, *values))
    return values


def _evidence(plant: Plant, scope: GuardedScope, now: Plan, row: Recommendation) -> Evidence | None:
    source = source_text(plant.dataset(scope.dataset).name, now.clock, *now.period_ms)
    return evidence_of(row, now.covered_ms, source, now.policy) if row.replayed else None
