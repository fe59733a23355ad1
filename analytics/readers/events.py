"""The usable rows of all files as one series of events."""

from dataclasses import dataclass, fields

import numpy as np

from analytics.alarm_log import NO_EPISODE
from analytics.arrays import Bools, Ints
from analytics.clock import SECOND_MS
from analytics.cores import side_by_side
from analytics.journal import Kinds
from analytics.readers.cells import Codes, Words
from analytics.readers.rows import Marks, Rows, is_same, picked, same


@dataclass(frozen=True, eq=False)
class Events:
    """Arrays of one length. One that is the same throughout is a view of a single value."""

    subject: Codes
    kind: Kinds
    marks: Marks
    time_ms: Ints
    end_ms: Ints
    ack_ms: Ints
    episode: Ints
    export: Codes
    """Each stretch in which time runs forward may be an export of its own."""
    row: Ints
    """The place in `Rows`."""
    written: Codes
    """The place in the files, oldest first, which the stamps can contradict."""

    def __len__(self) -> int:
        return len(self.subject)

    def __getitem__(self, chosen: Ints | Bools) -> "Events":
        places = (
            np.flatnonzero(chosen) if chosen.dtype == np.bool_ else np.asarray(chosen, np.int64)
        )
        columns = (getattr(self, column.name) for column in fields(self))
        return Events(*side_by_side(lambda column: picked(column, places), columns, len(places)))

    def by_time(self) -> "Events":
        """Events of one stamp stay in the order in which they were written."""
        if np.all(self.time_ms[1:] >= self.time_ms[:-1]):
            return self
        return self[np.argsort(self.time_ms, kind="stable")]


def events_of(
    rows: Rows, used: Ints, subject: Codes, file_firsts: Ints
) -> tuple[Events, tuple[str, ...]]:
    """The `used` rows as they were written, and the names of their episodes."""
    time_ms = rows.time_ms[used]
    episode, episodes = _episodes(rows.episode, used)
    events = Events(
        subject,
        rows.kind[used],
        rows.marks[used],
        time_ms,
        picked(rows.end_ms, used),
        picked(rows.ack_ms, used),
        episode,
        _exports(time_ms, file_firsts),
        used,
        np.arange(len(used), dtype=np.int32),
    )
    return events, episodes


def _exports(time_ms: Ints, file_firsts: Ints) -> Codes:
    """Some systems sort their exports only to the second, so a smaller step back begins none."""
    begins = np.zeros(len(time_ms), np.bool_)
    back = np.flatnonzero(time_ms[1:] < time_ms[:-1])
    begins[back[time_ms[back] - time_ms[back + 1] >= SECOND_MS] + 1] = True
    begins[file_firsts[(file_firsts > 0) & (file_firsts < len(begins))]] = True
    exports: Codes = (
        np.cumsum(begins, dtype=np.int32) if begins.any() else same(np.int32(0), len(time_ms))
    )
    return exports


def _episodes(words: Words, used: Ints) -> tuple[Ints, tuple[str, ...]]:
    if is_same(words.codes) and not words.values[0]:
        return same(NO_EPISODE, len(used)), ()
    codes = words.codes[used]
    present, firsts = np.unique(codes, return_index=True)
    named = [code for code in present[np.argsort(firsts)].tolist() if words.values[code]]
    numbers = np.full(len(words.values), NO_EPISODE, np.int64)
    numbers[named] = np.arange(len(named))
    return numbers[codes], tuple(words.values[code] for code in named)
