"""Spreadsheet files: XLSX, XLS and ODS."""

import re
import zipfile
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import IO

import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook

from analytics.errors import InputError
from analytics.readers import limits
from analytics.readers.archives import check_unpacked
from analytics.readers.cells import columns_of, is_value, trimmed
from analytics.readers.headers import HEADER_SEARCH_ROWS, Header, find_header, known_names
from analytics.readers.table import Table, table_under
from analytics.readers.vocabulary import COLUMN_NAMES, TAG_LIKE, plain, plain_column
from analytics.wording import listed, quoted

# The library lays a sheet out whole, empty cells too, at about this much for each.
_CELL_BYTES = 40
_FAR_CELL = re.compile(rb'<c r="([A-Z]{2,3})\d|<row r="(\d{4,9})"')


@dataclass(frozen=True)
class _Sheet:
    name: str
    header: Header
    columns: list[pa.ChunkedArray]
    has_times: bool

    @property
    def plain_names(self) -> list[str]:
        return [plain(name) for name in self.header.names]


def read_workbook(stream: IO[bytes], file_name: str) -> list[Table]:
    """The sheet that looks most like an export, and every other sheet of its kind."""
    sheets = _sheets(stream, file_name)
    if not sheets:
        raise InputError(f"{file_name} is empty. Export the log again.")
    best = max(sheets, key=lambda s: (s.has_times, known_names(s.header.names), len(s.columns[0])))
    alike = [sheet for sheet in sheets if sheet is best or _goes_with(sheet, best)]
    read = {sheet.name for sheet in alike}
    others = [quoted(sheet.name) for sheet in sheets if sheet.name not in read]
    notes = (f"Sheets that were not read: {listed(others)}.",) if others else ()
    by_tag = len(alike) > 1 and all(map(_is_named_for_its_tag, alike))
    tables = []
    for sheet in alike:
        names = sheet.header.names if sheet.header.rows else best.header.names
        header = replace(sheet.header, names=[names[0], sheet.name] if by_tag else names)
        label = file_name if len(sheets) == 1 else f"{file_name}, sheet {quoted(sheet.name)}"
        table = table_under(header, sheet.columns, label, "a workbook")
        tables.append(replace(table, notes=notes if sheet is best else ()))
    return tables


def _goes_with(sheet: _Sheet, best: _Sheet) -> bool:
    if not len(sheet.columns[0]):
        return False
    if not sheet.header.rows:  # a full sheet goes on in the next
        return sheet.has_times and len(sheet.columns) == len(best.columns)
    has_other_signals = (
        sheet.has_times
        and sheet.plain_names[0] == best.plain_names[0]
        and max(known_names(own.header.names) for own in (sheet, best)) < 2
    )
    return sorted(sheet.plain_names) == sorted(best.plain_names) or has_other_signals


def _is_named_for_its_tag(sheet: _Sheet) -> bool:
    names = sheet.header.names
    is_bare = len(names) == 2 and plain_column(names[1]) in COLUMN_NAMES["value"]
    return is_bare and TAG_LIKE.fullmatch(sheet.name) is not None


def _sheets(stream: IO[bytes], file_name: str) -> list[_Sheet]:
    sheets = []
    try:
        _check_size(stream, file_name)
        with CalamineWorkbook.from_filelike(stream) as book:
            for name in book.sheet_names:
                if cells := book.get_sheet_by_name(name).to_python(skip_empty_area=False):
                    limits.COLUMNS.check(len(cells[0]), file_name)
                    sheets.append(_sheet(name, [[_text(cell) for cell in row] for row in cells]))
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the library is no Exception
        cause = f" ({error})" if isinstance(error, CalamineError) else ""
        raise InputError(
            f"{file_name} cannot be opened as a workbook{cause}. It may be damaged"
            " or locked by a password. Save it again as XLSX or CSV."
        ) from None
    return [sheet for sheet in sheets if sheet.columns]


def _sheet(name: str, rows: list[list[str]]) -> _Sheet:
    header = find_header(rows[:HEADER_SEARCH_ROWS])
    body = rows[header.first_row :]
    stamped = sum(any(":" in cell and is_value(cell) for cell in row) for row in body[:20])
    is_named = any(plain_column(column) in COLUMN_NAMES["time"] for column in header.names)
    columns = [trimmed(cells) for cells in columns_of(body, len(header.names))]
    return _Sheet(name, header, columns, bool(body) and (is_named or stamped > 1))


def _check_size(stream: IO[bytes], file_name: str) -> None:
    """One stray cell in a far corner would ask for hundreds of gigabytes."""
    if zipfile.is_zipfile(stream):
        with zipfile.ZipFile(stream) as archive:
            check_unpacked(archive, file_name)
            for name in archive.namelist():
                if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                    with archive.open(name) as sheet:
                        limits.UNPACKED_SIZE.check(_CELL_BYTES * _extent(sheet), file_name)
    stream.seek(0)


def _extent(sheet: IO[bytes]) -> int:
    """Rows times columns, where either is large."""
    rows = columns = 1
    while part := sheet.read(1 << 22):
        for letters, row in set(_FAR_CELL.findall(part)):
            place = sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters)))
            rows, columns = max(rows, int(row or 0)), max(columns, place)
    return rows * columns


def _text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(sep=" ")
    if isinstance(cell, timedelta):
        if cell.days < 0:
            return repr(cell.total_seconds())
        hours, rest = str(cell - timedelta(cell.days)).split(":", 1)
        return f"{24 * cell.days + int(hours)}:{rest}"
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)
