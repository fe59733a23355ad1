"""The periodic KPIs on a page."""

from typing import Any

from dash import html

from analytics.alarms.periodic import Measured, PeriodicKpis
from components import figures, widgets
from reports.palette import QUIET
from reports.periodic_tables import BRIEF_HEADER, area_name, brief_cells, days_of
from reports.sections import Caution


def kpi_trend(study: PeriodicKpis) -> Any:
    latest = study.periods[study.latest]
    if study.areas:
        title, header = f"Areas in {latest.label}", ["Area"]
        rows = [(area_name(area), *_cells(one)) for area, one in study.latest_by_area]
    else:
        title, header = f"By {study.every}, newest first", [study.every.title(), "Days of data"]
        pairs = zip(study.periods[::-1], study.whole[::-1], strict=True)
        rows = [(period.label, days_of(period), *_cells(one)) for period, one in pairs]
    header += BRIEF_HEADER
    return html.Div(
        [
            widgets.lead(study.summary),
            figures.graph("kpi-trend", _rate_chart(study), 210),
            widgets.hint(f"{title}. ✗ marks a figure that misses its target."),
            widgets.table(header, rows, range(1, len(header))),
            *map(widgets.hint, study.notes),
        ],
        className="stack kpi-trend",
    )


def _cells(measured: Measured) -> list[Any]:
    return [
        html.Span(cell, className="missed") if isinstance(cell, Caution) else cell
        for cell in brief_cells(measured)
    ]


def _rate_chart(study: PeriodicKpis) -> figures.Figure:
    names, traces = [period.name for period in study.periods], []
    for partial, name, marker in (
        (False, f"Full {study.every}", {"color": QUIET}),
        (True, f"Partial {study.every}", {"color": QUIET, "pattern": {"shape": "/"}}),
    ):
        places = [n for n, period in enumerate(study.periods) if period.partial == partial]
        bars = {
            "type": "bar",
            "name": name,
            "x": [names[n] for n in places],
            "y": [study.whole[n].kpis["average_rate"].value for n in places],
            "width": min(0.7, 0.1 * len(names)),
            "marker": marker,
            "hovertemplate": "%{x}: %{y:.2f}<extra></extra>",
        }
        traces += [bars] if places else []
    target = study.criteria.target_rate
    return figures.figure(
        traces,
        figures.axis(type="category", categoryarray=names, nticks=10, fixedrange=True),
        figures.axis("Average in 10 minutes", rangemode="tozero", fixedrange=True),
        shapes=[figures.rule("y", target, f"Target ({target:g})")],
        showlegend=True,
        barmode="overlay",
    )
