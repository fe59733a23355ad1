"""Cures that act on several alarms at once. None ever covers a protected alarm."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.comparison import compare_shown
from analytics.alarms.protection import protection
from analytics.alarms.timers import Price
from analytics.causes.state_search import GRACE_MS
from analytics.causes.states import State
from analytics.plan.changes import CommonAlarm, GroupChange, StateRule
from analytics.plan.guards import sustained_objections, too_much_later
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation, kind_for
from analytics.plan.timer_advice import timer_price_text
from analytics.plan.timer_search import worth_a_change
from analytics.wording import counted, duration, listed, percent, quoted

_COMMON_HOLD_S = 1800.0


@dataclass(frozen=True)
class ChosenRule:
    """A state rule that a person asked for, or accepted on other data."""

    state: str
    alarms: tuple[str, ...]


def chosen_rules(
    log: AlarmLog, states: Sequence[State], chosen: Sequence[ChosenRule], policy: Policy
) -> tuple[list[Recommendation], list[str]]:
    """Their rows, and a note on each that this data cannot replay."""
    by_name, rows, notes = {state.name: state for state in states}, [], []
    for rule in (own for own in chosen if any(name in log.numbers for name in own.alarms)):
        state = by_name.get(rule.state)
        if state and (row := state_rule(log, state, rule.alarms, policy)):
            rows.append(row)
        else:
            why = (
                "its alarms are protected or do not come" if state else "the data lacks that state"
            )
            notes.append(f"The rule for {quoted(rule.state)} is left out: {why}.")
    return rows, notes


def state_rule(
    log: AlarmLog, state: State, alarms: Sequence[str], policy: Policy, why: str = ""
) -> Recommendation | None:
    covered, remarks = _unprotected(log, alarms)
    change = StateRule(covered, state, GRACE_MS)
    if not len(runs := change.runs_in(log)):
        return None
    shown, replays, objections = change.apply_to_all(runs), [], []
    for number in np.unique(runs.alarm).tolist():
        replays.append(replay := compare_shown(runs.of(number), shown.of(number), policy))
        name, price = log.alarms[number].name, replay.price
        late_s = max(price.longest_wait_s, price.longest_hidden_episode_s)
        objections += too_much_later(log, name, late_s, policy, name)
    price = Price.total(own.price for own in replays)
    whole = replace(replays[0], price=price, episodes=sum(own.episodes for own in replays))
    outside = int(np.count_nonzero(state.spell_at(runs.start_ms, GRACE_MS) < 0))
    share = state.on_ms(log.first_ms, log.last_ms, GRACE_MS) / max(log.covered_ms(), 1)
    longest_s = int((state.end_ms - state.start_ms).max()) / 1000
    why = why or (
        f"{percent(1 - outside / len(runs))} of the occurrences come in that state, which is"
        f" {percent(min(share, 1))} of the time."
    )
    return _row(
        log,
        change,
        (state.name, covered),
        (runs, shown),
        f"{why} It covers {listed(list(covered), 100)}.",
        price,
        f"{timer_price_text(whole)} If the state's signal sticks, they stay silent: that would"
        f" have hidden {counted(outside, 'more occurrence')}. So let the rule end by itself; the"
        f" state lasted {duration(longest_s)} at most.",
        (
            "A state rule always needs a person's decision.",
            *sustained_objections(runs, shown, policy),
            *objections,
        ),
        remarks,
    )


def common_alarm(log: AlarmLog, alarms: Sequence[str], policy: Policy) -> Recommendation | None:
    covered, remarks = _unprotected(log, alarms)
    change = CommonAlarm(covered, _COMMON_HOLD_S)
    if not len(runs := change.runs_in(log)):
        return None
    shown = change.apply_to_all(runs)
    if not worth_a_change(hidden := len(runs) - len(shown), len(runs), policy):
        return None
    return _row(
        log,
        change,
        covered,
        (runs, shown),
        f"The operator cannot mend these, and need hear of them only once:"
        f" {listed(list(covered), 100)}.",
        Price(occurrences_hidden=hidden, longest_hidden_s=int(runs.duration_ms.max()) / 1000),
        f"The operator no longer sees which one it is, and {counted(hidden, 'occurrence')} raise no"
        " alarm of their own, since the common one still stands.",
        (
            "Somebody must watch the system's own diagnostics.",
            *sustained_objections(runs, shown, policy),
        ),
        remarks,
    )


def _unprotected(log: AlarmLog, alarms: Sequence[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """In order of name, so that a rule stays the same from month to month. And a remark."""
    protected = [n for n in alarms if n in log.numbers and protection(log.alarms[log.numbers[n]])]
    remark = f"Protected, and so left out: {listed(protected, 20)}."
    return tuple(sorted({*alarms} - {*protected})), (remark,) * bool(protected)


def _row(
    log: AlarmLog,
    change: GroupChange,
    substance: object,
    before_and_after: tuple[Occurrences, Occurrences],
    reason: str,
    price: Price,
    price_text: str,
    objections: tuple[str, ...],
    remarks: tuple[str, ...],
) -> Recommendation:
    """It stands under the first of its alarms, and counts them all."""
    first = next(log.alarms[log.numbers[name]] for name in change.alarms if name in log.numbers)
    before, after = map(len, before_and_after)
    kind = kind_for(change, substance)
    return Recommendation(
        first, kind, change, before, after, reason, price, price_text, objections, remarks
    )
