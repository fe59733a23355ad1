"""The journal: every row of a plant's exports as an event of a kind, oldest first."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

EventKind = Literal[
    "activation", "return", "acknowledgement", "shelved", "unshelved", "suppressed", "unsuppressed",
    "disabled", "enabled", "operator_change", "state_change", "other",
]  # fmt: skip
KINDS: tuple[EventKind, ...] = get_args(EventKind)
(
    ACTIVATION, RETURN, ACKNOWLEDGEMENT, SHELVED, UNSHELVED, SUPPRESSED, UNSUPPRESSED,
    DISABLED, ENABLED, OPERATOR_CHANGE, STATE_CHANGE, OTHER,
) = range(len(KINDS))  # fmt: skip
Kinds = NDArray[np.int8]
"""Places in `KINDS`."""

NOT_ANNUNCIATED = ("", "priority", "shelved", "suppressed")
"""Why an activation was only logged. The first stands for one that the operator saw."""
SHOWN, BY_PRIORITY, BY_SHELVING, BY_SUPPRESSION = range(len(NOT_ANNUNCIATED))

TEXTS = (
    "kind", "tag", "identifier", "area", "priority", "value", "unit", "description", "user",
    "state", "not_annunciated",
)  # fmt: skip
SCHEMA = pa.schema([("time_ms", pa.int64()), *((name, pa.string()) for name in TEXTS)])
"""`value` and `state` are as the export spells them. `identifier` is the alarm's condition, or
the parameter that was changed; it is empty where an event holds for a whole tag."""


@dataclass(frozen=True, kw_only=True)
class EventQuery:
    """Which events are wanted. What is left out does not narrow them."""

    first_ms: int | None = None
    last_ms: int | None = None
    """Included."""
    tags: Collection[str] | None = None
    kinds: Collection[EventKind] | None = None
    only_logged: bool = False
    """Only the activations that were not annunciated."""

    def overlaps(self, first_ms: int, last_ms: int) -> bool:
        is_after = self.last_ms is not None and first_ms > self.last_ms
        return not is_after and (self.first_ms is None or last_ms >= self.first_ms)

    def of(self, events: pa.Table) -> pa.Table:
        """The wanted ones of these events."""
        tests = [pc.field("not_annunciated") != ""] if self.only_logged else []
        if self.first_ms is not None:
            tests.append(pc.field("time_ms") >= self.first_ms)
        if self.last_ms is not None:
            tests.append(pc.field("time_ms") <= self.last_ms)
        for column, wanted in (("tag", self.tags), ("kind", self.kinds)):
            if wanted is not None:
                tests.append(pc.field(column).isin(pa.array(list(wanted), pa.string())))
        for test in tests:
            events = events.filter(test)
        return events


class Journal(ABC):
    """Events that are fetched a part at a time, so that a query needs little memory."""

    @abstractmethod
    def _parts(self, query: EventQuery) -> Iterator[pa.Table]:
        """In time order, at least those that hold a wanted event."""

    def parts(self, query: EventQuery | None = None) -> Iterator[pa.Table]:
        """The wanted events, oldest first, as tables of `SCHEMA` that are never empty."""
        query = query or EventQuery()
        return (found for part in self._parts(query) if len(found := query.of(part)))

    def events(self, query: EventQuery | None = None) -> pa.Table:
        """The wanted events, oldest first, as one table of `SCHEMA`."""
        return pa.concat_tables([SCHEMA.empty_table(), *self.parts(query)])


@dataclass(frozen=True)
class JournalInMemory(Journal):
    table: pa.Table

    def _parts(self, query: EventQuery) -> Iterator[pa.Table]:
        yield self.table
