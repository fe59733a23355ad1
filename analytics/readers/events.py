"""One table's rows as events."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from analytics.alarm_log import NO_EPISODE
from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME
from analytics.errors import InputError
from analytics.readers import limits
from analytics.readers.alarm_table import ATTRIBUTES, AlarmTable
from analytics.readers.cells import CODED, Codes, Words, as_text, is_value
from analytics.readers.options import MEANINGS
from analytics.readers.reading import Account
from analytics.readers.row_times import RowTimes
from analytics.readers.states import are_flags, read_states
from analytics.readers.table import Table
from analytics.readers.vocabulary import (
    FLAG_WORDS,
    OTHER_EVENT_WORDS,
    SYSTEM_TAG,
    plain,
    plain_column,
)
from analytics.wording import counted, listed, quoted

ACTIVATION, RETURN, ACKNOWLEDGEMENT, IGNORED, UNKNOWN = range(5)
_ACKNOWLEDGED = re.compile(r"(?<![a-z])ack(?![a-z])", re.IGNORECASE)
_UNACKNOWLEDGED = re.compile(r"unack", re.IGNORECASE)
_UNIQUE_ID = re.compile(r"\{?[0-9a-f-]{20,}\}?", re.IGNORECASE)
NO_ROW = -1


@dataclass(frozen=True, eq=False)
class Events:
    """Arrays of one length. One that is the same throughout is a view of a single value."""

    alarm: Codes
    kind: NDArray[np.int8]
    time_ms: Ints
    end_ms: Ints
    ack_ms: Ints
    episode: Ints
    is_snapshot: Bools
    """The row gives the alarm's state, so only a change is an event."""
    table: Ints
    row: Ints
    """The place in its table, or `NO_ROW` where a row holds many events."""

    def __len__(self) -> int:
        return len(self.alarm)

    def __getitem__(self, rows: Ints | Bools) -> "Events":
        count = int(np.count_nonzero(rows)) if rows.dtype == np.bool_ else len(rows)
        columns = (getattr(self, column.name) for column in fields(self))
        return Events(*(same(c[0], count) if is_same(c) else c[rows] for c in columns))

    @staticmethod
    def join(parts: Sequence["Events"]) -> "Events":
        def joined(own: list[NDArray[Any]]) -> Any:
            if all(is_same(part) and part[0] == own[0][0] for part in own):
                return same(own[0][0], sum(map(len, own)))
            return np.concatenate(own) if own[1:] else own[0]

        parts = [part for part in parts if len(part)] or parts[:1]
        return Events(*(joined([getattr(p, c.name) for p in parts]) for c in fields(Events)))


def same(value: Any, count: int) -> Any:
    return np.broadcast_to(np.int64(value) if type(value) is int else value, count)


def is_same(column: NDArray[Any]) -> bool:
    return len(column) > 0 and column.strides == (0,)


