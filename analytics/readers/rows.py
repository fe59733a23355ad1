"""What each row of an export says, in the order of the rows."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from analytics.arrays import Bools, Ints
from analytics.journal import KINDS, Kinds
from analytics.readers.cells import Words, joined_cells

IGNORED, UNKNOWN = len(KINDS), len(KINDS) + 1
"""Beside the journal's kinds, until each row is settled."""

Marks = NDArray[np.uint16]
SNAPSHOT = 1
"""The row gives the alarm's state, so only a change is an event."""
ONLY_LOGGED = 2
WHILE_SHELVED = 4
WHILE_SUPPRESSED = 8
WHILE_DISABLED = 16
ONE_INSTANCE = 32
"""The tag's alarms with this mark are steps of one, such as high and high-high: a return ends
them all."""
SWITCHES_OFF = 64
"""A change of state after which none of the tag's alarms stands."""
MOMENTARY = 128
"""An activation of a kind that tells of an event, and mostly gets no return."""
EACH_RETURNS = 256
"""Several faults, such as a card's channels, can stand under one name, each with its return."""


@dataclass(eq=False)
class Rows:
    """Columns of one length. An array that is the same throughout is a view of a single value."""

    kind: Kinds
    marks: Marks
    time_ms: Ints
    end_ms: Ints
    ack_ms: Ints
    tag: Words
    identifier: Words
    area: Words
    priority: Words
    episode: Words
    state: Words
    description: pa.ChunkedArray
    value: pa.ChunkedArray
    unit: pa.ChunkedArray
    user: pa.ChunkedArray

    def __len__(self) -> int:
        return len(self.kind)

    def mark(self, mark: int, rows: Bools | bool = True) -> None:
        np.bitwise_or(self.marks, np.uint16(mark), out=self.marks, where=rows)

    @staticmethod
    def join(parts: Sequence["Rows"]) -> "Rows":
        def joined(own: list[Any]) -> Any:
            if isinstance(own[0], np.ndarray):
                return joined_arrays(own)
            return Words.join(own) if isinstance(own[0], Words) else joined_cells(own)

        if len(parts) == 1:
            return parts[0]
        return Rows(*(joined([getattr(part, c.name) for part in parts]) for c in fields(Rows)))


def same(value: Any, count: int) -> Any:
    return np.broadcast_to(np.int64(value) if type(value) is int else value, count)


def is_same(column: NDArray[Any]) -> bool:
    return len(column) > 0 and column.strides == (0,)


def picked(column: NDArray[Any], rows: Ints) -> Any:
    return same(column[0], len(rows)) if is_same(column) else column.take(rows)


def joined_arrays(parts: Sequence[NDArray[Any]]) -> Any:
    if all(is_same(part) and part[0] == parts[0][0] for part in parts):
        return same(parts[0][0], sum(map(len, parts)))
    return np.concatenate(parts) if parts[1:] else parts[0]
