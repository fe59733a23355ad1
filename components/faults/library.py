"""The plant's library of reference runs."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, callback, dcc, html, set_props

from analytics.errors import InputError
from analytics.faults import Reference
from analytics.faults.naming import reference_of, why_not
from analytics.faults.study import FaultStudy
from analytics.wording import counted, duration, listed, quoted
from components import widgets
from components.entries import delete_button, pressed_name
from components.faults import state
from components.faults.state import KEY, SEARCH
from components.undo import undoable
from components.view import View
from usecases import fault_choices
from workspace.storage import new_id

REVISION = Input("fault-library-revision", "data")


def library_card() -> Any:
    return widgets.card(
        "Library",
        html.Div(id="fault-library"),
        dcc.Store("fault-library-revision", data=new_id()),
        about="Runs of known faults, for every dataset. One named “normal” is normal operation.",
    )


def name_field(field_id: str, label: str) -> Any:
    return dmc.TextInput(id=field_id, label=label, size="xs", w=170)


def save_range(view: View, study: FaultStudy, name: str | None, span_ms: tuple[int, int]) -> Any:
    """From a callback. Returns the message to show."""
    window = state.choices(view).locus.window
    reference = reference_of(fault_choices.checked_name(name), study.samples, span_ms, window)
    fault_choices.change_library(view.plant, lambda library: library.adding(reference))
    fault_choices.mark_used(view.plant, view.dataset.id)
    set_props("fault-library-revision", {"data": new_id()})
    samples = counted(len(reference.samples), "sample")
    return widgets.notice(f"Saved {quoted(reference.label)} to the library: {samples}.")


def _row(reference: Reference, study: FaultStudy, window: int) -> list[Any]:
    samples, unused = reference.samples, why_not(reference, study, window)
    return [
        [reference.label, unused and widgets.hint(f"Not compared. {unused}.")],
        listed(list(samples.names), 2),
        duration(len(samples) * samples.step_s),
        delete_button("reference", reference.label),
    ]


@callback(Output("fault-library", "children"), REVISION, KEY, SEARCH)
def list_references(_: str, key: str, search: str) -> Any:
    view = View.of(search)
    try:
        study, window = state.study_of(key), state.choices(view).locus.window
        rows = [_row(one, study, window) for one in fault_choices.library(view.plant).references]
    except InputError as error:
        return widgets.problem(str(error))
    if not rows:
        return widgets.hint("Empty. Save a period, or any range of the chart.")
    return widgets.table(["Name", "Signals", "Length", ""], rows, (2, 3))


@callback(Input({"delete-reference": ALL}, "n_clicks"), SEARCH, prevent_initial_call=True)
def delete_reference(_: list[int | None], search: str) -> None:
    if label := pressed_name():
        view = View.of(search)
        with undoable(view, f"Deleted the reference run {quoted(label)}."):
            fault_choices.change_library(view.plant, lambda library: library.without(label))
        set_props("fault-library-revision", {"data": new_id()})
