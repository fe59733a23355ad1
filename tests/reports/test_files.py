import base64
import csv
import hashlib
import io
import re
import zipfile
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook

from analytics.alarm_log import Alarm
from analytics.plan import make_plan
from analytics.readers import read_alarm_log
from reports import files
from reports.content import Report
from tests.logs import journal, log_of, pulses
from tests.reports.reading import rendered

HOSTILE = ['=HYPERLINK("x")', "<script>alert(1)</script>", r"$\frac{$", "001", "{{ 7 * 7 }}"]
HOSTILE += ["<r>&</r>"]  # what xlsxwriter takes for its own XML


@pytest.fixture(scope="module")
def report():
    alarms = {Alarm(name, description=name): pulses(0, 30, 4, 2) for name in HOSTILE}
    log = log_of(alarms, simulated=True)
    return Report("<b>Plant</b>", log, make_plan(log), None)


def test_html_is_self_contained_and_keeps_text_as_text(report):
    page = rendered(report, "html").decode()
    assert "<script" not in page
    assert "<b>Plant" not in page
    assert "{{ 7 * 7 }}" in page
    assert "Simulated data" in page
    assert all(to.startswith(("data:", "#")) for to in re.findall(r'(?:src|href)="([^"]*)', page))
    charts = [
        ElementTree.fromstring(base64.b64decode(svg)) for svg in re.findall(r'base64,([^"]*)', page)
    ]
    assert len(charts) == 3 + 2 * len(HOSTILE)
    assert set(HOSTILE) <= set(charts[2 + len(HOSTILE)].itertext())


def test_html_has_the_fingerprint_of_its_input(tmp_path):
    path = tmp_path / "one.csv"
    path.write_text(journal("0 A ALM"))
    result = read_alarm_log([path])
    page = rendered(Report("one", result.log, make_plan(result.log), result.reading), "html")
    assert hashlib.sha256(path.read_bytes()).hexdigest().encode() in page


def test_xlsx_has_no_formula_and_keeps_numbers_as_numbers(report):
    content = rendered(report, "xlsx")
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())
    header, *rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name("Changes").to_python()
    )
    assert {row[0] for row in rows} == set(HOSTILE)
    assert {row[header.index("Occurrences before")] for row in rows} == {30}


def test_csv_disarms_formulas_and_marks_simulated_data(report):
    rows = list(csv.DictReader(io.StringIO(rendered(report, "csv").decode("utf-8-sig"))))
    assert {row["Alarm"] for row in rows} == {"'" + HOSTILE[0], *HOSTILE[1:]}
    assert all("simulated" in row["Dataset"] for row in rows)


def test_file_names_are_safe():
    assert files.file_name('../a\\b:"Süd"\r\n', "html") == "alarmwise-a-b-Süd.html"
