"""Charts of one alarm."""

import numpy as np

from analytics.alarm_log import Occurrences
from analytics.alarms.density import visible_spans
from analytics.clock import Clock
from analytics.plan.timer_study import Curve, TimerMap
from components.figures import BLUES, Figure, Trace, axis, dates, figure, rule, time_axis
from components.trends.charts import bars, row_axis
from reports.palette import ACCENT, ATTENTION, QUIET


def histogram_chart(bins: dict[str, int], title: str) -> Figure:
    trace = {
        "type": "bar",
        "x": [label.replace("<", "&lt;") for label in bins],
        "y": list(bins.values()),
        "marker": {"color": QUIET},
        "hovertemplate": "%{x}: %{y:,}<extra></extra>",
    }
    x = axis(title, type="category", fixedrange=True, tickangle=-45)
    return figure([trace], x, axis("Occurrences", fixedrange=True, rangemode="tozero"))


def curve_chart(curve: Curve, title: str, chosen_s: float) -> Figure:
    trace = {
        "type": "scatter",
        "mode": "lines",
        "x": curve.delays_s,
        "y": curve.left,
        "line": {"color": QUIET, "width": 2, "shape": "hv"},
        "hovertemplate": "%{x} s leaves %{y:,}<extra></extra>",
    }
    y = axis("Occurrences left", range=[0, 1.05 * max(1, int(curve.left[0]))], fixedrange=True)
    shapes = [rule("x", chosen_s, colour=ACCENT)]
    return figure([trace], axis(title, fixedrange=True), y, shapes=shapes, hovermode="x")


def map_chart(both: TimerMap, on_delay_s: float, off_delay_s: float) -> Figure:
    on_places, off_places = np.arange(len(both.on_delays_s)), np.arange(len(both.off_delays_s))
    removed = {
        "type": "heatmap",
        "z": (100 - 100 * both.left / max(1, int(both.left[0, 0]))).tolist(),
        "customdata": [[[on, off] for off in both.off_delays_s] for on in both.on_delays_s],
        "zmin": 0,
        "zmax": 100,
        "colorscale": BLUES,
        "xgap": 1,
        "ygap": 1,
        "colorbar": {"thickness": 8, "outlinewidth": 0, "ticksuffix": " %", "xpad": 2},
        "hovertemplate": "On-delay %{customdata[0]} s, off-delay %{customdata[1]} s:"
        " %{z:.1f} % removed<extra></extra>",
    }
    rows, columns = np.nonzero(both.needs_review)
    review = _marks("Needs review", columns, rows, {"symbol": "x-thin", "size": 6}, "#1f262d")
    chosen = _marks(
        "Chosen",
        np.interp([off_delay_s], both.off_delays_s, off_places),
        np.interp([on_delay_s], both.on_delays_s, on_places),
        {"symbol": "circle-open", "size": 13, "color": ATTENTION},
        ATTENTION,
    )
    x, y = (
        axis(
            title,
            tickvals=places,
            ticktext=[f"{delay:g}" for delay in delays],
            tickfont={"size": 10},
            tickangle=0,
            range=[-0.5, len(places) - 0.5],
            fixedrange=True,
            showgrid=False,
        )
        for title, places, delays in (
            ("Off-delay (s)", off_places, both.off_delays_s),
            ("On-delay (s)", on_places, both.on_delays_s),
        )
    )
    return figure([removed, review, chosen], x, y, showlegend=True)


def _marks(name: str, x: np.ndarray, y: np.ndarray, marker: Trace, colour: str) -> Trace:
    width = 2.5 if "color" in marker else 1
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": x.tolist(),
        "y": y.tolist(),
        "marker": marker | {"line": {"color": colour, "width": width}},
        "hoverinfo": "skip",
    }


def timeline_chart(
    clock: Clock, view_ms: tuple[int, int], logged: Occurrences, shown: Occurrences
) -> Figure:
    rows = enumerate(((logged, QUIET), (shown, ACCENT)))
    traces = [
        bars(clock, *visible_spans(runs, *view_ms), row, colour) for row, (runs, colour) in rows
    ]
    y = row_axis(["As logged", "Replayed"])
    return figure(traces, time_axis(range=dates(clock, np.array(view_ms))), y)
