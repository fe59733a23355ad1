"""Saving a cluster's floods to the library, under a name."""

from dataclasses import astuple
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, State, callback, ctx, dcc, html, set_props

from analytics.errors import InputError
from analytics.floods.flood import FloodSet
from analytics.floods.patterns import Pattern
from analytics.wording import counted, quoted
from components import widgets
from components.floods.library import CHANGED
from components.job_view import JobView, Request
from components.undo import undoable
from components.view import View
from usecases import flood_library
from usecases import floods as tasks
from usecases.flood_library import Texts
from workspace.jobs import Job
from workspace.storage import new_id


def naming_form(view: View, pattern: Pattern, name: str | None) -> Any:
    library = view.plant.saved.flood_library()
    entry = library.entry(name) if name and name in library.labels else None
    label, cause, response = shown = astuple(Texts.of(entry) if entry else Texts())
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
            dcc.Store("flood-examples", data={"ids": pattern.example_ids, "shown": shown}),
            naming.layout(),
        ],
        className="flood-naming",
    )


def _job(view: View, request: Request) -> Job:
    detection = view.plant.saved.flood_choices(view.dataset.id).detection
    return Job(tasks.found_floods, (view.scope.for_counting, detection))


def _save_name(view: View, request: Request, floods: FloodSet) -> Any:
    typed, shown = Texts(*request["typed"]), Texts(*request["shown"])
    try:
        with undoable(view) as step:
            step.words = flood_library.name_floods(
                view.plant, floods, request["ids"], typed, shown, request["move"]
            )
    except flood_library.NamedOtherwiseError as held:
        rest = widgets.button("Save only the others", {"flood-move": "no"})
        answers = (
            widgets.button("Move them", {"flood-move": "yes"}),
            rest if held.has_others else None,
        )
        return widgets.problem(widgets.stack(html.Span(str(held)), widgets.row(*answers)))
    except InputError as error:
        return widgets.problem(str(error))
    set_props(CHANGED, {"data": new_id()})
    return None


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
        naming.start(View.of(search), **examples, typed=[label, cause, response], move=None)


@callback(
    Input({"flood-move": ALL}, "n_clicks"),
    State(naming.request_id, "data"),
    prevent_initial_call=True,
)
def move_floods(clicks: list[int | None], request: Request) -> None:
    if any(clicks):
        move = ctx.triggered_id == {"flood-move": "yes"}
        naming.start(View.of(request["search"]), **request | {"move": move})
