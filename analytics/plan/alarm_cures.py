"""Cures for one alarm other than a timer: holding, demoting, removing and shelving it."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.comparison import compare_shown, episodes_of
from analytics.alarms.correlated import CorrelationSettings
from analytics.alarms.nuisance import stale_occurrences
from analytics.alarms.protection import protection
from analytics.alarms.sides import rung_of
from analytics.alarms.timers import Price
from analytics.causes.conditions import loop_of
from analytics.causes.journal_facts import JournalFacts
from analytics.causes.problem import Cause
from analytics.causes.rhythm import is_near
from analytics.causes.signs import ANSWER_MS
from analytics.clock import to_ms
from analytics.plan.changes import Demote, Remove, Shelve, StandingAlarm
from analytics.plan.guards import protection_objections, sustained_objections, too_much_later
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation, kind_for
from analytics.plan.timer_advice import timer_price_text, unchecked_priority
from analytics.plan.timer_search import worth_a_change
from analytics.wording import counted, duration, percent, times

_HOLDS_S, _LONGEST_FAULT_HOLD_S = (300.0, 600.0, 900.0, 1800.0), 3600.0
_ENOUGH_OF_THE_GAIN = 0.95
_MOST_ANSWERED, _FEWEST_UNANSWERED = 0.05, 30
_LEAST_STALE_SHARE = 0.15


def standing_alarm(
    log: AlarmLog, number: int, cause: Cause, policy: Policy
) -> Recommendation | None:
    """The shortest hold that gets nearly all the gain, if it does more than an off-delay could."""
    runs, is_fault = log.occurrences.of(number), cause == "instrument_fault"
    holds_s = (*_HOLDS_S, _LONGEST_FAULT_HOLD_S) if is_fault else _HOLDS_S
    gaps_s = np.sort(runs.start_ms[1:] - runs.end_ms[:-1]) / 1000
    by_timer, *gains = np.searchsorted(gaps_s, [policy.max_off_delay_s, *holds_s]).tolist()
    if gains[-1] - by_timer < policy.least_gain or not worth_a_change(gains[-1], len(runs), policy):
        return None
    more = np.array(gains) - by_timer
    change = StandingAlarm(holds_s[int(np.argmax(more >= _ENOUGH_OF_THE_GAIN * more[-1]))])
    shown = change.apply(runs)
    added_ms = np.minimum(shown.end_ms, log.last_ms) - shown.start_ms
    price = Price(added_in_alarm_s=max(int(added_ms.sum() - runs.duration_ms.sum()), 0) / 1000)
    first_ms, active_s = episodes_of(runs, policy)
    silent = ~np.isin(first_ms, shown.start_ms)
    sustained = int(np.count_nonzero(silent & (active_s >= policy.sustained_s)))
    what = "the instrument is repaired" if is_fault else "the cycling is cured"
    return Recommendation(
        log.alarms[number],
        change.action,
        change,
        len(runs),
        len(shown),
        f"{percent(1 - len(shown) / len(runs))} of its occurrences come within"
        f" {duration(change.hold_s)} of the last. This holds them as one until {what}.",
        price,
        f"While it stands, a new upset raises no new alarm: so with {int(silent.sum()):,} of"
        f" {counted(len(first_ms), 'episode')}, {sustained:,} of them sustained;"
        f" {duration(price.added_in_alarm_s)} added in alarm.",
        (
            "It needs logic in the control system, and only masks the cause.",
            *protection_objections(log.alarms[number]),
        ),
    )


def demotion(
    log: AlarmLog, facts: JournalFacts, number: int, policy: Policy
) -> Recommendation | None:
    """For a high or low alarm that no write follows. A journal with no writes cannot show that."""
    alarm, runs = log.alarms[number], log.occurrences.of(number)
    rung = rung_of(alarm.identifier)
    is_limit = abs(rung) == 1 or alarm.identifier.upper().startswith("DEV")
    if not (facts.writes_ms and is_limit) or protection(alarm) or len(runs) < _FEWEST_UNANSWERED:
        return None
    writes_ms = facts.writes_ms.get(loop_of(alarm.tag), np.arange(0))
    answered = int(is_near(runs.start_ms, writes_ms, 0, ANSWER_MS).sum())
    if answered > _MOST_ANSWERED * len(runs):
        return None
    outer = [
        a.name for a in log.alarms if a.tag == alarm.tag and rung_of(a.identifier) == 2 * rung != 0
    ]
    left = (
        f"{outer[0]} would lose its early warning."
        if outer
        else "No other alarm was seen on that side."
    )
    replay = compare_shown(runs, Occurrences.none(), policy)
    return Recommendation(
        alarm,
        Demote.action,
        Demote(),
        len(runs),
        0,
        f"Of {len(runs):,} occurrences, {f'only {answered:,}' if answered else 'none'} had a write"
        f" to its loop within {duration(ANSWER_MS / 1000)}.",
        replay.price,
        timer_price_text(replay),
        (
            "Ask the operators first: they may act on another tag, or in the field.",
            left,
            *sustained_objections(runs, Occurrences.none(), policy),
        ),
        unchecked_priority(alarm),
    )


def removal(log: AlarmLog, name: str, kept: str, policy: Policy) -> Recommendation:
    """One alarm of two that tell the same."""
    number, change = log.number_of(name), Remove(kept)
    own, other = log.occurrences.of(number), log.occurrences.of(log.number_of(kept))
    window_s = CorrelationSettings().window_s
    told = compare_shown(own, other, policy, window_s).price
    together = int(is_near(own.start_ms, other.start_ms, to_ms(window_s), to_ms(window_s)).sum())
    alone = f"It came {times(told.occurrences_hidden)} without {kept}"
    late = f"that alarm tells of an episode up to {duration(told.longest_wait_s)} later"
    alone = alone if told.occurrences_hidden else f"It never came without {kept}"
    late = late if told.longest_wait_s else "that alarm is never the later one"
    return Recommendation(
        log.alarms[number],
        kind_for(change, kept),
        change,
        len(own),
        0,
        f"It came {times(together)} together with {kept}, so both may report one event.",
        replace(
            told,
            occurrences_hidden=len(own),
            longest_hidden_s=int(own.duration_ms.max()) / 1000,
            added_in_alarm_s=0.0,
        ),
        f"It is never shown again. {alone}; {late}.",
        (
            "Two instruments may be there so that one can fail: a person must decide.",
            *too_much_later(log, name, told.longest_wait_s, policy, "Its event"),
            *sustained_objections(own, other, policy, window_s),
        ),
        unchecked_priority(log.alarms[number]),
    )


def shelvings(log: AlarmLog, policy: Policy, but: Collection[str]) -> Iterator[Recommendation]:
    """For the alarms that are stale much of the time. One long spell that is over needs nothing."""
    stale, change = stale_occurrences(log, policy), Shelve(policy.stale_h * 3600)
    for number in np.unique(stale.alarm).tolist():
        alarm, own = log.alarms[number], stale[stale.alarm == number]
        end_ms = np.minimum(own.end_ms, log.last_ms)
        stood_ms = int((end_ms - np.maximum(own.start_ms, log.first_ms)).sum())
        if alarm.name in but or stood_ms < _LEAST_STALE_SHARE * log.covered_ms():
            continue
        shelved_ms = end_ms - np.maximum(change.apply(own).end_ms, log.first_ms)
        price, count = (
            Price(unshown_s=int(shelved_ms.sum()) / 1000),
            len(log.occurrences.of(number)),
        )
        yield Recommendation(
            alarm,
            change.action,
            change,
            count,
            count,
            f"It went stale {times(len(own))}, and stood for up to"
            f" {duration(int((end_ms - own.start_ms).max()) / 1000)}. Shelving only clears the"
            " list: repair it, move its limit, or remove it.",
            price,
            f"Active but off the operator's list for {duration(price.unshown_s)}.",
            ("Shelving always needs a person's decision.", *protection_objections(alarm)),
        )
