"""The journal of files that were just read. Its texts are spelled out only when asked for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from analytics.arrays import Ints
from analytics.clock import NO_TIME
from analytics.journal import (
    ACKNOWLEDGEMENT,
    ACTIVATION,
    KINDS,
    NOT_ANNUNCIATED,
    RETURN,
    SCHEMA,
    SHOWN,
    EventQuery,
    Journal,
    Kinds,
)
from analytics.readers.cells import CODED, Codes, Words
from analytics.readers.identity import Subjects

_PART_ROWS = 250_000


@dataclass(frozen=True, eq=False)
class ReadJournal(Journal):
    """Arrays with an entry for each row that is an event, in time order."""

    time_ms: Ints
    kind: Kinds
    hidden: Kinds
    subject: Codes
    row: Ints
    """The place in `texts`."""
    end_ms: Ints
    ack_ms: Ints
    """Where a row also gives these, each is an event of its own."""
    subjects: Subjects
    texts: Mapping[str, Words | pa.ChunkedArray]

    def counts(self) -> dict[str, int]:
        counts = np.bincount(self.kind, minlength=len(KINDS))
        for kind, later_ms in ((RETURN, self.end_ms), (ACKNOWLEDGEMENT, self.ack_ms)):
            counts[kind] += np.count_nonzero((later_ms != NO_TIME) & (self.kind == ACTIVATION))
        return dict(zip(KINDS, counts.tolist(), strict=True))

    def _parts(self, query: EventQuery) -> Iterator[pa.Table]:
        time_ms, kind, place = self._with_later_events()
        named = self.subjects.named
        names = {
            "tag": pa.array([own.tag for own in named], pa.string()),
            "identifier": pa.array([own.identifier for own in named], pa.string()),
        }
        texts = {name: _whole(cells) for name, cells in self.texts.items()}
        for first in range(0, len(time_ms), _PART_ROWS):
            part = slice(first, first + _PART_ROWS)
            if not query.overlaps(int(time_ms[part].min()), int(time_ms[part].max())):
                continue
            own = np.arange(len(self.kind))[part] if place is None else place[part]
            hidden = np.where(kind[part] == ACTIVATION, self.hidden[own], SHOWN)
            columns = {
                "time_ms": time_ms[part],
                "kind": pa.array(KINDS).take(kind[part]),
                "not_annunciated": pa.array(NOT_ANNUNCIATED).take(hidden),
                **{name: words.take(self.subject[own]) for name, words in names.items()},
                **{
                    name: cells.take(self.row[own]).cast(pa.string())
                    for name, cells in texts.items()
                },
            }
            yield pa.table(columns, SCHEMA)

    def _with_later_events(self) -> tuple[Ints, Kinds, Ints | None]:
        """All events' times and kinds, and each one's entry, unless those are the same."""
        came = self.kind == ACTIVATION
        acknowledged, ended = (
            np.flatnonzero((later_ms != NO_TIME) & came) for later_ms in (self.ack_ms, self.end_ms)
        )
        if not acknowledged.size and not ended.size:
            return self.time_ms, self.kind, None
        time_ms = np.concatenate([self.time_ms, self.ack_ms[acknowledged], self.end_ms[ended]])
        later = np.repeat(
            np.array([ACKNOWLEDGEMENT, RETURN], np.int8), [len(acknowledged), len(ended)]
        )
        place = np.concatenate([np.arange(len(self.kind)), acknowledged, ended])
        order = np.lexsort((place, time_ms))
        return time_ms[order], np.concatenate([self.kind, later])[order], place[order]


def _whole(cells: Words | pa.ChunkedArray) -> pa.Array:
    """One array, from which rows can be taken without joining its chunks each time."""
    if not isinstance(cells, Words) and cells.type != CODED:
        return cells.cast(pa.large_string()).combine_chunks()
    words = cells if isinstance(cells, Words) else Words.of(cells)
    return pa.DictionaryArray.from_arrays(
        np.array(words.codes), pa.array(words.values, pa.string())
    )
