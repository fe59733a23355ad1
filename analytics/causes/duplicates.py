"""Alarms on different points that come and go together, and so tell of one measurement."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.sides import rung_of
from analytics.causes.conditions import is_fault_condition, loop_of
from analytics.causes.grouping import correlated_pairs
from analytics.causes.rhythm import is_near

_FEWEST, _TOGETHER, _LONGEST_LAG_MS = 10, 0.8, 90_000


def lags_of_duplicates(log: AlarmLog, numbers: Sequence[int]) -> dict[tuple[int, int], float]:
    """For each two of the alarms that are duplicates, by how many ms the second follows."""
    lags_ms = {}
    for one, other in correlated_pairs(log, [n for n in numbers if log.counts[n] >= _FEWEST], 0.7):
        if (lag_ms := _lag_ms(log, one, other)) is not None:
            lags_ms[one, other], lags_ms[other, one] = lag_ms, -lag_ms
    return lags_ms


def groups_of_duplicates(
    log: AlarmLog, lags_ms: Mapping[tuple[int, int], float]
) -> list[list[int]]:
    """Each group's alarms all come with one of them. The earliest is first."""
    groups: list[list[int]] = []
    for number in dict.fromkeys(one for one, _ in lags_ms):
        if group := next((own for own in groups if (own[0], number) in lags_ms), None):
            group.append(number)
        else:
            groups.append([number])
    return [
        sorted(own, key=lambda n: (lags_ms.get((own[0], n), 0), log.alarms[n].name))
        for own in groups
        if any(log.alarms[a].tag != log.alarms[b].tag for a, b in combinations(own, 2))
    ]


def _lag_ms(log: AlarmLog, one: int, other: int) -> float | None:
    """By how much the other follows, if it is a duplicate."""
    alarms = log.alarms[one], log.alarms[other]
    is_one_loop = loop_of(alarms[0].tag) == loop_of(alarms[1].tag)
    if alarms[0].tag == alarms[1].tag:
        return None
    if not is_one_loop:
        # Faults on unrelated points share a card or a cable, and opposite limits share an upset.
        is_opposite = rung_of(alarms[0].identifier) * rung_of(alarms[1].identifier) < 0
        if is_opposite or any(map(is_fault_condition, alarms)):
            return None
    first, second = log.occurrences.of(one), log.occurrences.of(other)
    if min(len(first), len(second)) < _TOGETHER * max(len(first), len(second), _FEWEST):
        return None
    after = np.searchsorted(second.start_ms, first.start_ms).clip(1, len(second) - 1)
    around_ms = second.start_ms[np.stack([after - 1, after])] - first.start_ms
    lag_ms = float(np.median(around_ms[abs(around_ms).argmin(0), np.arange(len(first))]))
    if abs(lag_ms) > _LONGEST_LAG_MS:
        return None
    # One measurement passes two limits at much the same moment, but may creep back past them.
    slack_ms = max(5000, 2 * log.resolution_ms, abs(lag_ms))
    ends_slack_ms = max(slack_ms, 0.1 * float(np.median(first.duration_ms)))
    for times, within_ms in (("start_ms", slack_ms), ("end_ms", ends_slack_ms)):
        own_ms, other_ms = getattr(first, times) + lag_ms, getattr(second, times)
        for wanted, among in ((own_ms, other_ms), (other_ms, own_ms)):
            if is_near(wanted, among, within_ms, within_ms).mean() < _TOGETHER:
                return None
    return lag_ms
