"""The changes, or any rows, as XLSX and CSV. A user's text never becomes a formula."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import xlsxwriter

from analytics.plan import Recommendation
from reports.content import Report

Cell = str | float | None
_CHANGE_COLUMNS: tuple[tuple[str, int, Callable[[Recommendation], Cell]], ...] = (
    ("Alarm", 20, lambda row: row.alarm.name),
    ("Description", 30, lambda row: row.alarm.description),
    ("Area", 16, lambda row: row.alarm.area),
    ("Priority", 10, lambda row: row.alarm.priority),
    ("Status", 11, lambda row: row.standing),
    ("In plan", 8, lambda row: "yes" if row.in_plan else "no"),
    ("Change", 30, lambda row: str(row.change)),
    ("On-delay (s)", 10, lambda row: row.on_delay_s if row.action in ("timer", "filter") else None),
    (
        "Off-delay (s)",
        10,
        lambda row: row.off_delay_s if row.action in ("timer", "filter") else None,
    ),
    ("Occurrences before", 13, lambda row: row.before),
    ("Occurrences after", 13, lambda row: row.after),
    ("Occurrences never shown", 13, lambda row: row.price.occurrences_hidden),
    ("Longest never shown (s)", 13, lambda row: row.price.longest_hidden_s),
    ("Episodes never shown", 13, lambda row: row.price.episodes_hidden),
    ("Longest wait (s)", 11, lambda row: row.price.longest_wait_s),
    ("Added in alarm (s)", 12, lambda row: row.price.added_in_alarm_s),
    ("Reason", 60, lambda row: row.reason),
    ("Price", 50, lambda row: row.price_text),
    ("Cautions", 50, lambda row: row.cautions),
)


class Sheet(NamedTuple):
    name: str
    widths: list[int]
    rows: Sequence[Sequence[Cell]]
    """The first is the header."""


def _change_rows(report: Report) -> list[list[Cell]]:
    header: list[Cell] = [*(name for name, _, _ in _CHANGE_COLUMNS), "Dataset"]
    rows = report.plan.recommendations
    return [
        header,
        *([*(cell(r) for _, _, cell in _CHANGE_COLUMNS), report.subject.title] for r in rows),
    ]


def csv_of(rows: Iterable[Sequence[Cell]]) -> bytes:
    """With a byte-order mark, without which Excel misreads accents."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def changes_csv(report: Report) -> bytes:
    return csv_of(_change_rows(report))


def changes_xlsx(report: Report) -> bytes:
    plan = report.plan
    kpis: list[Sequence[Cell]] = [
        (
            before.name,
            before.target,
            before.text,
            before.verdict_text,
            after.text,
            after.verdict_text,
        )
        for before, after in zip(plan.kpis, plan.kpis_after, strict=True)
    ]
    summary = [("Gain", plan.gain_summary), ("Price", plan.price_summary), *report.subject.facts]
    header = ("KPI", "Target", "Before", "Verdict before", "After", "Verdict after")
    settings = [("Group", "Setting", "Value", "Unit"), *report.settings]
    widths = [*(width for _, width, _ in _CHANGE_COLUMNS), 30]
    return workbook_of(
        [
            Sheet("Changes", widths, _change_rows(report)),
            Sheet("KPIs", [30, 16, 16, 30, 16, 30], [header, *kpis]),
            Sheet("Settings", [26, 32, 10, 12], settings),
            Sheet("About", [12, 120], [("Item", "Text"), *summary]),
        ]
    )


def workbook_of(sheets: Iterable[Sheet]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for sheet in sheets:
            _add_sheet(book, *sheet)
    return file.getvalue()


def _add_sheet(
    book: xlsxwriter.Workbook, name: str, widths: list[int], rows: Sequence[Sequence[Cell]]
) -> None:
    sheet = book.add_worksheet(name)
    plain = {"text_wrap": True, "valign": "top"}
    head, body = (
        book.add_format(plain | {"bold": True, "bg_color": "#E9ECEF"}),
        book.add_format(plain),
    )
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell is not None and cell != "":
                write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                write(number, column, cell, body if number else head)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows) - 1, len(widths) - 1)
