import csv
import io
import zipfile
from dataclasses import replace
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from analytics.plan import Policy, make_plan
from analytics.plan.decisions import editable_values
from analytics.plan.evidence import evidence_of
from analytics.plan.recommendation import Decision
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.readers import read_alarm_log
from tests.logs import journal, pulses
from tests.reports.reading import html_texts, pdf_text, squeezed
from workspace.alarm_history import Signature
from workspace.folder import Workspace

AREAS = {"A": "=1+1", "B": "<b>Süd</b>", "C": "#panic() $x^2$", "D": "反应器"}


@pytest.fixture
def log(tmp_path):
    """Each alarm chatters once a day, from Wednesday 20 March 2024 for 20 days."""
    events = [
        f"{day * 86_400 + at} {tag} {state},{area}"
        for day in range(20)
        for start, end in pulses(0, 6, 5, 2)
        for at, state in ((start, "ALM"), (end, "RTN"))
        for tag, area in AREAS.items()
    ]
    path = tmp_path / "log.csv"
    path.write_text(journal(*events, header="time,tag,state,area"), encoding="utf-8")
    return path


@pytest.fixture
def site(log, tmp_path):
    """A's change is accepted, B's rejected, C's implemented, and D's no longer fits the data."""
    workspace, read = Workspace(tmp_path / "site"), read_alarm_log([log])
    workspace.datasets.add("log", read.log, read.reading)
    a, b, c, d = (
        Decision(r.alarm.name, r.kind, "accepted", editable_values(r.change), evidence_of(r, 1, ""))
        for r in make_plan(read.log).changes
    )
    rejected = replace(b, verdict="rejected", evidence=None)
    workspace.plants.default().decisions.decide([a, rejected, c, replace(d, values=(0, 1))], "kim")
    workspace.plants.default().decisions.implement([c], date(2024, 1, 5), "lee")
    workspace.plants.rename(workspace.plants.default(), "Süd works")
    workspace.plants.default().saved.save_policy(Policy(target_rate=0.01, highest_rate=0.1))
    record = AlarmRecord("A", operator_action="Start the spare pump", status="Approved")
    workspace.plants.default().alarms.apply(
        [RecordChange(None, record)], Signature("kim", "Review"), "Edit"
    )
    workspace.results.close()
    return workspace.root


def csv_rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


