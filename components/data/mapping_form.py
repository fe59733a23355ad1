"""The form on which a user corrects how a file is read."""

from dataclasses import asdict
from typing import Any
from zoneinfo import available_timezones

from dash import ALL, dcc, html

from analytics.alarm_log import LEVELS
from analytics.readers import ReadOptions
from analytics.readers.encodings import CODE_PAGES
from analytics.readers.options import MEANINGS
from analytics.readers.preview import Preview
from analytics.wording import counted
from components import widgets

CONTROLS = {"mapping": ALL}
SHOWN_ID = "mapping-shown"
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
    "date": "Date, if apart",
    "end_date": "End date, if apart",
    "milliseconds": "Milliseconds, if apart",
}
_TREND_ROLES = {
    "time": "Time",
    "date": "Date, if apart",
    "tag": "Tag, if a row a value",
    "value": "Value, if a row a value",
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
    "decimal_mark": ("Decimals follow a", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "encoding": ("Encoding", {"utf-8": "UTF-8", **CODE_PAGES}),
    "separator": (
        "Separator",
        {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Space"},
    ),
}
Choices = dict[str, Any]
"""What the user has set, as JSON. Everything else is detected anew at each change."""


def _roles(preview: Preview) -> dict[str, str]:
    return _ROLES if preview.kind == "alarms" else _TREND_ROLES


def read_options(choices: Choices) -> ReadOptions:
    day_first = {"true": True, "false": False}.get(choices.get("day_first") or "")
    return ReadOptions(**{**choices, "day_first": day_first, "utc": bool(choices.get("utc"))})


def choices_of(options: ReadOptions) -> Choices:
    day_first = None if options.day_first is None else str(options.day_first).lower()
    chosen = asdict(options) | {"day_first": day_first, "utc": options.utc and "true"}
    return {option: value for option, value in chosen.items() if value}


def corrected(choices: Choices, shown: list[list[Any]], values: list[Any]) -> Choices:
    """The choices, plus each control that no longer has the value that it was drawn with."""
    updated = dict(choices)
    for (option, key, before), value in zip(shown, values, strict=False):
        if value == before:
            continue
        if key is None:
            updated[option] = value
        else:
            updated[option] = {**updated.get(option, {}), key: value or ""}
            if option != "columns" and not value:
                del updated[option][key]
    return updated


class _Form:
    def __init__(self) -> None:
        self.shown: list[list[Any]] = []

    def select(
        self, option: str, key: str | None, label: str, data: dict[str, str], value: Any, empty: str
    ) -> Any:
        self.shown.append([option, key, value])
        return widgets.select({"mapping": len(self.shown)}, label, data, value, empty)


def mapping_form(preview: Preview, choices: Choices) -> Any:
    form = _Form()
    names = {name: name for name in preview.names[:_MOST_CHOICES]}
    meanings, levels = ({str(word): word.title() for word in words} for words in (MEANINGS, LEVELS))
    zones = {zone: zone for zone in sorted(available_timezones())}
    groups = {
        "Columns": [
            form.select("columns", role, label, names, preview.columns.get(role), "None")
            for role, label in _roles(preview).items()
            if names
        ],
        "What each state means": [
            form.select(
                "states",
                word,
                f"{word or '(empty)'} · {counted(rows, 'row')}",
                meanings,
                meaning,
                "Unknown",
            )
            for word, (rows, meaning) in preview.states.items()
        ],
        "The level of each priority": [
            form.select("priorities", word, word, levels, priority.level, "Unknown")
            for word, priority in preview.priorities.items()
        ],
        "Quality": [
            form.select(
                "good_quality",
                None,
                "A good value has",
                codes,
                choices.get("good_quality"),
                "Detect",
            )
            for codes in [{code: code for code in preview.qualities}]
            if codes
        ],
        "Formats": [
            form.select(
                option,
                None,
                label,
                data or zones,
                choices.get(option),
                "Detect" if data else "None",
            )
            for option, (label, data) in _FORMATS.items()
        ],
    }
    fieldsets = [
        html.Fieldset([html.Legend(title), html.Div(fields, className="fields narrow")])
        for title, fields in groups.items()
        if fields
    ]
    return widgets.stack(*fieldsets, dcc.Store(SHOWN_ID, data=form.shown))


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
