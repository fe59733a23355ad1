"""The form on which a user corrects how a file is read."""

from typing import Any
from zoneinfo import available_timezones

import dash_mantine_components as dmc
from dash import ALL, html

from analytics.readers.encodings import CODE_PAGES
from analytics.readers.options import MEANINGS, ONLY_LOGGED
from analytics.readers.preview import Preview
from analytics.wording import counted
from components import widgets
from components.data.choices import Choices

CONTROLS = {"mapping": ALL}
_MOST_SHOWN, _MOST_CHOICES = 60, 500
_ROLES = {
    "time": "Time (or start)",
    "tag": "Tag",
    "identifier": "Identifier",
    "state": "State",
    "end": "End time",
    "priority": "Priority",
    "area": "Area",
    "description": "Description",
    "acknowledged": "Time acknowledged",
    "class": "Class",
    "value": "Value",
    "unit": "Unit",
    "user": "Done by",
    "episode": "Episode",
    "date": "Date, if apart",
    "end_date": "End date, if apart",
    "milliseconds": "Milliseconds, if apart",
}
_TREND_ROLES = {
    "time": "Time",
    "date": "Date, if apart",
    "tag": "Tag, if a row a value",
    "value": "Value, if a row a value",
    "series": "Machine or series",
    "quality": "Quality",
    "unit": "Unit",
}
_FORMATS: dict[str, tuple[str, dict[str, str]]] = {
    "kind": ("The file holds", {"alarms": "An alarm log", "trends": "Trends"}),
    "day_first": ("Dates such as 01/02", {"true": "Day first", "false": "Month first"}),
    "timezone": ("Time zone", {}),
    "utc": ("The stamps are in", {"true": "UTC, not in that zone"}),
    "silences": ("A very long silence is", {"missing": "Missing data", "quiet": "A quiet plant"}),
    "time_unit": (
        "Times that are numbers",
        {
            "s": "Seconds",
            "ms": "Milliseconds",
            "min": "Minutes",
            "h": "Hours",
            "excel": "Excel days",
        },
    ),
    "most_urgent": (
        "Most urgent priority",
        {"lowest": "Lowest number", "highest": "Highest number"},
    ),
    "conflicts": (
        "Where files disagree",
        {"first": "The first holds", "last": "The last holds", "both": "Keep them apart"},
    ),
    "decimal_mark": ("Decimals follow a", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "encoding": ("Encoding", {"utf-8": "UTF-8", **CODE_PAGES}),
    "separator": (
        "Separator",
        {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Space"},
    ),
}
_OF_LOGS, _OF_TRENDS = ("silences", "most_urgent"), ("conflicts",)
_RANKS = {"high": "Top level", "medium": "Middle level", "low": "Lowest level"}
_MEANINGS = {str(meaning): meaning.replace("_", " ").capitalize() for meaning in MEANINGS}


def _roles(preview: Preview) -> dict[str, str]:
    return _ROLES if preview.kind == "alarms" else _TREND_ROLES


class Form:
    """Numbers the controls and buttons of a card, so that no text of a file is part of an id."""

    def __init__(self) -> None:
        self.selection = 0
        self.controls: list[list[Any]] = []
        self.buttons: list[list[Any]] = []

    def control(self, option: str, value: Any) -> dict[str, Any]:
        self.controls.append([self.selection, option, value])
        return {"mapping": len(self.controls)}

    def select(self, option: str, label: str, data: dict[str, str], value: Any, empty: str) -> Any:
        return widgets.select(self.control(option, value), label, data, value, empty)

    def button(self, label: str, choices: Choices, primary: bool = False, spoken: str = "") -> Any:
        """A button that reads the files with these choices."""
        self.buttons.append([self.selection, choices])
        return widgets.button(label, {"answer": str(len(self.buttons) - 1)}, primary, spoken)


def mapping_form(preview: Preview, choices: Choices, form: Form) -> Any:
    names = {name: name for name in preview.names[:_MOST_CHOICES]}
    zones = {zone: zone for zone in sorted(available_timezones())}
    codes = {code: code for code in preview.qualities}
    is_log = preview.kind == "alarms"
    groups = {
        "Columns": [
            form.select(f"columns.{role}", label, names, preview.columns.get(role), "None")
            for role, label in _roles(preview).items()
            if names
        ],
        "What each state means": [
            form.select(
                f"states.{word}",
                f"{word or '(empty)'} · {counted(rows, 'row')}",
                _MEANINGS,
                meaning,
                "Unknown",
            )
            for word, (rows, meaning) in preview.states.items()
        ],
        "Priorities": _priority_fields(preview, choices, form),
        "Rows to leave out": _rule_fields(names, choices, form) if is_log and names else [],
        "Quality": [
            form.select(option, "A good value has", codes, choices.get(option), "Detect")
            for option in ["good_quality"]
            if codes
        ],
        "Formats": [
            form.select(
                option, label, data or zones, choices.get(option), "Detect" if data else "None"
            )
            for option, (label, data) in _FORMATS.items()
            if option not in (_OF_TRENDS if is_log else _OF_LOGS)
        ],
    }
    fieldsets = [
        html.Fieldset([html.Legend(title), html.Div(fields, className="fields narrow")])
        for title, fields in groups.items()
        if fields
    ]
    return widgets.stack(*fieldsets)


def _priority_fields(preview: Preview, choices: Choices, form: Form) -> list[Any]:
    order = choices.get("priority_order", [])
    if not preview.priorities and not order:
        return []
    fields = []
    for word, priority in preview.priorities.items():
        chosen = priority.name if priority.name in order else priority.level
        chosen = chosen if priority.is_annunciated else ONLY_LOGGED
        ranks = {name: name for name in order} | ({} if order and chosen not in _RANKS else _RANKS)
        ranks |= {ONLY_LOGGED: "Not annunciated"}
        fields.append(form.select(f"priorities.{word}", word, ranks, chosen, "Unknown"))
    names = dmc.TextInput(
        id=form.control("priority_order", ", ".join(order)),
        label="Your site's names, top first",
        placeholder="Urgent, High, Low",
        value=", ".join(order),
        debounce=True,
        size="xs",
    )
    return [*fields, names]


def _rule_fields(names: dict[str, str], choices: Choices, form: Form) -> list[Any]:
    rules = choices.get("leave_out", [])
    kept = [
        html.Div(
            [
                widgets.tag(f"{column} = {pattern}"),
                form.button(
                    "Remove",
                    {**choices, "leave_out": [*rules[:at], *rules[at + 1 :]]},
                    spoken=f"Remove the rule {column} = {pattern}",
                ),
            ],
            className="row several",
        )
        for at, (column, pattern) in enumerate(rules)
    ]
    own = str(form.selection)
    return [
        *kept,
        widgets.select({"rule-column": own}, "Where column", names, None, "Choose"),
        dmc.TextInput(
            id={"rule-pattern": own}, label="Holds", placeholder="* stands for any text", size="xs"
        ),
        html.Div(widgets.button("Add the rule", {"rule-add": own}), className="row bottom"),
    ]


def first_rows(preview: Preview) -> Any:
    def header(name: str) -> Any:
        roles = [
            _roles(preview).get(role, role)
            for role, column in preview.columns.items()
            if column == name
        ]
        roles += ["Alarm" if preview.kind == "alarms" else "Signal"] * (name in preview.signals)
        roles += ["Labels"] * (name in preview.texts)
        return [
            name,
            html.Br(),
            widgets.tag(" and ".join(roles)) if roles else widgets.hint("not used"),
        ]

    rows = [[cell[:80] for cell in row[:_MOST_SHOWN]] for row in preview.head]
    more = len(preview.names) - _MOST_SHOWN
    return widgets.stack(
        widgets.table([header(name) for name in preview.names[:_MOST_SHOWN]], rows),
        widgets.hint(f"And {counted(more, 'more column')}.") if more > 0 else None,
    )
