"""Alarms that come together more than chance explains, and those that only repeat another."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numba import njit
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.stats import binom

from analytics.alarm_log import AlarmLog
from analytics.alarms.chatter import Runs, merge_chatter
from analytics.alarms.correlated_pairs import (
    CorrelatedPair,
    Correlations,
    CorrelationSettings,
    Redundancy,
)
from analytics.alarms.correlated_redundancy import find_redundancies
from analytics.arrays import Floats, Ints
from analytics.clock import SECOND_MS, to_ms
from analytics.cores import core_count
from analytics.progress import Progress, silent
from analytics.wording import counted, duration

__all__ = ["CorrelatedPair", "CorrelationSettings", "Correlations", "Redundancy", "find_correlated"]

MOST_PAIRS = 5000
_SURROUNDING_WINDOWS = 30
_GROUPING_STRENGTH = 0.5
_STEADY = 0.05  # of a period
_ALARMS_A_TASK = 64


def find_correlated(
    log: AlarmLog, settings: CorrelationSettings | None = None, progress: Progress = silent
) -> Correlations:
    settings = settings or CorrelationSettings()
    window_ms = to_ms(settings.window_s)
    runs = merge_chatter(log, window_ms)
    edges = np.searchsorted(runs.alarm, np.arange(len(log.alarms) + 1))
    events = np.diff(edges)
    rare, common, together, chance = _candidates(log, runs, edges, settings, progress)
    tested = np.count_nonzero(events >= settings.fewest_together)
    p_values = binom.sf(together - 1, events[rare], chance) * tested * (tested - 1) / 2
    strength = together / (events[rare] + events[common] - together)
    found = np.flatnonzero(p_values <= settings.significance)
    found = found[np.lexsort((p_values[found], -strength[found]))]
    pairs = tuple(
        _pair(log, runs, edges, rare[row], common[row], chance[row], p_values[row], settings)
        for row in found[:MOST_PAIRS]
    )
    strong = found[strength[found] >= _GROUPING_STRENGTH]

    notes = []
    if seldom := np.count_nonzero(events) - tested:
        notes.append(
            f"Not tested: {counted(int(seldom), 'alarm')} that came fewer than"
            f" {settings.fewest_together} times, activations within {duration(settings.window_s)}"
            " counting as one."
        )
    if len(found) > MOST_PAIRS:
        notes.append(
            f"Of {len(found):,} pairs, the {MOST_PAIRS:,} strongest are listed and checked for"
            " redundancy. The groups come from all."
        )
    if periodic := sum(pair.periodic for pair in pairs):
        notes.append(f"Periodic, and so perhaps in step by chance: {counted(periodic, 'pair')}.")
    if not log.has_returns:
        notes.append("The log has no returns, so redundancy is judged by activations alone.")
    redundancies = find_redundancies(log, pairs)
    if any(log.alarms[log.numbers[own.alarm]].level is None for own in redundancies):
        notes.append("Priority not checked for redundant alarms that have none in the log.")
    groups = _groups(log, rare[strong], common[strong])
    return Correlations(pairs, groups, redundancies, tuple(notes))


def _candidates(
    log: AlarmLog, runs: Runs, edges: Ints, settings: CorrelationSettings, progress: Progress
) -> tuple[Ints, Ints, Ints, Floats]:
    """Pairs that meet often: the rarer alarm, the other, the meetings, and the chance of one."""
    window_ms, events = to_ms(settings.window_s), np.diff(edges)
    needed = np.maximum(settings.fewest_together, np.ceil(settings.least_share * events - 1e-9))
    rank = np.argsort(np.argsort(events, kind="stable"))
    order = np.argsort(runs.time_ms, kind="stable")
    timeline = runs.time_ms[order], runs.alarm[order]
    period = log.first_ms, log.last_ms, log.resolution_ms

    def search(alarms: Ints) -> Floats:
        rows = [np.zeros((0, 4))]
        for rare in alarms:
            own_ms = runs.time_ms[edges[rare] : edges[rare + 1]]
            nearby = _events_with(own_ms, *timeline, len(events), window_ms)
            others = np.flatnonzero((nearby >= needed[rare]) & (rank > rank[rare]))
            together, chance = _compare(own_ms, others, runs.time_ms, edges, window_ms, *period)
            table = np.column_stack([np.full(len(others), rare), others, together, chance])
            rows.append(table[together >= needed[rare]])
        return np.concatenate(rows)

    tested = np.flatnonzero(events >= settings.fewest_together)
    tasks = np.array_split(tested, len(tested) // _ALARMS_A_TASK + 1)
    pool, tables = ThreadPoolExecutor(core_count()), []
    try:
        for table in pool.map(search, tasks):
            tables.append(table)
            progress(len(tables) / len(tasks), "Looking for alarms that come together")
    finally:
        pool.shutdown(cancel_futures=True)
    table = np.concatenate(tables)
    rare, common, together = table[:, :3].astype(np.int64).T
    return rare, common, together, table[:, 3]


@njit(cache=True, nogil=True)
def _events_with(own_ms: Ints, times_ms: Ints, alarms: Ints, count: int, window_ms: int) -> Ints:
    """For each alarm, how many of the events at `own_ms` have it within the window."""
    events, last_counted = np.zeros(count, dtype=np.int64), np.full(count, -1)
    for event in range(len(own_ms)):
        row = int(np.searchsorted(times_ms, own_ms[event] - window_ms))
        while row < len(times_ms) and times_ms[row] <= own_ms[event] + window_ms:
            events[alarms[row]] += last_counted[alarms[row]] != event
            last_counted[alarms[row]] = event
            row += 1
    return events


@njit(cache=True, nogil=True)
def _partners(own_ms: Ints, other_ms: Ints, window_ms: int) -> Ints:
    """Each event's nearest unused partner within the window, or -1."""
    partners, free = np.full(len(own_ms), -1), 0
    for event, time_ms in enumerate(own_ms):
        row = max(free, int(np.searchsorted(other_ms, time_ms - window_ms)))
        if row + 1 < len(other_ms) and other_ms[row + 1] - time_ms < time_ms - other_ms[row]:
            row += 1
        if row < len(other_ms) and other_ms[row] <= time_ms + window_ms:
            partners[event], free = row, row + 1
    return partners


