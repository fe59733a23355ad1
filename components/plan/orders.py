"""The buttons of the plan's grid, and what they write."""

from datetime import date
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html, set_props

from analytics.errors import InputError
from analytics.plan.implemented import checked_day
from analytics.wording import counted, listed
from components import widgets
from components.identity import current_user
from components.plan.grid import decision_on, undoing
from components.services import workspace
from components.view import View

Row = dict[str, Any]
_LABELS = {
    "Accept": "Accept selected",
    "Reject": "Reject selected",
    "Implemented": "Mark selected implemented",
    "Undo": "Undo selected",
}


def buttons() -> list[Any]:
    return [widgets.button(label, {"bulk": order}) for order, label in _LABELS.items()]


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


def _write(dataset: str, order: str, rows: list[Row]) -> None:
    store = workspace().decisions
    if order == "Undo":
        undone = [undoing(row) for row in rows]
        store.decide(dataset, [d for d in undone if not d.implemented], current_user())
        store.reopen(dataset, [d for d in undone if d.implemented])
        return
    if not (rows := [row for row in rows if row["open"]]):
        raise InputError(
            "These rows are implemented, or not replayed here. They can only be undone."
        )
    verdict: Any = {"Accept": "accepted", "Reject": "rejected", "Edit": None}[order]
    store.decide(dataset, [decision_on(row, verdict) for row in rows], current_user())


def obey(view: View, order: str, rows: list[Row]) -> bool:
    """Whether anything was written. A refusal is shown above the grid."""
    try:
        if not rows:
            raise InputError("Tick the rows first. The box in the header ticks all that are shown.")
        if order == "Implemented":
            _ask_for_day(rows)
            return False
        _write(view.dataset.id, order, rows)
    except InputError as error:
        set_props("decision-message", {"children": widgets.problem(str(error))})
        return False
    return True


def implement(view: View, rows: list[Row], day: str | None) -> bool:
    """Whether they were marked. A refusal is shown in the dialog."""
    try:
        decisions = [decision_on(row, "accepted") for row in rows]
        workspace().decisions.implement(
            view.dataset.id, decisions, checked_day(day, date.today()), current_user()
        )
    except InputError as error:
        set_props("implement-problem", {"children": widgets.problem(str(error))})
        return False
    set_props("implement-dialog", {"opened": False})
    return True
