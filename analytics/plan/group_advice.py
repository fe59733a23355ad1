"""Advice on alarms that come together. All of it hides alarms, so all of it is for review."""

from dataclasses import replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.comparison import compare_shown
from analytics.alarms.correlated import Correlations, CorrelationSettings, Redundancy
from analytics.alarms.correlated_redundancy import find_redundancies
from analytics.alarms.protection import DocumentedAlarm, guard_level
from analytics.alarms.timers import Price
from analytics.floods import replay_rules
from analytics.floods.rules import SuggestedRule, SuggestedRules
from analytics.floods.summary import rule_cautions, rule_price
from analytics.plan.changes import Remove, Suppress
from analytics.plan.guards import too_much_later
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation, kind_for
from analytics.plan.timer_advice import unchecked_priority
from analytics.wording import duration, listed, times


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
    number, change = log.number_of(found.alarm), Remove(found.kept)
    own, kept = log.occurrences.of(number), log.occurrences.of(log.number_of(found.kept))
    told = compare_shown(own, kept, policy, CorrelationSettings().window_s).price
    alone = f"It came {times(found.events_alone)} without {found.kept}"
    late = f"that alarm tells of an episode up to {duration(told.longest_wait_s)} later"
    alone = alone if found.events_alone else f"It never came without {found.kept}"
    late = late if told.longest_wait_s else "that alarm is never the later one"
    return Recommendation(
        log.alarms[number],
        kind_for(change, found.kept),
        change,
        len(own),
        0,
        f"It came {times(found.pair.together)} together with {found.kept}, usually"
        f" {duration(found.pair.lag_s)} apart, so both may report one event.",
        replace(
            told,
            occurrences_hidden=len(own),
            longest_hidden_s=int(own.duration_ms.max()) / 1000,
            added_in_alarm_s=0.0,
        ),
        f"It is never shown again. {alone}; {late}.",
        (
            "Two instruments may be there so that one can fail: a person must decide.",
            *too_much_later(log, found.alarm, told.longest_wait_s, policy, "Its event"),
        ),
        unchecked_priority(log.alarms[number]),
    )
