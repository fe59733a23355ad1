from dataclasses import replace

import pytest

from analytics.errors import InputError
from analytics.rationalization import AlarmRecord
from reports import files, response_sheets
from reports.response_sheets import Sheets, sheets_document
from tests.reports.reading import html_texts, pdf_pages, squeezed

LEVEL = AlarmRecord(
    "LI1",
    "HI",
    "Niveau élevé",
    "North",
    limit=0.0,
    units="%",
    priority="High",
    cause='#panic("x")',
    consequence="<script>alert(1)</script>",
    operator_action="1. Open *V1*\n2. Call $field$",
    time_to_respond_s=300,
    status="Approved",
)
RECORDS = [
    LEVEL,
    replace(LEVEL, tag="001", area="South", status="In review", time_to_respond_s=None),
    replace(LEVEL, tag="GONE", status="Removed"),
    replace(LEVEL, tag="IDLE", operator_action="No action"),
    AlarmRecord("NEW"),
]


def test_alarms_without_a_sheet_are_counted():
    sheets = Sheets.of(RECORDS)
    assert [record.name for record in sheets.records] == ["LI1.HI", "001.HI"]
    assert sheets.summary == (
        "2 of 5 alarms have a sheet. Marked as not yet approved: 1."
        " Left out: 1 removed, 2 with no operator action."
    )


def test_each_area_starts_a_page_and_text_stays_text():
    document = sheets_document(Sheets.of(RECORDS), "Works", None)
    _, north, south = map(squeezed, pdf_pages(files.write_document(document, "pdf").content))
    texts = html_texts(files.write_document(document, "html").content)
    for text in (LEVEL.cause, LEVEL.consequence, LEVEL.operator_action, "5 min"):
        assert squeezed(text) in north and text in texts
    assert "Limit0%" in north and "notapproved" not in north
    assert "Thissheetisnotapproved" in south and "RespondwithinNotrecorded" in south


def test_sheets_of_simulated_alarms_say_so():
    for simulated in (True, False):
        sheets = replace(Sheets.of(RECORDS), simulated=simulated)
        assert len(sheets_document(sheets, "", None).as_data()["warnings"]) == simulated


def test_no_sheets_or_too_many_are_refused(monkeypatch):
    with pytest.raises(InputError, match="no alarm in “West”"):
        sheets_document(Sheets.of(RECORDS, "West"), "", "West")
    monkeypatch.setattr(response_sheets, "MOST_SHEETS", 1)
    with pytest.raises(InputError, match="Choose an area"):
        sheets_document(Sheets.of(RECORDS), "", None)
