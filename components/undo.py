"""Whatever replaces a person's work says so in one bar, with Undo, and stays in the history."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update, set_props

from analytics.errors import InputError
from components import widgets
from components.identity import current_user
from components.page import call_script
from components.view import PAGE_SEARCH, View
from usecases import undo as tasks
from workspace.storage import new_id
from workspace.undo_steps import MOST_STEPS, NewerWorkError, UndoStep

_TITLE = "Undo history"


@contextmanager
def undoable(view: View, words: str = "") -> Iterator[UndoStep]:
    """From a callback: what is saved within it is one step, which the bar offers to undo.

    The `words` say what is done, and can be set on the step later. Without any, or where nothing
    changes, there is no step.
    """
    with view.plant.saved.undoable(words, current_user()) as step:
        yield step
    if step.id:
        _tell(view, step.text, _undo_button(step, "bar"))


def undo_bar() -> Any:
    bar = html.Div(id="undo-bar", role="status")
    return html.Div([bar, dcc.Store("undo-plant"), dcc.Store("undo-done")])


def undo_history() -> Any:
    dialog = dmc.Modal(
        id="undo-history", title=_TITLE, size=860, closeButtonProps={"aria-label": "Close"}
    )
    return html.Div([widgets.button(_TITLE, "undo-history-open", fullWidth=True, px=4), dialog])


def _tell(view: View, text: str, button: Any = None, is_problem: bool = False) -> None:
    close = html.Button("×", className="undo-close", **{"aria-label": "Dismiss"})  # type: ignore[arg-type]
    kind = "message problem" if is_problem else "message"
    set_props("undo-bar", {"children": html.Div([html.Span(text), button, close], className=kind)})
    set_props("undo-plant", {"data": view.plant.id})


def _undo_button(step: UndoStep, place: str) -> Any:
    return widgets.button("Redo" if step.turns % 2 else "Undo", {"undo": step.id, "from": place})


@callback(Input({"undo": ALL, "from": ALL}, "n_clicks"), PAGE_SEARCH, prevent_initial_call=True)
def undo_step(_: list[int | None], search: str) -> None:
    if len(ctx.triggered) != 1 or not ctx.triggered[0]["value"]:
        return  # buttons were drawn, and none was pressed
    view, pressed = View.of(search), ctx.triggered_id
    set_props("undo-history", {"opened": False})
    try:
        step = tasks.undo(view.plant, pressed["undo"], current_user(), pressed["from"] == "anyway")
    except NewerWorkError as error:
        anyway = widgets.button("Undo anyway", {"undo": pressed["undo"], "from": "anyway"})
        _tell(view, f"{error} Undoing would replace that too.", anyway, is_problem=True)
    except InputError as error:
        _tell(view, str(error), is_problem=True)
    else:
        _tell(view, step.text, _undo_button(step, "bar") if step.id else None)
        set_props("undo-done", {"data": new_id()})


@callback(
    Output("undo-history", "children"),
    Output("undo-history", "opened"),
    Input("undo-history-open", "n_clicks"),
    State("url", "search"),
    prevent_initial_call=True,
)
def list_steps(clicks: int | None, search: str) -> Any:
    if not clicks:
        return no_update
    try:
        plant = View.of(search).plant
    except InputError as error:
        return widgets.hint(str(error)), True
    names = {dataset.id: dataset.name for dataset in plant.datasets()}
    rows = [
        (
            f"{datetime.fromisoformat(step.at).astimezone():%Y-%m-%d %H:%M}",
            step.who,
            names.get(step.dataset, "All"),
            step.text,
            widgets.tag("Taken back") if step.is_undone else _undo_button(step, "history"),
        )
        for step in tasks.history(plant)
    ]
    about = widgets.hint(
        f"The plant's last {MOST_STEPS} steps that changed labels, corrections, limits, designs,"
        " libraries, models or settings. Decisions and alarm records are undone on their pages."
    )
    listed = widgets.table(("When", "Who", "Dataset", "What", ""), rows, [4])
    return widgets.stack(about, listed if rows else html.P("There is nothing to undo.")), True


call_script("redraw", Input("undo-done", "data"))
call_script("leaveUndoPlant", Input("shown", "data"), Input("undo-plant", "data"))
