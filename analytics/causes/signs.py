"""What one alarm shows by itself and beside its instrument's others, and the cause of that."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.criteria import Criteria
from analytics.alarms.nuisance import stale_after_ms
from analytics.alarms.sides import rung_of
from analytics.causes.conditions import is_fault_condition, loop_of
from analytics.causes.journal_facts import JournalFacts, Values
from analytics.causes.problem import Cause
from analytics.causes.rhythm import Rhythm, beats_of, is_near, keeps_time, rhythm_of
from analytics.clock import DAY_MS, MINUTE_MS

ANSWER_MS, LADDER_MS = 10 * MINUTE_MS, 30_000
FEWEST = 10
"""Occurrences, below which no timing says anything."""
LONGEST_LOOP_S, _SURELY_A_LOOP_S = 3600, 600
_FEWEST_CLIMBS = 5
_OFTEN_ANSWERED, _FEWEST_WRITES_A_DAY = 0.5, 10


@dataclass(frozen=True)
class Signs:
    occurrences: int
    rhythm: Rhythm
    median_s: float
    active_share: float
    """Of the time."""
    stale_ms: int
    """The length in all of the occurrences that went stale."""
    days: int
    """On which it came."""
    answered_share: float | None
    """Activations with a write to its loop within 10 minutes. None if few writes are logged."""
    jumps_to: float | None = None
    """The one far value at which it keeps coming."""
    with_fault: bool = False
    """It comes as a fault alarm of its own point comes or goes."""
    in_turn: bool = False
    """It takes turns with the other side's alarm."""
    ladder: tuple[int, int] | None = None
    """The inner and the outer alarm, where the outer follows within seconds."""


def signs_of_alarms(log: AlarmLog, facts: JournalFacts, criteria: Criteria) -> dict[int, Signs]:
    """For each alarm that came or stood in the log."""
    of_tag: dict[str, list[int]] = defaultdict(list)
    for number in np.union1d(np.flatnonzero(log.counts), log.carried_over.alarm).tolist():
        of_tag[log.alarms[number].tag].append(number)
    writes = sum(map(len, facts.writes_ms.values()))
    has_writes = writes >= _FEWEST_WRITES_A_DAY * max(log.covered_ms() / DAY_MS, 1)
    return {
        number: signs
        for numbers in of_tag.values()
        for number, signs in _of_tag(log, facts, criteria, numbers, has_writes)
    }


