"""The column that tells to which machine, station or series a row of trends belongs."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd
import pyarrow as pa

from analytics.arrays import Bools, Ints
from analytics.readers.cells import Words, as_text, is_value
from analytics.readers.columns import Columns
from analytics.readers.contents import Contents
from analytics.readers.questions import AmbiguityError, Question
from analytics.readers.row_times import RowTimes
from analytics.readers.table import Table
from analytics.readers.vocabulary import COLUMN_NAMES, FLAG_WORDS, STATE_WORDS, plain, plain_column
from analytics.wording import listed, quoted

_MACHINE = re.compile(
    r"(wind)?(series|station|machine|maschine|maquina|turbine|wtg|asset|device|equipment|equipo"
    r"|unit|plant|anlage|site|line|linie|train|sensor|meter|pump|well|tank|reactor|inverter"
    r"|engine|motor|compressor|boiler|node|host|serial|location|source)(id|no|nr|num|number|name|key)?"
)
_WITHIN_A_STAMP = re.compile(r"s|secs?|seconds?|sekunden?|ms|samples?|n|index|seq\w*")
_FILE = ""
"""Stands for a column that holds each row's file."""
_JUDGED_ROWS = 200_000
_MOST_CANDIDATES = 8
_REPEATED, _LEFT_OVER = 0.3, 0.1


def find_series(
    tables: Sequence[Table], columns: Sequence[Columns], times: Sequence[RowTimes]
) -> list[list[str]]:
    """For each table, the columns whose words go before the names of its signals.

    Tables of the same columns are judged together, since each may hold one machine.
    """
    alike: dict[object, list[int]] = {}
    for at, table in enumerate(tables):
        alike.setdefault((frozenset(table.stored), table.options.columns.get("series")), []).append(
            at
        )
    found: dict[int, list[str]] = {}
    for places in alike.values():
        rows = _Rows(
            [tables[at] for at in places], columns[places[0]], [times[at] for at in places]
        )
        found |= dict.fromkeys(places, rows.series())
    return [found[at] for at in range(len(tables))]


def group_names(table: Table, series: Sequence[str], tag: str | None) -> Words:
    """Each row's machine and tag, as `machine/tag`."""
    names = list(series)
    if tag:
        names.insert(0 if _MACHINE.fullmatch(plain_column(tag)) else len(names), tag)
    each = [table.words(name) if name == tag else _machines(table, name) for name in names]
    joined = each[0] if each else Words.same("", len(table))
    for words in each[1:]:
        codes, pairs = pd.factorize(joined.codes * np.int64(len(words.values)) + words.codes)
        both = zip(*np.divmod(pairs, len(words.values)), strict=True)
        values = ["/".join(filter(None, (joined.values[a], words.values[b]))) for a, b in both]
        joined = Words(codes.astype(np.int32), values)
    return joined


def _machines(table: Table, column: str) -> Words:
    """A program that took their numbers for decimals writes 9001.0."""
    words = table.words(column)
    return Words(words.codes, [re.sub(r"^(\d+)[.,]0$", r"\1", word) for word in words.values])


