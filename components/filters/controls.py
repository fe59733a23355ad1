"""What to design for: the signal, its alarm, side and present limit, and its labels."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, clientside_callback, html

from analytics.filters.settings import SIDES
from analytics.labels import label_values
from analytics.wording import with_unit
from components import widgets
from components.data.trend_viewer import signal_picker
from components.page import call_script
from components.view import View
from usecases import signals as trend_data
from usecases.filter_choices import COLUMN, FilterChoices, Target
from usecases.segment_labels import has_own_labels

_SOURCES = {
    "ranges": "Ranges that I mark",
    "column": "A column",
    "segments": "The segments",
    "guess": "A first guess",
}
_NORMAL_WORDS = ("normal", "ok", "good", "none", "0")


def chosen_signal(view: View) -> str:
    """The URL's, or else the first that is neither binary nor constant."""
    labels = trend_data.signal_labels(view.plant, view.dataset, view.query.get("area"))
    if (wanted := view.query.get("signal", "")) in labels:
        return wanted
    facts = view.dataset.facts("trends")["signals"]

    def is_unfit(name: str) -> bool:
        ends = facts[name].get("min"), facts[name].get("max")
        return "min" in facts[name] and (ends == (0, 1) or ends[0] == ends[1])

    return min(labels, key=is_unfit)


def _alarms(view: View, signal: str) -> dict[str, str]:
    """Any that is logged, with the signal's own first."""
    log, own = trend_data.linked_alarms(view.plant, view.dataset, signal)
    return {name: name for name in (*own, *(log.numbers if log else ()))}


def alarm_placeholder(target: Target) -> str:
    return "None" if target.side else "From the side"


def controls(view: View, signal: str) -> Any:
    facts = view.dataset.facts("trends")
    picker = signal_picker("filter-signal", View({**view.query, "signal": signal}))
    choices, alarms = FilterChoices(view.plant, view.dataset.id, signal), _alarms(view, signal)
    target = choices.opening(view.query.get("alarm"))
    limit, empty = choices.limit(target), alarm_placeholder(target)
    alarm = widgets.select("filter-alarm", "For the alarm", alarms, target.alarm, empty, w=150)
    source, column, normal = _labelling(view, choices)
    unit = facts["signals"][signal]["unit"]
    columns = {name: name for name in (*facts["texts"], *facts["signals"]) if name != signal}
    values = {value: value for value in _values(view, column)}
    return html.Div(
        [
            picker,
            html.Div(alarm, hidden=not alarms),
            widgets.select("filter-side", "Side", SIDES, target.side, "From the data", w=126),
            dmc.NumberInput(
                id="filter-limit",
                label=with_unit("Present limit", unit),
                value="" if limit is None else limit,
                placeholder="None yet",
                debounce=True,
                hideControls=True,
                size="xs",
                w=140,
            ),
            widgets.select("filter-source", "Normal and abnormal from", _SOURCES, source, w=175),
            html.Div(
                [
                    widgets.select("filter-column", "Label column", columns, column, w=130),
                    widgets.select("filter-normal", "Normal value", values, normal, w=120),
                ],
                id="filter-by-column",
                className="row",
                hidden=source != "column",
            ),
        ],
        className="card filter-controls",
    )


def _labelling(view: View, choices: FilterChoices) -> tuple[str, str | None, str | None]:
    """The last choice, or else the best that is at hand."""
    plant, dataset, signal = view.plant, view.dataset.id, choices.signal
    column, normal = choices.column() or _telling_column(view)
    if column == signal:
        column = normal = None
    at_hand = {
        "ranges": plant.saved.labels(dataset, signal),
        "segments": has_own_labels(plant, dataset, signal),
        "column": column,
    }
    source = choices.source() or next((own for own in at_hand if at_hand[own]), "guess")
    return "segments" if view.query.get("labels") == "segments" else source, column, normal


def _telling_column(view: View) -> tuple[str | None, str | None]:
    """One that was chosen for another signal, or else one that holds the word normal."""
    for column, normal in view.plant.saved.all(COLUMN, view.dataset.id).values():
        if column:
            return column, normal
    for name, facts in view.dataset.facts("trends")["texts"].items():
        for word in facts["words"]:
            if word.casefold() == "normal":
                return name, word
    return None, None


def _values(view: View, column: str | None) -> list[str]:
    if column is None:
        return []
    return label_values(view.plant.trends(view.dataset.id, (column,)).column(column))


@callback(
    Output("filter-normal", "data"),
    Output("filter-normal", "value"),
    Input("filter-column", "value"),
    State("page-search", "data"),
    prevent_initial_call=True,
)
def offer_values(column: str | None, search: str) -> tuple[list[str], str | None]:
    """Starts at a value that reads as normal, or else at the most frequent."""
    values = _values(View.of(search), column)
    return values, min(values, key=lambda v: v.casefold() not in _NORMAL_WORDS, default=None)


call_script(
    "chooseLabelSource", Output("filter-by-column", "hidden"), Input("filter-source", "value")
)
call_script("chooseFilterAlarm", Input("filter-alarm", "value"))
clientside_callback(
    "signal => alarmwise.select({signal}, ['alarm', 'labels', 'design', 'threshold'])",
    Input("filter-signal", "value"),
    prevent_initial_call=True,
)
