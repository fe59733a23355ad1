"""Work that no log can replay: a repair, a moved limit, or a closer look.

Its gain is an estimate, and is never added to a replayed figure.
"""

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.protection import DocumentedAlarm
from analytics.alarms.sides import rung_of
from analytics.alarms.timers import Price
from analytics.causes.conditions import is_fault_condition
from analytics.causes.journal_facts import JournalFacts, Values
from analytics.causes.problem import Problem
from analytics.causes.settings_seen import least_left, roundest, settings_seen
from analytics.plan.changes import Change, MoveLimit, Repair
from analytics.plan.guards import protection_objections
from analytics.plan.recommendation import Recommendation
from analytics.wording import percent

_TOP_TEN, _FREQUENT = 10, 20
_NOTHING_HIDDEN = "Nothing is hidden or delayed."


def repair(
    log: AlarmLog, facts: JournalFacts, problem: Problem, rank: int
) -> Recommendation | None:
    """The work that would end a problem, where its cause names some."""
    name, cause, price = problem.alarms[0], problem.cause, _NOTHING_HIDDEN
    alarm, reason = log.alarms[log.number_of(name)], problem.evidence
    objections: tuple[str, ...] = ("Its gain is an estimate.",)
    if cause == "instrument_fault" or (cause == "duplicate" and is_fault_condition(alarm)):
        change: Change = Repair("Repair the instrument or its wiring", problem.activations)
    elif cause == "system_fault":
        change = Repair("Have the system engineer repair it", problem.activations)
    elif cause == "cycling" and problem.leader:
        alarm = log.alarms[log.number_of(problem.leader)]
        change = Repair("Mend the loop that cycles", problem.activations)
        reason = (
            f"Start at {alarm.tag}: look at its controller's tuning and its valve, and for a"
            " sequence or on-off control upstream."
        )
    elif cause in ("limit_in_normal_range", "ladder"):
        is_ladder = cause == "ladder"
        words = "Move the limits apart" if is_ladder else "Move the limit out of the normal range"
        change = MoveLimit(words, _outer_count(log, problem) if is_ladder else problem.activations)
        reason = _limit_advice(log, facts, name, is_ladder)
        if problem.alarms[1:] and not is_ladder:
            reason += " Go through the problem's other alarms in the same way."
        price = "A limit further out warns later. By how much, only a trend can show."
        objections += tuple(protection_objections(alarm))
    elif cause == "unexplained" and rank < _TOP_TEN and problem.activations >= _FREQUENT:
        change, reason = Change(), _why_unexplained(log, problem)
        price, objections = (
            "None: nothing is changed.",
            ("The log alone cannot say what to change.",),
        )
    else:
        return None
    count = len(log.occurrences.of(log.number_of(alarm.name)))
    return Recommendation(
        alarm, change.action, change, count, count, reason, Price(), price, objections
    )


def _outer_count(log: AlarmLog, problem: Problem) -> int:
    """Of a ladder, only the second alarm can go."""
    numbers = map(log.number_of, problem.alarms)
    return sum(int(log.counts[n]) for n in numbers if abs(rung_of(log.alarms[n].identifier)) > 1)


def _limit_advice(log: AlarmLog, facts: JournalFacts, name: str, is_ladder: bool) -> str:
    """How far the journal can replay a limit that is further out."""
    alarm = log.alarms[log.number_of(name)]
    if is_ladder:
        return (
            "The first alarm leaves no time to act before the second. Bring it forward, or move the"
            " second out if its safety margin allows."
        )
    seen = settings_seen(log, facts, name)
    came = facts.came.get(name, Values()).between(log.first_ms, log.last_ms).value
    recorded = alarm.limit if isinstance(alarm, DocumentedAlarm) else None
    limit = seen.limit if recorded is None and seen else recorded
    if limit is None or seen is None or not len(came):
        return "Set it beyond what each normal cycle reaches, or for each step. That takes a trend."
    reach = roundest(*np.percentile(seen.sign * came, [90, 99]).tolist()) * seen.sign
    [left] = least_left(log, facts, name, [reach])
    text = f"The limit is {limit:g}"
    if abs(reach - limit) > max(seen.deadband or 0, 0.02 * abs(limit)):
        text += f", and it has come at {reach:g}. A limit there would still raise {left:,} or more"
    return (
        f"{text}. The journal has no peaks, so how many a limit further out removes takes a trend."
    )


def _why_unexplained(log: AlarmLog, problem: Problem) -> str:
    number = log.number_of(problem.alarms[0])
    occurrences = len(log.occurrences.of(number))
    if (repeats := int(log.counts[number]) - occurrences) > occurrences:
        advice = (
            f"{repeats:,} of them come while it still stands: look for a re-alarm setting, or for"
            " returns that the export leaves out."
        )
    else:
        advice = (
            "The data shows no cause: check its limit and deadband against the trend, and whether"
            " the operator has anything to do when it comes."
        )
    share = percent(problem.activations / len(log.activations))
    return f"It raises {share} of all activations. {advice}"
