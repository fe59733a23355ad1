"""Floods: which keep coming back, what starts each, and what could be suppressed."""

from typing import Any

from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update

from analytics.floods.summary import method_in_words
from components import figures, widgets
from components.alarms import load_charts
from components.floods import charts, settings
from components.floods.correlated import correlated
from components.floods.cut import chosen_cut, cut_control
from components.floods.focus import focus
from components.floods.groups import choices_at, groups
from components.floods.library import CHANGED, library_card
from components.floods.minutes import minutes
from components.floods.rules import rules
from components.job_view import JobView, Request
from components.page import Page, call_script
from components.view import View
from usecases import floods as tasks
from workspace.jobs import Job

_PARTS = (groups, focus, rules)
_SHOWN = State("flood-shown", "data")
_MARKS = [Input("flood-marks", "data"), Input("flood-shown", "data")]
_CELLS = State("flood-cells", "data")


def layout(view: View) -> list[Any]:
    choices = view.plant.saved.flood_choices(view.dataset.id)
    return [
        widgets.heading("Floods", *settings.heading_buttons(choices)),
        surveying.layout(view),
        settings.settings_card(choices),
        library_card(view),
        correlated.layout(view),
    ]


def _job(view: View, _: Request) -> Job:
    return Job(tasks.survey, (view.scope, choices_at(view, None), view.plant.saved.policy()))


def _render(view: View, _: Request, survey: tasks.Survey) -> Any:
    chart = charts.timeline_chart(view.dataset.clock, view.plant.saved.policy().flood_above, survey)
    caption = load_charts.rate_caption(survey.rate)
    if not survey.ids:
        return widgets.stack(
            widgets.lead("There is no flood in this period."),
            widgets.notes(survey.flood_notes),
            widgets.card("Alarm rate", figures.graph("flood-rate", chart), about=caption),
        )
    several = len(survey.ids) > 1
    cells = {
        "ids": [survey.ids[place] for place in survey.tree.order],
        "step": survey.pooled.step,
        "pair": survey.pooled.pair.tolist() if survey.pooled.step > 1 else None,
    }
    return widgets.stack(
        html.P("Clustering the floods…", id="flood-lead", className="lead"),
        widgets.card(
            "Timeline",
            figures.graph("flood-timeline", chart, 320),
            widgets.notes(survey.flood_notes),
            about=f"Above, the floods by cluster: click one to study it. Below, {caption.lower()}"
            " Chattering is merged first, so this page finds less flood than the Overview.",
        ),
        html.Div([groups.layout(), _similarity(view, survey)], className="flood-split even")
        if several
        else groups.layout(),
        focus.layout(),
        minutes.layout(),
        html.Div(id="flood-list"),
        rules.layout(),
        dcc.Store("flood-found-cut", data=survey.tree.cut),
        dcc.Store("flood-cells", data=cells),
        dcc.Store("flood-marks"),
        dcc.Store("flood-shown"),
    )


surveying = JobView("flood-survey", _job, _render)


def _similarity(view: View, survey: tasks.Survey) -> Any:
    choices = view.plant.saved.flood_choices(view.dataset.id)
    linkage = choices.clustering.linkage
    about = (
        f"By {method_in_words(choices.similarity.method)}"
        + f", with {linkage} linkage" * (linkage != "single")
        + ". A row and a column for each flood: the bluer, the more alike. Click a cell to compare"
        " two floods, or a numbered bar to see that cluster."
    )
    if (step := survey.pooled.step) > 1:
        about += f" A cell shows the most similar pair among {step} × {step} floods."
    return widgets.card(
        "Similarity",
        figures.graph("flood-similarity", charts.similarity_chart(survey), 440),
        cut_control(view, survey.tree.cut),
        widgets.notes(survey.similarity_notes),
        about=about,
    )


@callback(
    *(Output(part.request_id, "data") for part in _PARTS),
    Input("url", "search"),
    Input("flood-found-cut", "data"),
    Input(CHANGED, "data"),
    State(surveying.request_id, "data"),
    *(State(part.request_id, "data") for part in _PARTS),
)
def follow_url(search: str, found: float, library: str, page: Request, *before: Any) -> Any:
    view, shown = View.of(search), View.of(page["search"])
    if "dataset" in view.query and view.link("") != shown.link(""):
        return no_update
    at_cut = {"search": page["search"], "cut": chosen_cut(shown, view.query.get("cut"), found)}
    selection = [view.query.get(key) for key in ("cluster", "flood", "with")]
    named = at_cut | {"library": library}
    requests = named, named | {"selection": selection}, at_cut
    return [no_update if new == old else new for new, old in zip(requests, before, strict=True)]


@callback(
    Output(minutes.request_id, "data"),
    Input("flood-shown", "data"),
    State(focus.request_id, "data"),
    State(minutes.request_id, "data"),
)
def follow_flood(shown: Request | None, focused: Request | None, before: Request | None) -> Any:
    if not shown or not focused:
        return no_update
    request = {"search": focused["search"], "flood": shown["flood"], "library": shown["library"]}
    return no_update if request == before else request


clientside_callback(
    "(marks, shown, chart) => alarmwise.markTimeline(marks, shown, chart)",
    Output("flood-timeline", "figure"),
    *_MARKS,
    State("flood-timeline", "figure"),
)
clientside_callback(
    "(marks, shown, chart, cells) => alarmwise.markSimilarity(marks, shown, chart, cells)",
    Output("flood-similarity", "figure"),
    *_MARKS,
    State("flood-similarity", "figure"),
    _CELLS,
)
call_script("clickTimeline", Input("flood-timeline", "clickData"))
call_script("clickSimilarity", Input("flood-similarity", "clickData"), _CELLS)
call_script("chooseClusterRow", Input("flood-clusters", "selectedRows"), _SHOWN)
call_script("chooseFloodRow", Input("floods", "selectedRows"), _SHOWN)
call_script("chooseOtherFlood", Input("flood-other", "value"), _SHOWN)
call_script("showChosenFlood", *_MARKS)

PAGE = Page("/floods", "Floods", layout, answers="Which floods recur, and what starts them?")
