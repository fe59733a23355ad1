"""The card with the alarm over time, its zoom, and what can be done with a range of it."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props

from analytics.decimation import ViewMs
from analytics.errors import InputError
from analytics.faults.study import FaultStudy
from analytics.faults.views import view_around
from analytics.filters.timeline import whole_view_ms
from components import figures, widgets
from components.faults import state
from components.faults.charts import alarm_chart
from components.faults.controls import learn_from
from components.faults.library import name_field, save_range
from components.faults.state import KEY, ON_SELECTED, SEARCH
from components.trends.controls import drag_switch
from components.view import View
from usecases import signals as trend_data

_DRAWN_AT_FIRST, _MOST_DRAWN = 2, 8


def trends_card(study: FaultStudy) -> Any:
    drawn = dmc.MultiSelect(
        id="fault-drawn",
        label="Signals to draw",
        data=list(study.found.names),
        value=[],
        placeholder="Those most to blame",
        maxValues=_MOST_DRAWN,
        searchable=True,
        size="xs",
        miw=260,
    )
    ranges = [
        widgets.time_field("fault-from", "Range from"),
        widgets.time_field("fault-to", "Range to"),
        widgets.button("Zoom to it", "fault-range-zoom"),
        widgets.button("Use as the normal period", "fault-range-learn"),
        name_field("fault-range-name", "Name of the range"),
        widgets.button(
            "Save the range", "fault-range-save", spoken="Save the range to the library"
        ),
    ]
    return widgets.card(
        "The alarm over time",
        figures.graph("fault-chart", None, 600),
        html.Div(ranges, className="row bottom"),
        html.Div(id="fault-range-message"),
        widgets.row(drawn),
        dcc.Store("fault-zoom"),
        dcc.Store("fault-view"),
        about="It stands while the distance from normal is past the limit. Reconstructed is what"
        " a signal should have read, given the others. Click to select a period; drag to zoom.",
        actions=widgets.row(
            drag_switch("fault-drag"),
            widgets.button("Zoom to the period", "fault-zoom-in", disabled=not study.found.periods),
            widgets.button("Show all", "fault-zoom-out"),
        ),
    )


@callback(
    Output("fault-chart", "figure"),
    Output("fault-chart", "style"),
    Output("fault-view", "data"),
    ON_SELECTED,
    Input("fault-drawn", "value"),
    Input("fault-zoom", "data"),
    Input("fault-zoom-in", "n_clicks"),
    Input("fault-zoom-out", "n_clicks"),
    State("fault-view", "data"),
    State("fault-drag", "value"),
    KEY,
    State("page-search", "data"),
)
def draw(at: Any, drawn: list[str], zoom: Any, *rest: Any) -> Any:
    before, dragging, key, search = rest[2:]
    try:
        study = state.study_of(key)
    except InputError as error:
        set_props("fault-range-message", {"children": widgets.problem(str(error))})
        return no_update
    place, found = state.selected_place(study, at), study.found
    view_ms = _next_view(study, place, set(ctx.triggered_prop_ids.values()), zoom, before)
    names = [n for n in drawn if n in found.names] or study.most_blamed(_DRAWN_AT_FIRST, place)
    view = View.of(search)
    log, alarms = trend_data.linked_alarms(view.plant, view.dataset, *found.names)
    alarms = alarms or ([alarm.name for alarm in log.alarms] if log else [])
    logged = log if study.comparison else None, alarms
    chart, height = alarm_chart(study, names, view_ms, place, logged, dragging)
    return chart, {"height": height}, view_ms


def _next_view(
    study: FaultStudy, place: int | None, causes: set[Any], zoom: Any, before: list[int] | None
) -> ViewMs:
    if not before or "fault-zoom-out" in causes:
        return whole_view_ms(study.samples)
    if "fault-zoom" in causes:
        zoomed = figures.zoomed_to(zoom, study.found.clock)
        return zoomed if zoomed and zoomed[0] < zoomed[1] else whole_view_ms(study.samples)
    if place is not None:
        start, end = study.spans_ms[place]
        if "fault-zoom-in" in causes:
            return view_around(study, place)
        if "fault-at" in causes and (end < before[0] or start > before[1]):
            return view_around(study, place)
    return before[0], before[1]


@callback(
    Output("fault-range-message", "children"),
    Input("fault-range-zoom", "n_clicks"),
    Input("fault-range-learn", "n_clicks"),
    Input("fault-range-save", "n_clicks"),
    State("fault-from", "value"),
    State("fault-to", "value"),
    State("fault-range-name", "value"),
    KEY,
    SEARCH,
    prevent_initial_call=True,
)
def use_range(*given: Any) -> Any:
    *clicks, first, last, name, key, search = given
    if not any(clicks):
        return no_update
    view = View.of(search)
    try:
        span_ms = state.typed_range(view.dataset, first, last)
        if ctx.triggered_id == "fault-range-save":
            return save_range(view, state.study_of(key), name, span_ms)
        if ctx.triggered_id == "fault-range-learn":
            learn_from(search, first, last)
        else:
            set_props("fault-zoom", {"data": {"xaxis.range": [first.strip(), last.strip()]}})
    except InputError as error:
        return widgets.problem(str(error))
    return None
