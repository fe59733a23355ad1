"""Naming a cluster, and the library of named floods."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, set_props

from analytics.floods import FloodLibrary
from analytics.floods.flood import FloodSet
from analytics.floods.patterns import Pattern
from analytics.wording import counted, quoted
from components import widgets
from components.deleting import delete_button, name_to_delete
from components.job_view import JobView, Request
from components.view import PAGE_SEARCH, View
from usecases import floods as tasks
from workspace.jobs import Job
from workspace.storage import new_id

CHANGED = "flood-library-changed"
"""A store that gets a new value whenever the library does."""


def naming_form(view: View, pattern: Pattern, name: str | None) -> Any:
    library = view.plant.saved.flood_library()
    entry = library.entry(name) if name and name in library.labels else None
    label, cause, response = (entry.label, entry.cause, entry.response) if entry else ("", "", "")
    # What is typed survives a look at another flood of the same cluster.
    draft = f"{view.dataset.id} {pattern.example_ids} {name}"
    line = {"size": "xs", "persistence": draft, "persistence_type": "memory"}
    text = {**line, "autosize": True, "minRows": 2, "maxRows": 5}
    fields = [
        dmc.TextInput(id="flood-label", label="Name", value=label, **line),
        dmc.Textarea(id="flood-cause", label="Cause", value=cause, **text),
        dmc.Textarea(id="flood-response", label="Response", value=response, **text),
    ]
    kept = counted(len(pattern.example_ids), "flood")
    return html.Div(
        [
            *fields,
            widgets.row(
                widgets.button("Save to the library", "flood-name", primary=True),
                widgets.hint(f"In the library as {quoted(name)}." if name else f"Keeps {kept}."),
            ),
            dcc.Store("flood-examples", data={"ids": pattern.example_ids, "name": name}),
            naming.layout(),
        ],
        className="flood-naming",
    )


def _job(view: View, request: Request) -> Job:
    detection = view.plant.saved.flood_choices(view.dataset.id).detection
    return Job(tasks.found_floods, (view.scope.for_counting, detection))


def _save_name(view: View, request: Request, floods: FloodSet) -> None:
    label, cause, response = request["texts"]
    view.plant.saved.change_flood_library(
        lambda library: library.with_floods(label, floods, request["ids"], cause, response)
    )
    set_props(CHANGED, {"data": new_id()})


naming = JobView("flood-naming", _job, _save_name)


@callback(
    Input("flood-name", "n_clicks"),
    State("flood-label", "value"),
    State("flood-cause", "value"),
    State("flood-response", "value"),
    State("flood-examples", "data"),
    State("url", "search"),
    prevent_initial_call=True,
)
def name_cluster(
    clicks: int | None, label: str, cause: str, response: str, examples: Request, search: str
) -> None:
    if clicks:
        # Joining another name with empty fields must not wipe its cause and response.
        told = [cause, response] if label == examples["name"] else [cause or None, response or None]
        naming.start(View.of(search), ids=examples["ids"], texts=[label, *told])


def library_card(view: View) -> Any:
    return widgets.card(
        "Library",
        html.Div(_entries(view.plant.saved.flood_library()), id="flood-library"),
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
            delete_button("flood", entry.label),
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


@callback(Input({"delete-flood": ALL}, "n_clicks"), PAGE_SEARCH, prevent_initial_call=True)
def delete(_: list[int | None], search: str) -> None:
    if label := name_to_delete():
        View.of(search).plant.saved.change_flood_library(
            lambda library: library.without(label) if label in library.labels else library
        )
        set_props(CHANGED, {"data": new_id()})
