"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.csv

from analytics.errors import InputError
from analytics.readers.encodings import as_utf8
from analytics.readers.options import ReadOptions
from analytics.readers.table import (
    HEADER_SEARCH_ROWS,
    Table,
    columns_of,
    filled_cells,
    find_header,
    is_value,
    known_names,
)

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_HEAD_BYTES = 1 << 20


def read_text_file(raw: bytes, file_name: str, options: ReadOptions) -> Table:
    text, encoding, notes = as_utf8(raw, file_name, options.encoding)
    if not text or text.isspace():
        raise InputError(f"{file_name} is empty. Export the log again.")
    try:
        return _split(text, file_name, encoding, notes, options.separator)
    except csv.Error:
        raise InputError(
            f"{file_name} has a cell of over {csv.field_size_limit():,} characters,"
            " so it is not a table. Export the log as CSV or XLSX."
        ) from None


def _split(
    text: bytes, file_name: str, encoding: str, notes: list[str], separator: str | None
) -> Table:
    head_lines = text[:_HEAD_BYTES].splitlines(keepends=True)[:HEADER_SEARCH_ROWS]
    head = [line.decode("utf-8", "replace") for line in head_lines]
    separator = separator or _find_separator(head)
    first_row, names = find_header(_each_line(head, separator))
    if len(names) < 2 and not all(is_value(line) for line in head[first_row:] if line.strip()):
        raise InputError(
            f"{file_name} has only one column: no comma, semicolon, tab or bar divides its rows."
            " If another character does, name it (--separator)."
        )
    if first_row and head[first_row - 1].count('"') % 2:
        raise InputError(f"{file_name}, row {first_row}: the header has a quote that never closes.")
    body_at = sum(map(len, head_lines[:first_row]))
    broken: dict[str, list[int]] = {}
    columns = _split_quickly(text, body_at, separator, len(names))
    if columns is None:
        rows = _split_carefully(text[body_at:].decode("utf-8"), separator, len(names), notes)
        broken = _blank_broken_rows(rows, len(names), first_row + 1, text.endswith((b"\n", b"\r")))
        columns = columns_of(rows, len(names))
    numbers = np.arange(len(columns[0]), dtype=np.int64) + first_row + 1
    saved_as = f"{encoding} text separated by {SEPARATORS.get(separator, f'“{separator}”')}"
    cells, numbers = filled_cells(file_name, names, columns, numbers)
    return Table(file_name, cells, numbers, saved_as, tuple(notes), broken)


def _each_line(lines: Iterable[str], separator: str) -> list[list[str]]:
    """Lines split on their own, so that a stray quote cannot swallow the next."""
    return [
        next(csv.reader([line.rstrip("\r\n")], delimiter=separator, skipinitialspace=True), [])
        for line in lines
    ]


def _find_separator(head: list[str]) -> str:
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', head[0], re.IGNORECASE):
        return declared[1] if declared[1] in SEPARATORS else ","

    def merit(separator: str) -> tuple[int, int]:
        rows = [row for row in _each_line(head, separator) if len(row) > 1]
        agreeing = max(Counter(map(len, rows)).values(), default=0)
        return max(map(known_names, rows), default=0), agreeing

    return max(SEPARATORS, key=merit)


def _split_quickly(
    text: bytes, body_at: int, separator: str, width: int
) -> list[pa.ChunkedArray] | None:
    """The columns of a file in which each line is one whole row, else None."""
    if f'{separator} "'.encode() in text[:_HEAD_BYTES]:
        return None
    names = [str(number) for number in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(text).slice(body_at)),
            read_options=pyarrow.csv.ReadOptions(column_names=names),
            parse_options=pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            convert_options=pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string())
            ),
        )
    except pa.ArrowInvalid:
        return None
    lines = text.count(b"\n", body_at) + (not text.endswith(b"\n"))
    return list(table.columns) if table.num_rows == lines else None


def _split_carefully(body: str, separator: str, width: int, notes: list[str]) -> list[list[str]]:
    """Rows of any length, whose quoted cells may hold line breaks."""

    def swallowed_a_row(cell: str) -> bool:
        return any(line.count(separator) >= width - 1 for line in cell.splitlines()[1:])

    lines = io.StringIO(body, newline="")
    try:
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
        if not any(swallowed_a_row(c) for row in rows for c in row if "\n" in c or "\r" in c):
            return rows
    except csv.Error:
        pass
    notes.append("A quote is opened and never closed, so each line was read as one row.")
    return _each_line(io.StringIO(body, newline=""), separator)


def _blank_broken_rows(
    rows: list[list[str]], width: int, first_number: int, last_line_ended: bool
) -> dict[str, list[int]]:
    """Empty the rows whose cells may sit in the wrong columns, and give their numbers."""
    broken = {"more cells than the header has": [i for i, r in enumerate(rows) if any(r[width:])]}
    if rows and not last_line_ended and any(rows[-1]):
        cut_off = len(rows[-1]) < min((len(row) for row in rows[:-1] if any(row)), default=0)
        broken["the last line is cut off"] = [len(rows) - 1] if cut_off else []
    for indices in broken.values():
        for index in indices:
            rows[index] = []
    return {why: [first_number + i for i in at] for why, at in broken.items() if at}
