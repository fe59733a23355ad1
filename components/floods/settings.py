"""How floods are found, compared and clustered. The plan and the reports use what is saved here."""

from typing import Any

from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, no_update

from analytics.errors import InputError
from analytics.floods.study import FloodChoices
from components import widgets
from components.page import navigate
from components.settings_form import (
    changes_text,
    field_id,
    form_states,
    form_values,
    settings_panel,
)
from components.undo import undoable
from components.view import View

_FORMS = {f"flood-{part}": part for part in ("detection", "similarity", "clustering")}
CUT_FIELD = field_id("flood-clustering", "cut")


def heading_buttons(choices: FloodChoices) -> list[Any]:
    unfold = widgets.button("Change the settings", "flood-unfold")
    if choices.similarity.method == "published":
        back = widgets.button("Use the defaults", {"flood-preset": "default"})
        return [widgets.tag("Published method"), back, unfold]
    return [unfold]


def settings_card(choices: FloodChoices) -> Any:
    published = widgets.row(
        widgets.button("Use the published method", {"flood-preset": "published"}),
        widgets.hint("Cheng's thesis as printed. Its settings suit few plants."),
    )
    forms = {form: getattr(choices, part) for form, part in _FORMS.items()}
    about = "Saved with this dataset. The plan and the reports use them too."
    return widgets.folded("Settings", settings_panel("flood", forms, about, for_experts=published))


def save_choices(view: View, choices: FloodChoices) -> None:
    with undoable(view) as step:
        before = view.plant.saved.flood_choices(view.dataset.id)
        parts = ((getattr(before, part), getattr(choices, part)) for part in _FORMS.values())
        step.words = changes_text("Floods", *parts)
        view.plant.saved.save_flood_choices(view.dataset.id, choices)


def use_choices(search: str, choices: FloodChoices) -> None:
    """Floods and clusters may get new numbers, so the selection is dropped."""
    view = View.of(search)
    save_choices(view, choices)
    navigate(view.link("/floods"))


@callback(
    Output("flood-settings-problem", "children"),
    Input("flood-apply", "n_clicks"),
    Input("flood-defaults", "n_clicks"),
    State("url", "search"),
    *(state for form in _FORMS for state in form_states(form)),
    prevent_initial_call=True,
)
def apply(_: int, __: int, search: str, *fields: Any) -> Any:
    typed = dict(zip(_FORMS.values(), map(form_values, fields[::2], fields[1::2]), strict=True))
    try:
        use_choices(
            search, FloodChoices.from_data(typed if ctx.triggered_id == "flood-apply" else {})
        )
    except InputError as error:
        return widgets.problem(str(error))
    return no_update


@callback(
    Input({"flood-preset": ALL}, "n_clicks"), State("url", "search"), prevent_initial_call=True
)
def use_preset(clicks: list[int | None], search: str) -> None:
    if any(clicks):
        published = ctx.triggered_id == {"flood-preset": "published"}
        use_choices(search, FloodChoices.published() if published else FloodChoices())


clientside_callback(
    "clicks => { if (clicks) alarmwise.unfold('flood-apply'); }",
    Input("flood-unfold", "n_clicks"),
    prevent_initial_call=True,
)
