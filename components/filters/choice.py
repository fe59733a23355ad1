"""The chosen design: its threshold, what it gains and costs, and its way into the plan."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, html, no_update

from analytics.errors import InputError
from analytics.filters import FilterSearch
from analytics.filters.bench import threshold_range
from analytics.filters.parameters import describe
from analytics.filters.results import JudgedDesign
from analytics.plan.added_design import AddedDesign
from analytics.plan.from_design import added_design
from analytics.wording import duration, percent
from components import widgets
from components.filters import charts
from components.filters.request import (
    TRIED,
    Tried,
    choices_of,
    question_of,
    target_of,
    tried_design,
)
from components.page import call_script
from components.services import own_context
from components.undo import undoable
from components.view import View
from usecases import designs
from usecases import filters as tasks
from usecases.filter_choices import FilterChoices

OFFERED = "filter-offered"
_GUARDS_IGNORE_LABELS = "The plan's guards count every episode, also in time that is marked normal."
_TILES: tuple[tuple[str, str, Callable[[float], str]], ...] = (
    ("false_activations", "false activations", "{:,}".format),
    ("far", "FAR: normal time in alarm", percent),
    ("mar", "MAR: abnormal time not in alarm", percent),
    ("missed_stretches", "upsets missed", "{:,}".format),
    ("longest_delay_s", "longest delay", duration),
)


def choice_card() -> Any:
    threshold = dmc.NumberInput(
        id="filter-threshold", label="Threshold", debounce=True, hideControls=True, size="xs", w=130
    )
    slider = dmc.Slider(id="filter-slider", thumbLabel="Move the threshold", flex=1, mb=7)
    return html.Section(
        [
            html.Div(
                [
                    widgets.select("filter-design", "Design", {}, None, w=380),
                    threshold,
                    slider,
                    widgets.button("Reset", "filter-reset", spoken="Reset the threshold"),
                ],
                className="row bottom",
            ),
            html.Div(id="filter-figures"),
            widgets.hint(
                "The raw limit → this design, replayed on your trend. Held out is the last third"
                " of the data, to which the design was not fitted."
            ),
            html.Div(
                [
                    html.Div(id="filter-verdict", role="status"),
                    widgets.button("Add to plan", "filter-add", primary=True),
                ],
                className="row bottom filter-adding",
            ),
            html.Div(id="filter-added", role="status"),
        ],
        className="card",
    )


def offered_thresholds(search: FilterSearch) -> dict[str, dict[str, Any]]:
    """All that the browser needs to set the slider for any design."""
    return {
        one.name: asdict(threshold_range(one))
        | {
            "threshold": one.design.threshold,
            "unit": "score" if one.design.filter.gives_score else search.unit,
        }
        for one in search.designs
    }


def _as_added(tried: Tried, labels_from: str = "") -> tuple[AddedDesign, JudgedDesign]:
    """For the alarm that the search was asked for, whatever has been chosen since."""
    (bench, judged), request = tried_design(tried), tried["request"]
    alarm = choices_of(request).alarm_for(target_of(request), judged.design.side)
    return added_design(bench.search, judged, alarm, labels_from), judged


@callback(
    Output("filter-figures", "children"),
    Output("filter-rates", "figure"),
    Output("filter-trade-off", "figure"),
    Input(TRIED, "data"),
)
def show_design(tried: Tried | None) -> Any:
    if not tried or "design" not in tried:
        return no_update
    bench, judged = tried_design(tried)
    search = bench.search
    return (
        widgets.tiles(*(_tile(search.raw, judged, *tile) for tile in _TILES)),
        charts.rates_chart(search, judged),
        charts.trade_off_chart(search, judged),
    )


def _tile(
    raw: JudgedDesign, judged: JudgedDesign, key: str, label: str, words: Callable[[float], str]
) -> Any:
    def change(rows: str) -> str:
        both = [getattr(getattr(one, rows), key) for one in (raw, judged)]
        if both == [None, None] or (key == "missed_stretches" and not raw.replayed.stretches):
            return "unknown"
        return " → ".join("missed" if value is None else words(value) for value in both)

    tile = widgets.figure_tile(change("replayed"), label)
    return html.Div([*tile.children, html.Div(f"held out: {change('held_out')}")], className="tile")


@callback(Output("filter-verdict", "children"), Input(TRIED, "data"))
def show_verdict(tried: Tried | None) -> Any:
    if not tried or "design" not in tried:
        return no_update
    added, judged = _as_added(tried)
    view, request = View.of(tried["request"]["search"]), question_of(tried["request"])
    samples = tasks.labelled_samples(own_context(), request)[0]
    cautions = tasks.objections_in_plan(view.plant, view.scope, added, samples)
    return [
        html.Div([html.B(judged.description), f", for {added.alarm}" * bool(added.alarm)]),
        widgets.guards(cautions),
        " " + " ".join(cautions),
        widgets.hint(_GUARDS_IGNORE_LABELS) if cautions else None,
    ]


@callback(
    Output("filter-added", "children"),
    Input("filter-add", "n_clicks"),
    Input({"filter-take-back": ALL}, "n_clicks"),
    State(TRIED, "data"),
    State("filter-drawn-signal", "data"),
    State("page-search", "data"),
)
def change_plan(_: int, __: Any, tried: Tried | None, signal: str, search: str) -> Any:
    view, problem = View.of(search), None
    plant, dataset = view.plant, view.dataset.id
    pressed = ctx.triggered_id if ctx.triggered and ctx.triggered[0]["value"] else None
    try:
        if isinstance(pressed, dict):
            FilterChoices(plant, dataset, signal).settle_signal_limit()
            with undoable(view) as step:
                step.words = designs.remove_design(plant, dataset, pressed["filter-take-back"])
        elif pressed and tried and "design" in tried:
            _add(view, tried)
    except InputError as error:
        problem = widgets.problem(str(error))
    accepted = designs.accepted_designs(plant, dataset)
    own = [added for added in plant.saved.added_designs(dataset) if added.signal == signal]
    notices = [_in_plan(view, added, added in accepted) for added in own]
    return widgets.stack(problem, *notices) if problem or notices else None


def _add(view: View, tried: Tried) -> None:
    """The choices that led to the design are remembered with it, even those that were defaults."""
    request = tried["request"]
    choices, labelling = choices_of(request), question_of(request).labelling
    added = _as_added(tried, labelling.words)[0]
    choices.settle_signal_limit()
    with undoable(view) as step:
        step.words = designs.add_design(view.plant, view.dataset.id, added, labelling)
    choices.remember(target_of(request))
    choices.choose_source(labelling.source)
    if labelling.source == "column":
        choices.choose_column(labelling.column, labelling.normal)


def _in_plan(view: View, added: AddedDesign, is_accepted: bool) -> Any:
    name = added.alarm or added.signal
    return widgets.notice(
        html.Span(f"In the plan for {name}. {describe(added.design, added.unit)}."),
        widgets.link("See the plan", view.link("/recommendations", show="changes")),
        widgets.tag("Accepted")
        if is_accepted
        else widgets.button("Take back", {"filter-take-back": designs.design_mark(added)}),
    )


call_script(
    "tryDesign",
    Output(TRIED, "data"),
    Output("filter-threshold", "value"),
    Output("filter-slider", "value"),
    Input(OFFERED, "data"),
    Input("filter-design", "value"),
    Input("filter-threshold", "value"),
    Input("filter-slider", "value"),
    Input("filter-reset", "n_clicks"),
    State(TRIED, "data"),
)
