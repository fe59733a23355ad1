"""The weekly or monthly KPI report."""

from collections.abc import Sequence

from analytics.alarms.periodic import Measured, PeriodicKpis
from analytics.wording import percent
from reports.content import Subject
from reports.document import Document
from reports.kpi_blocks import verdict_of
from reports.periodic_chart import trend_chart
from reports.periodic_tables import BRIEF_HEADER, area_name, brief_cells, days_of, starts_on
from reports.sections import Block, Caution, Chart, Entry, Figures, Quiet, Section, Table

_MOST_AREAS_IN_FULL = 20
_MOST_PERIODS_OF_AN_AREA = 13
_LOAD = ("average_rate", "peak_rate", "time_in_flood")
_NUISANCE = ("top_ten_share", "chattering_alarms", "stale_alarms")
_MARK = Quiet("✗ marks a figure that misses its target.")


def periodic_document(subject: Subject, study: PeriodicKpis) -> Document:
    latest = study.periods[study.latest].label
    sections = [
        Section("Summary", _summary(study)),
        Section(f"Trends by {study.every}", _trends(study)),
        Section(f"The most frequent alarms in {latest}", _most_frequent(study)),
    ]
    if study.areas:
        sections += [
            Section(f"Areas in {latest}", _areas(study)),
            Section("Trends by area", _area_trends(study)),
        ]
    return Document.closed(subject, [*sections, Section("Method", _method(study))])


def _summary(study: PeriodicKpis) -> list[Block]:
    period, now = study.periods[study.latest], study.whole[study.latest]
    shown = range(max(study.latest - 1, 0), study.latest + 1)
    figures = [
        (period.name, f"from {starts_on(study, period)}, {days_of(period)} days of data"),
        (f"{now.activations:,}", "activations"),
        (now.kpis["average_rate"].text, "in 10 minutes on average"),
        (now.kpis["time_in_flood"].text, "of the time in flood"),
    ]
    rows = [
        (
            kpi.name,
            Quiet(kpi.target),
            *(study.whole[place].kpis[key].text for place in shown),
            verdict_of(kpi),
        )
        for key, kpi in now.kpis.items()
    ]
    header = ("KPI", "Target", *(study.periods[place].label for place in shown), "Verdict")
    table = Table(header, rows, range(2, 2 + len(shown)))
    return [Figures(figures), study.summary, table, *map(Quiet, study.notes)]


def _by_period(study: PeriodicKpis, series: Sequence[Measured], most: int) -> Table:
    rows = [
        (period.label, starts_on(study, period), days_of(period), *brief_cells(measured))
        for period, measured in zip(study.periods, series, strict=True)
    ]
    header = (study.every.title(), "From", "Days of data", *BRIEF_HEADER)
    return Table(header, rows[-most:], range(2, len(header)))


def _trends(study: PeriodicKpis) -> list[Block]:
    chart = trend_chart(study, study.whole, _LOAD + _NUISANCE)
    table = _by_period(study, study.whole, len(study.periods))
    return [Chart(chart, f"Six KPIs by {study.every}, with their targets"), table, _MARK]


def _most_frequent(study: PeriodicKpis) -> list[Block]:
    total = study.whole[study.latest].activations
    if not total:
        return ["No alarm came."]
    rows = [
        (
            one.alarm.name,
            one.alarm.description,
            one.alarm.area,
            f"{one.activations:,}",
            percent(one.activations / total),
            "" if one.earlier is None else f"{one.earlier:,}",
        )
        for one in study.most_frequent
    ]
    earlier = f"In {study.periods[study.latest - 1].label_in_sentence}"
    header = ("Alarm", "Description", "Area", "Activations", "Share", earlier)
    return [Table(header, rows, (3, 4, 5)).without_empty_columns()]


def _areas(study: PeriodicKpis) -> list[Block]:
    rows = [(area_name(area), *brief_cells(one)) for area, one in study.latest_by_area]
    return [Table(("Area", *BRIEF_HEADER), rows, range(1, 1 + len(BRIEF_HEADER))), _MARK]


def _area_trends(study: PeriodicKpis) -> list[Block]:
    blocks: list[Block] = []
    if len(study.areas) > _MOST_AREAS_IN_FULL:
        count = f"These are the busiest {_MOST_AREAS_IN_FULL} of {len(study.areas):,} areas."
        blocks.append(Caution(f"{count} The XLSX and CSV files have the others too."))
    if len(study.periods) > _MOST_PERIODS_OF_AN_AREA:
        blocks.append(f"Each table has the last {_MOST_PERIODS_OF_AN_AREA} {study.every}s.")
    for area, series in list(study.areas.items())[:_MOST_AREAS_IN_FULL]:
        about = f"The load of {area_name(area)} by {study.every}"
        chart = Chart(trend_chart(study, series, _LOAD), about)
        table = _by_period(study, series, _MOST_PERIODS_OF_AN_AREA)
        blocks.append(Entry(area_name(area), "", [chart, table]))
    return blocks


def _method(study: PeriodicKpis) -> list[Block]:
    calendar = {
        "week": "Weeks run from Monday 00:00 on the log's own clock, numbered as in ISO 8601.",
        "month": "Months run from the first at 00:00 on the log's own clock.",
    }[study.every]
    if not study.clock.has_dates:
        calendar = f"The log has no dates, so its {study.every}s count from day one."
    return [
        f"{calendar} An activation counts in the {study.every} in which it came. Stretches with no"
        " data are left out of every rate. All figures are as logged, with no change replayed.",
        "The targets hold for one operator position over at least 30 days. Where areas have"
        " operators of their own, judge each area alone. Targets follow ISA-18.2 and EEMUA 191"
        " unless the site's policy says otherwise.",
    ]
