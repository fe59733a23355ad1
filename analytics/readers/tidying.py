"""Takes the rows that are no data out of an export: further headers, repeated ones, and totals."""

from dataclasses import replace

import numpy as np

from analytics.readers.cells import equal_to, is_value
from analytics.readers.table import Table, without_blank_rows
from analytics.readers.vocabulary import TOTAL

REPEATED_HEADER = "it repeats the header"
_MOST_ROWS = 12


def tidied(table: Table) -> Table:
    key = _key_column(table)
    if key is None:
        return table
    under = _under_the_header(table, key)
    headings = (*table.headings, *map(tuple, table.head(under)))
    found = {
        "it belongs to the header": list(range(under)),
        REPEATED_HEADER: [row for row in _repeats(table, headings) if row >= under],
        "it gives totals": [row for row in _totals(table, key) if row >= under],
    }
    kept, taken_out = np.ones(len(table), dtype=np.bool_), dict(table.taken_out)
    for reason, rows in found.items():
        if rows := [row for row in rows if kept[row]]:
            cells = table.only(np.isin(np.arange(len(table)), rows)).head(len(rows))
            taken_out[reason] = dict(zip(table.row_numbers[rows].tolist(), cells, strict=True))
            kept[rows] = False
    if kept.all():
        return table
    return without_blank_rows(replace(table.only(kept), taken_out=taken_out, headings=headings))


def _key_column(table: Table) -> int | None:
    """The first that holds values: in most exports the time."""
    for place, name in enumerate(table.stored):
        cells = table.sample(name, 200).to_pylist()
        values = sum(map(is_value, cells))
        if values and values >= min(sum(map(bool, cells)) / 2, len(cells) - _MOST_ROWS / 2):
            return place
    return None


def _under_the_header(table: Table, key: int) -> int:
    """A row with a bad value in its first column is data, unless that column holds the times."""
    rows = table.head(_MOST_ROWS + 1)
    first = next((at for at, row in enumerate(rows) if is_value(row[key])), 0)
    is_timed = ":" in rows[first][key]
    for at, row in enumerate(rows[:first]):
        is_labelled = is_timed and row[key] and not any(letter.isdigit() for letter in row[key])
        if any(map(is_value, row)) and not is_labelled:
            return at
    return first


def _repeats(table: Table, headings: tuple[tuple[str, ...], ...]) -> list[int]:
    """Printed exports bring their titles and their header again on every page."""
    found = np.zeros(len(table), dtype=np.bool_)
    width = len(table.stored)
    for heading in set(headings[-_MOST_ROWS:]):
        same = np.full(len(table), any(heading))
        pairs = zip(table.stored.values(), (*heading, *[""] * width), strict=False)
        for cells, word in sorted(pairs, key=lambda pair: not pair[1]):
            if not same.any():
                break
            same &= equal_to(cells, word)
        found |= same
    return list(np.flatnonzero(found).tolist())


def _totals(table: Table, key: int) -> list[int]:
    first = max(len(table) - _MOST_ROWS, 1)
    found = []
    for at, row in reversed(list(enumerate(table.rows(first, _MOST_ROWS), first))):
        label = next(filter(None, row), "")
        if not is_value(row[key]) and TOTAL.fullmatch(label):
            found.append(at)
        elif is_value(row[key]):
            break
    return found[::-1]
