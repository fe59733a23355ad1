"""Filter design: from a trend to an alarm setting, with its false and missed alarm rates."""

from dataclasses import astuple
from typing import Any

from dash import (
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    ctx,
    dcc,
    html,
    no_update,
    remount,
)

from analytics.filters import FilterSearch
from analytics.filters.settings import Side
from analytics.wording import counted
from components import figures, widgets
from components.filters import choice
from components.filters import evidence as filter_evidence
from components.filters.choice import OFFERED
from components.filters.controls import alarm_placeholder, chosen_signal, controls
from components.filters.ranges import RANGES
from components.filters.request import TRIED, choices_of, question_of, target_of
from components.filters.settings import SETTINGS, settings_card
from components.filters.trend import trend_card
from components.job_view import JobView, Request
from components.page import Page, call_script
from components.services import own_context
from components.settings_form import field_value, optional_number
from components.undo import undoable
from components.view import View
from usecases import filters as tasks
from usecases.filter_choices import FilterChoices, Target
from usecases.segment_labels import labels_of
from workspace.jobs import Job

_TARGET_FIELDS = ("filter-alarm", "filter-side", "filter-limit")


def layout(view: View) -> list[Any]:
    """The trend stands outside the job's result, so that labels can be mended when it fails."""
    signal = chosen_signal(view)
    curves = widgets.columns(
        widgets.card(
            "False and missed alarms against the threshold",
            figures.graph("filter-rates", None, 290),
            about="Of the chosen design, replayed. The upright line is its threshold.",
        ),
        widgets.card(
            "Trade-off",
            figures.graph("filter-trade-off", None, 290),
            about="Every design at every threshold. Nearer the corner is better.",
        ),
    )
    evidence = widgets.stack(html.Div(id="filter-table"), curves, html.Div(id="filter-data"))
    body = [
        controls(view, signal),
        settings_card(view),
        searching.layout(),
        html.Div(choice.choice_card(), className="filter-found"),
        trend_card(view, signal),
        html.Div(evidence, className="filter-found"),
    ]
    return [
        widgets.heading("Filter design"),
        html.Div(body, id="filter-page", className="stack opening"),
        dcc.Store("filter-drawn-signal", data=signal),
        *map(dcc.Store, ("filter-outcome", OFFERED, TRIED)),
    ]


def _job(_: View, request: Request) -> Job:
    return Job(tasks.search, (question_of(request),))


def _render(_: View, __: Request, search: FilterSearch) -> Any:
    notes, guess = list(search.notes), None
    if search.labels_guessed:
        guess = widgets.notice(widgets.tag("First guess", attention=True), notes.pop(0))
    about = html.Summary(f"{counted(len(notes), 'note')} on this result")
    return widgets.stack(
        widgets.lead("Recommended – " * (search.recommended != search.raw) + search.summary),
        guess,
        html.Details([about, widgets.notes(notes)], className="filter-fold") if notes else None,
    )


searching = JobView("filter", _job, _render)


