"""A file's cells as text, under its header."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
import pyarrow as pa

from analytics.arrays import Bools, Ints
from analytics.errors import InputError
from analytics.readers.cells import Words, as_text, equal_to
from analytics.readers.headers import Header
from analytics.readers.options import ReadOptions

Found = TypeVar("Found")


@dataclass(frozen=True, eq=False)
class Table:
    file_name: str
    stored: dict[str, pa.ChunkedArray]
    """By column name, without surrounding spaces, as plain text or as a dictionary."""
    row_numbers: Ints
    """As a spreadsheet would number the rows."""
    saved_as: str
    """How the file was saved, in words."""
    notes: tuple[str, ...] = ()
    taken_out: dict[str, dict[int, list[str]]] = field(default_factory=dict)
    """Rows that are no data or could not be split into cells: by reason, then by number."""
    headings: tuple[tuple[str, ...], ...] = ()
    """All the rows above the data, the one with the names among them."""
    options: ReadOptions = field(default_factory=ReadOptions)
    """How to read it: what the user said, over its vendor's defaults."""
    source: int = 0
    """Which of the files that were given it came from."""
    member: str = ""
    """That file's name, or that of the file within it. A workbook may hold other tables too."""
    first_file_rows: int | None = None
    """Where it holds several files end to end."""
    _words: dict[str, Words] = field(default_factory=dict, init=False)
    _found: dict[object, Any] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def cells(self) -> Mapping[str, pa.ChunkedArray]:
        """As plain text. Prefer `words` and `sample`, which do not spell a dictionary out."""
        return _AsText(self.stored)

    @property
    def broken_rows(self) -> dict[str, list[int]]:
        return {reason: list(rows) for reason, rows in self.taken_out.items()}

    def words(self, column: str) -> Words:
        if column not in self._words:
            self._words[column] = Words.of(self.stored[column])
        return self._words[column]

    def sample(self, column: str, size: int = 2000) -> pa.ChunkedArray:
        """Cells from all over the column: a few runs of neighbouring rows."""
        if len(self) <= size:
            return self.cells[column]
        starts = np.linspace(0, len(self) - size // 10, 10).astype(int)
        runs = [as_text(self.stored[column].slice(start, size // 10)) for start in starts]
        return pa.chunked_array([chunk for run in runs for chunk in run.chunks])

    def rows(self, first: int, count: int) -> list[list[str]]:
        columns = [as_text(own.slice(first, count)).to_pylist() for own in self.stored.values()]
        return [list(row) for row in zip(*columns, strict=True)]

    def head(self, rows: int) -> list[list[str]]:
        return self.rows(0, rows)

    def only(self, kept: Bools) -> "Table":
        stored = {name: cells.filter(kept) for name, cells in self.stored.items()}
        return replace(self, stored=stored, row_numbers=self.row_numbers[kept])

    def place(self, row: int, column: str) -> str:
        return f"{self.file_name}, row {self.row_numbers[row]}, column “{column}”"


class _AsText(Mapping[str, pa.ChunkedArray]):
    def __init__(self, stored: dict[str, pa.ChunkedArray]) -> None:
        self._stored = stored

    def __getitem__(self, name: str) -> pa.ChunkedArray:
        return as_text(self._stored[name])

    def __contains__(self, name: object) -> bool:
        return name in self._stored

    def __iter__(self) -> Iterator[str]:
        return iter(self._stored)

    def __len__(self) -> int:
        return len(self._stored)


def once_a_table(find: Callable[[Table], Found]) -> Callable[[Table], Found]:
    """The result is kept with the table, and goes when the table goes."""

    @wraps(find)
    def kept(table: Table) -> Found:
        if find not in table._found:
            table._found[find] = find(table)
        return cast(Found, table._found[find])

    return kept


def table_under(
    header: Header, columns: Sequence[pa.ChunkedArray], file_name: str, saved_as: str
) -> Table:
    """From trimmed columns."""
    numbers = np.arange(len(columns[0]) if columns else 0, dtype=np.int64) + header.first_row + 1
    stored = dict(zip(header.names, columns, strict=True))
    return without_blank_rows(Table(file_name, stored, numbers, saved_as, headings=header.rows))


def blank_rows(table: Table) -> Bools:
    blank = np.ones(len(table), dtype=np.bool_)
    for cells in table.stored.values():
        if blank.any():
            blank &= equal_to(cells, "")
    return blank


def without_blank_rows(table: Table) -> Table:
    blank = blank_rows(table)
    if blank.all():
        raise InputError(
            f"{table.file_name} has a header but no rows. Export a period that has data."
        )
    return table.only(~blank) if blank.any() else table
