"""Vendors' alarm journals. Each layout gives defaults, which the user's own options override."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import pyarrow.compute as pc

from analytics.readers.options import ReadOptions
from analytics.readers.table import Table
from analytics.readers.vocabulary import plain


@dataclass(frozen=True)
class Layout:
    name: str
    signature: tuple[str, ...]
    """The columns by which it is known."""
    defaults: ReadOptions
    parts: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """New columns, each from a column and a pattern whose one group is kept."""


LAYOUTS = (
    Layout(
        "Siemens WinCC flexible or TIA panel",
        ("Time_ms", "StateAfter", "MsgNumber"),
        ReadOptions(
            columns={
                "time": "Time_ms",
                "tag": "MsgNumber",
                "state": "StateAfter",
                "class": "MsgClass",
            },
            states={
                "1": "activation",
                "0": "return",
                "2": "return",
                "3": "acknowledgement",
                "6": "acknowledgement",
            },
            time_unit="wincc",
        ),
    ),
    Layout(
        "Siemens WinCC V7",
        ("MsgNr", "State", "DateTime", "Ms"),
        ReadOptions(
            columns={"tag": "MsgNr", "state": "State", "description": "Text1"},
            states={"1": "activation", "2": "return", "3": "acknowledgement"},
        ),
    ),
    Layout(
        "Ignition",
        ("eventid", "source", "eventtype", "eventtime"),
        ReadOptions(
            columns={
                "tag": "source: tag",
                "identifier": "source: alarm",
                "state": "eventtype",
                "description": "displaypath",
            },
            states={"0": "activation", "1": "return", "2": "acknowledgement"},
            priorities={"0": "low", "1": "low", "2": "medium", "3": "high", "4": "high"},
        ),
        {
            "source: tag": ("source", r"^(?:.*?:/tag:)?(.*?)(?::/alm:.*)?$"),
            "source: alarm": ("source", r"^(?:.*?:/alm:(.*)|.*)$"),
        },
    ),
    Layout(
        "Rockwell FactoryTalk",
        ("EventTimeStamp", "SourceName", "ConditionName", "Active"),
        ReadOptions(columns={"state": "Active", "priority": "Severity"}, most_urgent="highest"),
    ),
    Layout(
        "Emerson DeltaV",
        ("Event_Type", "Module", "State", "Event_Level"),
        ReadOptions(
            columns={"tag": "Module", "state": "State", "description": "Desc1"},
            states={
                "ACT/UNACK": "activation",
                "ACT/ACK": "activation",
                "INACT/UNACK": "return",
                "INACT/ACK": "return",
            },
        ),
    ),
    Layout(
        "AVEVA InTouch",
        ("EventStamp", "AlarmState", "TagName"),
        ReadOptions(
            columns={"state": "AlarmState"},
            states={
                "UNACK_ALM": "activation",
                "ACK_ALM": "activation",
                "UNACK_RTN": "return",
                "ACK_RTN": "return",
            },
            most_urgent="lowest",
        ),
    ),
    Layout(
        "AVEVA Historian",
        ("EventTime", "Type", "Source_ProcessVariable"),
        ReadOptions(
            columns={"tag": "Source_ProcessVariable", "state": "Type"}, most_urgent="lowest"
        ),
    ),
)


def with_layout(tables: list[Table], options: ReadOptions) -> tuple[list[Table], ReadOptions]:
    """The tables and options as they are, unless all the tables have one vendor's columns."""
    names = [{plain(name): name for name in table.cells} for table in tables]
    for layout in LAYOUTS:
        if all(plain(column) in own for column in layout.signature for own in names):
            tables = [_with_parts(t, layout, own) for t, own in zip(tables, names, strict=True)]
            return tables, _merged(layout.defaults, options, tables)
    return tables, options


def _with_parts(table: Table, layout: Layout, names: dict[str, str]) -> Table:
    parts = {
        part: pc.replace_substring_regex(
            table.cells[names[plain(column)]], pattern, r"\1", max_replacements=1
        )
        for part, (column, pattern) in layout.parts.items()
    }
    saved_as = f"{table.saved_as}, in the layout of {layout.name}"
    return replace(table, cells=table.cells | parts, saved_as=saved_as)


def _merged(defaults: ReadOptions, given: ReadOptions, tables: list[Table]) -> ReadOptions:
    everywhere = set.intersection(*({plain(name) for name in table.cells} for table in tables))
    columns = {role: name for role, name in defaults.columns.items() if plain(name) in everywhere}
    return replace(
        given,
        kind=given.kind or "alarms",
        columns={**columns, **given.columns},
        states={**defaults.states, **given.states},
        priorities={**defaults.priorities, **given.priorities},
        most_urgent=given.most_urgent or defaults.most_urgent,
        time_unit=given.time_unit or (None if "time" in given.columns else defaults.time_unit),
    )
