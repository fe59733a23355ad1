import io
import zipfile
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.rationalization import AlarmRecord
from analytics.rationalization import differences as kinds
from analytics.rationalization.catalogue import Catalogue
from analytics.rationalization.differences import compare
from analytics.rationalization.fields import FIELDS, cleaned
from analytics.rationalization.lists import columns_of, read_sheet, unranked_priorities
from analytics.rationalization.matrix import PriorityMatrix
from reports.database_workbook import database_workbook

AWKWARD = [
    *("001", "1", "1E5", "1.10", "TRUE", "2024-01-02", "12:30", "Température élevée", "液位高报警"),
    *("=1+1", "+A1", "-2", "@SUM(A1)", "{=A1}", "'quoted", "http://a.example", "#N/A"),
    *(
        "<b>x</b>",
        "<r>x</r>",
        "<r><t>&</r>",
        "&amp;",
        "_x000D_",
        "_x0041_",
        "$x^2$",
        "#pagebreak()",
    ),
    *("'; DROP TABLE alarm_records; --", "two\nlines", "two  spaces", "Tag", "🔥"),
]


@pytest.fixture
def sheet_of(tmp_path):
    def read(content):
        path = tmp_path / "list"
        if isinstance(content, list):
            content = database_workbook(content, PriorityMatrix())
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sheet(path, "list")

    return read


def held_against(records, sheet, priorities=None):
    catalogue = Catalogue(records, PriorityMatrix())
    return compare(sheet, columns_of(sheet, {}), catalogue, priorities), catalogue


def assert_round_trip(records, sheet):
    found, _ = held_against(records, sheet)
    assert (found.differences, found.bad_rows) == ([], {})
    assert held_against([], sheet)[0].added == records


def test_export_then_import_changes_nothing(sheet_of):
    records = [
        AlarmRecord(text, "", text, text, text, 1e-7, text, 0.0, cause=text, notes=text)
        for text in AWKWARD
    ]
    records.append(AlarmRecord("007", "1E5", priority="P3", severity="Major", status="Removed"))
    assert_round_trip(records, sheet_of(records))


TEXT = st.text(max_size=12).map(cleaned)
NUMBER = st.none() | st.floats(0, 1e300).map(lambda number: FIELDS["limit"].parse(repr(number)))


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.builds(AlarmRecord, TEXT.filter(bool), TEXT, TEXT, limit=NUMBER, notes=TEXT),
        min_size=1,
        unique_by=lambda record: record.key,
    )
)
def test_any_records_survive_the_workbook(sheet_of, records):
    assert_round_trip(records, sheet_of(records))


def test_no_text_becomes_a_formula_or_a_link():
    content = database_workbook([AlarmRecord(t, notes=t) for t in AWKWARD], PriorityMatrix())
    xml = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml").decode()
    assert xml.count('t="s"') > 2 * len(AWKWARD)
    assert "<f" not in xml.partition("</sheetData>")[0] and "<hyperlink" not in xml


def test_edits_made_since_the_export_are_not_undone_unasked(sheet_of):
    exported = AlarmRecord("A", cause="old", notes="old", area="old", units="bar", limit=1.0)
    sheet = sheet_of([exported])
    sheet.cells.update({"Cause": ["Excel"], "Notes": ["Excel"], "Units": [""]})
    found, catalogue = held_against([replace(exported, notes="app", area="app")], sheet)
    assert {own.field: own.kind for own in found.differences} == {
        "cause": kinds.CHANGED,
        "units": kinds.CHANGED,
        "notes": kinds.CLASH,
        "area": kinds.EDITED_SINCE,
    }
    [careful], [forced] = (found.changes(catalogue, held_too) for held_too in (False, True))
    assert careful.new == replace(exported, cause="Excel", units="", notes="app", area="app")
    assert forced.new == replace(exported, cause="Excel", units="", notes="Excel")


def test_bad_rows_are_named_and_the_others_read(sheet_of):
    sheet = sheet_of(
        "Alarm list, unit 1\nTag,Limit,Priority\nA,high,Low\nB,2,Hihg\n,3,Low\nC,4,Low\nc,5,Low\n"
        "D,6,Low\nE,7,Low,extra\n"
    )
    found, _ = held_against([], sheet)
    assert found.added == [AlarmRecord("D", limit=6, priority="Low")]
    assert found.bad_rows == {
        3: "“A”: Limit “high” is not a number.",
        4: "“B”: Priority “Hihg” is not known. Use Low, Medium or High.",
        5: "The tag is empty.",
        **dict.fromkeys((6, 7), "“C”: It is listed more than once, as in rows 6 and 7."),
        9: "More cells than the header has.",
    }


def test_a_control_systems_own_headers_units_and_priorities(sheet_of):
    sheet = sheet_of(
        "Point Name;Condition;Trip Point;EU;Hysteresis;On Delay [ms];Response time (min);Severity;"
        "Status\n001;PVHI;7,5;bar;0,1;1500;5;900;Enabled\n002;PVLO;1;bar;;;;100;Enabled\n"
    )
    assert unranked_priorities(sheet, columns_of(sheet, {})) == ["100", "900"]
    found, _ = held_against([], sheet, {"900": "High"})
    settings = {"limit": 7.5, "units": "bar", "deadband": 0.1, "on_delay_s": 1.5}
    assert found.added == [
        AlarmRecord("001", "PVHI", priority="High", time_to_respond_s=300, **settings)
    ]
    assert list(found.bad_rows) == [3]


def test_an_audit_finds_what_differs_from_the_approved_values(sheet_of):
    approved = {"status": "Approved", "limit": 5.0, "priority": "High", "description": "Kept"}
    records = [
        AlarmRecord("SAME", deadband=0.0, **approved),
        AlarmRecord("MOVED", on_delay_s=15.0, **approved),
        AlarmRecord("GONE", **approved),
        AlarmRecord("BACK", status="Removed"),
        AlarmRecord("OPEN", limit=1.0, description="Kept"),
    ]
    sheet = sheet_of(
        "Tag,Description,Limit,Deadband,On-delay,Priority\nsame,,5.0,,0,HIGH\nMOVED,,6,,,High\n"
        "BACK,,,,,\nOPEN,,2,,,\n"
    )
    found, catalogue = held_against(records, sheet)
    assert [(own.kind, own.alarm, own.field) for own in found.differences] == [
        (kinds.UNAPPROVED, "MOVED", "limit"),
        (kinds.UNAPPROVED, "MOVED", "on_delay_s"),
        (kinds.STILL_THERE, "BACK", ""),
        (kinds.CHANGED, "OPEN", "limit"),
        (kinds.MISSING, "GONE", ""),
    ]
    assert [c.new for c in found.changes(catalogue, False)] == [replace(records[-1], limit=2)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Colour,Size\nred,1\n", "no column that looks like a tag"),
        ("Tag,On-delay (scans)\nA,1\n", "unit of the column"),
        (b"%PDF-1.4", "PDF document"),
    ],
)
def test_a_file_that_is_no_list_is_refused(sheet_of, content, cause):
    with pytest.raises(InputError, match=cause):
        held_against([], sheet_of(content))
