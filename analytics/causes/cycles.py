"""Alarms on several points that cycle in step, and the one that leads them."""

from collections.abc import Mapping, Sequence

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.causes.grouping import MOST_ALARMS, correlated_pairs
from analytics.causes.rhythm import beats_of, is_near, keeps_time
from analytics.causes.signs import FEWEST, LONGEST_LOOP_S, Signs

_LEAST_CORRELATION, _PAUSE_PERIODS = 0.35, 5
_MOST_TRIED = 200


def cycles_among(
    log: AlarmLog,
    signs: Mapping[int, Signs],
    cycling: Sequence[list[int]],
    others: Sequence[list[int]],
) -> list[list[int]]:
    """Each cycling instrument's alarms, with those of any instrument that keeps time with them.

    Coming in the same hours is not enough: it must come at the same point of each cycle.
    """
    cycling = sorted(cycling, key=lambda unit: -log.counts[unit].sum())
    unit_of = {n: unit for unit in (*cycling, *others) for n in unit}
    frequent = [number for number in unit_of if signs[number].occurrences >= 2 * FEWEST]
    partners: dict[int, list[int]] = {number: [] for number in unit_of}
    for one, other in correlated_pairs(log, frequent, _LEAST_CORRELATION) if cycling else ():
        partners[one].append(other)
        partners[other].append(one)
    groups, taken = [], set[int]()
    for seed in (unit for unit in cycling if unit[0] not in taken):
        groups.append(group := list(seed))
        taken.update(seed)
        for number in group:  # which grows meanwhile
            period_s, beats_ms = signs[number].rhythm.period_s, beats_of(log.occurrences.of(number))
            for other in partners[number] if 0 < period_s <= LONGEST_LOOP_S else ():
                unit = unit_of[other]
                is_free = other not in taken and len(group) + len(unit) <= MOST_ALARMS
                if is_free and log.counts[other] >= log.counts[unit].sum() / 4:
                    came_ms = beats_of(log.occurrences.of(other))
                    if keeps_time(came_ms, beats_ms, period_s):
                        group += unit
                        taken.update(unit)
    return groups


def batches_among(
    log: AlarmLog, signs: Mapping[int, Signs], units: Sequence[list[int]]
) -> list[list[int]]:
    """Instruments that alarm at their own points of one batch. The first alarm gives its cycle."""
    units = sorted(units, key=lambda unit: -log.counts[unit].sum())[:_MOST_TRIED]
    left = {max(unit, key=log.counts.__getitem__): unit for unit in units}
    beats_ms = {number: beats_of(log.occurrences.of(number)) for number in left}
    clocks = [number for number in left if signs[number].rhythm.period_s > LONGEST_LOOP_S]
    groups = []
    for clock in sorted(clocks, key=lambda n: -signs[n].rhythm.regular_share * log.counts[n]):
        if clock not in left:
            continue
        group, period_s = (
            [clock, *(n for n in left[clock] if n != clock)],
            signs[clock].rhythm.period_s,
        )
        followers = []
        for number, unit in left.items():
            fits = number != clock and len(group) + len(unit) <= MOST_ALARMS
            if fits and keeps_time(beats_ms[number], beats_ms[clock], period_s):
                group += unit
                followers.append(number)
        if followers:
            groups.append(group)
            for number in (clock, *followers):
                del left[number]
    return groups


def leader_of(log: AlarmLog, signs: Mapping[int, Signs], group: Sequence[int], main: int) -> int:
    """The alarm that most often comes first when the cycling starts again after a pause.

    Within a running cycle each alarm comes both before and after the others, so that cannot tell.
    """
    frequent = [n for n in group if log.counts[n] >= log.counts[main] / 4]
    runs = log.occurrences[log.occurrences.rows_of_each(sorted(frequent))]
    runs = runs[np.argsort(runs.start_ms, kind="stable")]
    period_ms = 1000 * signs[main].rhythm.period_s
    firsts = runs[np.diff(runs.start_ms, prepend=-(2**62)) > _PAUSE_PERIODS * period_ms]
    cycled = is_near(firsts.start_ms, log.occurrences.of(main).start_ms, 0, 3 * period_ms)
    return int(np.bincount(firsts.alarm[cycled]).argmax()) if cycled.any() else main
