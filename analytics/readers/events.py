"""One table's rows as events."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from analytics.alarm_log import NO_EPISODE, ByAlarm
from analytics.arrays import Bools, Ints
from analytics.clock import DAY_MS, NO_TIME
from analytics.errors import InputError
from analytics.readers.alarm_table import ATTRIBUTES, AlarmTable
from analytics.readers.options import MEANINGS, ReadOptions
from analytics.readers.reading import Account
from analytics.readers.row_times import RowTimes
from analytics.readers.states import are_flags, read_states
from analytics.readers.table import Table, Words, is_value
from analytics.readers.vocabulary import FLAG_WORDS, OTHER_EVENT_WORDS, plain, plain_column
from analytics.wording import counted, listed, quoted

ACTIVATION, RETURN, ACKNOWLEDGEMENT, IGNORED, UNKNOWN = range(5)
_ACKNOWLEDGED = re.compile(r"(?<![a-z])ack(?![a-z])", re.IGNORECASE)
_UNACKNOWLEDGED = re.compile(r"unack", re.IGNORECASE)
_YEAR_MS = 366 * DAY_MS


@dataclass(frozen=True, eq=False)
class Events(ByAlarm):
    kind: Ints
    time_ms: Ints
    end_ms: Ints
    ack_ms: Ints
    episode: Ints
    is_snapshot: Bools
    """The row gives the alarm's state, so only a change is an event."""
    table: Ints
    row_number: Ints


