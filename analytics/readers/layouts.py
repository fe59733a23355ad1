"""Vendors' exports. Each layout gives defaults, which the user's own options override."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from analytics.readers.cells import mapped
from analytics.readers.options import ReadOptions
from analytics.readers.priorities import Bands, VendorScale
from analytics.readers.rows import Rows
from analytics.readers.table import Table, once_a_table
from analytics.readers.vendors import aveva, deltav, experion, ifix, ignition, yokogawa
from analytics.readers.vocabulary import plain


@dataclass(frozen=True)
class Layout:
    name: str
    signature: tuple[str, ...]
    """The columns by which it is known. `A|B` is either of two."""
    defaults: ReadOptions
    """Its columns may also be given as `A|B`, the likelier first."""
    parts: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """New columns, each from a column and a pattern whose two groups are kept."""
    codes: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """Where the names alone are too common: all that a column may hold."""
    scale: VendorScale | None = None
    interpret: Callable[[Table, Rows], None] | None = None
    """Corrects what the state column alone says of the rows."""
    interpreted: tuple[str, ...] = ()
    """The columns that have no role, and yet are read."""
    unique_tags: bool = False
    """The system allows a tag only once, so one that is logged in two areas is still one."""
    unquoted_text: str = ""
    """The column that may hold separators with no quotes around them."""


_OPC_SEVERITIES = Bands(((601, 1000, "high"), (401, 600, "medium"), (1, 400, "low")))
_AVEVA_PRIORITIES = Bands(((1, 499, "high"), (500, 749, "medium"), (750, 999, "low")))

LAYOUTS = (
    Layout(
        "Honeywell Experion",
        ("Location Tag", "Source", "Condition", "Action", "Priority", "Description"),
        ReadOptions(
            kind="alarms",
            columns={
                "tag": "Source",
                "identifier": "Condition",
                "state": "Action",
                "priority": "Priority",
                "area": "Location Tag",
                "description": "Description",
                "value": "Value",
                "unit": "Units",
            },
            states=experion.ACTIONS,
        ),
        scale=experion.priority_of,
        interpret=experion.interpret,
        unique_tags=True,
        unquoted_text="Description",
    ),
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
            utc=True,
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
        ),
        {"source: tag": ("source", ignition.TAG), "source: alarm": ("source", ignition.ALARM)},
        scale=Bands(((3, 4, "high"), (2, 2, "medium"), (0, 1, "low"))),
        interpret=ignition.interpret,
        interpreted=("source",),
    ),
    Layout(
        "Rockwell FactoryTalk",
        ("EventTimeStamp", "SourceName", "ConditionName", "Active"),
        ReadOptions(kind="alarms", columns={"state": "Active", "priority": "Severity"}, utc=True),
        scale=Bands(((501, 1000, "high"), (251, 500, "medium"), (1, 250, "low"))),
    ),
    Layout(
        "Emerson DeltaV",
        ("Event_Type", "Module", "State", "Event_Level|Level"),
        ReadOptions(
            kind="alarms",
            columns={
                "tag": "Module",
                "state": "State",
                "priority": "Event_Level|Level",
                "description": "Module_Description|Desc1",
            },
            states={
                "ACT/UNACK": "activation",
                "ACT/ACK": "activation",
                "INACT/UNACK": "return",
                "INACT/ACK": "return",
            },
        ),
        scale=Bands(((12, 15, "high"), (8, 11, "medium"), (4, 7, "low"), (3, 3, None))),
        interpret=deltav.interpret,
        interpreted=("Event_Type", "Desc1", "Desc2"),
        unique_tags=True,
    ),
    Layout(
        "AVEVA InTouch",
        ("EventStamp", "AlarmState", "TagName"),
        ReadOptions(
            kind="alarms",
            columns={"state": "AlarmState"},
            states={
                **dict.fromkeys(("UNACK_ALM", "ACK_ALM", "UNACK", "ACK"), "activation"),
                **dict.fromkeys(("UNACK_RTN", "ACK_RTN", "LATCHED"), "return"),
            },
        ),
        scale=_AVEVA_PRIORITIES,
        interpret=aveva.interpret_intouch,
        unique_tags=True,
    ),
    Layout(
        "AVEVA Historian",
        ("EventTime", "Type", "Source_ProcessVariable"),
        ReadOptions(
            kind="alarms",
            columns={
                "tag": "Source_ProcessVariable",
                "identifier": "Alarm_Type|Alarm_Condition",
                "state": "Type",
                "value": "ValueString",
                "user": "User_Account|User_Name",
            },
        ),
        scale=_AVEVA_PRIORITIES,
        interpret=aveva.interpret_historian,
    ),
    Layout(
        "ABB 800xA",
        ("AlarmChange", "EventTime", "SourceName", "Condition"),
        ReadOptions(
            kind="alarms",
            columns={
                "tag": "SourceName",
                "identifier": "Condition",
                "state": "AlarmChange",
                "description": "ObjectDescription|Message",
            },
            states={"New": "activation"},
        ),
    ),
    Layout(
        "Yokogawa Exaopc",
        ("SourceName", "EventTime", "Condition", "NewState"),
        ReadOptions(
            kind="alarms",
            columns={
                "time": "EventTime",
                "tag": "SourceName",
                "identifier": "Condition",
                "state": "NewState",
            },
            states=yokogawa.STATES,
        ),
        scale=_OPC_SEVERITIES,
        interpret=yokogawa.interpret,
        interpreted=("EventType",),
    ),
    Layout(
        "GE iFIX",
        ("ALM_NATIVETIMELAST", "ALM_TAGNAME", "ALM_ALMSTATUS"),
        ReadOptions(
            kind="alarms",
            columns={
                "time": "ALM_NATIVETIMELAST",
                "tag": "ALM_TAGNAME",
                "identifier": "ALM_ALMSTATUS",
                "state": "ALM_ALMSTATUS",
                "priority": "ALM_ALMPRIORITY",
                "area": "ALM_ALMAREA",
                "description": "ALM_TAGDESC|ALM_DESCR",
                "value": "ALM_VALUE",
                "unit": "ALM_UNIT",
                "user": "ALM_OPNAME",
            },
        ),
        scale=ifix.priority_of,
        interpret=ifix.interpret,
        interpreted=("ALM_MSGTYPE",),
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


def layout_named(columns: Iterable[str]) -> Layout | None:
    """The first layout whose columns are among these, whatever they hold."""
    names = {plain(name): name for name in columns}
    return next((layout for layout in LAYOUTS if _has_columns(layout, names)), None)


@once_a_table
def layout_of(table: Table) -> Layout | None:
    names = {plain(name): name for name in table.stored}
    for layout in LAYOUTS:
        if _has_columns(layout, names) and all(
            codes.issuperset(table.words(names[plain(column)]).values)
            for column, codes in layout.codes.items()
        ):
            return layout
    return None


def with_layout(table: Table) -> Table:
    """The table with its vendor's defaults, or as it is if it has no vendor's columns."""
    layout = layout_of(table)
    if layout is None:
        return table
    names = {plain(name): name for name in table.stored}
    stored = table.stored | {
        part: mapped(table.stored[names[plain(column)]], partial(_groups, pattern))
        for part, (column, pattern) in layout.parts.items()
    }
    return replace(
        table,
        stored=stored,
        saved_as=f"{table.saved_as}, in the layout of {layout.name}",
        options=_merged(layout.defaults, table.options, {plain(name): name for name in stored}),
    )


def _one_of(choices: str, names: Mapping[str, str]) -> str | None:
    return next((names[plain(own)] for own in choices.split("|") if plain(own) in names), None)


def _has_columns(layout: Layout, names: Mapping[str, str]) -> bool:
    return all(_one_of(choices, names) for choices in layout.signature)


def _groups(pattern: str, cells: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(cells, pattern, r"\1\2", max_replacements=1)


def _merged(defaults: ReadOptions, given: ReadOptions, names: Mapping[str, str]) -> ReadOptions:
    found = {role: _one_of(choices, names) for role, choices in defaults.columns.items()}
    return replace(
        given,
        kind=given.kind or defaults.kind,
        columns={**{role: name for role, name in found.items() if name}, **given.columns},
        states={**defaults.states, **given.states},
        time_unit=given.time_unit or (None if "time" in given.columns else defaults.time_unit),
        good_quality=given.good_quality or defaults.good_quality,
        utc=given.utc or defaults.utc,
    )
