"""The folded settings of a filter design. They are saved with the dataset."""

from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, no_update, set_props

from analytics.errors import InputError
from analytics.filters import FilterSettings
from components import widgets
from components.settings_form import (
    changes_text,
    field_value,
    form_states,
    form_values,
    settings_panel,
)
from components.undo import undoable
from components.view import View

SETTINGS = "filter-settings"
_FORM, _SAVED = "filter", "filter settings"


def settings_card(view: View) -> Any:
    saved = view.plant.saved.get(_SAVED, view.dataset.id) or {}
    panel = settings_panel(
        "filter",
        {_FORM: FilterSettings.from_values(saved)},
        "Saved with this dataset, for all its signals.",
        without=("side", "limit"),  # these belong to one signal
    )
    return widgets.folded("Settings", panel, dcc.Store(SETTINGS, data=saved))


@callback(
    Output(SETTINGS, "data"),
    Output("filter-settings-problem", "children"),
    Input("filter-apply", "n_clicks"),
    Input("filter-defaults", "n_clicks"),
    State("page-search", "data"),
    *form_states(_FORM),
    prevent_initial_call=True,
)
def apply(_: int, __: int, search: str, ids: list[dict[str, str]], typed: list[Any]) -> Any:
    given = form_values(ids, typed) if ctx.triggered_id == "filter-apply" else {}
    try:
        settings = FilterSettings.from_values(given)
    except InputError as error:
        return no_update, widgets.problem(str(error))
    view = View.of(search)
    with undoable(view) as step:
        before = FilterSettings.from_values(view.plant.saved.get(_SAVED, view.dataset.id) or {})
        step.words = changes_text("Filter design", (before, settings))
        view.plant.saved.put(_SAVED, given or None, view.dataset.id)
    for field in ids:
        set_props(field, {"value": field_value(getattr(settings, field["setting"]))})
    return given, None