def _of_tag(
    log: AlarmLog, facts: JournalFacts, criteria: Criteria, numbers: list[int], has_writes: bool
) -> Iterator[tuple[int, Signs]]:
    runs = {number: log.occurrences.of(number) for number in numbers}
    rungs = {number: rung_of(log.alarms[number].identifier) for number in numbers}
    faults = [runs[number] for number in numbers if is_fault_condition(log.alarms[number])]
    fault_edges_ms = np.sort(
        np.concatenate([np.arange(0), *(t for own in faults for t in (own.start_ms, own.end_ms))])
    )
    ladders = [
        (inner, outer)
        for inner in numbers
        for outer in numbers
        if rungs[outer] == 2 * rungs[inner] != 0 and _is_ladder(runs[inner], runs[outer])
    ]
    writes_ms = facts.writes_ms.get(loop_of(log.alarms[numbers[0]].tag), np.arange(0))
    for number, own in runs.items():
        rhythm, is_frequent = rhythm_of(own, log.resolution_ms), len(own) >= FEWEST
        both = Occurrences.join([log.carried_over.of(number), own])
        end_ms = np.minimum(both.end_ms, log.last_ms)
        active_ms = end_ms - np.maximum(both.start_ms, log.first_ms)
        median_s = float(np.median(own.duration_ms)) / 1000 if len(own) else 0.0
        opposite = [runs[other] for other in numbers if rungs[other] * rungs[number] < 0]
        answered = is_near(own.start_ms, writes_ms, 0, ANSWER_MS)
        yield (
            number,
            Signs(
                len(own),
                rhythm,
                median_s,
                min(int(active_ms.sum()) / max(log.covered_ms(), 1), 1),
                int(active_ms[end_ms - both.start_ms > stale_after_ms(criteria)].sum()),
                len(np.unique((own.start_ms - log.first_ms) // DAY_MS)),
                float(answered.mean()) if has_writes and len(own) else None,
                _jump(log, facts, number, median_s) if rungs[number] and is_frequent else None,
                is_frequent and is_near(own.start_ms, fault_edges_ms, 30_000, 30_000).mean() >= 0.5,
                bool(rhythm.period_s)
                and any(
                    keeps_time(other.start_ms, beats_of(own), rhythm.period_s) for other in opposite
                ),
                next((pair for pair in ladders if number in pair), None),
            ),
        )


def _is_ladder(inner: Occurrences, outer: Occurrences) -> bool:
    if min(len(inner), len(outer)) < _FEWEST_CLIMBS:
        return False
    return bool(is_near(inner.start_ms, outer.start_ms, 1000, LADDER_MS).mean() >= 0.6)


def _jump(log: AlarmLog, facts: JournalFacts, number: int, median_s: float) -> float | None:
    """A flow or a pressure may truly drop to nothing for a while. A temperature cannot."""
    alarm = log.alarms[number]
    came, back = (
        own.get(alarm.name, Values()).between(log.first_ms, log.last_ms).value
        for own in (facts.came, facts.returned)
    )
    first_letter = loop_of(alarm.tag)[:1]
    if min(len(came), len(back)) < FEWEST or first_letter in "FP":
        return None
    far, usual = float(np.median(came)), float(np.median(back))
    is_one_value = np.mean(abs(came - far) <= 0.002 * abs(far - usual)) >= 0.7
    is_far = abs(far - usual) >= 0.4 * max(abs(far), abs(usual)) and len(np.unique(back)) > 3
    return far if is_one_value and is_far and (first_letter == "T" or median_s <= 60) else None


def cause_of(signs: Signs, log: AlarmLog) -> Cause:
    """The cause that an alarm's own signs show, where no other alarm or state explains it."""
    rhythm, covered_ms = signs.rhythm, max(log.covered_ms(), 1)
    if signs.jumps_to is not None or signs.with_fault:
        return "instrument_fault"
    if 0 < rhythm.period_s <= LONGEST_LOOP_S and (signs.in_turn or rhythm.quick_share < 0.7):
        # A sequence that runs day and night passes the limit briefly, on one side only.
        is_routine = rhythm.cycling_ms > covered_ms / 2 and rhythm.period_s > _SURELY_A_LOOP_S
        is_brief = signs.median_s < rhythm.period_s / 4
        return (
            "limit_in_normal_range" if is_routine and is_brief and not signs.in_turn else "cycling"
        )
    if signs.occurrences >= FEWEST and rhythm.quick_share >= 0.4:
        return "noise"
    is_answered = (signs.answered_share or 0) >= _OFTEN_ANSWERED
    if rhythm.period_s and not is_answered:
        return "limit_in_normal_range"
    if signs.ladder:
        return "ladder"
    if signs.occurrences >= FEWEST and rhythm.brief_share >= 0.5 and log.has_returns:
        return "noise"
    is_daily = (
        signs.days >= max(0.6 * covered_ms / DAY_MS, 5) and signs.occurrences >= 2 * signs.days
    )
    if is_daily and signs.active_share - signs.stale_ms / covered_ms >= 0.1 and not is_answered:
        return "limit_in_normal_range"
    is_ignored = signs.answered_share is not None and signs.answered_share <= 0.1
    is_constant = signs.days >= 0.8 * covered_ms / DAY_MS and signs.occurrences >= 5 * signs.days
    if is_daily and is_constant and is_ignored:
        return "limit_in_normal_range"
    if signs.occurrences >= FEWEST and rhythm.quick_share >= 0.25:
        return "noise"
    is_mostly_stale = signs.stale_ms > signs.active_share * covered_ms / 2
    is_rare = signs.occurrences < max(FEWEST, covered_ms / DAY_MS)
    return "standing" if is_mostly_stale and is_rare else "unexplained"
