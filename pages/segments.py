"""Segments: normal and abnormal operation, drawn on the trends, and why each is so."""

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, clientside_callback, html, remount

from analytics.errors import InputError
from analytics.progress import silent
from components import (
    segment_focus,  # noqa: F401 (registers its callbacks)
    segment_revising,  # noqa: F401 (registers its callbacks)
    segment_state,
    segment_tasks,
    widgets,
)
from components.job_view import JobView, Request
from components.page import Page
from components.report_download import report_button, report_progress
from components.segment_controls import controls
from components.segment_labels import labels_card
from components.segment_list import listing
from components.segment_tasks import Order
from components.segment_trends import trends_card
from components.services import workspace
from components.view import View
from workspace.jobs import Context, Job

_PLACE = State("segment-place", "data")


def layout(view: View) -> list[Any]:
    return [
        widgets.heading("Segments", report_button()),
        report_progress(),
        controls(view, segment_tasks.saved_choices(workspace(), view.scope)),
        searching.layout(view),
    ]


def _job(view: View, request: Request) -> Job:
    if request.get("no_signal"):
        raise InputError("Choose at least one signal above.")
    return Job(segment_tasks.prepare, (segment_state.saved_order(view).for_search(),))


def _render(view: View, _: Request, order: Order) -> Any:
    # From now on the dataset's report has this section.
    workspace().saved.change(segment_tasks.CHOICES, lambda data: data or {}, view.dataset.id)
    study = segment_tasks.study(Context(workspace(), silent), order)
    parts = html.Div(id="segment-list"), html.Div(id="segment-focus")
    result = widgets.stack(
        html.P("Comparing the segments…", id="segment-lead", className="lead"),
        trends_card(study),
        html.Div(parts, className="segment-split"),
        listing.layout(view),
        labels_card(view, study),
        *segment_state.stores(),
    )
    return remount(result)


searching = JobView("segment-search", _job, _render)


@callback(
    Input("segment-signals", "value"), State("page-search", "data"), prevent_initial_call=True
)
def choose_signals(names: list[str], search: str) -> None:
    view = View.of(search)
    if names:
        segment_state.change_choices(
            view,
            lambda c: c if c.signals == (*names,) else replace(c, signals=(*names,), count=None),
        )
    searching.start(view, no_signal=not names)


clientside_callback(
    "(search, _, before) => alarmwise.segmentInUrl(before)",
    Output("segment-at", "data"),
    Input("url", "search"),
    Input("segment-at", "id"),
    State("segment-at", "data"),
)
clientside_callback(
    "change => alarmwise.segmentZoom(change)",
    Output("segment-zoom", "data"),
    Input("segment-trends", "relayoutData"),
    prevent_initial_call=True,
)
for _code, _dependencies in (
    ("clickSegment", [Input("segment-trends", "clickData")]),
    ("chooseSegmentRow", [Input("segments", "selectedRows"), _PLACE]),
    ("chooseMissedRow", [Input("likely-missed", "selectedRows")]),
    ("wantSegment", [Input("segment-wanted", "data")]),
    ("showSegmentRow", [Input("segment-place", "data")]),
):
    clientside_callback(
        f"(...given) => alarmwise.{_code}(...given)", *_dependencies, prevent_initial_call=True
    )

PAGE = Page("/segments", "Segments", layout, needs="trends")
