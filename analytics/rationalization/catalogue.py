"""All records in memory, by column, so that filtering 50,000 takes milliseconds."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from operator import attrgetter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Bools
from analytics.errors import InputError
from analytics.rationalization.columns import Column
from analytics.rationalization.fields import FIELDS
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import AlarmRecord, key_of

NO_ALARM, DIFFERS = "Not an alarm", "Priority differs"


@dataclass(frozen=True)
class Condition:
    column: str
    test: str
    value: str | float | None = None


class Catalogue:
    """Never changes once made, so threads may share it. Columns are built when first used."""

    def __init__(self, records: Iterable[AlarmRecord], matrix: PriorityMatrix) -> None:
        by_key = {record.key: record for record in records}
        self.places = {key: place for place, key in enumerate(sorted(by_key))}
        """The same object for as long as no record is added or deleted."""
        self.records = [by_key[key] for key in self.places]
        self.matrix = matrix
        self._columns: dict[str, Column] = {}

    def __len__(self) -> int:
        return len(self.records)

    def find(self, name: str) -> AlarmRecord | None:
        place = self.places.get(key_of(name))
        return None if place is None else self.records[place]

    def flags(self, record: AlarmRecord) -> str:
        flags = ((NO_ALARM, record.is_no_alarm), (DIFFERS, self.matrix.differs(record)))
        return ", ".join(flag for flag, raised in flags if raised)

    def column(self, name: str) -> Column:
        """A field, or `name`, `tag`, `identifier`, `derived` or `flags`."""
        if name not in self._columns:
            cells = self._cells(name, self.records)
            self._columns[name] = Column(cells, ranked=name in ("priority", "derived"))
        return self._columns[name]

    def where(self, conditions: Iterable[Condition], search: str = "") -> Bools:
        """Each word of the search must be in the name or the description."""
        found = np.ones(len(self), dtype=np.bool_)
        for condition in conditions:
            found &= self.column(condition.column).where(condition.test, condition.value)
        for word in search.split():
            in_name = self.column("name").where("contains", word)
            found &= in_name | self.column("description").where("contains", word)
        return found

    def edited(self, records: Sequence[AlarmRecord]) -> "Catalogue":
        """With new versions of records that it holds. Only the columns that differ are copied."""
        records = sorted(records, key=lambda record: self.places[record.key])
        places = [self.places[record.key] for record in records]
        edited, mask = copy(self), np.zeros(len(self), dtype=np.bool_)
        edited.records, edited._columns = self.records.copy(), self._columns.copy()
        mask[places] = True
        for place, record in zip(places, records, strict=True):
            edited.records[place] = record
        for name, column in edited._columns.items():
            cells = self._cells(name, records)
            if not cells.equals(column.cells.take(pa.array(places, pa.int64()))):
                cells = pc.replace_with_mask(column.cells, pa.array(mask), cells)
                edited._columns[name] = Column(cells, column.ranked)
        return edited

    def _cells(self, name: str, records: Sequence[AlarmRecord]) -> pa.Array:
        derived = {"derived": self.matrix.derived, "flags": self.flags}
        if name not in (*FIELDS, *derived, "name", "tag", "identifier"):
            raise InputError("The alarm database has no such column.")
        values = map(derived.get(name) or attrgetter(name), records)
        if name in FIELDS and FIELDS[name].is_number:
            return pa.array(list(values), pa.float64())
        return pa.array(list(map(key_of, values)), pa.string())
