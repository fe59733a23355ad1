"""A file's cells as text, under its header."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import median

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Bools, Ints
from analytics.errors import InputError
from analytics.readers.vocabulary import COLUMN_NAMES, plain_column

HEADER_SEARCH_ROWS = 100
_VALUE = re.compile(r"[+-]?[.,]?\d[\d.,/ -]*([eE][+-]?\d+)?$|.*\b\d\d?:\d\d|.*T\d\d:\d\d")
_PADDING = " \t\r\n\0\xa0\u2007\u202f\u3000\u200b\ufeff"
_KNOWN_NAMES = {name for names in COLUMN_NAMES.values() for name in names}


@dataclass(frozen=True, eq=False)
class Words:
    """A column of few distinct texts: row `i` holds `values[codes[i]]`."""

    codes: Ints
    values: list[str]

    @classmethod
    def of(cls, cells: pa.ChunkedArray) -> "Words":
        values = pc.unique(cells)
        codes = pc.index_in(cells, value_set=values).to_numpy().astype(np.int64)
        return cls(codes, values.to_pylist())

    def where(self, test: Callable[[str], bool]) -> Bools:
        return np.array([test(value) for value in self.values], dtype=np.bool_)[self.codes]

    def counts(self) -> dict[str, int]:
        counts = np.bincount(self.codes, minlength=len(self.values)).tolist()
        return dict(zip(self.values, counts, strict=True))


@dataclass(frozen=True, eq=False)
class Table:
    file_name: str
    cells: dict[str, pa.ChunkedArray]
    """By column name, without surrounding spaces."""
    row_numbers: Ints
    """As a spreadsheet would number the rows."""
    saved_as: str
    """How the file was saved, in words."""
    notes: tuple[str, ...] = ()
    broken_rows: dict[str, list[int]] = field(default_factory=dict)
    """The numbers of the rows that could not be split into cells, by reason."""
    _words: dict[str, Words] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def words(self, column: str) -> Words:
        if column not in self._words:
            self._words[column] = Words.of(self.cells[column])
        return self._words[column]

    def sample(self, column: str, size: int = 2000) -> pa.ChunkedArray:
        """Cells from all over the column: a few runs of neighbouring rows."""
        if len(self) <= size:
            return self.cells[column]
        starts = np.linspace(0, len(self) - size // 10, 10).astype(int)
        runs = [self.cells[column].slice(start, size // 10) for start in starts]
        return pa.chunked_array([chunk for run in runs for chunk in run.chunks])

    def head(self, rows: int) -> list[list[str]]:
        columns = [cells.slice(0, rows).to_pylist() for cells in self.cells.values()]
        return [list(row) for row in zip(*columns, strict=True)]

    def place(self, row: int, column: str) -> str:
        return f"{self.file_name}, row {self.row_numbers[row]}, column “{column}”"


def is_value(cell: str) -> bool:
    """A number, a date or a time, as opposed to a name such as `10FI101`."""
    return _VALUE.match(cell.strip()) is not None


def known_names(row: Sequence[str]) -> int:
    return len({plain_column(cell) for cell in row} & _KNOWN_NAMES)


def find_header(rows: Sequence[Sequence[str]]) -> tuple[int, list[str]]:
    """The index of the first row of data, and the columns' names.

    Titles and blank rows may stand above the header. A file may also have no header.
    """
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    usual = median([count for count in filled if count] or [0])
    wide = [i for i, count in enumerate(filled) if count and count >= 0.6 * usual] or [0]
    names_only = [i for i in wide if not any(map(is_value, rows[i]))]
    best = max(names_only or wide, key=lambda i: known_names(rows[i]))
    header = best if known_names(rows[best]) >= 2 else wide[0]
    width = max(len(rows[header]), _usual_width(rows[header + 1 :]))
    if header not in names_only and known_names(rows[header]) < 2:
        return header, _distinct([""] * width)
    names = [" ".join(cell.split()) for cell in rows[header]]
    return header + 1, _distinct(names + [""] * (width - len(names)))


def _usual_width(rows: Sequence[Sequence[str]]) -> int:
    widths = Counter(len(row) for row in rows if row)
    return widths.most_common(1)[0][0] if widths else 0


def _distinct(names: list[str]) -> list[str]:
    distinct: dict[str, None] = {}
    for number, given in enumerate(names, 1):
        name = given or f"Column {number}"
        while name in distinct:
            name += f" ({number})"
        distinct[name] = None
    return list(distinct)


def columns_of(rows: Sequence[Sequence[str]], width: int) -> list[pa.ChunkedArray]:
    return [
        pa.chunked_array([[row[i] if i < len(row) else "" for row in rows]], pa.string())
        for i in range(width)
    ]


def filled_cells(
    file_name: str, names: list[str], columns: list[pa.ChunkedArray], row_numbers: Ints
) -> tuple[dict[str, pa.ChunkedArray], Ints]:
    """The trimmed cells and the numbers of the rows that are not blank."""
    columns = [pc.utf8_trim(column, _PADDING) for column in columns]
    filled = np.zeros(len(row_numbers), dtype=np.bool_)
    for column in columns:
        if not filled.all():
            filled |= pc.binary_length(column).to_numpy() > 0
    if not filled.any():
        raise InputError(f"{file_name} has a header but no rows. Export a period that has data.")
    if not filled.all():
        columns = [column.filter(filled) for column in columns]
    return dict(zip(names, columns, strict=True)), row_numbers[filled]
