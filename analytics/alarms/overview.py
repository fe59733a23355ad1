"""The whole system at a glance, in sizes that a browser can take."""

from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import LEVELS, Alarm, AlarmLog, Level, Occurrences, level_number
from analytics.alarms import kpis
from analytics.alarms.criteria import Criteria
from analytics.alarms.load import PERIOD_MS, average_rate, measure_load
from analytics.alarms.nuisance import stale_occurrences
from analytics.arrays import Ints
from analytics.clock import DAY_MS, HOUR_MS, NO_TIME, Clock

_MOST_POINTS = 1500
_MOST_DAYS = 800
_MOST_STANDING = 500
_MOST_AREAS = 200


@dataclass(frozen=True, eq=False)
class RateSeries:
    """For each step, the most activations in any of its 10-minute periods."""

    start_ms: Ints
    step_ms: int
    peak: Ints
    gaps: tuple[tuple[int, int], ...] = ()
    """The stretches with no data, as far as they lie in the period."""


@dataclass(frozen=True)
class Standing:
    alarm: Alarm
    since_ms: int
    stood_s: float
    at_end: bool


@dataclass(frozen=True)
class AckTimes:
    priority: str
    occurrences: int
    acknowledged: int
    median_s: float
    slowest_tenth_s: float


@dataclass(frozen=True)
class AreaLoad:
    area: str
    activations: int
    average_rate: float
    time_in_flood: float


@dataclass(frozen=True, eq=False)
class Overview:
    summary: str
    caveats: list[str]
    kpis: list[kpis.Kpi]
    clock: Clock
    has_returns: bool
    rate: RateSeries
    days: Ints
    """Wall-clock days since 1970."""
    by_hour_and_day: Ints
    priority_shares: dict[Level, float]
    level_names: dict[Level, str]
    standing: list[Standing]
    """The longest of those that went stale or stand at the period's end."""
    standing_count: int
    ack_times: list[AckTimes]
    areas: list[AreaLoad]


def survey(log: AlarmLog, criteria: Criteria) -> Overview:
    measured = kpis.measure_kpis(log, criteria)
    standing = _standing(log, criteria)
    return Overview(
        kpis.kpi_summary(log, measured),
        kpis.kpi_caveats(log),
        measured,
        log.clock,
        log.has_returns,
        rate_series(log, criteria),
        *_by_hour_and_day(log),
        kpis.priority_shares(log),
        log.level_names,
        standing[:_MOST_STANDING],
        len(standing),
        _ack_times(log),
        _areas(log, criteria),
    )


def rate_series(log: AlarmLog, criteria: Criteria) -> RateSeries:
    load = measure_load(log, criteria)
    periods_a_step = -(-len(load.counts) // _MOST_POINTS)
    starts = np.arange(0, len(load.counts), periods_a_step)
    peak = np.maximum.reduceat(load.counts, starts)
    inside = ((max(first, log.first_ms), min(end, log.last_ms)) for first, end in log.gaps)
    gaps = tuple((first, end) for first, end in inside if first < end)
    return RateSeries(load.first_ms + starts * PERIOD_MS, periods_a_step * PERIOD_MS, peak, gaps)


def _by_hour_and_day(log: AlarmLog) -> tuple[Ints, Ints]:
    wall_ms = log.clock.wall_ms(log.activations.time_ms)
    first, last = log.clock.wall_ms(np.array([log.first_ms, log.last_ms])) // DAY_MS
    days = np.arange(first, last + 1) if last - first < _MOST_DAYS else np.unique(wall_ms // DAY_MS)
    day = np.searchsorted(days, wall_ms // DAY_MS).clip(max=len(days) - 1)
    cell = wall_ms % DAY_MS // HOUR_MS * len(days) + day
    return days, np.bincount(cell, minlength=24 * len(days)).reshape(24, len(days))


def _standing(log: AlarmLog, criteria: Criteria) -> list[Standing]:
    if not log.has_returns:
        return []

    def at_end(runs: Occurrences) -> np.ndarray:
        return np.asarray(runs.end_ms + ~runs.returned > log.last_ms)

    stale = stale_occurrences(log, criteria)
    runs = Occurrences.join(
        [stale[~at_end(stale)], *(p[at_end(p)] for p in (log.carried_over, log.occurrences))]
    )
    stood_s = (np.minimum(runs.end_ms, log.last_ms) - runs.start_ms) / 1000
    stands = at_end(runs)
    return [
        Standing(
            log.alarms[runs.alarm[i]], int(runs.start_ms[i]), float(stood_s[i]), bool(stands[i])
        )
        for i in np.argsort(-stood_s, kind="stable")
    ]


def _ack_times(log: AlarmLog) -> list[AckTimes]:
    runs = log.occurrences
    levels = np.array([level_number(a.level) for a in log.alarms])[runs.alarm]
    groups = {"all": runs} | {
        log.level_names[LEVELS[rank]].lower(): runs[levels == rank] for rank in (2, 1, 0)
    }
    rows = []
    for priority, group in groups.items():
        done = group[group.ack_ms != NO_TIME]
        if len(done):
            median_s, slow_s = np.quantile(done.ack_ms - done.start_ms, [0.5, 0.9]) / 1000
            rows.append(AckTimes(priority, len(group), len(done), float(median_s), float(slow_s)))
    return rows


def _areas(log: AlarmLog, criteria: Criteria) -> list[AreaLoad]:
    if len(log.areas) > _MOST_AREAS:
        return []
    rows = []
    for area in log.areas:
        part = log.in_area(area)
        if count := len(part.activations):
            load = measure_load(part, criteria)
            rows.append(AreaLoad(area, count, average_rate(part), load.share(load.in_flood)))
    return sorted(rows, key=lambda row: -row.activations)
