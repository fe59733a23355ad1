"""How floods are found, compared and clustered. The plan and the reports use what is saved here."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, html, no_update

from analytics.errors import InputError
from analytics.floods.study import FloodChoices
from components import widgets
from components.page import navigate
from components.services import workspace
from components.settings_form import form_states, form_values
from components.view import View

_FORM = "floods"
_YES_NO = {"True": "Yes", "False": "No"}
_TITLES = {"detection": "Finding floods", "similarity": "Comparing", "clustering": "Clustering"}
_FIELDS = {
    "detection": {
        "window_s": ("Window (s)", "Alarms are counted over this time. ISA-18.2: 600."),
        "start_above": ("Starts above (alarms)", "In one window. ISA-18.2: 10."),
        "end_below": ("Ends below (alarms)", "In one window. ISA-18.2: 5."),
        "merge_s": ("Merge repeats within (s)", "So that one chattering alarm is no flood."),
        "by_area": ("Count each area apart", "An operator watches one area."),
        "trim_routine": ("Skip a routine start", "A flood does not open with an everyday alarm."),
        "use_file_episodes": ("Use the file's episodes", "If it was read with an episode column."),
    },
    "similarity": {
        "method": ("Method", "The published one aligns the order only."),
        "sigma_s": ("σ (s)", "Alarms this close may swap places. Empty: set from the log."),
        "gap": ("Gap score", "For an alarm in one flood only. A match scores 1."),
        "mismatch": ("Mismatch score", "For two different alarms in one place."),
        "order_share": ("Share of order (0 to 1)", "The rest comes from time in alarm."),
    },
    "clustering": {
        "linkage": ("Linkage", "Clusters join by their nearest, mean or farthest floods."),
        "cut": ("Cut (0 to 1)", "Floods at least this similar join. Empty: found for you."),
    },
}
_OPTIONS = {
    **dict.fromkeys(("by_area", "trim_routine", "use_file_episodes"), _YES_NO),
    "method": {
        "combined": "Order and time in alarm",
        "published": "Published (Cheng)",
        "classic": "Classic alignment",
    },
    "linkage": {"single": "Single", "average": "Average", "complete": "Complete"},
}
_MAY_BE_EMPTY = ("sigma_s", "cut")


def field_id(name: str) -> dict[str, str]:
    return {"form": _FORM, "setting": name}


def heading_buttons(choices: FloodChoices) -> list[Any]:
    unfold = widgets.button("Change the settings", "flood-unfold")
    if choices.similarity.method == "published":
        back = widgets.button("Use the defaults", {"flood-preset": "default"})
        return [widgets.tag("Published method"), back, unfold]
    return [widgets.button("Use the published method", {"flood-preset": "published"}), unfold]


def settings_card(choices: FloodChoices) -> Any:
    values = choices.to_data()
    groups = [
        html.Fieldset(
            [
                html.Legend(_TITLES[group]),
                html.Div(
                    [_field(name, *words, values[group][name]) for name, words in fields.items()],
                    className="fields",
                ),
            ]
        )
        for group, fields in _FIELDS.items()
    ]
    return widgets.folded(
        "Settings",
        *groups,
        widgets.row(
            widgets.button("Apply", "flood-apply", primary=True),
            widgets.button("Restore the defaults", {"flood-preset": "restore"}),
            widgets.hint("Saved with this dataset. The plan and the reports use them too."),
        ),
        html.Div(id="flood-settings-problem"),
    )


def _field(name: str, label: str, help_text: str, value: Any) -> Any:
    shared = {"id": field_id(name), "label": label, "description": help_text, "size": "xs"}
    order = ["label", "input", "description"]
    if name in _OPTIONS:
        data = [{"value": key, "label": text} for key, text in _OPTIONS[name].items()]
        return dmc.Select(
            value=str(value), data=data, allowDeselect=False, inputWrapperOrder=order, **shared
        )
    shown = "" if value is None else value
    return dmc.NumberInput(value=shown, hideControls=True, inputWrapperOrder=order, **shared)


def choices_from(values: dict[str, Any]) -> FloodChoices:
    def read(name: str, label: str) -> Any:
        value = values[name]
        if _OPTIONS.get(name) is _YES_NO:
            return value == "True"
        if value in (None, ""):
            if name in _MAY_BE_EMPTY:
                return None
            raise InputError(f"“{label}” needs a number.")
        # 600.0 for 600 would be a new key in the cache, and the matrix would be computed again.
        return int(value) if isinstance(value, float) and value.is_integer() else value

    return FloodChoices.from_data(
        {
            group: {name: read(name, label) for name, (label, _) in fields.items()}
            for group, fields in _FIELDS.items()
        }
    )


def use_choices(search: str, choices: FloodChoices) -> None:
    """Floods and clusters may get new numbers, so the selection is dropped."""
    view = View.of(search)
    workspace().saved.save_flood_choices(view.dataset.id, choices)
    navigate(view.link("/floods"))


@callback(
    Output("flood-settings-problem", "children"),
    Input("flood-apply", "n_clicks"),
    *form_states(_FORM),
    State("url", "search"),
    prevent_initial_call=True,
)
def apply(_: int, ids: list[dict[str, str]], values: list[Any], search: str) -> Any:
    try:
        use_choices(search, choices_from(form_values(ids, values)))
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
