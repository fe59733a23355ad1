"""The alarm database as a workbook to edit in Excel and import again."""

import io
from collections.abc import Sequence

import xlsxwriter

from analytics.progress import Progress, silent
from analytics.rationalization import AlarmRecord
from analytics.rationalization.fields import FIELDS
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.stamps import STAMP_HEADER, stamp_of
from reports.spreadsheets import write_cell

DERIVED_HEADER = "Derived priority (not imported)"
_WIDTHS = {"prose": 40, "text": 14, "choice": 14, "number": 11, "seconds": 12}
_HELP = (
    "Edit the sheet “Alarms”, and drop this file on the Alarm database page. You see the"
    " differences before anything is applied.",
    "A new row adds an alarm. Deleting a row deletes nothing: set its status to Removed.",
    f"Keep the column “{STAMP_HEADER}” with its rows. It lets the import tell your edits from those"
    " made in Alarmwise meanwhile.",
    "Times are in seconds, or carry their unit, as in 5 min.",
)


def database_workbook(
    records: Sequence[AlarmRecord], matrix: PriorityMatrix, progress: Progress = silent
) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Alarms")
        # With the text format, Excel also leaves 001, 1E5 and =A1 alone when they are typed.
        text = book.add_format({"num_format": "@", "valign": "top"})
        styles = {
            "prose": book.add_format({"num_format": "@", "valign": "top", "text_wrap": True}),
            **dict.fromkeys(("number", "seconds"), book.add_format({"valign": "top"})),
        }
        quiet = book.add_format({"num_format": "@", "valign": "top", "font_color": "#808890"})
        columns = [
            ("Tag", 16, text),
            ("Identifier", 12, text),
            *(
                (
                    f.header,
                    36 if f.name == "description" else _WIDTHS[f.kind],
                    styles.get(f.kind, text),
                )
                for f in FIELDS.values()
            ),
            (DERIVED_HEADER, 16, quiet),
            (STAMP_HEADER, 14, quiet),
        ]
        head = book.add_format({"bold": True, "bg_color": "#E9ECEF", "text_wrap": True})
        for number, (header, width, style) in enumerate(columns):
            sheet.set_column(number, number, width, style)
            sheet.write_string(0, number, header, head)
        for number, field in enumerate(FIELDS.values(), 2):
            if field.choices:
                rule = {"source": list(field.choices), "show_error": field.kind == "choice"}
                sheet.data_validation(1, number, 1_048_575, number, {"validate": "list", **rule})
        for row, record in enumerate(records, 1):
            if row % 2000 == 0:
                progress(0.5 * row / len(records), "Writing the workbook")
            cells = [getattr(record, name) for name in ("tag", "identifier", *FIELDS)]
            for number, cell in enumerate([*cells, matrix.derived(record), stamp_of(record)]):
                write_cell(sheet, row, number, cell, columns[number][2])
        sheet.freeze_panes(1, 2)
        sheet.autofilter(0, 0, len(records), len(columns) - 1)
        help_sheet = book.add_worksheet("How to edit")
        help_sheet.set_column(0, 0, 110, styles["prose"])
        help_sheet.write_column(0, 0, _HELP)
    return file.getvalue()