@dataclass
class EventReader:
    """Numbers alarms and episodes alike in all the tables of one log."""

    options: ReadOptions
    account: Account
    alarms: AlarmTable
    episodes: dict[str, int]

    def read(self, index: int, table: Table, columns: dict[str, str], times: RowTimes) -> Events:
        """The usable rows, oldest first. The others go to the account."""
        kind, identifiers = self._states(table, columns)
        tags = self._tags(table, columns)
        unused = [name for name in table.cells if name not in columns.values()]
        usable = np.ones(len(table), dtype=np.bool_)
        for reason, unusable in (
            (f"no readable time in column “{columns['time']}”", times.stamps.wall_ms == NO_TIME),
            (f"no tag in column “{columns['tag']}”", tags.where(lambda tag: not tag)),
            ("an operator's action or a system message", _other_events(table, unused)),
            ("a state that is to be ignored", kind == IGNORED),
            (f"an unknown state in column “{columns.get('state')}”", kind == UNKNOWN),
        ):
            numbers = table.row_numbers[usable & unusable].tolist()
            self.account.put_aside(table.file_name, reason, numbers)
            usable &= ~unusable
        rows = times.oldest_first[usable[times.oldest_first]]
        alarm = self.alarms.number(tags, identifiers, rows)
        came = kind[rows] == ACTIVATION
        for role in ATTRIBUTES:
            if role in columns:
                self.alarms.describe(role, table.words(columns[role]), rows[came], alarm[came])
        texts = [name for name in unused if _holds_text(table, name)]
        for name in filter(None, (columns.get("description"), *texts)):
            self.alarms.note_safety_words(table.words(name), rows[came], alarm[came])
        if texts:
            self.account.note(f"Columns that were not used: {listed([quoted(n) for n in texts])}.")
        ack_ms = self._later(table, columns, "acknowledged", times)
        flags = _acknowledged_flags(table, columns, unused)
        if flags is not None and "acknowledged" not in columns:
            ack_ms = np.where(flags, times.time_ms, NO_TIME)
        return Events(
            alarm,
            kind[rows],
            times.time_ms[rows],
            self._later(table, columns, "end", times)[rows],
            ack_ms[rows],
            self._episodes(table, columns.get("episode"))[rows],
            np.full(len(rows), flags is not None),
            np.full(len(rows), index),
            table.row_numbers[rows],
        )

    def _tags(self, table: Table, columns: dict[str, str]) -> Words:
        """Where every row names its area, a tag that comes in several is several alarms."""
        tags = table.words(columns["tag"])
        if "area" not in columns or "" in (areas := table.words(columns["area"])).values:
            return tags
        codes, pairs = pd.factorize(tags.codes * len(areas.values) + areas.codes)
        tag, area = np.divmod(pairs, len(areas.values))
        shared = np.bincount(tag)[tag] > 1
        if not shared.any():
            return tags
        self.account.note("Tags that come in several areas have the area put before their name.")
        names = [
            f"{areas.values[a]}/{tags.values[t]}" if both and tags.values[t] else tags.values[t]
            for t, a, both in zip(tag, area, shared, strict=True)
        ]
        return Words(codes, names)

    def _states(self, table: Table, columns: dict[str, str]) -> tuple[Ints, Words]:
        """Each row's kind and identifier."""
        none = Words(np.zeros(len(table), dtype=np.int64), [""])
        identifiers = table.words(columns["identifier"]) if "identifier" in columns else none
        if "state" not in columns:
            return np.full(len(table), ACTIVATION), identifiers
        column = columns["state"]
        words, shared = table.words(column), columns.get("identifier") == column
        states = read_states(words.values, column, shared, self.options.states)
        kinds = [MEANINGS.index(state.meaning) if state.meaning else UNKNOWN for state in states]
        kind = np.array(kinds, dtype=np.int64)[words.codes]
        unknown = [quoted(w) for w, k in zip(words.values, kinds, strict=True) if k == UNKNOWN]
        ask = "Say what each means (--state WORD=activation, return, acknowledgement or ignore)"
        if unknown and ACTIVATION not in kinds:
            raise InputError(
                f"{table.place(int(np.argmax(kind == UNKNOWN)), column)}: these states are not"
                f" known: {listed(unknown)}. {ask}, or choose another column (--column state=NAME)."
            )
        if unknown:
            self.account.note(f"Rows with these states were not used: {listed(unknown)}. {ask}.")
        if are_flags(words.values, column) and not self.options.states:
            self.account.note(f"In column “{column}”, 1 or true was read as in alarm.")
        if shared:
            identifiers = Words(words.codes, [state.identifier for state in states])
        return kind, identifiers

    def _later(self, table: Table, columns: dict[str, str], role: str, times: RowTimes) -> Ints:
        column = columns.get(role)
        if column is None:
            return np.full(len(table), NO_TIME)
        later_ms = times.later_times(
            table, column, columns.get("end_date") if role == "end" else None, role == "end"
        )
        # Some systems write a date far in the future for "never".
        starts_ms = times.time_ms[times.oldest_first]
        later_ms[later_ms > 2 * starts_ms.max() - starts_ms.min() + _YEAR_MS] = NO_TIME
        has_digits = pc.match_substring_regex(table.cells[column], "[1-9]").to_numpy()
        if (unreadable := np.flatnonzero((later_ms == NO_TIME) & has_digits)).size:
            cell = table.cells[column][unreadable[0]].as_py()
            self.account.note(
                f"{table.place(unreadable[0], column)}: {quoted(cell)} is no usable time."
                f" It counts as unknown in {counted(unreadable.size, 'row')}."
            )
        return later_ms

    def _episodes(self, table: Table, column: str | None) -> Ints:
        if column is None:
            return np.full(len(table), NO_EPISODE)
        words = table.words(column)
        numbers = [
            self.episodes.setdefault(word, len(self.episodes)) if word else NO_EPISODE
            for word in words.values
        ]
        return np.array(numbers, dtype=np.int64)[words.codes]


def _holds_text(table: Table, column: str) -> bool:
    return any(cell and not is_value(cell) for cell in table.sample(column, 200).to_pylist())


def _other_events(table: Table, unused: list[str]) -> Bools:
    other = np.zeros(len(table), dtype=np.bool_)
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
