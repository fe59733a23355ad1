"""Advice on alarms that come together. All of it hides alarms, so all of it is for review."""

from dataclasses import replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.comparison import compare_shown
from analytics.alarms.correlated import Correlations, Redundancy
from analytics.alarms.correlated_redundancy import find_redundancies
from analytics.alarms.protection import DocumentedAlarm, guard_level
from analytics.alarms.timers import Price
from analytics.floods import replay_rules
from analytics.floods.rules import SuggestedRule, SuggestedRules
from analytics.floods.summary import rule_cautions, rule_price
from analytics.plan.alarm_cures import removal
from analytics.plan.changes import Suppress
from analytics.plan.guards import sustained_objections, too_much_later
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation, kind_for
from analytics.wording import listed


def guarded_correlations(log: AlarmLog, found: Correlations) -> Correlations:
    """With the choice of which alarm may go made again, by the alarm database too."""
    if not any(isinstance(alarm, DocumentedAlarm) for alarm in log.alarms):
        return found
    ranked = replace(log, alarms=tuple(replace(a, level=guard_level(a)) for a in log.alarms))
    return replace(found, redundancies=find_redundancies(ranked, found.pairs))


def advise_on_groups(
    log: AlarmLog, rules: SuggestedRules, correlations: Correlations, policy: Policy
) -> list[Recommendation]:
    return [
        *(_rule_row(log, rule, policy) for rule in rules.rules),
        *(redundancy_row(log, redundancy, policy) for redundancy in correlations.redundancies),
    ]


def _rule_row(log: AlarmLog, suggested: SuggestedRule, policy: Policy) -> Recommendation:
    """The row stands under the trigger, and counts its followers' occurrences."""
    effect, change = suggested.effect, Suppress(suggested.rule)
    involved = np.zeros(len(log.alarms), np.bool_)
    involved[[log.number_of(n) for n in (suggested.rule.trigger, *suggested.rule.followers)]] = True
    after = replay_rules(log.of_alarms(involved), [suggested.rule]).log
    prices = {
        log.alarms[n]: compare_shown(log.occurrences.of(n), after.occurrences.of(n), policy).price
        for n in map(log.number_of, suggested.rule.followers)
    }
    late = [
        objection
        for alarm, own in prices.items()
        for objection in too_much_later(
            log,
            alarm.name,
            max(own.longest_wait_s, own.longest_hidden_episode_s),
            policy,
            alarm.name,
        )
    ]
    dimmed = (a.name for a, own in prices.items() if own.episodes_hidden or own.longest_wait_s)
    followers = sorted(map(log.number_of, dimmed))
    logged, shown = (
        own[own.rows_of_each(followers)] for own in (log.occurrences, after.occurrences)
    )
    late += sustained_objections(logged, shown, policy) if len(logged) else []
    withheld = effect.withheld
    return Recommendation(
        log.alarms[log.number_of(suggested.rule.trigger)],
        kind_for(change, suggested.rule),
        change,
        effect.follower_occurrences,
        effect.follower_occurrences - withheld.hidden,
        f"It comes in {suggested.floods_with_trigger} of {suggested.floods} floods of one kind, and"
        f" these follow: {listed(list(suggested.rule.followers), 100)}. The gain counts theirs.",
        replace(Price.total(prices.values()), occurrences_hidden=withheld.hidden),
        rule_price(suggested),
        ("Suppression always needs a person's decision.", *late),
        tuple(rule_cautions(suggested)),
    )


def redundancy_row(log: AlarmLog, found: Redundancy, policy: Policy) -> Recommendation:
    return removal(log, found.alarm, found.kept, policy)
