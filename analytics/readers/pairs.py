"""Trends in which each signal has a column of times of its own, as PI DataLink writes them."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.readers.cells import equal_to, is_value
from analytics.readers.headers import distinct, is_unnamed
from analytics.readers.measurements import measurements_in
from analytics.readers.table import Table, blank_rows
from analytics.readers.times import share_of_times
from analytics.readers.vocabulary import (
    COLUMN_NAMES,
    HEADING_LABEL,
    QUALITY_COLUMNS,
    TAG_LIKE,
    UNIT,
    plain_column,
)

_EXCEL_DAYS = (30_000, 73_000)
_OF_A_LOG = {name for role in ("end", "acknowledged", "priority") for name in COLUMN_NAMES[role]}


def split_pairs(table: Table) -> list[Table]:
    """A table for each column of times. Any other kind of table comes back alone."""
    if table.options.kind == "alarms" or table.options.columns:
        return [table]
    groups = _groups(table)
    is_bare = len(groups) == 1 and len(groups[0]) == 2 and _is_generic(groups[0][1])
    if len(groups) < 2 and not is_bare:
        return [table]
    tags = _from_headings(table, groups, is_tag=True)
    if is_bare and not tags:
        return [table]
    units = _from_headings(table, groups, is_tag=False) or [""] * len(groups)
    names = distinct(tags or [group[1] for group in groups])
    parts = [_part(table, *own) for own in zip(groups, names, units, strict=True)]
    parts = [part for part in parts if len(part)]
    note = "Each signal has its own column of times, and each time with its value counts as a row."
    notes = table.notes if is_bare else (*table.notes, note)
    return [replace(parts[0], taken_out=table.taken_out, notes=notes), *parts[1:]]


def _groups(table: Table) -> list[list[str]]:
    """Each a column of times, and then the columns that go with it."""
    starts = {name: _first_cells(table, name) for name in table.stored}
    filled = [name for name in starts if starts[name] or not equal_to(table.stored[name], "").all()]
    clocks = _clocks({name: starts[name] for name in filled})
    others = [name for name in filled if name not in clocks]
    if not clocks or any(plain_column(name) in COLUMN_NAMES["tag"] for name in others):
        return []
    if len(clocks) > 1 and any(plain_column(name) in _OF_A_LOG for name in filled):
        return []
    if len(clocks) > 1 and filled[1::2] == clocks and len(others) == len(clocks):
        filled = [name for pair in zip(clocks, others, strict=True) for name in pair]
    groups: list[list[str]] = []
    for name in filled[filled.index(clocks[0]) :]:
        if name in clocks:
            groups.append([])
        groups[-1].append(name)
    groups = [group for group in groups if len(group) > 1]
    numeric = sum(np.isfinite(measurements_in(table.sample(own[1]))).any() for own in groups)
    return groups if numeric > len(groups) / 2 or numeric > 1 else []


def _first_cells(table: Table, name: str) -> list[str]:
    return [cell for cell in pc.cast(table.stored[name].slice(0, 20), "string").to_pylist() if cell]


def _clocks(starts: dict[str, list[str]]) -> list[str]:
    def are_stamps(cells: list[str]) -> bool:
        long = [cell for cell in cells if len(cell) > 10 and ":" in cell]
        return bool(long) and share_of_times(pa.chunked_array([long])) * len(long) > len(cells) / 2

    stamped = [name for name, own in starts.items() if are_stamps(own)]
    if stamped:
        return stamped
    days = {n: measurements_in(pa.chunked_array([own])) for n, own in starts.items() if own}
    first = next(iter(days.values()), [0.0])[0]
    if not _EXCEL_DAYS[0] < first < _EXCEL_DAYS[1]:
        return []
    return [n for n, own in days.items() if abs(own[0] - first) < 366 and np.all(np.diff(own) > 0)]


def _is_generic(name: str) -> bool:
    is_unit = len(name) > 1 and UNIT.fullmatch(name) is not None
    is_word = plain_column(name) in COLUMN_NAMES["value"]
    return is_unnamed(name) or is_value(name) or is_unit or is_word


def _from_headings(table: Table, groups: list[list[str]], is_tag: bool) -> list[str] | None:
    """The first row above the data that gives each group a tag of its own, or some a unit."""
    places = {name: place for place, name in enumerate(table.stored)}

    def fits(cell: str) -> bool:
        if not is_tag:
            return UNIT.fullmatch(cell) is not None
        is_label = plain_column(cell) in COLUMN_NAMES["time"] or HEADING_LABEL.fullmatch(cell)
        return bool(cell) and not (is_label or _is_generic(cell) or UNIT.fullmatch(cell))

    # A blank row parts the titles from the header.
    blocks = [list(rows) for is_filled, rows in groupby(table.headings, any) if is_filled]
    for row in [row for block in reversed(blocks) for row in block]:
        cells = [[row[places[n]] for n in own[1::-1] if places[n] < len(row)] for own in groups]
        found = [next(filter(fits, own), "") for own in cells]
        is_title = len(groups) == 1 and not TAG_LIKE.fullmatch(found[0])
        names_each = all(found) and len(set(found)) == len(found) and not is_title
        if names_each if is_tag else any(found):
            return found
    return None


def _part(table: Table, group: list[str], name: str, unit: str) -> Table:
    values = group[1:]
    qualities = [column for column in values[1:] if plain_column(column) in QUALITY_COLUMNS]
    has_one = len(values) - len(qualities) == 1
    signals = [name, *values[1:]] if has_one else values
    # The tag may stand over the times, whose column then goes by its place.
    place = list(table.stored).index(group[0]) + 1
    names = distinct([f"Column {place}" if group[0] in signals else group[0], *signals])
    columns = {"time": names[0], **({"quality": names[2]} if qualities and has_one else {})}
    part = Table(
        f"{table.file_name}, {name}",
        {new: table.stored[old] for new, old in zip(names, group, strict=True)},
        table.row_numbers,
        table.saved_as,
        headings=(("", unit),),
        options=replace(table.options, kind="trends", columns=columns),
    )
    return part.only(~blank_rows(part))
