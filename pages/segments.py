"""Segments: normal and abnormal operation, drawn on the trends, and why each is so."""

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, clientside_callback, html, remount

from analytics.errors import InputError
from components import widgets
from components.job_view import JobView, Request
from components.page import Page, call_script
from components.reporting.download import report_button, report_progress
from components.segments import (
    focus,  # noqa: F401 (registers its callbacks)
    revising,  # noqa: F401 (registers its callbacks)
    state,
)
from components.segments.controls import controls
from components.segments.labels import labels_card
from components.segments.listing import listing
from components.segments.trends import trends_card
from components.view import View
from usecases import segments as tasks
from workspace.jobs import Job

_PLACE = State("segment-place", "data")


def layout(view: View) -> list[Any]:
    return [
        widgets.heading("Segments", report_button()),
        report_progress(),
        controls(view, tasks.saved_choices(view.plant, view.scope)),
        searching.layout(view),
    ]


def _job(view: View, request: Request) -> Job:
    if request.get("no_signal"):
        raise InputError("Choose at least one signal above.")
    return tasks.segments_job(view.plant, state.saved_request(view).for_search())


def _render(view: View, _: Request, __: str) -> Any:
    # From now on the dataset's report has this section.
    view.plant.saved.change(tasks.CHOICES, lambda data: data or {}, view.dataset.id)
    study = state.study_of(view, state.saved_request(view).for_search())
    parts = html.Div(id="segment-list"), html.Div(id="segment-focus")
    result = widgets.stack(
        html.P("Comparing the segments…", id="segment-lead", className="lead"),
        trends_card(study),
        html.Div(parts, className="segment-split"),
        listing.layout(view),
        labels_card(view, study),
        *state.stores(),
    )
    return remount(result)


searching = JobView("segment-search", _job, _render)


@callback(
    Input("segment-signals", "value"), State("page-search", "data"), prevent_initial_call=True
)
def choose_signals(names: list[str], search: str) -> None:
    view = View.of(search)
    if names:
        state.change_choices(
            view,
            lambda c: c if c.signals == (*names,) else replace(c, signals=(*names,), count=None),
        )
    searching.start(view, no_signal=not names)


clientside_callback(
    "(search, _, before) => alarmwise.selected('/segments', 'segment', before)",
    Output("segment-at", "data"),
    Input("url", "search"),
    Input("segment-at", "id"),
    State("segment-at", "data"),
)
call_script("onlyZoom", Output("segment-zoom", "data"), Input("segment-trends", "relayoutData"))
call_script("clickSegment", Input("segment-trends", "clickData"))
call_script("chooseSegmentRow", Input("segments", "selectedRows"), _PLACE)
call_script("chooseMissedRow", Input("likely-missed", "selectedRows"))
call_script("wantSegment", Input("segment-wanted", "data"))
call_script("showSegmentRow", Input("segment-place", "data"))

PAGE = Page(
    "/segments",
    "Segments",
    layout,
    needs="trends",
    answers="When was operation normal, and when abnormal?",
)
