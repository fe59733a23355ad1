"""Faults: one alarm from many signals, the signals to blame, and the name of the fault."""

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, clientside_callback, dcc, html, remount

from analytics.errors import InputError
from analytics.faults.study import FaultStudy
from components import widgets
from components.faults import state
from components.faults.controls import controls
from components.faults.library import library_card
from components.faults.models import learning_card, models_card
from components.faults.periods import periods_cards
from components.faults.trends import trends_card
from components.job_view import JobView, Request
from components.page import Page, call_script
from components.reporting.download import report_button, report_progress
from components.trends.controls import follow_dragging
from components.view import View
from usecases import faults as tasks
from workspace.jobs import Job

_ASSUMED = (
    "The first quarter of the data is taken to be normal. Type the real normal period above, or"
    " select it on the chart."
)


def layout(view: View) -> list[Any]:
    return [
        widgets.heading("Faults", report_button()),
        report_progress(),
        controls(view),
        studying.layout(view),
    ]


def _job(view: View, request: Request) -> Job:
    if request.get("no_signal"):
        raise InputError("Choose at least one signal above.")
    return tasks.study_job(view.plant, view.scope)


def _cautions(study: FaultStudy) -> Any:
    cautions = [("Caution", doubt) for doubt in study.doubts]
    if study.learning and study.source == "assumed":
        cautions.insert(0, ("Assumption", _ASSUMED))
    rows = [
        html.Div([widgets.tag(word, attention=True), html.Span(text)]) for word, text in cautions
    ]
    return html.Div(rows, id="fault-cautions")


def _render(view: View, _: Request, key: str) -> Any:
    study = state.study_of(key)
    result = widgets.stack(
        html.P(study.summary, id="fault-lead", className="lead"),
        _cautions(study),
        trends_card(study),
        *periods_cards(study),
        learning_card(study),
        widgets.columns(library_card(), models_card(view, study)),
        dcc.Store("fault-key", data=key),
        dcc.Store("fault-at"),
    )
    return remount(result)


studying = JobView("fault-study", _job, _render)


@callback(Input("fault-signals", "value"), State("page-search", "data"), prevent_initial_call=True)
def choose_signals(names: list[str], search: str) -> None:
    view = View.of(search)
    if names:
        state.change_choices(view, lambda choices: replace(choices, signals=(*names,)))
    studying.start(view, no_signal=not names)


clientside_callback(
    "(search, _, before) => alarmwise.selected('/faults', 'period', before)",
    Output("fault-at", "data"),
    Input("url", "search"),
    Input("fault-at", "id"),
    State("fault-at", "data"),
)
follow_dragging("fault", "fault-chart", "fault-zoom")
call_script("clickFault", Input("fault-chart", "clickData"))
call_script("chooseFaultRow", Input("fault-periods", "selectedRows"), State("fault-row", "data"))
call_script("showFaultRow", Input("fault-row", "data"))

PAGE = Page(
    "/faults",
    "Faults",
    layout,
    needs="trends",
    answers="Could one alarm watch many signals, and name the fault?",
)
