"""The library of named floods, whose entries can be renamed, edited and deleted."""

from dataclasses import astuple
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update, remount, set_props

from analytics.errors import InputError
from analytics.floods import FloodLibrary
from analytics.wording import quoted
from components import widgets
from components.entries import delete_button, entry_button, pressed_name
from components.undo import undoable
from components.view import PAGE_SEARCH, View
from usecases import flood_library
from usecases.flood_library import Texts
from workspace.storage import new_id

CHANGED = "flood-library-changed"
"""A store that gets a new value whenever the library does."""


def library_card(view: View) -> Any:
    return widgets.card(
        "Library",
        html.Div(_entries(view.plant.saved.flood_library()), id="flood-library"),
        html.Div(id="flood-entry"),
        dcc.Store(CHANGED),
        about="Named floods belong to the plant: every dataset is matched against them.",
    )


def _entries(library: FloodLibrary) -> Any:
    if not library.entries:
        return widgets.hint("No flood has a name yet. Choose a cluster and name it.")
    rows = [
        (
            html.B(entry.label),
            entry.cause,
            entry.response,
            f"{len(entry.examples):,}",
            html.Div(
                [
                    entry_button("Rename or edit", "edit", "flood", entry.label),
                    delete_button("flood", entry.label),
                ],
                className="row end",
            ),
        )
        for entry in library.entries
    ]
    return widgets.table(("Name", "Cause", "Response", "Examples", ""), rows, [3, 4])


@callback(
    Output("flood-library", "children"),
    Input(CHANGED, "data"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
def show_library(_: str, search: str) -> Any:
    return _entries(View.of(search).plant.saved.flood_library())


@callback(
    Output("flood-entry", "children"),
    Input({"edit-flood": ALL}, "n_clicks"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
def open_entry(_: list[int | None], search: str) -> Any:
    if not (label := pressed_name()):
        return no_update
    try:
        shown = Texts.of(View.of(search).plant.saved.flood_library().entry(label))
    except InputError as error:
        set_props(CHANGED, {"data": new_id()})
        return widgets.problem(str(error))
    text = {"size": "xs", "autosize": True, "minRows": 2, "maxRows": 8}
    fields = widgets.columns(
        dmc.TextInput(
            id="flood-entry-label",
            label="Name",
            value=label,
            size="xs",
            inputProps={"autoFocus": True},
        ),
        dmc.Textarea(id="flood-entry-cause", label="Cause", value=shown.cause, **text),
        dmc.Textarea(id="flood-entry-response", label="Response", value=shown.response, **text),
    )
    form = widgets.stack(
        fields,
        widgets.row(
            widgets.button("Save the entry", "flood-entry-save", primary=True),
            widgets.button("Cancel", "flood-entry-cancel", spoken="Cancel the edit"),
        ),
        html.Div(id="flood-entry-problem"),
        dcc.Store("flood-entry-shown", data=astuple(shown)),
    )
    return remount(html.Fieldset([html.Legend(f"Rename or edit {quoted(label)}"), form]))


@callback(
    Input("flood-entry-save", "n_clicks"),
    Input("flood-entry-cancel", "n_clicks"),
    State("flood-entry-shown", "data"),
    *(State(f"flood-entry-{field}", "value") for field in ("label", "cause", "response")),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
def save_entry(save: int | None, cancel: int | None, shown: list[str], *given: str) -> None:
    if not (save or cancel):
        return
    *typed, search = given
    view = View.of(search)
    try:
        if ctx.triggered_id == "flood-entry-save":
            with undoable(view) as step:
                step.words = flood_library.edit_entry(view.plant, Texts(*typed), Texts(*shown))
            set_props(CHANGED, {"data": new_id()})
        set_props("flood-entry", {"children": None})
    except InputError as error:
        set_props("flood-entry-problem", {"children": widgets.problem(str(error))})


@callback(Input({"delete-flood": ALL}, "n_clicks"), PAGE_SEARCH, prevent_initial_call=True)
def delete(_: list[int | None], search: str) -> None:
    if label := pressed_name():
        view = View.of(search)
        with undoable(view, f"Deleted the flood {quoted(label)}."):
            view.plant.saved.change_flood_library(
                lambda library: library.without(label) if label in library.labels else library
            )
        set_props(CHANGED, {"data": new_id()})
