"""The parts of a chart of signals over time."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.density import visible_spans
from analytics.arrays import Floats, Ints
from analytics.clock import Clock
from analytics.decimation import ViewMs, outline
from components.figures import Figure, Trace, axis, dates, figure, plain, time_axis
from reports.palette import QUIET

_MOST_ALARM_ROWS, _ROW_SHARE = 6, 0.065


def line(
    clock: Clock,
    time_ms: Ints,
    values: Floats,
    view_ms: ViewMs,
    name: str,
    colour: str = QUIET,
    gap_ms: float = np.inf,
    **more: Any,
) -> Trace:
    """At most a few thousand points of the view, peaks kept and gaps open."""
    times, shown = outline(time_ms, values, view_ms, gap_ms)
    return {
        "type": "scatter",
        "mode": "lines" if len(shown) > 150 else "lines+markers",
        "name": plain(name),
        "x": dates(clock, times),
        "y": [None if np.isnan(value) else float(f"{value:.7g}") for value in shown],
        "line": {"color": colour, "width": 1},
        "marker": {"size": 4},
        "hovertemplate": f"{plain(name)}: %{{y}} at %{{x}}<extra></extra>",
        **more,
    }


def bars(
    clock: Clock, starts_ms: Ints, ends_ms: Ints, place: float, colour: str, **more: Any
) -> Trace:
    """Spans of time as a row of bars around `place` on the y axis."""
    spans = zip(dates(clock, starts_ms), dates(clock, ends_ms), strict=True)
    low, high = place - 0.3, place + 0.3
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [x for start, end in spans for x in (start, start, end, end, None)],
        "y": [low, high, high, low, None] * len(starts_ms),
        "fill": "toself",
        "fillcolor": colour,
        "line": {"color": colour, "width": 1},
        "hoverinfo": "skip",
        "showlegend": False,
        **more,
    }


def row_axis(labels: list[str], **more: Any) -> dict[str, Any]:
    """For rows of bars, the first on top."""
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": [plain(label, 24) for label in labels],
        "range": [len(labels) - 0.5, -0.5],
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
        "automargin": True,
        "ticklabelstandoff": 4,
        **more,
    }


def alarm_rows(
    log: AlarmLog, names: Iterable[str], view_ms: ViewMs, y: str
) -> tuple[list[Trace], list[str]]:
    """When each of the busiest of these alarms stood, on the y axis named, and their labels."""
    busiest = sorted(names, key=lambda name: -log.counts[log.numbers[name]])[:_MOST_ALARM_ROWS]
    spans = (visible_spans(log.occurrences.of(log.numbers[name]), *view_ms) for name in busiest)
    return [bars(log.clock, *own, row, QUIET, yaxis=y) for row, own in enumerate(spans)], busiest


def above_rows(
    clock: Clock, view_ms: ViewMs, traces: list[Trace], title: str, rows: list[str], **layout: Any
) -> Figure:
    """One signal, with labelled rows of bars below it, which are on the axis `y2`."""
    below = _ROW_SHARE * len(rows)
    return figure(
        traces,
        time_axis(range=dates(clock, np.array(view_ms)), anchor="y2" if rows else "y"),
        axis(plain(title, 40), domain=[below and below + 0.03, 1], fixedrange=True),
        yaxis2=row_axis(rows, domain=[0, below or 0.01], visible=bool(rows)),
        **layout,
    )
