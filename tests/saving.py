"""A clean table (a header and rows of text) saved again in the ways that people save files."""

import csv
import gzip
import io
import re
import zipfile
from datetime import datetime

import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter
import xlwt
from odf import opendocument, table, text


def as_text(rows, separator=",", encoding="utf-8", ending="\n", **dialect):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=ending, **dialect).writerows(rows)
    return file.getvalue().encode(encoding)


def typed(cell):
    """As a spreadsheet would take it."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?", cell):
        return datetime.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", cell) else cell


def sheets_of(rows):
    half = len(rows) // 2
    return {"Cover": [["Plant export"]], "One": rows[:half], "Two": [rows[0], *rows[half:]]}


def as_xlsx(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yy hh:mm:ss"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, map(typed, row))
    return file.getvalue()


def as_xls(sheets):
    book, file, dated = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="M/D/YY h:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for place, cell in enumerate(map(typed, row)):
                sheet.write(number, place, cell, *[dated] * isinstance(cell, datetime))
    book.save(file)
    return file.getvalue()


def _ods_cell(cell):
    if isinstance(cell, datetime):
        return table.TableCell(valuetype="date", datevalue=cell.isoformat())
    if isinstance(cell, float):
        return table.TableCell(valuetype="float", value=cell)
    element = table.TableCell(valuetype="string")
    element.addElement(text.P(text=cell))
    return element


def as_ods(sheets):
    book, file = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for cell in row:
                line.addElement(_ods_cell(typed(cell)))
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.write(file)
    return file.getvalue()


def as_parquet(rows):
    def column(cells):
        values = [typed(cell) if cell else None for cell in cells]
        return pa.array(values if len({type(v) for v in values if v is not None}) == 1 else cells)

    file = io.BytesIO()
    pq.write_table(pa.table([column(c) for c in zip(*rows[1:], strict=True)], rows[0]), file)
    return file.getvalue()


def as_zip(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def with_commas(rows):
    return [[re.sub(r"^(-?\d+)\.(\d+)$", r"\1,\2", cell) for cell in row] for row in rows]


def titled(rows):
    return [["Site export"], ["Printed", "2024-06-01 10:00"], [], *rows]


def with_groups(rows):
    return [["Plant A"] * len(rows[0]), *rows]


def with_explanations(rows):
    return [rows[0], [f"about the {name}" for name in rows[0]], *rows[1:]]


def with_units(rows):
    return [rows[0], ["", *["[-]"] * (len(rows[0]) - 1)], *rows[1:]]


def with_blanks(rows):
    spread = [["", row[0], "", *row[1:], ""] if row else [] for row in rows]
    return [line for at, row in enumerate(spread) for line in [row, *[[]] * (at % 7 == 3)]]


def paged(rows):
    return [line for at, row in enumerate(rows) for line in [*[rows[0]] * (at % 9 == 8), row]]


def with_totals(rows):
    return [*rows, [], ["Total", *[str(len(rows) * 1000)] * (len(rows[0]) - 1)]]


def padded(rows):
    return [[f" {cell}\xa0" for cell in row] for row in rows]


def with_remarks(rows):
    """Free text with line breaks, under a name that Excel has wrapped."""
    return [
        [*row, f'seen "{at}",\nagain' if at else "Shift\nremark"] for at, row in enumerate(rows)
    ]


MISHAPS = (titled, with_groups, with_explanations, with_units, with_blanks, paged, with_totals)

WAYS = {
    "tabs in UTF-16": lambda rows: as_text(rows, "\t", "utf-16", "\r\n"),
    "semicolons, decimal commas, cp1252": lambda rows: as_text(with_commas(rows), ";", "cp1252"),
    "bars, all quoted": lambda rows: as_text(rows, "|", "utf-8-sig", quoting=csv.QUOTE_ALL),
    "xlsx": lambda rows: as_xlsx(sheets_of(rows)),
    "xlsx with titles and totals": lambda rows: as_xlsx({"Data": titled(with_totals(rows))}),
    "xls": lambda rows: as_xls(sheets_of(rows)),
    "ods": lambda rows: as_ods(sheets_of(rows)),
    "parquet": as_parquet,
    "gzip": lambda rows: gzip.compress(as_text(rows)),
    "zip": lambda rows: as_zip(
        {"README.txt": "Hello", "a.csv": as_text(rows[:9]), "b.csv": as_text(rows[:1] + rows[9:])}
    ),
    "zipped workbook": lambda rows: as_zip({"a.xlsx": as_xlsx({"Data": rows})}),
    "upper case": lambda rows: as_text([[rows[0][0].upper(), *rows[0][1:]], *rows[1:]]),
    "cut off": lambda rows: as_text(rows) + as_text(rows[-1:])[:22],
    "newest first": lambda rows: as_text(rows[:1] + rows[:0:-1]),
    **{
        change.__name__: lambda rows, change=change: as_text(change(rows))
        for change in (*MISHAPS, padded, with_remarks)
    },
}