@dataclass
class EventReader:
    """Numbers alarms and episodes alike in all the tables of one log."""

    account: Account
    alarms: AlarmTable = field(default_factory=AlarmTable)
    episodes: dict[str, int] = field(default_factory=dict)

    def read(self, index: int, table: Table, columns: dict[str, str], times: RowTimes) -> Events:
        """The usable rows, oldest first. The others go to the account."""
        kind, identifiers = self._states(table, columns)
        tags = self._tags(table, columns)
        unused = [name for name in table.stored if name not in columns.values()]
        usable = np.ones(len(table), dtype=np.bool_)
        for reason, unusable in (
            *times.unusable(columns),
            (f"no tag in column “{columns['tag']}”", tags.where(lambda tag: not tag)),
            ("an operator's action or a system message", _other_events(table, tags, unused)),
            ("a state that is to be ignored", kind == IGNORED),
            (f"an unknown state in column “{columns.get('state')}”", kind == UNKNOWN),
        ):
            self.account.put_aside(table, reason, usable & unusable)
            usable &= ~unusable
        rows = (
            times.oldest_first if usable.all() else times.oldest_first[usable[times.oldest_first]]
        )
        # A slice copies nothing.
        chosen = slice(None, None, -1 if times.newest_first else 1) if usable.all() else rows
        alarm = self.alarms.number(tags, identifiers, chosen, table.file_name)
        came = kind[chosen] == ACTIVATION
        self._describe(table, columns, unused, rows[came], alarm[came])
        ack_ms = self._later(table, columns, "acknowledged", times)
        flags = _acknowledged_flags(table, columns, unused)
        if flags is not None and "acknowledged" not in columns:
            ack_ms = np.where(flags, times.time_ms, NO_TIME)
        return Events(
            alarm,
            kind[chosen],
            times.time_ms[chosen],
            self._later(table, columns, "end", times)[chosen],
            ack_ms[chosen],
            self._episodes(table, columns.get("episode"))[chosen],
            same(flags is not None, len(rows)),
            same(index, len(rows)),
            rows,
        )

    def _describe(
        self, table: Table, columns: dict[str, str], unused: list[str], rows: Ints, alarm: Codes
    ) -> None:
        for role in ATTRIBUTES:
            if role in columns:
                self.alarms.describe(role, table, columns[role], rows, alarm)
        texts = [name for name in unused if _holds_text(table, name)]
        for name in filter(None, (columns.get("description"), *texts)):
            self.alarms.note_safety_words(table, name, rows, alarm)
        if texts:
            self.account.note(f"Columns that were not used: {listed([quoted(n) for n in texts])}.")

    def _tags(self, table: Table, columns: dict[str, str]) -> Words:
        """Where every row names its area, a tag that comes in several is several alarms."""
        if table.stored[columns["tag"]].type != CODED:  # refused before its words are spelled out
            start = table.stored[columns["tag"]].slice(0, 2 * limits.ALARMS.most)
            limits.ALARMS.check(len(pc.unique(start)), table.file_name)
        tags = table.words(columns["tag"])
        if "area" not in columns or "" in (areas := table.words(columns["area"])).values:
            return tags
        codes, pairs = pd.factorize(tags.codes * np.int64(len(areas.values)) + areas.codes)
        tag, area = np.divmod(pairs, len(areas.values))
        shared = np.bincount(tag)[tag] > 1
        if not shared.any():
            return tags
        self.account.note("Tags that come in several areas have the area put before their name.")
        names = [
            f"{areas.values[a]}/{tags.values[t]}" if both and tags.values[t] else tags.values[t]
            for t, a, both in zip(tag, area, shared, strict=True)
        ]
        return Words(codes.astype(np.int32), names)

    def _states(self, table: Table, columns: dict[str, str]) -> tuple[NDArray[np.int8], Words]:
        """Each row's kind and identifier."""
        none = Words.same("", len(table))
        identifiers = table.words(columns["identifier"]) if "identifier" in columns else none
        if "state" not in columns:
            return np.full(len(table), ACTIVATION, np.int8), identifiers
        column = columns["state"]
        words, shared = table.words(column), columns.get("identifier") == column
        states = read_states(words.values, column, shared, table.options.states)
        kinds = [MEANINGS.index(state.meaning) if state.meaning else UNKNOWN for state in states]
        kind = np.array(kinds, dtype=np.int8)[words.codes]
        unknown = [quoted(w) for w, k in zip(words.values, kinds, strict=True) if k == UNKNOWN]
        ask = "Say what each means (--state WORD=activation, return, acknowledgement or ignore)"
        if unknown and ACTIVATION not in kinds:
            raise InputError(
                f"{table.place(int(np.argmax(kind == UNKNOWN)), column)}: these states are not"
                f" known: {listed(unknown)}. {ask}, or choose another column (--column state=NAME)."
            )
        if unknown:
            self.account.note(f"Rows with these states were not used: {listed(unknown)}. {ask}.")
        if are_flags(words.values, column) and not table.options.states:
            self.account.note(f"In column “{column}”, 1 or true was read as in alarm.")
        if shared:
            identifiers = Words(words.codes, [state.identifier for state in states])
        return kind, identifiers

    def _later(self, table: Table, columns: dict[str, str], role: str, times: RowTimes) -> Ints:
        column = columns.get(role)
        if column is None:
            return np.broadcast_to(np.int64(NO_TIME), len(table))
        later_ms = times.later_times(
            table, column, columns.get("end_date") if role == "end" else None, role == "end"
        )
        unknown = later_ms == NO_TIME
        has_digits = pc.match_substring_regex(
            as_text(table.stored[column].filter(unknown)), "[1-9]"
        )
        if (unreadable := np.flatnonzero(unknown)[has_digits.to_numpy().astype(np.bool_)]).size:
            cell = table.stored[column][int(unreadable[0])].as_py()
            self.account.note(
                f"{table.place(unreadable[0], column)}: {quoted(cell)} is no usable time."
                f" It counts as unknown in {counted(unreadable.size, 'row')}."
            )
        return later_ms

    def _episodes(self, table: Table, column: str | None) -> Ints:
        if column is None:
            return np.broadcast_to(np.int64(NO_EPISODE), len(table))
        words = table.words(column)
        numbers = [
            self.episodes.setdefault(word, len(self.episodes)) if word else NO_EPISODE
            for word in words.values
        ]
        return np.array(numbers, dtype=np.int64)[words.codes]


def _holds_text(table: Table, column: str) -> bool:
    cells = table.sample(column, 200).to_pylist()
    return any(cell and not is_value(cell) and not _UNIQUE_ID.fullmatch(cell) for cell in cells)


def _other_events(table: Table, tags: Words, unused: list[str]) -> Bools:
    other = tags.where(lambda tag: SYSTEM_TAG.fullmatch(tag) is not None)
    for name in unused:
        if plain_column(name) in ("eventtype", "type", "event") and any(
            "alarm" in word.casefold() for word in table.words(name).values
        ):
            other |= table.words(name).where(lambda word: plain(word) in OTHER_EVENT_WORDS)
    return other


def _acknowledged_flags(table: Table, columns: dict[str, str], unused: list[str]) -> Bools | None:
    """For a table of snapshots, which has a row at each change of "active" or "acknowledged"."""
    if "state" not in columns:
        return None
    for name in unused:
        if plain_column(name) in ("acked", "acknowledged") and are_flags(
            table.words(name).values, name
        ):
            return table.words(name).where(lambda word: FLAG_WORDS.get(plain(word)) == "activation")
    states = table.words(columns["state"])
    if any(_UNACKNOWLEDGED.search(word) for word in states.values):
        return states.where(lambda word: _ACKNOWLEDGED.search(word) is not None)
    return (
        np.zeros(len(table), dtype=np.bool_) if plain_column(columns["state"]) == "active" else None
    )
