"""What was read, how, and what was set aside."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.arrays import Bools, Ints
from analytics.readers.cells import columns_of
from analytics.readers.headers import distinct
from analytics.readers.table import Table
from analytics.trends import Trends
from analytics.wording import counted, listed

_EXAMPLES = 5


@dataclass(frozen=True)
class Source:
    """A file's fingerprint."""

    name: str
    size_bytes: int
    sha256: str


@dataclass(frozen=True)
class SetAside:
    file: str
    reason: str
    rows: int
    first_rows: tuple[int, ...]
    """As a spreadsheet would number them."""

    def __str__(self) -> str:
        where = listed([str(row) for row in self.first_rows])
        more = ", …" if self.rows > len(self.first_rows) else ""
        rows = "row" if self.rows == 1 else "rows"
        count = counted(self.rows, "row")
        return f"{self.file}: {count} set aside: {self.reason} ({rows} {where}{more})."


@dataclass(frozen=True, kw_only=True)
class Reading:
    sources: tuple[Source, ...]
    layout: str
    columns: dict[str, str]
    rows_read: int
    counts: dict[str, int]
    """Of what the rows held, such as activations or signals."""
    first: str
    last: str
    set_aside: tuple[SetAside, ...]
    notes: tuple[str, ...]

    @property
    def rows_used(self) -> int:
        return self.rows_read - sum(group.rows for group in self.set_aside)

    @property
    def suggested_name(self) -> str:
        first = self.sources[0].name.rsplit(".", 1)[0][:100].strip() or "Unnamed"
        return first if len(self.sources) == 1 else f"{first} and {len(self.sources) - 1} more"

    @property
    def all_notes(self) -> list[str]:
        return [*self.notes, *map(str, self.set_aside)]


@dataclass
class Account:
    """Filled while files are read, so that rows read equal rows used plus rows set aside."""

    rows_read: int = 0
    set_aside: list[SetAside] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    rows_aside: list[pa.Table] = field(default_factory=list)
    """The rows themselves: file, row and reason, and then their cells."""

    def open(self, table: Table) -> None:
        self.rows_read += len(table) + sum(map(len, table.taken_out.values()))
        self.note(*table.notes)
        for reason, rows in table.taken_out.items():
            width = len(table.stored)
            cells = [[*row[: width - 1], " | ".join(row[width - 1 :])] for row in rows.values()]
            self._keep(table, reason, np.array(list(rows)), columns_of(cells, width))

    def put_aside(self, table: Table, reason: str, rows: Ints | Bools) -> None:
        """`rows` are places in the table."""
        chosen = np.zeros(len(table), dtype=np.bool_)
        chosen[rows] = True
        if chosen.any():
            part = table.only(chosen)
            self._keep(table, reason, part.row_numbers, list(part.stored.values()))

    def _keep(self, table: Table, reason: str, numbers: Ints, cells: list[pa.ChunkedArray]) -> None:
        first_rows = tuple(numbers[:_EXAMPLES].tolist())
        self.set_aside.append(SetAside(table.file_name, reason, len(numbers), first_rows))
        file, why = (
            pa.DictionaryArray.from_arrays(np.zeros(len(numbers), np.int32), [text])
            for text in (table.file_name, reason)
        )
        names = distinct(["File", "Row", "Set aside for", *table.stored])
        self.rows_aside.append(pa.table([file, numbers, why, *cells], names))

    def note(self, *notes: str) -> None:
        self.notes.extend(note for note in notes if note not in self.notes)

    def close(
        self,
        sources: tuple[Source, ...],
        layout: str,
        columns: dict[str, str],
        counts: dict[str, int],
        found: AlarmLog | Trends,
    ) -> Reading:
        return Reading(
            sources=sources,
            layout=layout,
            columns=columns,
            rows_read=self.rows_read,
            counts=counts,
            first=found.clock.text(found.first_ms),
            last=found.clock.text(found.last_ms),
            set_aside=tuple(self.set_aside),
            notes=tuple(self.notes),
        )
