"""Vendors' exports. Each layout gives defaults, which the user's own options override."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from analytics.readers.cells import mapped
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
    codes: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """Where the names alone are too common: all that a column may hold."""


LAYOUTS = (
    Layout(
        "Siemens WinCC flexible or TIA panel",
        ("Time_ms", "StateAfter", "MsgNumber"),
        ReadOptions(
            kind="alarms",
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
            kind="alarms",
            columns={"tag": "MsgNr", "state": "State", "description": "Text1"},
            states={"1": "activation", "2": "return", "3": "acknowledgement"},
        ),
    ),
    Layout(
        "Ignition",
        ("eventid", "source", "eventtype", "eventtime"),
        ReadOptions(
            kind="alarms",
            columns={
                "tag": "source: tag",
                "identifier": "source: alarm",
                "state": "eventtype",
                "description": "displaypath",
                "event": "eventid",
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
        ReadOptions(
            kind="alarms",
            columns={"state": "Active", "priority": "Severity"},
            most_urgent="highest",
            utc=True,
        ),
    ),
    Layout(
        "Emerson DeltaV",
        ("Event_Type", "Module", "State", "Event_Level"),
        ReadOptions(
            kind="alarms",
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
            kind="alarms",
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
            kind="alarms",
            columns={"tag": "Source_ProcessVariable", "state": "Type"},
            most_urgent="lowest",
        ),
    ),
    Layout(
        "Siemens WinCC",
        ("VarName", "VarValue", "Validity", "Time_ms"),
        ReadOptions(
            kind="trends", columns={"time": "Time_ms"}, time_unit="wincc", good_quality="1"
        ),
    ),
    Layout(
        "Wonderware",
        ("DateTime", "TagName", "Value", "Quality"),
        ReadOptions(good_quality="0"),
        codes={"Quality": frozenset(["", "0", "1", "16", "133"])},
    ),
    Layout(
        "Aspen IP.21",
        ("NAME", "IP_TREND_TIME", "IP_TREND_VALUE"),
        ReadOptions(kind="trends"),
    ),
)


def with_layout(table: Table) -> Table:
    """The table as it is, unless it has a vendor's columns."""
    names = {plain(name): name for name in table.stored}
    for layout in LAYOUTS:
        if all(plain(column) in names for column in layout.signature) and all(
            codes.issuperset(table.words(names[plain(column)]).values)
            for column, codes in layout.codes.items()
        ):
            stored = table.stored | {
                part: mapped(table.stored[names[plain(column)]], partial(_group, pattern))
                for part, (column, pattern) in layout.parts.items()
            }
            return replace(
                table,
                stored=stored,
                saved_as=f"{table.saved_as}, in the layout of {layout.name}",
                options=_merged(layout.defaults, table.options, set(map(plain, stored))),
            )
    return table


def _group(pattern: str, cells: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(cells, pattern, r"\1", max_replacements=1)


def _merged(defaults: ReadOptions, given: ReadOptions, names: set[str]) -> ReadOptions:
    columns = {role: name for role, name in defaults.columns.items() if plain(name) in names}
    return replace(
        given,
        kind=given.kind or defaults.kind,
        columns={**columns, **given.columns},
        states={**defaults.states, **given.states},
        priorities={**defaults.priorities, **given.priorities},
        most_urgent=given.most_urgent or defaults.most_urgent,
        time_unit=given.time_unit or (None if "time" in given.columns else defaults.time_unit),
        good_quality=given.good_quality or defaults.good_quality,
        utc=given.utc or defaults.utc,
    )
