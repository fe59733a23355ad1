"""Spreadsheet files."""

import io
from datetime import datetime, timedelta

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from analytics.errors import InputError
from analytics.readers.table import (
    HEADER_SEARCH_ROWS,
    Table,
    columns_of,
    filled_cells,
    find_header,
    known_names,
)
from analytics.wording import listed, quoted


def read_workbook(raw: bytes, file_name: str) -> list[Table]:
    """The sheet that looks most like a log, and every other sheet with the same header."""
    sheets = _sheets(raw, file_name)
    if not sheets:
        raise InputError(f"{file_name} is empty. Export the log again.")
    headers = {name: find_header(rows[:HEADER_SEARCH_ROWS]) for name, rows in sheets.items()}
    best = max(sheets, key=lambda name: (known_names(headers[name][1]), len(sheets[name])))
    columns = headers[best][1]
    alike = [
        name
        for name, (first_row, names) in headers.items()
        if name == best or (names == columns and len(sheets[name]) > first_row)
    ]
    others = [quoted(name) for name in sheets if name not in alike]
    notes = (f"Sheets that were not read: {listed(others)}.",) if others else ()
    tables = []
    for name in alike:
        label = file_name if len(sheets) == 1 else f"{file_name}, sheet {quoted(name)}"
        first_row = headers[name][0]
        body = sheets[name][first_row:]
        numbers = np.arange(len(body), dtype=np.int64) + first_row + 1
        cells, numbers = filled_cells(label, columns, columns_of(body, len(columns)), numbers)
        tables.append(Table(label, cells, numbers, "a workbook", notes if name == best else ()))
    return tables


def _sheets(raw: bytes, file_name: str) -> dict[str, list[list[str]]]:
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(raw)) as book:
            cells = {
                name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                for name in book.sheet_names
            }
    except (CalamineError, OSError) as error:
        raise InputError(
            f"{file_name} cannot be opened as a workbook ({error}). It may be damaged"
            " or locked by a password. Save it again as XLSX or CSV."
        ) from None
    return {name: [[_text(c) for c in row] for row in rows] for name, rows in cells.items() if rows}


def _text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(sep=" ")
    if isinstance(cell, timedelta):
        return str(cell) if cell.days == 0 else repr(cell.total_seconds())
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)
