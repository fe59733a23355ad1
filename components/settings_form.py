"""A form for any `Settings`, with each setting's unit and help."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, State, html

from analytics.settings import Range, Settings, Spec
from analytics.wording import listed, with_unit
from components import widgets

_SWITCH_VALUES = {"True": True, "False": False}
_Field = tuple[Spec, Any]


def settings_form(form: str, settings: Settings, first_groups: tuple[str, ...] = ()) -> html.Div:
    fields = _fields(form, settings)
    return _arranged(sorted(fields, key=lambda field: field[0].group not in first_groups))


def settings_panel(
    page: str,
    forms: Mapping[str, Settings],
    about: str,
    without: Collection[str] = (),
    for_experts: Any = None,
) -> html.Div:
    """Forms with the buttons `PAGE-apply` and `PAGE-defaults`, and `PAGE-settings-problem`."""
    fields = [field for form, own in forms.items() for field in _fields(form, own, without)]
    return widgets.stack(
        _arranged(fields, for_experts),
        widgets.row(
            widgets.button("Apply", f"{page}-apply", primary=True),
            widgets.button("Restore the defaults", f"{page}-defaults"),
            widgets.hint(about),
        ),
        html.Div(id=f"{page}-settings-problem"),
    )


def field_id(form: str, name: str) -> dict[str, str]:
    return {"form": form, "setting": name}


def field_value(value: Any) -> Any:
    """A setting's value as its widget holds it."""
    if isinstance(value, tuple):
        return list(value)
    return "" if value is None else str(value) if isinstance(value, bool) else value


def form_states(form: str) -> tuple[State, State]:
    """For a callback, which passes their two values on to `form_values`."""
    pattern = {"form": form, "setting": ALL}
    return State(pattern, "id"), State(pattern, "value")


def form_values(ids: list[dict[str, str]], values: list[Any]) -> dict[str, Any]:
    return {
        field["setting"]: _SWITCH_VALUES.get(str(value), optional_number(value))
        for field, value in zip(ids, values, strict=True)
    }


def optional_number(value: Any) -> Any:
    """Mantine gives text for a number that is still being typed, such as `1.` or `0.50`."""
    try:
        return float(value)
    except (TypeError, ValueError):
        return None if value == "" else value


def changes_text(page: str, *pairs: tuple[Settings, Settings]) -> str:
    """What differs between settings before and after, for the undo bar. Empty if nothing does."""
    changes = [
        f"“{spec.label}” from {_value_text(spec, old)} to {_value_text(spec, new)}"
        for before, after in pairs
        for name, spec in before.specs().items()
        if (old := getattr(before, name)) != (new := getattr(after, name))
    ]
    return f"On {page}, changed {listed(changes, 3)}." if changes else ""


def _value_text(spec: Spec, value: Any) -> str:
    if value is None:
        return "empty"
    if isinstance(spec.allowed, Range):
        return f"{value:g}"
    chosen = value if spec.allowed.several else [value]
    return " + ".join(spec.allowed.words[one] for one in chosen) or "none"


def _fields(form: str, settings: Settings, without: Collection[str] = ()) -> list[_Field]:
    return [
        (spec, _widget(field_id(form, name), spec, field_value(getattr(settings, name))))
        for name, spec in settings.specs().items()
        if name not in without
    ]


def _widget(widget_id: dict[str, str], spec: Spec, value: Any) -> Any:
    shared = {
        "id": widget_id,
        "label": with_unit(spec.label, spec.unit),
        "description": spec.help,
        "inputWrapperOrder": ["label", "input", "description"],
        "value": value,
        "size": "xs",
    }
    if isinstance(spec.allowed, Range):
        return dmc.NumberInput(allowDecimal=not spec.allowed.whole, hideControls=True, **shared)
    options = [{"value": str(one), "label": words} for one, words in spec.allowed.words.items()]
    if not spec.allowed.several:
        return dmc.Select(data=options, allowDeselect=False, **shared)
    boxes = [dmc.Checkbox(size="xs", **option) for option in options]
    return dmc.CheckboxGroup(html.Div(boxes, className="row"), className="several", **shared)


def _arranged(fields: list[_Field], for_experts: Any = None) -> html.Div:
    parts: list[Any] = _groups(field for field in fields if not field[0].expert)
    if expert := _groups(field for field in fields if field[0].expert):
        folded = [html.Summary("Expert settings"), widgets.stack(*expert, for_experts)]
        parts.append(html.Details(folded, className="expert"))
    return widgets.stack(*parts)


def _groups(fields: Iterable[_Field]) -> list[html.Fieldset]:
    groups: dict[str, list[Any]] = {}
    for spec, widget in fields:
        groups.setdefault(spec.group, []).append(widget)
    return [
        html.Fieldset([html.Legend(title), html.Div(members, className="fields")])
        for title, members in groups.items()
    ]
