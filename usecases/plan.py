"""The plan: the advice of every method on one log, with people's decisions laid over it."""

from dataclasses import dataclass, field, replace

from analytics.alarm_log import AlarmLog
from analytics.alarms.correlated import Correlations
from analytics.errors import InputError
from analytics.floods.study import FloodChoices
from analytics.plan import Plan, Policy, Recommendation
from analytics.plan.added_design import AddedDesign
from analytics.plan.changes import Refilter, Timer
from analytics.plan.decisions import with_decisions
from analytics.plan.drafts import Draft, draft_for_alarm, draft_plan
from analytics.plan.evidence import counted_by
from analytics.plan.filter_advice import DERIVED, DesignOnSamples, design_row, log_from_limits
from analytics.plan.group_advice import redundancy_row
from analytics.plan.group_cures import ChosenRule, chosen_rules
from analytics.plan.plans import settle_plan
from analytics.plan.recommendation import Decision
from analytics.plan.trend_advice import TrendAdvice
from analytics.plan.whole_plan import Groups, assemble_draft, no_duplicates, with_trend_advice
from analytics.rationalization.guard_facts import notes_on_matches
from analytics.rationalization.spellings import nearest_alarm
from analytics.resampling import Resampling
from usecases import floods
from usecases.causes import TrendsAtHand, causes, causes_behind_plan, state_rules, trend_advice
from usecases.designs import designs_of
from usecases.signals import SignalChoice
from usecases.work import Work
from workspace.jobs import Job
from workspace.plant import Plant
from workspace.scopes import GuardedScope

_DELAYING = (Timer.action, Refilter.action)


@dataclass(frozen=True)
class PlanInputs:
    """All that the plan depends on. The page, the command and the schedule make it with `of`."""

    scope: GuardedScope
    has_log: bool
    policy: Policy
    flood_choices: FloodChoices
    designs: tuple[AddedDesign, ...]
    resampling: Resampling
    decisions: tuple[Decision, ...]
    trends: TrendsAtHand = field(default_factory=TrendsAtHand)
    state_rules: tuple[ChosenRule, ...] = ()

    @classmethod
    def of(cls, plant: Plant, scope: GuardedScope) -> "PlanInputs":
        saved, dataset = plant.saved, scope.dataset
        return cls(
            scope,
            bool(plant.dataset(dataset).log),
            saved.policy(),
            saved.flood_choices(dataset),
            designs_of(plant, dataset),
            saved.resampling(dataset),
            plant.decisions.all(),
            TrendsAtHand.of(plant, dataset),
            state_rules(plant),
        )


def plan_job(plant: Plant, scope: GuardedScope) -> Job:
    """Every page asks for the plan in these words, so that they share one result."""
    return Job(plan, (PlanInputs.of(plant, scope),))


def plan(context: Work, inputs: PlanInputs) -> Plan:
    """Draft the recommendations, and replay those that stand after the decisions."""
    log, drafting = log_of(context, inputs), context.during(0, 0.9)
    if inputs.has_log:
        draft = drafting.result_of(_draft, _for_drafting(context, inputs))
    else:
        draft = drafting.result_of(_from_limits, replace(inputs, decisions=()))[1]
    context.progress(0.9, "Replaying the plan")
    draft = draft.extended([], notes_on_matches(inputs.scope.facts, log.alarms))
    return settle_plan(log, draft, inputs.policy, inputs.decisions)


def advice_on_alarm(context: Work, inputs: PlanInputs, name: str) -> list[Recommendation]:
    """The plan's rows that bear on one alarm, in a fraction of the plan's time.

    `name` may be a record's spelling of it.
    """
    logged = context.log(inputs.scope.for_counting)
    busiest = [logged.alarms[number] for number in (-logged.counts).argsort(kind="stable")]
    if (place := nearest_alarm(name, busiest)) is not None:
        name = busiest[place].name
    designs = tuple(added for added in inputs.designs if added.alarm == name)
    drafting = replace(_for_drafting(context, inputs), designs=designs)
    log = log_of(context, drafting)
    own = draft_for_alarm(
        log,
        name,
        inputs.policy,
        causes_behind_plan(context, inputs.scope, inputs.policy, inputs.trends),
    )
    draft = _assembled(context, drafting, own, name)
    rows = with_decisions(log, draft.recommendations, inputs.decisions, inputs.policy)
    return [row for row in rows if name in (row.alarm.name, *counted_by(row))]


def timers_of_alarm(context: Work, inputs: PlanInputs, name: str) -> list[Recommendation]:
    """The plan's rows that vie for one alarm's timers: timers, windows and filter designs."""
    log, policy = context.log(inputs.scope), inputs.policy
    own = replace(inputs, designs=tuple(added for added in inputs.designs if added.alarm == name))
    drafting = _for_drafting(context, inputs)
    drafted = draft_for_alarm(
        log, name, policy, causes_behind_plan(context, inputs.scope, inputs.policy, inputs.trends)
    ).recommendations
    drafted += _from_trends(context, drafting, name).rows
    drafted += [design_row(log, *design, policy) for design in designs_in_scope(context, own)[0]]
    decisions = [d for d in inputs.decisions if d.alarm == name or d.implemented]
    rows = with_decisions(log, drafted, decisions, policy)
    rows = [row for row in rows if row.alarm.name == name]
    decided = (row.decision.action if row.decision else "" for row in rows)
    pairs = zip(rows, decided, strict=True)
    return [row for row, action in pairs if row.change.stage == Timer.stage or action in _DELAYING]


