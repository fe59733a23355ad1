"""Every kind of advice in one plan. The pages find the parts through a cache, and assemble here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from analytics.alarm_log import AlarmLog
from analytics.alarms.correlated import Correlations, find_correlated
from analytics.errors import InputError
from analytics.floods.rules import SuggestedRules, suggest_rules
from analytics.floods.study import FloodChoices, FloodStudy, study_floods
from analytics.plan.drafts import Draft, draft_plan
from analytics.plan.filter_advice import DesignOnSamples, design_row
from analytics.plan.group_advice import advise_on_groups, guarded_correlations
from analytics.plan.plans import Plan, settle_plan
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision
from analytics.plan.unattended_designs import design_for_bad_actors
from analytics.rationalization import NO_FACTS, GuardFacts
from analytics.rationalization.guard_facts import notes_on_matches
from analytics.trends import Trends


@dataclass(frozen=True)
class Groups:
    find_rules: Callable[[], SuggestedRules]
    """It may refuse the log, which leaves the rest of the plan standing."""
    correlations: Correlations


def assemble_draft(
    log: AlarmLog,
    policy: Policy,
    timers: Draft,
    groups: Groups | None,
    designs: Sequence[DesignOnSamples],
    design_notes: Sequence[str],
) -> Draft:
    draft = timers
    if groups:
        try:
            rules = groups.find_rules()
        except InputError as error:
            rules = SuggestedRules((), ())
            draft = draft.extended([], [f"No suppression rule was sought. {error}"])
        draft = draft.extended(advise_on_groups(log, rules, groups.correlations, policy))
    return draft.extended([design_row(log, *design, policy) for design in designs], design_notes)


def make_whole_plan(
    log: AlarmLog, policy: Policy | None = None, trends: Trends | None = None
) -> Plan:
    """The plan of `alarmwise report`: that of `make_plan`, with suppression rules, redundant alarms
    and, given trends, filter designs."""
    return plan_everything(log, policy or Policy(), trends)[0]


def plan_everything(
    log: AlarmLog,
    policy: Policy,
    trends: Trends | None,
    facts: GuardFacts = NO_FACTS,
    decisions: Sequence[Decision] = (),
) -> tuple[Plan, FloodStudy | None, list[DesignOnSamples]]:
    """The plan on default choices, with the floods and the filter designs behind it."""
    unmatched = notes_on_matches(facts, log.alarms)
    log, study = facts.over(log), None

    def find_rules() -> SuggestedRules:
        nonlocal study
        study = study_floods(log, FloodChoices())
        return suggest_rules(log, study.floods, study.clusters)

    groups = Groups(find_rules, guarded_correlations(log, find_correlated(log)))
    designs, notes = design_for_bad_actors(log, trends) if trends else ([], [])
    draft = assemble_draft(log, policy, draft_plan(log, policy), groups, designs, notes)
    draft = draft.extended([], unmatched)
    return settle_plan(log, draft, policy, decisions), study, designs
