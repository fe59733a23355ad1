"""The problems of a log, and the advice that needs its journal or its trends."""

from dataclasses import dataclass, replace

from analytics.causes.journal_facts import JournalFacts, read_facts
from analytics.causes.states import states_of_trends
from analytics.plan import Policy
from analytics.plan.cause_advice import CauseAdvice, advise_on_causes
from analytics.plan.group_cures import ChosenRule
from analytics.plan.trend_advice import TrendAdvice, advise_from_trends
from analytics.plan.whole_plan import signals_of_noisy
from analytics.resampling import Resampling
from usecases.signals import SignalChoice
from usecases.work import Work
from workspace.plant import Plant
from workspace.scopes import GuardedScope

STATE_RULE = "state rule"
_SIGNALS_AT_ONCE = 10


@dataclass(frozen=True)
class TrendsAtHand:
    """The trends beside a log, by name."""

    signals: tuple[str, ...] = ()
    may_be_states: tuple[str, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    """People's corrections of which alarm tag a signal belongs to."""

    @classmethod
    def of(cls, plant: Plant, dataset_id: str) -> "TrendsAtHand":
        dataset = plant.dataset(dataset_id)
        if not (dataset.log and dataset.trends):
            return cls()
        signals, texts = tuple(dataset.trends["signals"]), tuple(dataset.trends["texts"])
        # The demo's signals hold no state, and would all have to be simulated to find that out.
        states = () if dataset.simulated else (*texts, *signals)
        return cls(signals, states, tuple(plant.saved.all("link", dataset.id).items()))


def causes(
    context: Work, scope: GuardedScope, policy: Policy, may_be_states: tuple[str, ...]
) -> CauseAdvice:
    """Find the problems and their cures. `may_be_states` names the trends to find states in."""
    log, journal = context.log(scope), context.journal(scope.dataset)
    context.progress(0, "Reading the journal's values and states")
    facts = read_facts(journal, log) if journal else JournalFacts()
    for first in range(0, len(may_be_states), _SIGNALS_AT_ONCE):
        trends = context.trends(scope.dataset, may_be_states[first : first + _SIGNALS_AT_ONCE])
        facts = replace(facts, states=(*facts.states, *states_of_trends(trends)))
    context.progress(0.5, "Finding the causes")
    return advise_on_causes(log, facts, policy)


def causes_behind_plan(
    context: Work, scope: GuardedScope, policy: Policy, trends: TrendsAtHand
) -> CauseAdvice:
    """`causes`, asked for as the plan does, so that both share one cached result."""
    scope = scope.for_advice_on(context.log(scope.for_counting))
    return context.result_of(causes, scope, policy, trends.may_be_states)


def trend_advice(
    context: Work,
    scope: GuardedScope,
    policy: Policy,
    trends: TrendsAtHand,
    resampling: Resampling,
    only: str | None = None,
) -> TrendAdvice:
    """Deadbands and filters for the noisy alarms, or for `only` that one."""
    if not trends.signals:
        return TrendAdvice()
    log, found = context.log(scope), context.result_of(causes, scope, policy, trends.may_be_states)
    signals = signals_of_noisy(log, found, policy, trends.signals, dict(trends.links))
    context.progress(0, "Trying deadbands and filters")
    return advise_from_trends(
        log,
        found,
        {name: signal for name, signal in signals.items() if only in (None, name)},
        lambda signal: SignalChoice(scope.plain, (signal,), resampling).samples(context),
        policy,
    )


def state_rules(plant: Plant) -> tuple[ChosenRule, ...]:
    """Those that people chose, and those that they accepted, on whichever data."""
    accepted = [
        ChosenRule(seen.state, seen.counted)
        for decision in plant.decisions.all()
        if decision.verdict == "accepted" and (seen := decision.evidence) and seen.state
    ]
    return tuple(dict.fromkeys((*chosen_rules(plant).values(), *accepted)))


def chosen_rules(plant: Plant) -> dict[str, ChosenRule]:
    saved = plant.saved.all(STATE_RULE)
    return {
        key: ChosenRule(own["state"], tuple(own["alarms"])) for key, own in saved.items() if own
    }


def choose_state(plant: Plant, alarms: tuple[str, ...], state: str | None) -> None:
    """Keep a rule for these alarms in place of any that shares one with it. None keeps none."""
    for key, rule in chosen_rules(plant).items():
        if {*rule.alarms} & {*alarms}:
            plant.saved.put(STATE_RULE, None, name=key)
    if state:
        plant.saved.put(STATE_RULE, {"state": state, "alarms": sorted(alarms)}, name=min(alarms))
