"""The raw and the filtered trend, with the labels and the alarms that each would raise."""

from typing import Any

from dash import Input, Output, State, callback, clientside_callback, dcc, no_update

from analytics.decimation import ViewMs
from analytics.errors import InputError
from analytics.filters import Design
from analytics.filters.bench import Bench
from analytics.filters.comparator import AlarmRows
from analytics.filters.timeline import rows_where, spans_ms, whole_view_ms
from analytics.samples import ABNORMAL, NORMAL, Samples
from components import figures, widgets
from components.filters.ranges import ZOOM, range_tools
from components.filters.request import TRIED, Tried, question_of, signal_of, tried_design
from components.job_view import Request
from components.services import own_context
from components.trends import charts as trend_charts
from components.trends.controls import drag_switch, follow_dragging
from components.view import View
from reports.palette import ACCENT, ATTENTION, QUIET, faint
from usecases import filters as tasks

_Rows = dict[str, tuple[AlarmRows, str]]
"""Rows of bars by their label, each with its colour."""


def trend_card(view: View, signal: str) -> Any:
    return widgets.card(
        "Trend and labels",
        figures.graph("filter-trend", None, 370),
        range_tools(view, signal),
        dcc.Store(ZOOM),
        about="Drag across to zoom in, or to select a range and mark it. Peaks always show.",
        actions=widgets.row(
            drag_switch("filter-drag"), widgets.button("Show all", "filter-show-all")
        ),
    )


@callback(
    Output("filter-trend", "figure"),
    Input(TRIED, "data"),
    Input(ZOOM, "data"),
    State("filter-drag", "value"),
)
def draw(tried: Tried | None, zoom: dict[str, Any] | None, dragging: str) -> Any:
    if tried is None:
        return no_update
    try:
        samples, rows = _labelled(tried["request"])
    except InputError:
        return figures.BLANK  # the search has failed for the same reason, and says so
    clock, name = samples.clock, samples.names[0]
    view_ms = figures.zoomed_to(zoom, clock) or whole_view_ms(samples)
    traces = [trend_charts.line(clock, samples.time_ms, samples.values[:, 0], view_ms, "Raw")]
    layout: dict[str, Any] = {"dragmode": dragging, "selectdirection": "h", "showlegend": True}
    if "design" in tried:
        bench, judged = tried_design(tried)
        design = judged.design
        rows["Raw alarms"] = bench.alarms(bench.search.raw.design), QUIET
        rows["Design's alarms"] = bench.alarms(design), ACCENT
        traces += _output(samples, bench, design, view_ms)
        layout["shapes"] = _limits(bench, design)
        if design.filter.gives_score:
            layout["yaxis3"] = figures.axis(
                "Score",
                overlaying="y",
                side="right",
                showgrid=False,
                fixedrange=True,
                tickmode="auto",
            )
    for place, (own, colour) in enumerate(rows.values()):
        spans = spans_ms(samples, own, view_ms)
        traces.append(trend_charts.bars(clock, *spans, place, colour, yaxis="y2"))
    title = samples.units[0] or name
    return trend_charts.above_rows(clock, view_ms, traces, title, list(rows), **layout)


def _labelled(request: Request) -> tuple[Samples, _Rows]:
    """The trend shows even where the labels fail, since it is here that they are mended."""
    try:
        question = question_of(request)
        samples, labels = tasks.labelled_samples(own_context(), question)
    except InputError:
        return signal_of(request).samples(own_context()), {}
    guessed = " (guess)" if question.labelling.source == "guess" else ""
    return samples, {
        f"Normal{guessed}": (rows_where(labels == NORMAL), faint(QUIET, 0.4)),
        f"Abnormal{guessed}": (rows_where(labels == ABNORMAL), ATTENTION),
    }


def _output(samples: Samples, bench: Bench, design: Design, view_ms: ViewMs) -> list[figures.Trace]:
    if design.filter.kind == "none":
        return []
    name, axis = ("Score", "y3") if design.filter.gives_score else ("Filtered", "y")
    output = bench.output(design)
    return [
        trend_charts.line(samples.clock, samples.time_ms, output, view_ms, name, ACCENT, yaxis=axis)
    ]


def _limits(bench: Bench, design: Design) -> list[figures.Trace]:
    limit = bench.search.raw.design.threshold
    whose = "Suggested" if bench.search.limit_suggested else "Present"
    rules = [figures.rule("y", limit, f"{whose} limit {limit:.12g}")]
    word, axis = ("threshold", "y3") if design.filter.gives_score else ("limit", "y")
    if design.moves(limit):
        line = {"color": ACCENT, "width": 1.5, "dash": "dashdot"}
        label = f"Design's {word} {design.threshold:.12g}"
        rules.append(figures.rule("y", design.threshold, label, yref=axis, line=line))
    if design.deadband:
        line = {"color": ACCENT, "width": 1.5, "dash": "dot"}
        label = f"Returns at {design.clearing_level:.12g}"
        rules.append(figures.rule("y", design.clearing_level, label, yref=axis, line=line))
    return rules


follow_dragging("filter", "filter-trend", ZOOM)
clientside_callback(
    "() => null",
    Output(ZOOM, "data", allow_duplicate=True),
    Input("filter-show-all", "n_clicks"),
    prevent_initial_call=True,
)