class _Rows:
    """The earliest rows of some tables, in time order."""

    def __init__(self, tables: list[Table], columns: Columns, times: list[RowTimes]) -> None:
        self._tables, self._columns = tables, columns
        self._codes: dict[str, Ints] = {}
        self._rows: list[Ints] = []
        for own in times:
            rows = own.oldest_first
            if len(rows) > (most := max(_JUDGED_ROWS // len(tables), 1000)):
                all_ms = own.time_ms[rows]
                rows = rows[all_ms <= np.partition(all_ms, most)[most]]
            self._rows.append(rows)
        time_ms = np.concatenate(
            [t.time_ms[rows] for t, rows in zip(times, self._rows, strict=True)]
        )
        self._order = np.argsort(time_ms, kind="stable")
        self._time_ms = time_ms[self._order]
        files = np.repeat(np.arange(len(tables)), [len(rows) for rows in self._rows])
        self._codes[_FILE] = files[self._order]

    def series(self) -> list[str]:
        table, tag = self._tables[0], self._columns.get("tag")
        if (given := table.options.columns.get("series")) is not None:
            exact = [name for name in table.stored if name == given]
            return exact or [name for name in table.stored if given and plain(name) == plain(given)]
        if "time" not in self._columns or len(self._time_ms) < 4:
            return []
        keys = [tag] if tag else []
        # Beside a value, a column called "unit" may yet hold the machine.
        taken = {name for role, name in self._columns.items() if role != "unit"}
        free = [name for name in table.stored if name not in taken]
        if tag == "_field":  # InfluxDB's other columns are the keys of its series
            return [name for name in free if len(set().union(*self._words(name))) > 1]
        named = [name for name in free if _MACHINE.fullmatch(plain_column(name))]
        repeated = self._repeats(keys)
        if repeated.mean() >= _REPEATED and (found := self._apart(free, named, keys, repeated)):
            return found
        return [n for n in named if self._one_a_file(n) or self._takes_turns(n, keys, repeated)][:1]

    def _apart(
        self, free: list[str], named: list[str], keys: list[str], repeated: Bools
    ) -> list[str]:
        """The column, or the two, by which the rows of one time differ."""
        holds = Contents(self._tables[0])
        others = (name for name in free if name not in named and not holds.fractions(name))
        fit = [name for name in (*named, *others) if self._can_be_series(name)]
        if self._repeats([*keys, _FILE]).mean() < _REPEATED:  # the files overlap, or disagree
            fit = [name for name in fit if self._one_a_file(name)]
        fit.sort(key=lambda name: (name not in named, self._is_numbered(name)))
        fit = fit[:_MOST_CANDIDATES]
        for names in (*combinations(fit, 1), *combinations(fit, 2)):
            if self._tell_apart(names, keys, repeated):
                self._ask_if_unclear(names, named, fit)
                return list(names)
        return []

    def _words(self, name: str) -> list[list[str]]:
        return [table.words(name).values for table in self._tables]

    def _one_a_file(self, name: str) -> bool:
        if len(self._tables) < 2 or not self._may_name(name):
            return False
        words = self._words(name)
        return all(len(own) == 1 for own in words) and len(set().union(*words)) > 1

    def _may_name(self, name: str) -> bool:
        """A column called "Pump" may as well say whether it runs."""
        if self._is_numbered(name):
            return re.search(r"(id|no|nr|num|number|serial)$", plain_column(name)) is not None
        words = self._tables[0].sample(name, 200).to_pylist()
        return not any(plain(word) in STATE_WORDS or plain(word) in FLAG_WORDS for word in words)

    def _of(self, name: str) -> Ints:
        if name not in self._codes:
            each = zip(self._tables, self._rows, strict=True)
            chunks = [c for t, rows in each for c in as_text(t.stored[name].take(rows)).chunks]
            codes = Words.of(pa.chunked_array(chunks, pa.string())).codes
            self._codes[name] = codes[self._order].astype(np.int64)
        return self._codes[name]

    def _repeats(self, names: Sequence[str]) -> Bools:
        """The rows that have the time of an earlier one, and its words in these columns."""
        frame = pd.DataFrame(dict(enumerate([self._time_ms, *map(self._of, names)])))
        return np.asarray(frame.duplicated())

    def _can_be_series(self, name: str) -> bool:
        is_few = 2 <= self._of(name).max() + 1 <= len(self._time_ms) / 2
        return bool(is_few) and not _WITHIN_A_STAMP.fullmatch(plain_column(name))

    def _is_numbered(self, name: str) -> bool:
        return all(map(is_value, filter(None, self._tables[0].sample(name, 200).to_pylist())))

    def _tell_apart(self, names: Sequence[str], keys: list[str], repeated: Bools) -> bool:
        """Copies of whole rows aside, they leave few times that repeat; and unlike the readings of
        a coarse sensor, they have hardly more words than one time has rows."""
        left = self._repeats([*keys, *names])
        copies = (
            self._repeats([*keys, *names, *list(self._tables[0].stored)[:20]])
            if left.any()
            else left
        )
        if np.sum(left & ~copies) >= _LEFT_OVER * np.sum(repeated & ~copies):
            return False
        widest = np.unique(self._time_ms, return_counts=True)[1].max()
        return all(
            self._of(name).max() < 1.5 * widest or _MACHINE.fullmatch(plain_column(name))
            for name in names
        )

    def _takes_turns(self, name: str, keys: list[str], repeated: Bools) -> bool:
        """Machines whose clocks differ share no stamps, but their rows alternate."""
        if not (self._may_name(name) and self._can_be_series(name)):
            return False
        codes = self._of(name)[~repeated]
        tags = self._of(keys[0])[~repeated] if keys else np.zeros_like(codes)
        order = np.argsort(tags, kind="stable")
        changes = np.diff(codes[order])[np.diff(tags[order]) == 0] != 0
        return bool(changes.size and changes.mean() > 0.4)

    def _ask_if_unclear(self, names: Sequence[str], named: list[str], fit: list[str]) -> None:
        """Numbers under a name that says nothing may be readings, or count within a stamp."""
        name = names[0]
        is_id = plain_column(name).endswith("id") or plain_column(name) in COLUMN_NAMES["tag"]
        if name in named or is_id or not self._is_numbered(name):
            return
        error = AmbiguityError(
            f"{self._tables[0].file_name} has several rows for each time, and column {quoted(name)}"
            " tells them apart. Say whether it names a machine or series (--column series=NAME)"
            f" or none does (--column series=). It could be {listed([quoted(own) for own in fit])}."
        )
        error.question = Question(
            "Several rows have the same time. Which column names their machine or series?",
            "columns.series",
            {**{own: own for own in fit[:3]}, "None of them": ""},
        )
        raise error
