"""The demo plant's later weeks as a dataset, with the plan applied to its simulated signals."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeGuard

from analytics.causes.state_search import GRACE_MS
from analytics.demo.journal import journal_of
from analytics.demo.later import CHANGED_ON, simulate_later, with_timers, with_treating
from analytics.demo.limits import LIMITS
from analytics.demo.treating import AREA, CAUSES, PUMP_STOPPED
from analytics.errors import InputError
from analytics.filters.design import Design
from analytics.plan import Plan
from analytics.plan.changes import Change, Refilter, Remove, StateRule, Timer
from analytics.plan.decisions import editable_values
from analytics.plan.evidence import evidence_of, source_text
from analytics.plan.recommendation import Decision
from workspace.datasets import Dataset, Datasets
from workspace.demo import SEED
from workspace.plant import Plant

NAME = "Demo plant, a month later"


def applied(plan: Plan, source: str) -> tuple[dict[str, Design | None], list[Decision]]:
    """The settings that the plan's timers, filters and removals come to, and their decisions.

    A rule on the transfer pump is among the decisions too. The plan's other changes need logic that
    the simulated control system does not have, or a signal that their point lacks.
    """
    settings: dict[str, Design | None] = {}
    decisions = []
    seen = source_text(source, plan.clock, *plan.period_ms)
    for row in sorted(plan.changes, key=lambda row: row.change.stage):
        name, change = row.alarm.name, row.change
        if name not in LIMITS:
            if not _is_pump_rule(change):
                continue
        elif isinstance(change, Timer):
            settings[name] = with_timers(name, change.on_delay_s, change.off_delay_s)
        elif isinstance(change, Remove):
            settings[name] = None
        elif isinstance(change, Refilter) and change.design:
            settings[name] = change.design
        else:
            continue
        evidence = evidence_of(row, plan.covered_ms, seen, plan.policy)
        own = Decision(name, row.kind, "accepted", editable_values(change), evidence)
        earlier = row.decision
        decisions.append(earlier if earlier and earlier.verdict and earlier.evidence else own)
    return settings, decisions


def _is_pump_rule(change: Change) -> TypeGuard[StateRule]:
    is_on_pump = isinstance(change, StateRule) and change.state.name == PUMP_STOPPED
    return isinstance(change, StateRule) and is_on_pump and {*change.alarms} <= CAUSES.keys()


def add_later(datasets: Datasets, demo: Dataset, plan: Plan) -> tuple[Dataset, list[Decision]]:
    """For a job. The decisions are for `record`, in the web server."""
    if not demo.simulated:
        raise InputError("Only the simulated demo plant has a later period to simulate.")
    settings, decisions = applied(plan, demo.name)
    log, treating = simulate_later(settings, SEED), None
    if AREA in demo.log["areas"]:
        held = [n for row in plan.changes if _is_pump_rule(row.change) for n in row.change.alarms]
        log, treating = with_treating(log, held, GRACE_MS // 1000, SEED)
    return datasets.add(NAME, log, None, journal=journal_of(log, treating=treating)), decisions


def record(plant: Plant, decisions: Sequence[Decision], by: str) -> None:
    """Accept what was only proposed, and date each change to when the simulation made it."""
    store = plant.decisions
    known = store.all()
    done = {(d.alarm, d.kind) for d in known if d.implemented == CHANGED_ON}
    due = [d for d in decisions if (d.alarm, d.kind) not in done]
    store.reopen([d for d in due if d.implemented])
    store.decide([d for d in due if d not in known], by)
    store.implement([replace(d, implemented=None) for d in due], CHANGED_ON, by)
