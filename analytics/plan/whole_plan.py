"""A plan from every kind of advice in one go, on default choices."""

from analytics.alarm_log import AlarmLog
from analytics.alarms.correlated import find_correlated
from analytics.errors import InputError
from analytics.floods import suggest_rules
from analytics.floods.rules import SuggestedRules
from analytics.floods.study import FloodChoices, FloodStudy, study_floods
from analytics.plan.drafts import draft_plan
from analytics.plan.filter_advice import DesignOnSamples, design_row
from analytics.plan.group_advice import advise_on_groups
from analytics.plan.plans import Plan, settle_plan
from analytics.plan.policy import Policy
from analytics.plan.unattended_designs import design_for_bad_actors
from analytics.rationalization import NO_FACTS, GuardFacts
from analytics.trends import Trends


def plan_everything(
    log: AlarmLog, policy: Policy, trends: Trends | None, facts: GuardFacts = NO_FACTS
) -> tuple[Plan, FloodStudy | None, list[DesignOnSamples]]:
    """The plan, with the floods and the filter designs behind it."""
    log = facts.over(log)
    draft = draft_plan(log, policy)
    try:
        study = study_floods(log, FloodChoices())
        rules = suggest_rules(log, study.floods, study.clusters)
    except InputError as error:
        study, rules = None, SuggestedRules((), ())
        draft = draft.extended([], [f"No suppression rule was sought. {error}"])
    draft = draft.extended(advise_on_groups(log, rules, find_correlated(log), policy))
    designs, notes = design_for_bad_actors(log, trends) if trends else ([], [])
    draft = draft.extended([design_row(log, *design, policy) for design in designs], notes)
    return settle_plan(log, draft, policy, ()), study, designs
