"""Finds the row that names the columns, among titles, units and other rows above the data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from analytics.readers.cells import is_value
from analytics.readers.vocabulary import COLUMN_NAMES, UNIT, plain_column

HEADER_SEARCH_ROWS = 100
_ROWS_OF_A_TABLE = 5
_KNOWN_NAMES = {name for names in COLUMN_NAMES.values() for name in names}
Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Header:
    names: list[str]
    """Distinct, and never empty."""
    rows: tuple[tuple[str, ...], ...] = ()
    """Every row above the data, titles too. The last one holds the names, if the file has any."""

    @property
    def first_row(self) -> int:
        return len(self.rows)


def known_names(row: Sequence[str]) -> int:
    return len({plain_column(cell[:200]) for cell in row} & _KNOWN_NAMES)


def is_unnamed(name: str) -> bool:
    return re.fullmatch(r"(Column|Unnamed:) \d+|__index_level_\d+__", name) is not None


def find_header(rows: Rows) -> Header:
    """From a file's first rows. A file may also have no header."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    usual = median([count for count in filled[len(rows) // 2 :] if count] or [max(filled)])
    wide = [i for i, count in enumerate(filled) if count and count >= 0.6 * usual] or [0]
    data = _first_data_row(rows, wide)
    names_only = [i for i in wide if not any(map(is_value, rows[i]))]
    run = rows[data : data + _ROWS_OF_A_TABLE]
    if len(run) == _ROWS_OF_A_TABLE and all(row and sum(map(is_value, row)) > 1 for row in run):
        # The header of a table further down would turn this one's rows into titles.
        names_only = [i for i in names_only if i < data] or names_only
    # A row that is cut short can follow the header; the header itself can come again further down.
    at = max(names_only or wide, key=lambda i: known_names(rows[i]))
    if known_names(rows[at]) < 2 or not _are_distinct(rows[at]):
        above = [i for i, count in enumerate(filled[:data]) if count >= min(usual / 2, 2) and count]
        # A blank row parts the titles from the header.
        parted = max((i for i in range(max(above, default=0)) if not filled[i]), default=0)
        above = [i for i in above if i >= parted]
        if not above and known_names(rows[at]) < 2:
            return Header(distinct([""] * _usual_width(rows[data:])), _kept(rows[:data]))
        at = max(above or [at], key=lambda i: _merit(rows[i], usual))
    names = [" ".join(cell.split()) for cell in rows[at]]
    width = max(len(names), _usual_width(rows[at + 1 :]))
    return Header(distinct(names + [""] * (width - len(names))), _kept(rows[: at + 1]))


def _first_data_row(rows: Rows, wide: list[int]) -> int:
    """Data has a value in the first column that mostly holds values. With none, the second row."""
    later = [rows[i] for i in wide[len(wide) // 2 :]]
    for column in range(max(map(len, later))):
        if sum(len(row) > column and is_value(row[column]) for row in later) > len(later) / 2:
            return next(
                i
                for i, row in enumerate(rows)
                if i >= wide[0] and len(row) > column and is_value(row[column]) and i in wide
            )
    return wide[0] + 1


def _are_distinct(row: Sequence[str]) -> bool:
    names = [cell.strip() for cell in row if cell.strip()]
    return len(set(names)) > 0.7 * len(names)


def _merit(row: Sequence[str], usual: float) -> tuple[bool, ...]:
    """Of equal rows the first wins, since tags stand above their descriptions."""
    names = [cell.strip() for cell in row if cell.strip()]
    return (
        len(names) >= usual - 1 and (len(names) > 1 or not row[0].strip() or usual == 1),
        not any(":" in name and is_value(name) for name in names),
        _are_distinct(row),
        sum(UNIT.fullmatch(name) is not None for name in names) < max(len(names) - 1, 1),
        not names[0].endswith(":"),
        known_names(row) >= 2,
        not any(map(is_value, names)),
    )


def _usual_width(rows: Rows) -> int:
    widths = Counter(len(row) for row in rows if row)
    return widths.most_common(1)[0][0] if widths else 0


def _kept(rows: Rows) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(cell.strip() for cell in row) for row in rows)


def distinct(names: Sequence[str]) -> list[str]:
    found: dict[str, None] = {}
    for number, given in enumerate(names, 1):
        name = given or f"Column {number}"
        while name in found:
            name += f" ({number})"
        found[name] = None
    return list(found)