def priced_correlations(
    context: Work, scope: GuardedScope, policy: Policy, trends: TrendsAtHand
) -> Correlations:
    """Correlated alarms, with the plan's redundant ones and the longest wait of each one's row."""
    explained = no_duplicates(causes_behind_plan(context, scope, policy, trends))
    log, found = context.log(scope), floods.correlations(context, scope)
    priced = (
        replace(own, later_s=redundancy_row(log, own, policy).price.longest_wait_s)
        for own in found.redundancies
        if own.alarm not in explained
    )
    return replace(found, redundancies=tuple(priced))


def log_of(context: Work, inputs: PlanInputs) -> AlarmLog:
    """The log that the plan is made on. Trends alone give what their limits would raise."""
    if inputs.designs and not inputs.has_log:
        return context.result_of(_from_limits, replace(inputs, decisions=()))[0]
    return context.log(inputs.scope)


def designs_in_scope(context: Work, inputs: PlanInputs) -> tuple[list[DesignOnSamples], list[str]]:
    """The area's designs with their samples, and notes on those that have none in the period."""
    scope, designs, notes = inputs.scope, [], []
    alarms = context.log(scope).alarms if scope.area else ()
    in_area = {alarm.name for alarm in alarms if alarm.area == scope.area}
    for added in inputs.designs:
        if not scope.area or added.alarm in in_area:
            choice = SignalChoice(scope.plain, (added.signal,), inputs.resampling)
            try:
                designs.append((added, choice.samples(context)))
            except InputError as error:
                notes.append(f"The design for {added.signal} is left out: {error}")
    return designs, notes


def found_designs(context: Work, inputs: PlanInputs, most: int) -> list[DesignOnSamples]:
    """The first deadbands and filters that the plan found by itself, with their samples."""
    designs = []
    for row in context.result_of(plan, inputs).changes if inputs.trends.signals else ():
        if isinstance(own := row.change, Refilter) and own.is_found and own.design:
            samples = SignalChoice(inputs.scope.plain, (own.signal,), inputs.resampling).samples(
                context
            )
            named = own.signal, samples.units[0], row.alarm.name
            designs.append(
                (AddedDesign(*named, own.design, own.design.threshold, row.reason), samples)
            )
        if len(designs) == most:
            break
    return designs


def _for_drafting(context: Work, inputs: PlanInputs) -> PlanInputs:
    """Without what no draft depends on, so that a decision or another record keeps it cached."""
    scope = inputs.scope.for_advice_on(context.log(inputs.scope.for_counting))
    return replace(inputs, scope=scope, decisions=())


def _draft(context: Work, inputs: PlanInputs) -> Draft:
    arguments = inputs.scope, inputs.policy, inputs.trends.may_be_states
    timers = context.during(0, 0.5).result_of(_timers, *arguments)
    return _assembled(context.during(0.5, 1), inputs, timers)


def _timers(
    context: Work, scope: GuardedScope, policy: Policy, may_be_states: tuple[str, ...]
) -> Draft:
    found = context.during(0, 0.5).result_of(causes, scope, policy, may_be_states)
    return draft_plan(context.log(scope), policy, context.during(0.5, 1).progress, found)


def _from_trends(context: Work, inputs: PlanInputs, only: str | None) -> TrendAdvice:
    arguments = inputs.scope, inputs.policy, inputs.trends, inputs.resampling
    return context.result_of(trend_advice, *arguments, only)


def _assembled(context: Work, inputs: PlanInputs, timers: Draft, only: str | None = None) -> Draft:
    scope, policy = inputs.scope, inputs.policy
    log = context.log(scope)
    groups = Groups(
        lambda: floods.rules(context.during(0, 0.4), scope, inputs.flood_choices),
        floods.correlations(context.during(0.4, 0.6), scope),
    )
    draft = assemble_draft(log, policy, timers, groups, *designs_in_scope(context, inputs))
    draft = draft.extended(*chosen_rules(log, timers.causes.states, inputs.state_rules, policy))
    return with_trend_advice(draft, _from_trends(context.during(0.6, 1), inputs, only))


def _from_limits(context: Work, inputs: PlanInputs) -> tuple[AlarmLog, Draft]:
    """For trends with no alarm log."""
    designs, notes = designs_in_scope(context, inputs)
    log = inputs.scope.guarding(log_from_limits(designs)) if designs else context.log(inputs.scope)
    timers = replace(draft_plan(log, inputs.policy), notes=(DERIVED,))
    return log, assemble_draft(log, inputs.policy, timers, None, designs, notes)
