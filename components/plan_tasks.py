"""The work behind the plan, which gathers advice from every page. It runs in worker processes."""

from dataclasses import dataclass, replace

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.floods.rules import SuggestedRules
from analytics.floods.study import FloodChoices
from analytics.plan import Plan, Policy, Recommendation
from analytics.plan.added_design import AddedDesign
from analytics.plan.drafts import Draft, draft_plan
from analytics.plan.filter_advice import DERIVED, DesignOnSamples, design_row, log_from_limits
from analytics.plan.group_advice import advise_on_groups
from analytics.plan.plans import settle_plan
from analytics.plan.recommendation import Decision
from analytics.rationalization import NO_FACTS, GuardFacts
from analytics.resampling import Resampling
from components import flood_tasks
from components.trend_data import SignalChoice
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
    datasets = context.workspace.datasets
    if not datasets.get(inputs.scope.dataset).log and (
        designs := designs_in_scope(context, inputs)[0]
    ):
        return log_from_limits(designs)
    return datasets.log(inputs.scope)


def _timers(context: Context, scope: Scope, policy: Policy) -> Draft:
    return draft_plan(context.workspace.datasets.log(scope), policy, context.progress)


def _groups(
    context: Context, scope: Scope, policy: Policy, choices: FloodChoices
) -> tuple[list[Recommendation], list[str]]:
    log, notes = context.workspace.datasets.log(scope), []
    try:
        rules = context.during(0, 0.8).result_of(flood_tasks.rules, scope, choices)
    except InputError as error:
        rules, notes = SuggestedRules((), ()), [f"No suppression rule was sought. {error}"]
    correlations = context.during(0.8, 1).result_of(flood_tasks.correlations, scope)
    return advise_on_groups(log, rules, correlations, policy), notes


def _draft(context: Context, inputs: PlanInputs) -> Draft:
    scope, policy, log = inputs.scope, inputs.policy, log_of(context, inputs)
    if context.workspace.datasets.get(scope.dataset).log:
        draft = context.during(0, 0.5).result_of(_timers, scope, policy)
        draft = draft.extended(
            *context.during(0.5, 0.9).result_of(_groups, scope, policy, inputs.flood_choices)
        )
    else:
        draft = replace(draft_plan(log, policy), notes=(DERIVED,))
    context.progress(0.9, "Replaying the filter designs")
    designs, notes = designs_in_scope(context, inputs)
    return draft.extended([design_row(log, *design, policy) for design in designs], notes)


def plan(context: Context, inputs: PlanInputs, decisions: tuple[Decision, ...]) -> Plan:
    draft = context.during(0, 0.9).result_of(_draft, inputs)
    context.progress(0.9, "Replaying the plan")
    return settle_plan(log_of(context, inputs), draft, inputs.policy, decisions)
