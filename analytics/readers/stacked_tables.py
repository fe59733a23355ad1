"""Trends that come as one table under another, each with its own header."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.readers.cells import Words, as_text, equal_to, is_value
from analytics.readers.headers import distinct, is_unnamed
from analytics.readers.influx import influx_tables, is_from_influx
from analytics.readers.measurements import measurements_in
from analytics.readers.table import Table
from analytics.readers.times import share_of_numbers, share_of_times
from analytics.readers.vocabulary import (
    COLUMN_NAMES,
    QUALITY_COLUMNS,
    TAG_LIKE,
    plain,
    plain_column,
)

_MOST_TITLES = 12
_FIRST_COLUMNS = 4
_PAGE = re.compile(r"(page|seite|p[aá]gina)\b", re.IGNORECASE)
_OF_A_LOG = {*COLUMN_NAMES["tag"], *COLUMN_NAMES["end"], *COLUMN_NAMES["priority"]}


@dataclass(frozen=True)
class _Block:
    table: Table
    key: str
    """Its column of times."""
    titles: list[tuple[str, str]]
    """What each line above its header is about, and what it says: `Tag` and `TI900`."""


def split_stacked(table: Table) -> list[Table]:
    """A table for each header, if they are of different signals. Any other comes back alone."""
    if is_from_influx(table):
        return influx_tables(table)
    names = list(table.stored)
    if table.options.kind == "alarms" or _OF_A_LOG & set(map(plain_column, names[1:])):
        return [table]
    key = next((name for name in names[:_FIRST_COLUMNS] if _holds_times(table, name)), None)
    headers = _header_rows(table, key) if key else []
    if not key or not headers or not _holds_numbers(table, key, headers[0]):
        return [table]
    if not (blocks := _blocks(table, key, headers)):
        return [table]
    if len({tuple(map(plain, block.table.stored)) for block in blocks}) > 1:
        return [block.table for block in blocks]
    stamps = pa.chunked_array([pc.unique(as_text(b.table.stored[b.key][:1000])) for b in blocks])
    share_times = len(pc.unique(stamps)) < 0.9 * len(stamps)
    if labels := _labels(blocks, share_times):
        return list(map(_named, blocks, labels))
    # Tables of the same times under no name are like files: copies, or in conflict.
    numbered = enumerate((block.table for block in blocks), 1)
    apart = [replace(own, file_name=f"{own.file_name}, table {at}") for at, own in numbered]
    return apart if share_times else [table]


def _holds_times(table: Table, name: str) -> bool:
    start = as_text(table.stored[name][:_MOST_TITLES])
    is_named = plain_column(name) in COLUMN_NAMES["time"]
    return share_of_times(start) > 0.2 or (is_named and share_of_numbers(start) > 0.2)


def _header_rows(table: Table, key: str) -> list[int]:
    cells = table.cells[key]
    worded = np.flatnonzero(pc.greater_equal(cells, "A").to_numpy())
    if len(worded) > len(table) / 2:  # the stamps begin with words
        return list(np.flatnonzero(equal_to(cells, key)).tolist())
    words = Words.of(cells.take(worded))
    return list(worded[words.where(lambda word: plain(word) == plain(key))].tolist())


def _holds_numbers(table: Table, key: str, rows: int) -> bool:
    start = (
        as_text(cells[: min(rows, 200)]) for name, cells in table.stored.items() if name != key
    )
    return any(np.isfinite(measurements_in(cells)).any() for cells in start)


def _blocks(table: Table, key: str, headers: list[int]) -> list[_Block]:
    place = list(table.stored).index(key)
    taken_out = {reason: dict(rows) for reason, rows in table.taken_out.items()}
    aside = taken_out.setdefault("it belongs to the header", {})
    blocks, headings, names = [], table.headings, list(table.stored)
    for header, after in pairwise([-1, *headers, len(table)]):
        first = max(header + 1, after - _MOST_TITLES)
        above = table.rows(first, after - first) if after < len(table) else []
        data = max((at + 1 for at, row in enumerate(above) if is_value(row[place])), default=0)
        stop = after - len(above[data:])
        if stop > header + 1:
            part = _rows(table, header + 1, stop, names, headings)
            titles = [_title(row) for row in headings[:-1] if any(row)]
            blocks.append(_Block(part, names[place], titles))
        if after < len(table):
            rows = table.rows(stop, after + 1 - stop)
            aside.update(zip(table.row_numbers[stop : after + 1].tolist(), rows, strict=True))
            headings, names = tuple(map(tuple, rows)), distinct(rows[-1])
    if blocks:
        first_table = replace(blocks[0].table, taken_out=taken_out, notes=table.notes)
        blocks[0] = replace(blocks[0], table=first_table)
    return blocks


def _rows(
    table: Table, first: int, stop: int, names: list[str], headings: tuple[tuple[str, ...], ...]
) -> Table:
    cells = (own[first:stop] for own in table.stored.values())
    return Table(
        table.file_name,
        dict(zip(names, cells, strict=True)),
        table.row_numbers[first:stop],
        table.saved_as,
        headings=headings,
        options=replace(table.options, kind="trends"),
    )


def _title(row: tuple[str, ...]) -> tuple[str, str]:
    cells = [cell for cell in row if cell]
    if len(cells) == 1:
        cells = re.split(r"\s*[:=]\s+|(?<=[a-z])[:=]", cells[0], maxsplit=1)
    return (plain_column(cells[0]), cells[1]) if len(cells) > 1 else ("", cells[0])


def _labels(blocks: list[_Block], share_times: bool) -> list[str] | None:
    """The title line that names each table's signal, rather than its page, day or shift."""
    found: list[tuple[bool, int, list[str]]] = []
    for back in range(min(len(block.titles) for block in blocks), 0, -1):
        about, labels = blocks[-1].titles[-back][0], [b.titles[-back][1] for b in blocks]
        is_tag = about in COLUMN_NAMES["tag"] or all(map(TAG_LIKE.fullmatch, labels))
        is_other = about in COLUMN_NAMES["unit"] and not share_times
        is_other |= any(_PAGE.match(f"{about} {own}".strip()) for own in labels)
        is_other |= share_of_times(pa.chunked_array([labels])) > 0
        if len(set(labels)) > 1 and not is_other and (is_tag or share_times):
            found.append((not is_tag, len(found), labels))
    return min(found)[2] if found else None


def _named(block: _Block, label: str) -> Table:
    table, key = block.table, block.key
    quality = next((name for name in table.stored if plain_column(name) in QUALITY_COLUMNS), None)
    roles = {*COLUMN_NAMES["time"], *COLUMN_NAMES["milliseconds"]}
    values = [
        name
        for name in table.stored
        if name not in (key, quality) and not is_unnamed(name) and plain_column(name) not in roles
    ]
    is_bare = len(values) == 1 and plain_column(values[0]) in COLUMN_NAMES["value"]
    names = [(label if is_bare else f"{label}/{n}") if n in values else n for n in table.stored]
    unit = next((said for about, said in block.titles if about in COLUMN_NAMES["unit"]), "")
    units = tuple(f"[{unit}]" if is_bare and name in values else "" for name in table.stored)
    columns = {**({"quality": quality} if quality and is_bare else {}), "value": ""}
    return replace(
        table,
        stored=dict(zip(distinct(names), table.stored.values(), strict=True)),
        headings=(*table.headings[:-1], units) if unit else (*table.headings[:-1], ()),
        options=replace(table.options, columns={**columns, **table.options.columns}),
    )
