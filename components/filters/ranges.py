"""The ranges that the user marks normal or abnormal, by dragging on the trend or by typing."""

from dataclasses import astuple
from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update, set_props

from analytics.errors import InputError
from analytics.labels import LabelRange
from analytics.wording import counted, duration
from components import widgets
from components.trends.controls import typed_range
from components.undo import undoable
from components.view import View
from workspace.datasets import Dataset

RANGES = "filter-ranges"
ZOOM = "filter-zoom"
_SEARCH, _SIGNAL = State("page-search", "data"), State("filter-drawn-signal", "data")
_TYPED = State("filter-from", "value"), State("filter-to", "value")


def range_tools(view: View, signal: str) -> Any:
    ranges = view.plant.saved.labels(view.dataset.id, signal)
    ends = [
        widgets.time_field("filter-from", "Range from"),
        widgets.time_field("filter-to", "Range to"),
    ]
    buttons = [
        widgets.button(label, {"filter-range": order, "at": ""})
        for order, label in (
            ("abnormal", "Mark abnormal"),
            ("normal", "Mark normal"),
            ("zoom", "Zoom to it"),
            ("rest", "Mark the rest normal"),
        )
    ]
    return widgets.stack(
        html.Div([*ends, *buttons], className="row bottom"),
        html.Div(id="filter-range-problem"),
        html.Details(
            [html.Summary(id="filter-range-count"), html.Div(id="filter-range-list")],
            className="filter-fold",
        ),
        dcc.Store(RANGES, data=[astuple(span) for span in ranges]),
    )


def _whole(dataset: Dataset) -> LabelRange:
    return LabelRange(dataset.first_ms, dataset.last_ms, abnormal=False)


def _name(span: LabelRange) -> str:
    """By content, since another tab may have changed the list."""
    return f"{span.first_ms} {span.last_ms} {span.abnormal}"


@callback(
    Output("filter-range-count", "children"),
    Output("filter-range-list", "children"),
    Input(RANGES, "data"),
    _SEARCH,
)
def list_ranges(ranges: list[list[Any]], search: str) -> tuple[str, Any]:
    dataset = View.of(search).dataset
    rows = [_row(dataset, span) for span in dict.fromkeys(LabelRange(*span) for span in ranges)]
    listed = widgets.stack(
        widgets.table(["Marked", "From", "To", "Length", ""], rows),
        widgets.hint("Where ranges overlap, the later in this list counts."),
    )
    return counted(len(rows), "marked range"), listed if rows else None


def _row(dataset: Dataset, span: LabelRange) -> list[Any]:
    word = "Abnormal" if span.abnormal else "Normal"
    first, last = map(dataset.clock.text, (span.first_ms, span.last_ms))
    buttons = [
        widgets.button(
            label,
            {"filter-range": label.lower(), "at": _name(span)},
            spoken=f"{label} the {word.lower()} range from {first}",
        )
        for label in ("Show", "Remove")
    ]
    length = duration((span.last_ms - span.first_ms) / 1000)
    word = "The rest: normal" if span == _whole(dataset) else word
    return [word, first, last, length, html.Div(buttons, className="row end")]


@callback(
    Output(RANGES, "data"),
    Output("filter-source", "value"),
    Output("filter-range-problem", "children"),
    Input({"filter-range": ALL, "at": ALL}, "n_clicks"),
    *_TYPED,
    _SIGNAL,
    _SEARCH,
    prevent_initial_call=True,
)
def follow_order(_: Any, first: str | None, last: str | None, signal: str, search: str) -> Any:
    if not ctx.triggered_id or not ctx.triggered[0]["value"] or len(ctx.triggered) > 1:
        return no_update  # the list was drawn anew, and nothing was pressed
    view = View.of(search)
    dataset, order = view.dataset, ctx.triggered_id["filter-range"]
    ranges = view.plant.saved.labels(dataset.id, signal)
    try:
        if at := ctx.triggered_id["at"]:
            span = next((span for span in ranges if _name(span) == at), _whole(dataset))
        elif order == "rest":
            span = _whole(dataset)
        else:
            span = LabelRange(*typed_range(dataset, first, last), order == "abnormal")
    except InputError as error:
        return no_update, no_update, widgets.problem(str(error))
    if order in ("show", "zoom"):
        margin_ms = (span.last_ms - span.first_ms) // 2 if order == "show" else 0
        ends = map(dataset.clock.text, (span.first_ms - margin_ms, span.last_ms + margin_ms))
        set_props(ZOOM, {"data": {"xaxis.range": list(ends)}})
        return no_update, no_update, None
    with undoable(view) as step:
        ranges = view.plant.saved.labels(dataset.id, signal)
        if order == "remove":
            changed = [other for other in ranges if _name(other) != at]
            word, start, end = _row(dataset, span)[:3]
            step.words = f"Removed a range of {signal}: {word.lower()}, from {start} to {end}."
        else:
            others = [other for other in ranges if other != span]
            changed = [span, *others] if order == "rest" else [*others, span]
        view.plant.saved.save_labels(dataset.id, signal, changed)
    return [astuple(span) for span in changed], "ranges", None