@njit(cache=True, nogil=True)
def _compare(
    own_ms: Ints,
    others: Ints,
    times_ms: Ints,
    edges: Ints,
    window_ms: int,
    first_ms: int,
    last_ms: int,
    resolution_ms: int,
) -> tuple[Ints, Floats]:
    together, chance = np.zeros(len(others), dtype=np.int64), np.zeros(len(others))
    # The other alarm's rate around each event, and not over the whole log, sets the chance: or
    # any two alarms that were busy on the same days would be a pair.
    from_ms = np.maximum(own_ms - _SURROUNDING_WINDOWS * window_ms, first_ms)
    until_ms = np.minimum(own_ms + _SURROUNDING_WINDOWS * window_ms, last_ms) + resolution_ms
    reach_ms = 2 * window_ms + resolution_ms
    for place, other in enumerate(others):
        other_ms = times_ms[edges[other] : edges[other + 1]]
        together[place] = np.count_nonzero(_partners(own_ms, other_ms, window_ms) >= 0)
        around = np.searchsorted(other_ms, until_ms) - np.searchsorted(other_ms, from_ms)
        chance[place] = np.minimum(around * reach_ms / (until_ms - from_ms), 1).mean()
    return together, chance


def _pair(
    log: AlarmLog,
    runs: Runs,
    edges: Ints,
    rare: int,
    common: int,
    chance: float,
    p_value: float,
    settings: CorrelationSettings,
) -> CorrelatedPair:
    window_ms = to_ms(settings.window_s)
    own, other = (slice(edges[alarm], edges[alarm + 1]) for alarm in (rare, common))
    partners = _partners(runs.time_ms[own], runs.time_ms[other], window_ms)
    first, second = own.start + np.flatnonzero(partners >= 0), other.start + partners[partners >= 0]
    lag_ms = np.median(runs.time_ms[second] - runs.time_ms[first])
    if (lag_ms or np.median(runs.file_row[second] - runs.file_row[first])) < 0:
        first, second = second, first
    leader, follower = runs.alarm[first[0]], runs.alarm[second[0]]
    events = int(edges[leader + 1] - edges[leader]), int(edges[follower + 1] - edges[follower])
    lags_s = (runs.time_ms[second] - runs.time_ms[first]) / SECOND_MS
    low_s, lag_s, high_s = np.quantile(lags_s, [0.25, 0.5, 0.75]).tolist()
    returned = int((np.abs(runs.until_ms[second] - runs.until_ms[first]) <= window_ms).sum())
    alike = returned if log.has_returns else len(first)
    short_ms, period_ms, long_ms = np.quantile(np.diff(runs.time_ms[first]), [0.25, 0.5, 0.75])
    periodic = bool(long_ms - short_ms < _STEADY * period_ms)
    # Two clocks of one period agree for ever if they agree once: only a short lag is evidence.
    in_step_by_chance = periodic and 2 * lag_s * SECOND_MS > _STEADY * period_ms
    return CorrelatedPair(
        log.alarms[leader].name,
        log.alarms[follower].name,
        *events,
        together=len(first),
        by_chance=float(chance * min(events)),
        p_value=float(p_value),
        lag_s=lag_s,
        lag_quartiles_s=(low_s, high_s),
        returned_together=returned if log.has_returns else None,
        periodic=periodic,
        redundant=alike / max(events) >= settings.redundant_share and not in_step_by_chance,
    )


def _groups(log: AlarmLog, one: Ints, other: Ints) -> tuple[tuple[str, ...], ...]:
    links = coo_array((np.ones(len(one)), (one, other)), shape=(len(log.alarms),) * 2)
    group_of = connected_components(links, directed=False)[1]
    groups: dict[int, list[str]] = {}
    for alarm in np.union1d(one, other):
        groups.setdefault(group_of[alarm], []).append(log.alarms[alarm].name)
    return tuple(sorted(map(tuple, groups.values()), key=len, reverse=True))
