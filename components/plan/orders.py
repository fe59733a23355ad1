"""The buttons of the plan's grid, and what they write."""

from datetime import date
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html, set_props

from analytics.errors import InputError
from analytics.plan.implemented import checked_day
from analytics.plan.recommendation import Verdict
from analytics.wording import counted, listed
from components import grids, widgets
from components.identity import current_user
from components.job_view import Request
from components.plan.grid import GRID_ID, pick_of
from components.services import own_context
from components.view import View
from usecases import decisions

Row = dict[str, Any]
_VERDICTS: dict[str, Verdict] = {"Accept": "accepted", "Reject": "rejected"}
_LABELS = {
    "Accept": "Accept selected",
    "Reject": "Reject selected",
    "Implemented": "Mark selected implemented",
    "Undo": "Undo selected",
}


def bar() -> Any:
    buttons = [widgets.button(label, {"bulk": order}) for order, label in _LABELS.items()]
    return widgets.row(*buttons, grids.download_button(GRID_ID))


def dialog() -> Any:
    day = dmc.TextInput(
        id="implement-day",
        label="Date of the change",
        description="The day on which it went into the control system, on the plant's clock.",
        value=str(date.today()),
        inputProps={"type": "date"},
        debounce=True,  # or a quick Enter is sent with the date that stood there before
        **{"data-autofocus": True},
    )
    form = widgets.stack(
        html.Div(id="implement-what"),
        day,
        html.Div(id="implement-problem"),
        widgets.row(widgets.button("Mark implemented", "implement-confirm", primary=True)),
    )
    modal = dmc.Modal(
        form,
        id="implement-dialog",
        title="When was it implemented?",
        closeButtonProps={"aria-label": "Close"},
    )
    return html.Div([dcc.Store("implement-rows"), modal], className="contents")


def _ask_for_day(rows: list[Row]) -> None:
    accepted = [row for row in rows if row["accepted"]]
    if not accepted:
        raise InputError("Only an accepted change can be marked implemented. Accept it first.")
    what = f"{counted(len(accepted), 'change')}: {listed([row['alarm'] for row in accepted])}."
    if others := len(rows) - len(accepted):
        what += f" Left as they are: {counted(others, 'row')} not accepted or already implemented."
    set_props("implement-what", {"children": what})
    set_props("implement-problem", {"children": None})
    set_props("implement-rows", {"data": accepted})
    set_props("implement-dialog", {"opened": True})


def _write(view: View, order: str, rows: list[Row]) -> None:
    plant, by = view.plant, current_user()
    if order == "Undo":
        decisions.undo(plant, [*map(pick_of, rows)], by)
        return
    if not (rows := [row for row in rows if row["open"]]):
        raise InputError(
            "These rows are implemented, or not replayed here. They can only be undone."
        )
    picks = [*map(pick_of, rows)]
    if order == "Edit":
        decisions.edit_delays(own_context(), plant, view.scope, picks, by)
    else:
        decisions.decide(own_context(), plant, view.scope, picks, _VERDICTS[order], by)


def obey(view: View, order: str, rows: list[Row]) -> Request | None:
    """The request with which to draw the plan anew, if it must be. A refusal is its `problem`."""
    try:
        if not rows:
            raise InputError("Tick the rows first. The box in the header ticks all that are shown.")
        if order == "Implemented":
            _ask_for_day(rows)
            return None
    except InputError as error:
        set_props("decision-message", {"children": widgets.problem(str(error))})
        return None
    try:
        _write(view, order, rows)
    except InputError as error:
        return {"problem": str(error)}
    return {}


def implement(view: View, rows: list[Row], day: str | None) -> bool:
    """Whether they were marked. A refusal is shown in the dialog."""
    try:
        picks, on = [*map(pick_of, rows)], checked_day(day, date.today())
        decisions.implement(own_context(), view.plant, view.scope, picks, on, current_user())
    except InputError as error:
        set_props("implement-problem", {"children": widgets.problem(str(error))})
        return False
    set_props("implement-dialog", {"opened": False})
    return True