@callback(
    Output(searching.request_id, "data"),
    *(Output(field, "value") for field in _TARGET_FIELDS),
    Output("filter-alarm", "placeholder"),
    *(Input(field, "value") for field in _TARGET_FIELDS),
    Input("filter-source", "value"),
    Input("filter-column", "value"),
    Input("filter-normal", "value"),
    Input(RANGES, "data"),
    Input(SETTINGS, "data"),
    State("filter-drawn-signal", "data"),
    State("page-search", "data"),
    State(searching.request_id, "data"),
)
def ask(
    alarm: str | None,
    side: Side | None,
    typed_limit: Any,
    source: str,
    column: str | None,
    normal: str | None,
    ranges: list[Any],
    settings: dict[str, Any],
    signal: str,
    search: str,
    before: Request | None,
) -> Any:
    view = View.of(search)
    choices = FilterChoices(view.plant, view.dataset.id, signal)
    typed = optional_number(typed_limit)
    typed = typed if isinstance(typed, float) else None
    target, limit = Target(alarm, side), typed
    changed = set(ctx.triggered_prop_ids.values()) if before else set()
    if before:
        target, limit = _follow_fields(view, before, target, typed)
    if "filter-source" in changed:
        choices.choose_source(source)
    if changed & {"filter-column", "filter-normal"}:
        choices.choose_column(column, normal)
    labels: dict[str, Any] = {"source": source}
    if source == "column":
        labels |= {"column": column, "normal": normal}
    elif source == "segments":
        labels["ranges"] = [
            list(astuple(s)) for s in labels_of(view.plant, view.dataset.id, signal)
        ]
    elif source == "ranges":
        labels["ranges"] = ranges
    settings = settings | {"side": target.side, "limit": limit}
    request: Request = {"search": search, "signal": signal, "alarm": target.alarm}
    request |= {"labels": labels, "settings": settings}
    return (
        no_update if request == before else request,
        no_update if target.alarm == alarm else target.alarm,
        no_update if target.side == side else target.side,
        no_update if limit == typed else field_value(limit),
        alarm_placeholder(target),
    )


def _follow_fields(
    view: View, before: Request, fields: Target, limit: float | None
) -> tuple[Target, float | None]:
    """Save a typed limit for the alarm that it was typed for. Another alarm brings its own."""
    choices, was = choices_of(before), target_of(before)
    if (fields, limit) == (was, before["settings"]["limit"]):
        return was, limit
    target = choices.chosen(was, fields.alarm, fields.side)
    choices.settle_signal_limit()
    with undoable(view) as step:
        if limit != before["settings"]["limit"]:
            step.words = choices.set_limit(was, limit)
        step.words = f"{step.words} {choices.carry_limit(was, target)}".strip()
    choices.remember(target)
    return target, limit if target == was else choices.limit(target)


@callback(
    Output(OFFERED, "data"),
    Output("filter-page", "className"),
    Output("filter-design", "data"),
    Output("filter-design", "value"),
    Output("filter-table", "children"),
    Output("filter-data", "children"),
    Input("filter-outcome", "data"),
    State(OFFERED, "data"),
    prevent_initial_call=True,
)
def show_search(outcome: dict[str, Any], before: dict[str, Any] | None) -> tuple[Any, ...]:
    request = outcome["request"]
    if not outcome["done"]:
        return {"request": request}, "stack", [], None, None, None
    search = own_context().result_of(tasks.search, question_of(request))
    choices = [
        {"value": one.name, "label": f"{one.name} ({words})" if words else one.name}
        for one in filter_evidence.in_order(search)
        for words in [filter_evidence.standing(search, one)]
    ]
    designs, best = choice.offered_thresholds(search), search.recommended.name
    # The URL's design belongs to the search that the page opens with.
    wanted = None if before else View.of(request["search"]).query.get("design")
    chosen = wanted if wanted in designs else best
    return (
        {"request": request, "designs": designs, "recommended": best},
        "stack found" + " without-mar" * (search.raw.curve.mar is None),
        choices,
        chosen,
        remount(filter_evidence.designs_card(search, chosen)),  # or the grid keeps its old choice
        filter_evidence.data_cards(search),
    )


call_script(
    "searchOutcome",
    Output("filter-outcome", "data"),
    Input("filter-job", "className"),
    State(searching.request_id, "data"),
)
call_script(
    "chooseDesignRow", Input(filter_evidence.GRID, "selectedRows"), State("filter-design", "value")
)
clientside_callback(
    "(search, drawn) => alarmwise.followSignal(drawn)",
    Output("filter-drawn-signal", "data"),
    Input("url", "search"),
    State("page-search", "data"),
    prevent_initial_call=True,
)

PAGE = Page(
    "/filter-design",
    "Filter design",
    layout,
    needs="trends",
    answers="Which limit, filter or deadband suits a signal?",
)