@pytest.mark.filterwarnings("error:constrained_layout")
def test_the_weekly_report_in_every_format(as_json, log, tmp_path):
    outputs = [
        w for k in ("pdf", "html", "xlsx", "csv") for w in ("-o", tmp_path / f"{{period}}.{k}")
    ]
    found = as_json("report", tmp_path / "l*.csv", "--every", "week", "--last", 2, *outputs)
    assert [(p["period"], p["activations"], p["partial"]) for p in found["periods"]] == [
        ("2024-W13", 168, False),
        ("2024-W14", 168, False),
    ]
    assert found["periods"][0]["first"] == "2024-03-25T00:00:00"
    assert found["periods"][0]["kpis"]["average_rate"] == pytest.approx(168 / 1008)
    assert {(a["area"], a["activations"]) for a in found["periods"][1]["areas"]} == {
        (area, 42) for area in AREAS.values()
    }
    assert any("2024-W14, ended" in note for note in found["notes"])

    page, printed = (tmp_path / f"2024-W14.{kind}" for kind in ("html", "pdf"))
    assert {*AREAS.values()} <= {*html_texts(page.read_bytes())}
    assert all(squeezed(AREAS[tag]) in pdf_text(printed.read_bytes()) for tag in "ABC")
    areas = {row["Area"] for row in csv_rows(tmp_path / "2024-W14.csv")}
    assert areas == {"(all areas)", "'=1+1", *list(AREAS.values())[1:]}
    with zipfile.ZipFile(tmp_path / "2024-W14.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())
    sheet = CalamineWorkbook.from_path(tmp_path / "2024-W14.xlsx").get_sheet_by_name("KPIs")
    assert {row[0] for row in sheet.to_python()[1:]} == {"(all areas)", *AREAS.values()}


def test_the_workspace_gives_the_policy_and_flags_come_first(as_json, log, site):
    def verdict(*flags):
        found = as_json("report", log, "--every", "week", "--last", 1, *flags)
        return found["periods"][0]["verdicts"]["average_rate"]

    assert (verdict(), verdict("--workspace", site)) == ("meets", "misses")
    assert verdict("--workspace", site, "--set", "highest_rate=1") == "acceptable"


def test_decisions_reach_every_format(run, log, site, tmp_path):
    paths = {kind: tmp_path / f"plan.{kind}" for kind in ("html", "pdf", "csv")}
    outputs = [word for path in paths.values() for word in ("-o", path)]
    code, _, err = run("report", log, "--workspace", site, *outputs)
    assert code == 0, err
    page = squeezed("".join(html_texts(paths["html"].read_bytes())))
    for text in (page, pdf_text(paths["pdf"].read_bytes())):
        for words in (
            "Alarm report: Süd works",
            "Rejected by kim",
            "Implemented on 2024-01-05",
            "Accepted, not supported by this data",
        ):
            assert squeezed(words) in text
    rows = {row["Alarm"]: row for row in csv_rows(paths["csv"]) if row["Decision"]}
    assert [rows[tag]["Status"] for tag in "ABC"] == ["Accepted", "Rejected", "Implemented"]
    assert (rows["C"]["Implemented on"], rows["C"]["Episodes never shown"]) == ("2024-01-05", "")
    assert [tag for tag in "ABCD" if rows[tag]["Not supported by this data"]] == ["D"]


def test_the_alarm_database_guards_a_scheduled_plan(as_json, tmp_path):
    spans = [(0, 100), *pulses(2000, 30, 2000, 2)]
    events = [f"{at} A {state}" for s, e in spans for at, state in ((s, "ALM"), (e, "RTN"))]
    (tmp_path / "log.csv").write_text(journal(*events))
    workspace = Workspace(tmp_path / "site")
    change = RecordChange(None, AlarmRecord("A", alarm_class="Safety"))
    workspace.plants.default().alarms.apply([change], Signature("kim", "Review"), "Edit")
    workspace.results.close()
    assert as_json("report", tmp_path / "log.csv")["activations_after"] == 1
    assert (
        as_json("report", tmp_path / "log.csv", "--workspace", workspace.root)["activations_after"]
        == 31
    )


def test_response_sheets_need_no_log(run, site, tmp_path):
    path = tmp_path / "sheets.pdf"
    assert run("report", "--workspace", site, "--response-sheets", path, "--site", "West")[0] == 0
    assert all(words in pdf_text(path.read_bytes()) for words in (":West", "Startthesparepump"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--last", "1"], "needs --every"),
        (["--every", "month", "--last", "1"], "has no full month"),
        (["--every", "week", "--last", "0"], "from 1 to"),
        (["--every", "week", "--sections", "kpis"], "takes no --sections"),
        (["-o", "{period}.pdf"], "needs --every"),
        (["--sections", "everything"], "is no section"),
        (["--site", "x" * 200], "at most 120"),
        (["--workspace", "mistyped"], "is no workspace"),
        (["--response-sheets", "a.pdf"], "needs --workspace"),
        (["--response-sheets", "a.csv", "--workspace", "."], "must end in .html, .pdf"),
        (["none-*.csv"], "No file matches"),
    ],
)
def test_bad_flags_are_named_and_nothing_is_written(run, log, monkeypatch, arguments, message):
    monkeypatch.chdir(log.parent)
    code, out, err = run("report", log, *arguments)
    assert (code, out) == (2, "") and message in err
    assert list(log.parent.iterdir()) == [log]
