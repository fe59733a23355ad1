"""A form for any `Settings`, with each setting's unit and help."""

from itertools import groupby
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, State, html

from analytics.settings import Settings


def settings_form(form: str, settings: Settings, first_groups: tuple[str, ...] = ()) -> html.Div:
    specs = sorted(settings.specs().items(), key=lambda item: item[1].group not in first_groups)
    groups = []
    for title, members in groupby(specs, key=lambda item: item[1].group):
        fields = [
            dmc.NumberInput(
                id={"form": form, "setting": name},
                label=f"{spec.label} ({spec.unit})" if spec.unit else spec.label,
                description=spec.help,
                inputWrapperOrder=["label", "input", "description"],
                value=getattr(settings, name),
                allowDecimal=not spec.whole,
                hideControls=True,
                size="xs",
            )
            for name, spec in members
        ]
        groups.append(html.Fieldset([html.Legend(title), html.Div(fields, className="fields")]))
    return html.Div(groups, className="stack")


def form_states(form: str) -> tuple[State, State]:
    """For a callback, which passes their two values on to `form_values`."""
    pattern = {"form": form, "setting": ALL}
    return State(pattern, "id"), State(pattern, "value")


def form_values(ids: list[dict[str, str]], values: list[Any]) -> dict[str, Any]:
    return {field["setting"]: _number(value) for field, value in zip(ids, values, strict=True)}


def optional_number(value: Any) -> Any:
    return None if value in (None, "") else _number(value)


def _number(value: Any) -> Any:
    """Mantine gives text for a number that is still being typed, such as `1.` or `0.50`."""
    try:
        return float(value)
    except (TypeError, ValueError):
        return value
