"""The card with the trends, and its zoom."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, html, no_update

from analytics.decimation import ViewMs
from analytics.segments.spans import in_view, opening_view, view_around, whole_view
from analytics.segments.study import SegmentStudy
from analytics.wording import duration
from components import figures, widgets
from components.job_view import Request
from components.segments import state
from components.segments.charts import trends_chart
from usecases.signals import linked_alarms

_MOST_DRAWN = 8


def trends_card(study: SegmentStudy) -> Any:
    names = study.samples.names
    at_first = study.telling_signals(2 if study.choices.method == "slopes" else 4)
    drawn = dmc.MultiSelect(
        id="segment-drawn",
        label=f"Drawn, of the {len(names)} signals used",
        data=list(names),
        value=at_first,
        maxValues=_MOST_DRAWN,
        searchable=True,
        size="xs",
    )
    return widgets.card(
        "Trends",
        html.Div(drawn, hidden=len(at_first) == len(names)),
        figures.graph("segment-trends", None, 400),
        html.Div(id="segment-notes"),
        about="Click a segment to see why. Drag across to zoom in.",
        actions=widgets.row(
            html.Span(id="segment-in-view", className="hint"),
            widgets.button("Zoom to the segment", "segment-zoom-in"),
            widgets.button("Show all", "segment-zoom-out"),
        ),
    )


@callback(
    Output("segment-trends", "figure"),
    Output("segment-trends", "style"),
    Output("segment-view", "data"),
    Output("segment-in-view", "children"),
    state.ON_SHOWN,
    state.ON_SELECTED,
    Input("segment-drawn", "value"),
    Input("segment-zoom", "data"),
    Input("segment-zoom-in", "n_clicks"),
    Input("segment-zoom-out", "n_clicks"),
    State("segment-view", "data"),
)
def draw(shown: Request | None, at: Any, drawn: list[str], zoom: Any, *rest: Any) -> Any:
    causes = set(ctx.triggered_prop_ids.values())
    if not shown:
        return no_update
    view, study = state.shown_study(shown)
    place = state.selected_place(study, at)
    view_ms = _next_view(study, place, causes, zoom, rest[-1])
    names = [name for name in study.samples.names if name in drawn] or study.telling_signals(1)
    log, alarms = linked_alarms(view.plant, view.dataset, *study.samples.names)
    alarms = alarms or ([alarm.name for alarm in log.alarms] if log else [])
    chart, height = trends_chart(study, names, view_ms, place, log, alarms)
    part, whole = (duration((end - start) / 1000) for start, end in (view_ms, whole_view(study)))
    return chart, {"height": height}, view_ms, f"Showing {part} of {whole}" * (part != whole)


def _next_view(
    study: SegmentStudy, place: int, causes: set[Any], zoom: Any, before: list[int] | None
) -> ViewMs:
    if "segment-zoom-in" in causes:
        return view_around(study, place)
    if "segment-zoom-out" in causes:
        return whole_view(study)
    if not before:
        return opening_view(study, place)
    if "segment-zoom" in causes:
        return figures.zoomed_to(zoom, study.samples.clock) or whole_view(study)
    view_ms = before[0], before[1]
    if "segment-at" in causes and place not in in_view(study.spans_ms, view_ms):
        return view_around(study, place, view_ms[1] - view_ms[0])
    return view_ms
