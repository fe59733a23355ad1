"""The folded settings of a filter design. They are saved with the dataset."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, dcc, html, no_update

from analytics.errors import InputError
from analytics.filters import FilterSettings
from analytics.filters.settings import KINDS, Kind
from components import widgets
from components.services import workspace
from components.settings_form import optional_number
from components.view import View

SETTINGS = "filter-settings"
_SAVED = "filter settings"
_FIELDS = {
    "far_weight": ("Weight of false alarms", "Only the ratio of the two weights matters."),
    "mar_weight": ("Weight of missed alarms", "Raise it where a missed upset costs more."),
    "longest_delay_s": (
        "Longest delay (s)",
        "From an upset to its alarm. Empty: 30 s or 5 samples, whichever is longer.",
    ),
    "longest_off_delay_s": (
        "Longest off-delay (s)",
        "Empty: 120 s or 5 samples, whichever is longer.",
    ),
    "target_far": ("Target FAR (fraction)", "Used only where there is no abnormal data."),
}
_KIND_NAMES: dict[Kind, str] = {
    "moving_average": "Moving average",
    "exponential": "Exponential",
    "median": "Median",
    "generalized_median": "Generalized median",
    "fir": "Optimal FIR",
    "likelihood_ratio": "Likelihood ratio",
    "deadband": "Deadband",
    "on_delay": "On-delay",
    "off_delay": "Off-delay",
}
_FIELD_IDS = [f"filter-{name}" for name in (*_FIELDS, "kinds")]


def settings_card(view: View) -> Any:
    saved = workspace().saved.get(_SAVED, view.dataset.id) or {}
    *numbers, kinds = _shown(FilterSettings(**saved))
    fields = [
        dmc.NumberInput(
            id=f"filter-{name}",
            label=label,
            description=help_text,
            inputWrapperOrder=["label", "input", "description"],
            value=value,
            hideControls=True,
            size="xs",
        )
        for (name, (label, help_text)), value in zip(_FIELDS.items(), numbers, strict=True)
    ]
    boxes = [dmc.Checkbox(value=kind, label=_KIND_NAMES[kind], size="xs") for kind in KINDS]
    return widgets.folded(
        "Settings",
        html.Div(fields, className="fields narrow"),
        dmc.CheckboxGroup(
            html.Div(boxes, className="row filter-kinds"),
            id="filter-kinds",
            label="What your control system offers",
            value=kinds,
            size="xs",
        ),
        widgets.row(
            widgets.button("Apply", "filter-apply", primary=True),
            widgets.button("Restore the defaults", "filter-restore"),
            widgets.hint("Saved with this dataset, for all its signals."),
        ),
        html.Div(id="filter-settings-problem"),
        dcc.Store(SETTINGS, data=saved),
    )


def _shown(settings: FilterSettings) -> list[Any]:
    numbers = (getattr(settings, name) for name in _FIELDS)
    return [*("" if number is None else number for number in numbers), list(settings.kinds)]


def _typed(values: list[Any]) -> dict[str, Any]:
    *numbers, kinds = values
    given: dict[str, Any] = {"kinds": kinds or []}
    for (name, (label, _)), typed in zip(_FIELDS.items(), numbers, strict=True):
        if isinstance(number := optional_number(typed), str):
            raise InputError(f"“{label}” needs a number.")
        given |= {} if number is None else {name: number}
    return given


@callback(
    Output(SETTINGS, "data"),
    Output("filter-settings-problem", "children"),
    [Output(field, "value") for field in _FIELD_IDS],
    Input("filter-apply", "n_clicks"),
    Input("filter-restore", "n_clicks"),
    State("page-search", "data"),
    [State(field, "value") for field in _FIELD_IDS],
    prevent_initial_call=True,
)
def apply(_: int, __: int, search: str, *values: Any) -> tuple[Any, ...]:
    try:
        given = {} if ctx.triggered_id == "filter-restore" else _typed(list(values))
        settings = FilterSettings(**given)
    except InputError as error:
        return no_update, widgets.problem(str(error)), *values
    workspace().saved.put(_SAVED, given or None, View.of(search).dataset.id)
    return given, None, *_shown(settings)
