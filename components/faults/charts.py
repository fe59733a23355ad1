"""The alarm over time: its statistic, each signal's blame, and measured against reconstructed."""

import math
from typing import Any

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Bools, Floats
from analytics.decimation import ViewMs, thinned
from analytics.faults.study import FaultStudy
from analytics.faults.views import BLAME_TICKS, activations_in_view, pooled_blame
from analytics.filters.timeline import rows_where, spans_ms
from analytics.samples import Samples
from analytics.wording import with_unit
from components import figures
from components.figures import Figure, Trace, dates
from components.trends import charts as trend_charts
from components.trends.panels import Panel, outlines, stacked
from reports.palette import ACCENT, ATTENTION, QUIET, faint

_STATISTIC_PX, _TREND_PX, _ROW_PX = 120, 90, 17
_MOST_BLAME_ROWS, _MOST_MARKS = 24, 200
_SHADES = [[0, faint(QUIET, 0.1)], [0.25, faint(ATTENTION, 0.45)], [1, "rgb(217,95,13)"]]
_HOVER = "%{y:.4~g}<extra></extra>"


def alarm_chart(
    study: FaultStudy,
    names: list[str],
    view_ms: ViewMs,
    place: int | None,
    alarms: tuple[AlarmLog | None, list[str]],
    dragging: str,
) -> tuple[Figure, int]:
    clock = study.found.clock
    panels = [*_statistics(study, view_ms), _spans(study, view_ms, *alarms), _blame(study, view_ms)]
    panels += [_signal(study, name, view_ms) for name in names]
    shapes = []
    if place is not None:
        shapes = outlines(panels, dates(clock, study.spans_ms[place]), "Selected period")
    x = figures.time_axis(range=dates(clock, np.array(view_ms)))
    return stacked(panels, x, shapes=shapes, dragmode=dragging, selectdirection="h")


def _line(study: FaultStudy, values: Floats, view_ms: ViewMs, name: str, **more: Any) -> Trace:
    found = study.found
    more = {"gap_ms": 1500 * found.step_s, "hovertemplate": _HOVER, **more}
    return trend_charts.line(found.clock, found.time_ms, values, view_ms, name, **more)


def _statistics(study: FaultStudy, view_ms: ViewMs) -> list[Panel]:
    """The baselines show T² and SPE each, as their users know them."""
    found, panels = study.found, []
    series = [("Distance from normal (× limit)", found.statistic, 1.0)]
    if study.model.method in ("pca", "dpca"):
        series = [(trace.name, trace.values, trace.limit) for trace in found.traces]
    for title, values, limit in series:
        rule = {
            "type": "scatter",
            "mode": "lines",
            "name": "Limit",
            "legendgroup": "Limit",
            "x": dates(found.clock, np.array(view_ms)),
            "y": [limit, limit],
            "line": {"color": ATTENTION, "width": 1.5, "dash": "dash"},
            "hoverinfo": "skip",
        }
        line = _line(study, np.maximum(values, limit / 100), view_ms, title)
        axis = figures.axis(type="log", dtick=1, tickformat="~g")
        panels.append(Panel(title, _STATISTIC_PX - 30 * (len(series) > 1), axis, [line, rule]))
    return panels


def _spans(study: FaultStudy, view_ms: ViewMs, log: AlarmLog | None, alarms: list[str]) -> Panel:
    """Rows of bars, so that nothing rests on colour."""
    rows: dict[str, tuple[Samples, Bools, str]] = {}
    if learning := study.learning:
        label = "Assumed normal" if study.source == "assumed" else "Learned from"
        rows[label] = learning.normal, learning.rows, QUIET
        if learning.fit.set_aside.any():
            rows["Set aside"] = learning.normal, learning.fit.set_aside.sum(axis=1) > 0, QUIET
    rows["Abnormal"] = study.samples, study.found.abnormal, ATTENTION
    clock, labels, traces = study.found.clock, list(rows), []
    for place, (samples, flags, colour) in enumerate(rows.values()):
        spans = spans_ms(samples, rows_where(flags), view_ms)
        traces.append(trend_charts.bars(clock, *spans, place, colour))
    if log and alarms:
        came_ms = activations_in_view(log, alarms, view_ms)
        traces.append(trend_charts.bars(clock, came_ms, came_ms, len(labels), QUIET))
        labels.append("Logged alarms")
    return Panel("Periods", _ROW_PX * len(labels), trend_charts.row_axis(labels), traces)


def _blame(study: FaultStudy, view_ms: ViewMs) -> Panel:
    found, blamed = study.found, study.most_blamed(_MOST_BLAME_ROWS)
    names = [name for name in found.names if name in blamed]
    edges_ms, blame = pooled_blame(found, names, view_ms)
    shades = np.log1p(blame).round(2)
    heatmap = {
        "type": "heatmap",
        "x": dates(found.clock, edges_ms),
        "y": list(range(len(names))),
        "z": [[None if math.isnan(one) else one for one in row] for row in shades.tolist()],
        "customdata": np.nan_to_num(blame).round(1).tolist(),
        "zmin": 0,
        "zmax": np.log1p(BLAME_TICKS[-1]),
        "colorscale": _SHADES,
        "colorbar": {
            "tickvals": np.log1p(BLAME_TICKS).tolist(),
            "ticktext": [*map(str, BLAME_TICKS[:-1]), f"{BLAME_TICKS[-1]}+"],
            "thickness": 8,
            "outlinewidth": 0,
            "x": 1,
        },
        "ygap": 1,
        "hoverongaps": False,
        "hovertemplate": "%{y}: %{customdata} × limit<extra></extra>",
    }
    some = f", the {len(names)} most blamed of {len(found.names)}" * (len(names) < len(found.names))
    axis = trend_charts.row_axis(names, ticks="")
    return Panel(f"Blame (× limit){some}", max(_ROW_PX * len(names), 50), axis, [heatmap])


def _signal(study: FaultStudy, name: str, view_ms: ViewMs) -> Panel:
    found, at = study.found, study.found.names.index(name)
    traces = [
        _line(study, values[:, at], view_ms, label, mode="lines", line=look, legendgroup=label)
        for label, values, look in (
            ("Reconstructed", found.reconstructed, {"color": ACCENT, "width": 1.5, "dash": "dot"}),
            ("Measured", found.measured, {"color": QUIET, "width": 1.5}),
        )
    ]
    if learning := study.learning:
        rows = np.flatnonzero(learning.fit.set_aside[:, at])
        rows = rows[thinned(learning.normal.time_ms[rows], view_ms, _MOST_MARKS)]
        marks = {
            "type": "scatter",
            "mode": "markers",
            "name": "Set aside",
            "legendgroup": "Set aside",
            "x": dates(found.clock, learning.normal.time_ms[rows]),
            "y": learning.normal.values[rows, at].tolist(),
            "marker": {"symbol": "x-thin", "size": 6, "line": {"color": ATTENTION, "width": 1.2}},
            "hoverinfo": "skip",
        }
        traces.append(marks)
    return Panel(with_unit(name, found.units[at]), _TREND_PX, figures.axis(nticks=4), traces)
