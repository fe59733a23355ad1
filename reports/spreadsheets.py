"""The changes, or any rows, as XLSX and CSV. A user's text never becomes a formula."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from analytics.plan import Recommendation
from reports.content import Report

Cell = str | float | None
_Column = tuple[str, int, Callable[[Recommendation], Cell]]


def _replayed(name: str, width: int, figure: Callable[[Recommendation], Cell]) -> _Column:
    """Empty for a row that only records a decision, where 0 would read as "no price"."""
    return name, width, lambda row: figure(row) if row.replayed else None


def _present_s(row: Recommendation, kind: str) -> Cell:
    delay = row.present.by_kind[kind] if row.present else None
    return delay.seconds if delay and delay.source != "unknown" else None


_CHANGE_COLUMNS: tuple[_Column, ...] = (
    ("Alarm", 20, lambda row: row.alarm.name),
    ("Description", 30, lambda row: row.alarm.description),
    ("Area", 16, lambda row: row.alarm.area),
    ("Priority", 10, lambda row: row.alarm.priority),
    ("Status", 13, lambda row: row.standing),
    ("In plan", 8, lambda row: "yes" if row.in_plan else "no"),
    ("Now", 30, lambda row: str(row.present or "").capitalize()),
    ("Present on-delay (s)", 10, lambda row: _present_s(row, "on-delay")),
    ("Present off-delay (s)", 10, lambda row: _present_s(row, "off-delay")),
    ("Change", 30, lambda row: str(row.change)),
    ("On-delay (s)", 10, lambda row: row.setting_s[0]),
    ("Off-delay (s)", 10, lambda row: row.setting_s[1]),
    _replayed("Occurrences before", 13, lambda row: row.before),
    _replayed("Occurrences after", 13, lambda row: row.after),
    _replayed("Occurrences never shown", 13, lambda row: row.price.occurrences_hidden),
    _replayed("Longest never shown (s)", 13, lambda row: row.price.longest_hidden_s),
    _replayed("Episodes never shown", 13, lambda row: row.price.episodes_hidden),
    _replayed("Longest wait (s)", 11, lambda row: row.price.longest_wait_s),
    _replayed("Added in alarm (s)", 12, lambda row: row.price.added_in_alarm_s),
    ("Reason", 60, lambda row: row.reason),
    ("Price", 50, lambda row: row.price_text),
    ("Cautions", 50, lambda row: row.cautions),
    ("Decision", 30, lambda row: row.decision.signature if row.decision else None),
    ("Implemented on", 13, lambda row: str(row.implemented or "")),
    ("Not supported by this data", 40, lambda row: " ".join(row.doubts) * (not row.out_of_date)),
    ("Out of date", 40, lambda row: " ".join(row.doubts) * row.out_of_date),
)


class Sheet(NamedTuple):
    name: str
    widths: list[int]
    rows: Sequence[Sequence[Cell]]
    """The first is the header."""


def _change_rows(report: Report) -> list[list[Cell]]:
    header: list[Cell] = [*(name for name, _, _ in _CHANGE_COLUMNS), "Dataset"]
    rows = [*report.plan.recommendations, *report.absent]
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
    settings: list[Sequence[Cell]] = [("Group", "Setting", "Value", "Unit"), *report.settings]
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
            write_cell(sheet, number, column, cell, body if number else head)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows) - 1, len(widths) - 1)


def write_cell(sheet: Worksheet, row: int, column: int, cell: Cell, style: Format) -> None:
    if not isinstance(cell, str | None):
        sheet.write_number(row, column, cell, style)
    elif cell and cell.startswith("<r>") and cell.endswith("</r>"):
        # xlsxwriter takes such a string for its own XML, and would not escape it.
        sheet.write_rich_string(row, column, cell[:1], style, cell[1:], style)
    elif cell:
        sheet.write_string(row, column, cell, style)
