"""The work behind the plan, which gathers advice from every page. It runs in worker processes."""

from dataclasses import dataclass, replace

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.floods.study import FloodChoices
from analytics.plan import Plan, Policy, Recommendation
from analytics.plan.added_design import AddedDesign
from analytics.plan.changes import Suppress
from analytics.plan.decisions import with_decisions
from analytics.plan.drafts import Draft, draft_for_alarm, draft_plan
from analytics.plan.filter_advice import DERIVED, DesignOnSamples, log_from_limits
from analytics.plan.plans import settle_plan
from analytics.plan.recommendation import Decision
from analytics.plan.whole_plan import Groups, assemble_draft
from analytics.rationalization import NO_FACTS, GuardFacts
from analytics.resampling import Resampling
from components.floods import tasks as flood_tasks
from components.trends.data import SignalChoice
from workspace.datasets import Scope
from workspace.folder import Workspace
from workspace.jobs import Context


@dataclass(frozen=True)
class PlanInputs:
    """All that the recommendations depend on."""

    scope: Scope
    policy: Policy
    flood_choices: FloodChoices
    designs: tuple[AddedDesign, ...]
    resampling: Resampling
    facts: GuardFacts = NO_FACTS

    @classmethod
    def of(cls, workspace: Workspace, scope: Scope) -> "PlanInputs":
        saved, dataset = workspace.saved, scope.dataset
        return cls(
            scope,
            saved.policy(),
            saved.flood_choices(dataset),
            saved.added_designs(dataset),
            saved.resampling(dataset),
            workspace.alarms.guard_facts(),
        )


def designs_in_scope(
    context: Context, inputs: PlanInputs
) -> tuple[list[DesignOnSamples], list[str]]:
    """With notes on those that have no samples in the period."""
    scope, designs, notes = inputs.scope, [], []
    alarms = context.workspace.datasets.whole_log(scope.dataset).alarms if scope.area else ()
    in_area = {alarm.name for alarm in alarms if alarm.area == scope.area}
    for added in inputs.designs:
        if not scope.area or added.alarm in in_area:
            choice = SignalChoice(scope, (added.signal,), inputs.resampling)
            try:
                designs.append((added, choice.samples(context.workspace)))
            except InputError as error:
                notes.append(f"The design for {added.signal} is left out: {error}")
    return designs, notes


def log_of(context: Context, inputs: PlanInputs) -> AlarmLog:
    """With the alarm database laid over it."""
    datasets = context.workspace.datasets
    if inputs.designs and not datasets.get(inputs.scope.dataset).log:
        return context.result_of(_from_limits, inputs)[0]
    return inputs.facts.over(datasets.log(inputs.scope))


def _from_limits(context: Context, inputs: PlanInputs) -> tuple[AlarmLog, Draft]:
    """For trends with no alarm log."""
    designs, notes = designs_in_scope(context, inputs)
    log = log_from_limits(designs) if designs else context.workspace.datasets.log(inputs.scope)
    log = inputs.facts.over(log)
    timers = replace(draft_plan(log, inputs.policy), notes=(DERIVED,))
    return log, assemble_draft(log, inputs.policy, timers, None, designs, notes)


def _timers(context: Context, scope: Scope, policy: Policy, facts: GuardFacts) -> Draft:
    return draft_plan(facts.over(context.workspace.datasets.log(scope)), policy, context.progress)


def _assembled(context: Context, inputs: PlanInputs, timers: Draft) -> Draft:
    scope, facts = inputs.scope, inputs.facts
    groups = Groups(
        lambda: flood_tasks.rules(context.during(0, 0.7), scope, inputs.flood_choices, facts),
        flood_tasks.correlations(context.during(0.7, 0.9), scope, facts),
    )
    designs = designs_in_scope(context, inputs)
    return assemble_draft(log_of(context, inputs), inputs.policy, timers, groups, *designs)


def _draft(context: Context, inputs: PlanInputs) -> Draft:
    timers = context.during(0, 0.5).result_of(_timers, inputs.scope, inputs.policy, inputs.facts)
    return _assembled(context.during(0.5, 1), inputs, timers)


def _narrowed(context: Context, inputs: PlanInputs) -> PlanInputs:
    alarms = context.workspace.datasets.log(inputs.scope).alarms
    return replace(inputs, facts=inputs.facts.telling(alarms))


def plan(context: Context, inputs: PlanInputs, decisions: tuple[Decision, ...]) -> Plan:
    if context.workspace.datasets.get(inputs.scope.dataset).log:
        draft = context.during(0, 0.9).result_of(_draft, _narrowed(context, inputs))
        log = log_of(context, inputs)
    else:
        log, draft = context.during(0, 0.9).result_of(_from_limits, inputs)
    context.progress(0.9, "Replaying the plan")
    return settle_plan(log, draft, inputs.policy, decisions)


def advice_on_alarm(
    context: Context, inputs: PlanInputs, decisions: tuple[Decision, ...], name: str
) -> list[Recommendation]:
    """The plan's rows that bear on one alarm, in a fraction of the plan's time."""
    inputs = _narrowed(context, inputs)
    inputs = replace(inputs, designs=tuple(d for d in inputs.designs if d.alarm == name))
    log = log_of(context, inputs)
    draft = _assembled(context, inputs, draft_for_alarm(log, name, inputs.policy))
    rows = with_decisions(log, draft.recommendations, decisions, inputs.policy)
    return [
        row
        for row in rows
        if row.alarm.name == name
        or (isinstance(row.change, Suppress) and name in row.change.rule.followers)
    ]
