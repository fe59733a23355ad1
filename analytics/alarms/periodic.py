"""The KPIs of each week or month, for the whole log and for each area."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, ByAlarm
from analytics.alarms.criteria import Criteria
from analytics.alarms.kpis import Kpi, measure_kpis
from analytics.alarms.periods import Every, Period, choose_periods
from analytics.arrays import Bools
from analytics.clock import Clock
from analytics.progress import Progress, silent
from analytics.wording import percent

MOST_AREAS = 100
_Rows = TypeVar("_Rows", bound=ByAlarm)


@dataclass(frozen=True)
class Measured:
    """One area in one period."""

    activations: int
    kpis: dict[str, Kpi]


@dataclass(frozen=True)
class Frequent:
    alarm: Alarm
    activations: int
    earlier: int | None
    """In the period before, where the report has one."""


@dataclass(frozen=True)
class PeriodicKpis:
    every: Every
    clock: Clock
    criteria: Criteria
    periods: list[Period]
    """Oldest first. Each list of `Measured` runs alongside."""
    whole: list[Measured]
    areas: dict[str, list[Measured]]
    """Busiest first, with "" for alarms that have no area. Empty unless there are several."""
    latest: int
    """The period that the report is about: the last that the log spans, or else the longest."""
    most_frequent: list[Frequent]
    """In that period."""
    notes: list[str]

    @property
    def latest_by_area(self) -> list[tuple[str, Measured]]:
        """Busiest first."""
        pairs = [(area, series[self.latest]) for area, series in self.areas.items()]
        return sorted(pairs, key=lambda pair: -pair[1].activations)

    @property
    def summary(self) -> str:
        period, kpis = self.periods[self.latest], self.whole[self.latest].kpis
        rate = kpis["average_rate"]
        judged = [kpi for kpi in kpis.values() if kpi.verdict != "unknown"]
        met = sum(kpi.verdict == "meets" for kpi in judged)
        return (
            f"In {period.label_in_sentence}, operators got {rate.text} alarms in 10 minutes on"
            f" average{self._against_earlier(rate.value or 0)}. The system met {met} of"
            f" {len(judged)} targets."
        )

    def _against_earlier(self, rate: float) -> str:
        if not self.latest:
            return ""
        earlier = self.whole[self.latest - 1].kpis["average_rate"]
        when = f"{earlier.text} in {self.periods[self.latest - 1].label_in_sentence}"
        if not earlier.value or rate == earlier.value:
            return f", after {when}"
        way = "more" if rate > earlier.value else "fewer"
        return f", {percent(abs(rate / earlier.value - 1))} {way} than the {when}"


def periodic_kpis(
    log: AlarmLog,
    every: Every,
    criteria: Criteria,
    last: int | None = None,
    progress: Progress = silent,
) -> PeriodicKpis:
    """With `last`, only so many of the latest periods that the log spans from start to end."""
    periods, notes = choose_periods(log, every, last)
    log = log.during(periods[0].first_ms, periods[-1].before_ms - 1)
    area_of = np.array([alarm.area for alarm in log.alarms], dtype=object)
    areas = _areas_by_load(log)
    if len(areas) > MOST_AREAS:
        notes.append(f"Only the busiest {MOST_AREAS} of {len(areas):,} areas are measured alone.")
    areas = areas[:MOST_AREAS] if len(areas) > 1 else []

    def measured(part: AlarmLog, start: float, share: float) -> list[Measured]:
        found = []
        for done, period in enumerate(periods):
            progress(start + share * done / len(periods), "Measuring the KPIs")
            own = _during(part, period)
            kpis = {kpi.key: kpi for kpi in measure_kpis(own, criteria)}
            found.append(Measured(len(own.activations), kpis))
        return found

    whole = measured(log, 0, 0.5)
    by_area = {
        area: measured(_only(log, area_of == area), 0.5 + 0.5 * n / len(areas), 0.5 / len(areas))
        for n, area in enumerate(areas)
    }
    latest = max(
        range(len(periods)),
        key=lambda n: (True, n) if periods[n].spanned else (False, periods[n].covered_ms),
    )
    frequent = _most_frequent(log, periods[latest], periods[latest - 1] if latest else None)
    return PeriodicKpis(
        every, log.clock, criteria, periods, whole, by_area, latest, frequent, notes
    )


def _during(log: AlarmLog, period: Period) -> AlarmLog:
    return log.during(period.first_ms, period.before_ms - 1)


def _areas_by_load(log: AlarmLog) -> list[str]:
    """Those with an activation or a standing alarm."""
    load = {log.alarms[number].area: 0 for number in log.carried_over.alarm.tolist()}
    for number in np.flatnonzero(log.counts).tolist():
        area = log.alarms[number].area
        load[area] = load.get(area, 0) + int(log.counts[number])
    return sorted(load, key=lambda area: (-load[area], area))


def _only(log: AlarmLog, inside: Bools) -> AlarmLog:
    """With a table of these alarms alone, so that many areas cost no more than one."""
    part, numbers = log.of_alarms(inside), np.cumsum(inside) - 1

    def renumbered(rows: _Rows) -> _Rows:
        return replace(rows, alarm=numbers[rows.alarm])

    return replace(
        part,
        alarms=tuple(log.alarms[number] for number in np.flatnonzero(inside)),
        occurrences=renumbered(part.occurrences),
        repeats=renumbered(part.repeats),
        carried_over=renumbered(part.carried_over),
    )


def _most_frequent(log: AlarmLog, period: Period, earlier: Period | None) -> list[Frequent]:
    counts = _during(log, period).counts
    before = _during(log, earlier).counts if earlier else None
    return [
        Frequent(log.alarms[n], int(counts[n]), None if before is None else int(before[n]))
        for n in np.argsort(-counts, kind="stable")[:10]
        if counts[n]
    ]
