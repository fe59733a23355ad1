"""Every kind of advice in one plan. The pages find the parts through a cache, and assemble here."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from analytics.alarm_log import AlarmLog
from analytics.alarms.correlated import Correlations, find_correlated
from analytics.causes.journal_facts import JournalFacts, read_facts
from analytics.causes.states import states_of_trends
from analytics.errors import InputError
from analytics.floods.rules import SuggestedRules, suggest_rules
from analytics.floods.study import FloodChoices, study_floods
from analytics.journal import Journal
from analytics.links import link_signals
from analytics.plan.cause_advice import CauseAdvice, advise_on_causes
from analytics.plan.drafts import Draft, draft_plan
from analytics.plan.filter_advice import DesignOnSamples, design_row
from analytics.plan.group_advice import advise_on_groups, guarded_correlations
from analytics.plan.plans import Plan, settle_plan
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision
from analytics.plan.trend_advice import TrendAdvice, advise_from_trends, noisy_alarms
from analytics.rationalization import NO_FACTS, GuardFacts
from analytics.rationalization.guard_facts import notes_on_matches
from analytics.resampling import resample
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
        explained = no_duplicates(draft.causes)
        rows = advise_on_groups(log, rules, groups.correlations, policy)
        draft = draft.extended(
            [r for r in rows if r.action == "suppress" or r.alarm.name not in explained]
        )
    return draft.extended([design_row(log, *design, policy) for design in designs], design_notes)


def no_duplicates(causes: CauseAdvice) -> set[str]:
    """The alarms that come with others for a known reason, without telling the same."""
    return causes.alarms_with("system_fault", "state", "cycling")


def with_trend_advice(draft: Draft, advice: TrendAdvice) -> Draft:
    return replace(draft.extended(advice.rows, advice.notes), later_designs=advice.later_rows)


def signals_of_noisy(
    log: AlarmLog,
    causes: CauseAdvice,
    policy: Policy,
    signals: Iterable[str],
    corrections: Mapping[str, str] | None = None,
) -> dict[str, str]:
    """The signal of each noisy alarm that has one."""
    links = link_signals(signals, log.alarms, corrections)
    signal_of = {tag: signal for signal, tag in reversed(links.items())}
    tags = {name: log.alarms[log.number_of(name)].tag for name in noisy_alarms(log, causes, policy)}
    return {name: signal_of[tag] for name, tag in tags.items() if tag in signal_of}


def make_whole_plan(
    log: AlarmLog,
    policy: Policy | None = None,
    trends: Trends | None = None,
    journal: Journal | None = None,
) -> Plan:
    """Make the plan of `alarmwise report`.

    It is that of `make_plan`, with suppression rules and redundant alarms. `trends` add deadbands,
    filters and states. A reading's `journal` adds values, operators' writes and states.
    """
    return plan_everything(log, policy or Policy(), trends, journal=journal)


def plan_everything(
    log: AlarmLog,
    policy: Policy,
    trends: Trends | None,
    facts: GuardFacts = NO_FACTS,
    decisions: Sequence[Decision] = (),
    journal: Journal | None = None,
) -> Plan:
    """The plan on default choices."""
    unmatched = notes_on_matches(facts, log.alarms)
    log = facts.over(log)

    def find_rules() -> SuggestedRules:
        study = study_floods(log, FloodChoices())
        return suggest_rules(log, study.floods, study.clusters)

    told = read_facts(journal, log) if journal else JournalFacts()
    told = replace(told, states=(*told.states, *(states_of_trends(trends) if trends else ())))
    causes = advise_on_causes(log, told, policy)
    groups = Groups(find_rules, guarded_correlations(log, find_correlated(log)))
    draft = assemble_draft(
        log, policy, draft_plan(log, policy, causes=causes), groups, (), unmatched
    )
    if given := trends:
        signals = signals_of_noisy(log, causes, policy, (own.name for own in given.signals))
        period_ms = log.first_ms, log.last_ms
        advice = advise_from_trends(
            log, causes, signals, lambda name: resample(given.only([name]), None, period_ms), policy
        )
        draft = with_trend_advice(draft, advice)
    return settle_plan(log, draft, policy, decisions)
