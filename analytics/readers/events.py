"""One table's rows as events."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from analytics.alarm_log import NO_EPISODE, ByAlarm
from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME
from analytics.errors import InputError
from analytics.readers.alarm_table import ATTRIBUTES, AlarmTable
from analytics.readers.options import MEANINGS, ReadOptions
from analytics.readers.reading import Account
from analytics.readers.row_times import RowTimes
from analytics.readers.states import are_flags, read_states
from analytics.readers.table import Table, Words
from analytics.readers.vocabulary import plain_column
from analytics.wording import counted, listed, quoted

ACTIVATION, RETURN, ACKNOWLEDGEMENT, IGNORED, UNKNOWN = range(5)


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
        tags = table.words(columns["tag"])
        usable = np.ones(len(table), dtype=np.bool_)
        for reason, unusable in (
            (f"no readable time in column “{columns['time']}”", times.stamps.wall_ms == NO_TIME),
            (f"no tag in column “{columns['tag']}”", tags.where(lambda tag: not tag)),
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
        return Events(
            alarm,
            kind[rows],
            times.time_ms[rows],
            self._later(table, columns.get("end"), times)[rows],
            self._later(table, columns.get("acknowledged"), times)[rows],
            self._episodes(table, columns.get("episode"))[rows],
            np.full(len(rows), plain_column(columns.get("state", "")) == "active"),
            np.full(len(rows), index),
            table.row_numbers[rows],
        )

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

    def _later(self, table: Table, column: str | None, times: RowTimes) -> Ints:
        if column is None:
            return np.full(len(table), NO_TIME)
        later_ms = times.later_times(table, column)
        has_digits = pc.match_substring_regex(table.cells[column], "[1-9]").to_numpy()
        if (unreadable := np.flatnonzero((later_ms == NO_TIME) & has_digits)).size:
            cell = table.cells[column][unreadable[0]].as_py()
            self.account.note(
                f"{table.place(unreadable[0], column)}: {quoted(cell)} is not a time."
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
