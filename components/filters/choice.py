"""The chosen design: its threshold, what it gains and costs, and its way into the plan."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, html, no_update

from analytics.alarms.sides import side_of
from analytics.filters import FilterSearch
from analytics.filters.bench import threshold_range
from analytics.filters.parameters import describe
from analytics.filters.results import JudgedDesign
from analytics.plan.from_design import added_design, fitting_alarm
from analytics.wording import duration, percent
from components import widgets
from components.filters import charts
from components.filters.controls import alarms_of
from components.filters.request import TRIED, Tried, question_of, tried_design
from components.page import call_script
from components.services import own_context
from components.view import View
from usecases import filters as tasks
from usecases.designs import made_with
from usecases.signals import whole_log

OFFERED = "filter-offered"
_GUARDS_IGNORE_LABELS = "The plan's guards count every episode, also in time that is marked normal."
_TILES: tuple[tuple[str, str, Callable[[float], str]], ...] = (
    ("false_activations", "false activations", "{:,}".format),
    ("far", "FAR: normal time in alarm", percent),
    ("mar", "MAR: abnormal time not in alarm", percent),
    ("missed_stretches", "upsets missed", "{:,}".format),
    ("longest_delay_s", "longest delay", duration),
)


def choice_card(view: View, signal: str) -> Any:
    log = whole_log(view.plant, view.dataset) if view.dataset.log else None
    alarms = {a.name: a.name for a in (*alarms_of(view, signal), *(log.alarms if log else ()))}
    threshold = dmc.NumberInput(
        id="filter-threshold", label="Threshold", debounce=True, hideControls=True, size="xs", w=130
    )
    slider = dmc.Slider(id="filter-slider", thumbLabel="Move the threshold", flex=1, mb=7)
    alarm = widgets.select("filter-alarm", "For the alarm", alarms, None, "None", w=170)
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
                    html.Div(alarm, hidden=not alarms),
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


def alarm_for(view: View, search: FilterSearch) -> str | None:
    """The URL's alarm, unless that is on the other side; or else the linked one that fits."""
    alarms, side = alarms_of(view, search.signal), search.raw.design.side
    named = (a for a in alarms if a.name == view.query.get("alarm") and side_of(a) in (side, None))
    return next((alarm.name for alarm in named), None) or fitting_alarm(alarms, side)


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


@callback(
    Output("filter-verdict", "children"), Input(TRIED, "data"), Input("filter-alarm", "value")
)
def show_verdict(tried: Tried | None, alarm: str | None) -> Any:
    if not tried or "design" not in tried:
        return no_update
    bench, judged = tried_design(tried)
    added = added_design(bench.search, judged, alarm, "")
    view, request = View.of(tried["request"]["search"]), question_of(tried["request"])
    samples = tasks.labelled_samples(own_context(), request)[0]
    cautions = tasks.objections_in_plan(view.plant, view.scope, added, samples)
    return [
        html.Div(html.B(judged.description)),
        widgets.guards(cautions),
        " " + " ".join(cautions),
        widgets.hint(_GUARDS_IGNORE_LABELS) if cautions else None,
    ]


@callback(
    Output("filter-added", "children"),
    Input("filter-add", "n_clicks"),
    Input({"filter-take-back": ALL}, "n_clicks"),
    State(TRIED, "data"),
    State("filter-alarm", "value"),
    State("filter-drawn-signal", "data"),
    State("page-search", "data"),
)
def change_plan(
    _: int, __: Any, tried: Tried | None, alarm: str | None, signal: str, search: str
) -> Any:
    view = View.of(search)
    saved = view.plant.saved
    pressed = ctx.triggered_id if ctx.triggered and ctx.triggered[0]["value"] else None
    if isinstance(pressed, dict):
        saved.remove_design(view.dataset.id, signal, pressed["filter-take-back"])
    elif pressed and tried and "design" in tried:
        bench, judged = tried_design(tried)
        labelling = question_of(tried["request"]).labelling
        added = added_design(bench.search, judged, alarm, labelling.words)
        saved.add_design(view.dataset.id, made_with(added, labelling))
    return [
        widgets.notice(
            html.Span(
                f"In the plan for {added.alarm or signal}. {describe(added.design, added.unit)}."
            ),
            widgets.link("See the plan", view.link("/recommendations")),
            widgets.button("Take back", {"filter-take-back": added.design.side}),
        )
        for added in saved.added_designs(view.dataset.id)
        if added.signal == signal
    ]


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
