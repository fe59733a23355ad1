"""What a table's columns hold, whatever they are called. Most tests look at a sample."""

import re
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import pyarrow.compute as pc

from analytics.clock import DAY_MS, SECOND_MS
from analytics.readers.cells import CODED, Words, as_text, equal_to, is_value
from analytics.readers.numbers import numbers_in
from analytics.readers.status_logs import comes_to_rest
from analytics.readers.table import Table
from analytics.readers.time_of_day import split_stamps
from analytics.readers.times import share_of_numbers, share_of_times
from analytics.readers.vocabulary import (
    COUNTER_COLUMNS,
    IDENTIFIER_WORDS,
    PRIORITY_WORDS,
    STATE_WORDS,
    TAG_LIKE,
    plain,
    plain_column,
)

_LENGTHS = ("duration", "dauer", "duree", "duracion")
_NO_END = re.compile(
    r"ack|quitt|recon|recei|logg|insert|creat|updat|modif|utc|local|server|export|lastocc"
)
_FRACTION = re.compile(r"[+-]?\d*[.,]\d*[1-9]\d*(e[+-]?\d+)?", re.IGNORECASE)
_JUDGED_ROWS = 200_000


class Contents:
    def __init__(self, table: Table) -> None:
        self._table = table
        # A row's number can come again in the next file, which does not make it an identifier.
        self._judged_rows = min(table.first_file_rows or len(table), _JUDGED_ROWS)
        self._sample = cache(table.sample)
        self._start = cache(lambda column: as_text(table.stored[column][:5]).to_pylist())
        self._stamps = cache(lambda column: split_stamps(self._sample(column)))
        self._words = cache(lambda column: Words.of(self._sample(column)).counts())

    def _share(self, column: str, fits: Callable[[str], object]) -> float:
        counts = self._words(column)
        return sum(n for word, n in counts.items() if word and fits(word)) / sum(counts.values())

    def times(self, column: str) -> bool:
        return share_of_times(self._sample(column)) > 0.5

    def numbers(self, column: str) -> bool:
        return share_of_numbers(self._sample(column)) > 0.5

    def fractions(self, column: str) -> bool:
        """A quick look at the first rows, which spares a wide table of trends the slower ones."""
        return any(map(_FRACTION.fullmatch, self._start(column)))

    def measurements(self, column: str) -> bool:
        return self.numbers(column) and plain_column(column) not in COUNTER_COLUMNS

    def clock(self, column: str) -> bool:
        return not self.fractions(column) and bool((self._stamps(column)[0] >= 0).any())

    def dates(self, column: str) -> bool:
        return any(letter.isdigit() for rest in self._stamps(column)[1].values for letter in rest)

    def clock_times(self, column: str) -> bool:
        return plain_column(column) not in _LENGTHS and self.clock(column) and self.times(column)

    def dates_only(self, column: str) -> bool:
        return self.times(column) and self.dates(column)

    def ends(self, column: str) -> bool:
        """Not a flag under a name such as `cleared`."""
        is_flag = self._words(column).keys() <= {"0", "1"}
        return (self.times(column) or self.numbers(column)) and not is_flag

    def later_times(self, column: str, start: str) -> bool:
        """Later by varying seconds, which a second clock for the same moment is not."""
        if _NO_END.search(plain(column)) or not (self.clock_times(column) and self.dates(column)):
            return False
        first, second = self._stamps(start)[0], self._stamps(column)[0]
        later_ms = ((second - first) % DAY_MS)[(first >= 0) & (second >= 0)]
        return bool(
            later_ms.size
            and np.ptp(later_ms % (DAY_MS // 48)) > 3 * SECOND_MS
            and SECOND_MS <= np.median(later_ms) < DAY_MS / 2
        )

    def closes_rows(self, column: str, start: str, state: str) -> bool:
        """A time that one state leaves empty, and that the other gives under the same start."""
        if not self.clock(column) or self.distinct(state) != 2:
            return False
        table = self._table
        states, closed = table.words(state), ~equal_to(table.stored[column], "")
        meanings = {STATE_WORDS.get(plain(word)) for word in states.values}
        if "acknowledgement" in meanings or len(np.unique(states.codes[closed])) != 1:
            return False
        opened, ended = (as_text(table.stored[start].filter(own)) for own in (~closed, closed))
        return bool(len(opened) and pc.mean(pc.is_in(opened, value_set=ended)).as_py() >= 0.8)

    def is_even(self, columns: Mapping[str, str]) -> bool:
        """Whether the rows come at an even beat, as they do with no time at all."""
        if "time" not in columns:
            return True
        stamps = self._sample(columns["time"])
        times = (
            self._stamps(columns["time"])[0] if self.clock(columns["time"]) else numbers_in(stamps)
        )
        steps = np.diff(times)
        return bool(np.mean(np.abs(steps - np.median(steps)) <= 0.2 * abs(np.median(steps))) >= 0.8)

    def statuses(self, column: str) -> bool:
        return comes_to_rest(Words.of(self._sample(column)))

    def interleaved(self, time: str) -> bool:
        """Its stamps come again and again, as where a row holds one value of one of many tags."""
        return self.clock(time) and self.distinct(time) <= 0.7 * self._judged_rows

    def distinct(self, column: str) -> int:
        cells = self._table.stored[column]
        if cells.type == CODED and len(self._table) == self._judged_rows:
            return len(self._table.words(column).values)
        return len(pc.unique(as_text(cells.slice(0, self._judged_rows))))

    def repeats(self, column: str) -> bool:
        """A number that counts the rows is no identifier, whatever its column is called."""
        return self._judged_rows < 20 or self.distinct(column) < 0.9 * self._judged_rows

    def few(self, column: str) -> bool:
        """Not measurements or times, which are nearly all distinct."""
        return (
            self.repeats(column) and self._share(column, lambda w: is_value(w) and "." in w) < 0.1
        )

    def tags(self, column: str) -> bool:
        return self._share(column, lambda w: TAG_LIKE.fullmatch(w) and not is_value(w)) > 0.7

    def names(self, column: str) -> bool:
        return self._share(column, lambda word: not is_value(word)) > 0.9

    def identifiers(self, column: str) -> bool:
        """Not "high" and "low" alone, which may be priorities."""
        words = {plain(word) for word in self._words(column)}
        known = self._share(column, lambda word: plain(word) in IDENTIFIER_WORDS)
        return known > 0.7 and not words <= {"", "high", "low"}

    def priorities(self, column: str) -> bool:
        """Words that no column of states or identifiers has, such as "medium"."""
        words = {plain(word) for word in self._words(column)} - {""}
        return words <= PRIORITY_WORDS.keys() and bool(words & {"medium", "critical", "urgent"})

    def states_beside_ends(self, column: str, end: str) -> bool:
        """Rows of acknowledgements, which have no end, among those of occurrences."""
        meanings = {STATE_WORDS.get(plain(word)) for word in self._words(column)}
        if not {"activation", "acknowledgement"} <= meanings:
            return False
        words, ended = self._table.words(column), ~equal_to(self._table.stored[end], "")

        def share_ended(meaning: str) -> float:
            return float(ended[words.where(lambda w: STATE_WORDS.get(plain(w)) == meaning)].mean())

        return share_ended("activation") > 0.5 > share_ended("acknowledgement")
