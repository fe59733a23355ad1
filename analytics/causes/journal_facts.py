"""What a journal says beside the alarm log: values, operators' writes and states, in one pass."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from analytics.alarm_log import AlarmLog
from analytics.alarms.sides import rung_of
from analytics.arrays import Floats, Ints
from analytics.causes.conditions import loop_of
from analytics.causes.states import State, states_of_events
from analytics.journal import EventQuery, Journal

_NUMBER = r"^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$"
# Experion's `DACA.PVHHALM.TP` and `.DB`, DeltaV's `HI_HI_LIM`, and plainer spellings.
_SETTING = re.compile(
    r"(?:.*\.)?(?:PV)?((?:HIGH|HI|H|_)+|(?:LOW|LO|L|_)+)(?:ALM|ALARM)?[._]?"
    r"(?:(TP|LIM|LIMIT)|(DB|HYS|DEADBAND))(?:\.CV)?"
)
_COMMANDS = pa.array(
    ["S0", "S1", "START", "STOP", "RUN", "RUNNING", "STOPPED", "OPEN", "CLOSE", "CLOSED"]
)
_WANTED = ("activation", "return", "operator_change", "state_change")


@dataclass(frozen=True, eq=False)
class Values:
    """The measurements on one alarm's events of one kind, oldest first."""

    time_ms: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    value: Floats = field(default_factory=lambda: np.empty(0))

    def __len__(self) -> int:
        return len(self.time_ms)

    def between(self, first_ms: float, last_ms: float) -> "Values":
        rows = slice(*np.searchsorted(self.time_ms, [first_ms, last_ms + 1]))
        return Values(self.time_ms[rows], self.value[rows])


@dataclass(frozen=True)
class SettingChange:
    time_ms: int
    setting: Literal["limit", "deadband"]
    value: float


@dataclass(frozen=True, eq=False)
class JournalFacts:
    """Empty for a log that has no journal."""

    came: Mapping[str, Values] = field(default_factory=dict)
    returned: Mapping[str, Values] = field(default_factory=dict)
    setting_changes: Mapping[str, list[SettingChange]] = field(default_factory=dict)
    """These three are by the alarm's name."""
    writes_ms: Mapping[str, Ints] = field(default_factory=dict)
    """When operators changed something, by `loop_of` its tag."""
    states: tuple[State, ...] = ()


def read_facts(journal: Journal, log: AlarmLog) -> JournalFacts:
    """The facts up to the log's end. States and settings from before its start still hold in it."""
    values: dict[tuple[str, str], list[tuple[Ints, Floats]]] = defaultdict(list)
    writes: dict[str, list[Ints]] = defaultdict(list)
    settings: list[tuple[tuple[str, int], SettingChange]] = []
    states = []
    for part in journal.parts(EventQuery(last_ms=log.last_ms)):
        kinds = pc.index_in(part["kind"], pa.array(_WANTED)).fill_null(-1).to_numpy()
        measured = part.select(["time_ms", "kind", "tag", "identifier", "value"]).filter(
            kinds // 2 == 0
        )
        for key, time_ms, value in _values_in(measured):
            values[key].append((time_ms, value))
        changed = part.filter(kinds == 2)
        changed_ms = changed["time_ms"].to_numpy()
        for (tag,), rows in groups_of(changed, "tag"):
            writes[loop_of(tag)].append(changed_ms[rows])
        settings += _settings_in(changed)
        commanded = changed.filter(pc.is_in(pc.utf8_upper(changed["value"]), _COMMANDS))
        states += [part.filter(kinds == 3), commanded]

    def of_kind(wanted: str) -> dict[str, Values]:
        return {
            name: Values(*map(np.concatenate, zip(*parts, strict=True)))
            for (kind, name), parts in values.items()
            if kind == wanted and name in log.numbers
        }

    names = {(alarm.tag, rung_of(alarm.identifier)): alarm.name for alarm in log.alarms}
    changes: dict[str, list[SettingChange]] = defaultdict(list)
    for tag_and_rung, change in settings:
        if tag_and_rung in names:
            changes[names[tag_and_rung]].append(change)
    return JournalFacts(
        of_kind("activation"),
        of_kind("return"),
        dict(changes),
        {loop: np.sort(np.concatenate(parts)) for loop, parts in writes.items()},
        tuple(_states_in(pa.concat_tables(states), log)) if states else (),
    )


def groups_of(table: pa.Table, *columns: str) -> Iterator[tuple[tuple[str, ...], Ints]]:
    """Each combination of the columns' texts, with its rows in order."""
    key, coded = np.zeros(len(table), np.int64), [_coded(table, column) for column in columns]
    for codes, words in coded:
        key = pd.factorize(key * len(words) + codes)[0]
    order = np.argsort(key, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(key[order])) + 1) if len(table) else ():
        yield tuple(words[codes[rows[0]]] for codes, words in coded), rows


def _values_in(events: pa.Table) -> Iterator[tuple[tuple[str, str], Ints, Floats]]:
    events = events.filter(pc.not_equal(events["value"], ""))
    events = events.filter(pc.match_substring_regex(events["value"], _NUMBER))
    numbers = pc.replace_substring(events["value"], ",", ".").cast(pa.float64()).to_numpy()
    events, numbers = events.filter(np.isfinite(numbers)), numbers[np.isfinite(numbers)]
    time_ms = events["time_ms"].to_numpy()
    for (kind, tag, identifier), rows in groups_of(events, "kind", "tag", "identifier"):
        yield (kind, f"{tag}.{identifier}" if identifier else tag), time_ms[rows], numbers[rows]


def _settings_in(changes: pa.Table) -> Iterator[tuple[tuple[str, int], SettingChange]]:
    """Writes to a limit or a deadband, by the tag and the `rung_of` the alarm."""
    for (parameter,), rows in groups_of(changes, "identifier"):
        if (found := _SETTING.fullmatch(parameter.upper())) and (rung := rung_of(found[1])):
            for row in changes.take(rows).to_pylist():
                if re.match(_NUMBER, row["value"]):
                    value = float(row["value"].replace(",", "."))
                    change = SettingChange(
                        row["time_ms"], "limit" if found[2] else "deadband", value
                    )
                    yield (row["tag"], rung), change


def _states_in(events: pa.Table, log: AlarmLog) -> Iterator[State]:
    """A point that logs several flags, such as steps, names each in its description."""
    events = events.select(["time_ms", "tag", "identifier", "description", "value"])
    events = events.filter(pc.not_equal(events["value"], "")).sort_by("time_ms")
    time_ms, values = events["time_ms"].to_numpy(), _coded(events, "value")
    flags, flag_words = _coded(events, "description")
    for (tag, identifier), rows in groups_of(events, "tag", "identifier"):
        named = np.unique(flags[rows]) if len(np.unique(values[0][rows])) == 2 else np.arange(0)
        signals = {identifier: rows}
        if 1 < len(named) <= len(rows) / 4:
            signals = {flag_words[flag]: rows[flags[rows] == flag] for flag in named.tolist()}
        for name, own in signals.items():
            used, codes = np.unique(values[0][own], return_inverse=True)
            words = [values[1][code] for code in used.tolist()]
            yield from states_of_events(
                tag, f"{tag} {name}".strip(), time_ms[own], codes, words, log
            )


def _coded(table: pa.Table, column: str) -> tuple[Ints, list[str]]:
    encoded = table[column].combine_chunks().dictionary_encode()
    return encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
