"""What the model was learned from, and the plant's saved models."""

from dataclasses import replace
from typing import Any

from dash import ALL, Input, Output, State, callback, html, no_update, set_props

from analytics.errors import InputError
from analytics.faults import Model
from analytics.faults.settings import METHODS
from analytics.faults.study import FaultStudy
from analytics.wording import counted, duration, listed, percent, quoted
from components import widgets
from components.entries import delete_button, pressed_name
from components.faults import state
from components.faults.controls import model_names
from components.faults.library import name_field
from components.faults.state import KEY, SEARCH
from components.undo import undoable
from components.view import View
from usecases import fault_choices

_UNCLEANED = "This method sets nothing aside: it learns any spike or fault as normal."


def learning_card(study: FaultStudy) -> Any:
    aside = study.learning.set_aside if study.learning else []
    rows = [
        (
            one.name,
            f"{one.count:,}",
            percent(one.share),
            study.found.clock.text(one.time_ms),
            f"{one.measured:.5g}",
            f"{one.learned:.5g}",
        )
        for one in aside
    ]
    header = ["Signal", "Set aside", "Share", "Furthest off at", "Measured", "Learned instead"]
    none = "Nothing was set aside." if study.model.method in ("robust", "l1") else _UNCLEANED
    return widgets.card(
        "What was learned",
        widgets.table(header, rows, (1, 2, 4, 5))
        if rows
        else study.learning and widgets.hint(none),
        widgets.notes(study.notes),
        about=study.origin,
    )


def models_card(view: View, study: FaultStudy) -> Any:
    saving = [
        name_field("fault-model-name", "Name of the model"),
        widgets.button("Save the model", "fault-model-save"),
    ]
    return widgets.card(
        "Saved models",
        html.Div(_models(view), id="fault-models"),
        html.Div(saving, className="row bottom", hidden=study.learning is None),
        html.Div(id="fault-model-message"),
        about="For any dataset with the same signals at the same rate. Choose one at the top.",
    )


def _described(data: Any) -> tuple[str, str]:
    try:
        model = Model.from_data(data)
    except InputError as error:
        return str(error), ""
    return f"{METHODS[model.method]} of {listed(list(model.names), 2)}", duration(model.step_s)


def _models(view: View) -> Any:
    saved = view.plant.saved.all(fault_choices.MODELS)
    rows = [[name, *_described(data), delete_button("model", name)] for name, data in saved.items()]
    return widgets.table(["Name", "What", "Step", ""], rows, (2, 3)) if rows else None


def _list_anew(view: View) -> None:
    names = model_names(view, state.choices(view))
    set_props("fault-models", {"children": _models(view)})
    set_props(
        "fault-model", {"data": [{"value": name, "label": words} for name, words in names.items()]}
    )


@callback(
    Output("fault-model-message", "children"),
    Input("fault-model-save", "n_clicks"),
    State("fault-model-name", "value"),
    KEY,
    SEARCH,
    prevent_initial_call=True,
)
def save_model(clicks: int | None, typed: str | None, key: str, search: str) -> Any:
    if not clicks:
        return no_update
    view = View.of(search)
    try:
        name, model = fault_choices.checked_name(typed), state.study_of(key).model
        fault_choices.save_model(view.plant, name, model)
    except InputError as error:
        return widgets.problem(str(error))
    fault_choices.mark_used(view.plant, view.dataset.id)
    _list_anew(view)
    return widgets.notice(
        f"Saved {quoted(name)}, a model of {counted(len(model.names), 'signal')}."
    )


@callback(Input({"delete-model": ALL}, "n_clicks"), SEARCH, prevent_initial_call=True)
def delete_model(_: list[int | None], search: str) -> None:
    if name := pressed_name():
        view = View.of(search)
        with undoable(view, f"Deleted the model {quoted(name)}."):
            view.plant.saved.put(fault_choices.MODELS, None, name=name)
        state.choose(search, lambda c: replace(c, saved_model=None) if c.saved_model == name else c)
        set_props("fault-model-message", {"children": None})
        _list_anew(view)
