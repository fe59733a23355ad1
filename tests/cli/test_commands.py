import socket
import subprocess
import sys
from pathlib import Path

import pytest

from cli import build_parser
from cli.reading import read_options, trend_options
from tests.logs import journal
from tests.noisy_plant import flow_and_log


@pytest.fixture
def eastman(shared_data):
    return shared_data / "alarms" / "tennessee_eastman_1.csv"


@pytest.fixture
def small(tmp_path):
    path = tmp_path / "small.csv"
    path.write_text(
        journal(
            "0 A ALM,North",
            "5 A RTN,North",
            "7200 B\x1b[2J ALM,South",
            header="time,tag,state,area",
        )
    )
    return path


def test_inspect(as_json, eastman):
    found = as_json("inspect", eastman)
    assert found.pop("notes")
    expected = {"kind": "alarms", "activations": 3577, "returns": 3555, "alarms": 44}
    expected |= {"first": "2024-05-01T00:00:20", "last": "2024-05-05T07:32:30"}
    assert expected.items() <= found.items()


def test_report_as_json_and_as_files(as_json, eastman, tmp_path):
    paths = [tmp_path / f"report.{kind}" for kind in ("html", "xlsx", "csv")]
    found = as_json("report", eastman, *(word for path in paths for word in ("-o", path)))
    assert {"alarm": "FIR123.L", "count": 2514}.items() <= found["bad_actors"][0].items()
    first = {"alarm": "FIR123.L", "action": "timer", "status": "proposed", "before": 2514}
    assert (first | {"on_delay_s": 0, "off_delay_s": 120}).items() <= found["recommendations"][
        0
    ].items()
    removed = sum(
        r["before"] - r["after"] for r in found["recommendations"] if r["status"] == "proposed"
    )
    assert found["activations"] - found["activations_after"] == removed
    assert found["kpis"]["peak_rate"] == 19
    assert all(path.stat().st_size > 1000 for path in paths)


def test_report_obeys_policy_period_and_area(as_json, eastman, small):
    bolder = as_json("report", eastman, "--set", "max_off_delay_s=300")
    assert bolder["activations_after"] < 0.2 * bolder["activations"]
    assert as_json("report", small, "--area", "North")["activations"] == 1
    assert as_json("report", small, "--to", "2024-03-20T10:00")["activations"] == 1


def test_tables_go_to_standard_output_and_notes_to_standard_error(run, small):
    for command, heading in (("inspect", "activations"), ("report", "Most in 10 minutes")):
        code, out, err = run(command, small)
        assert (code, heading in out, "Note:" in out) == (0, True, False)
        assert "never returned" in err


@pytest.mark.parametrize(
    "text", [journal("0 A ALM"), journal("0 A x", "9 A x", header="time,tag,unused")]
)
def test_a_single_event_and_a_log_without_returns_give_a_report(as_json, tmp_path, text):
    (tmp_path / "log.csv").write_text(text)
    found = as_json("report", tmp_path / "log.csv", "-o", tmp_path / "report.html")
    assert found["activations"] == found["activations_after"] == text.count("\n") - 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--column", "tag=nope"], "no column “nope”"),
        (["--column", "colour=tag"], "no column role"),
        (["--set", "speed=1"], "no setting"),
        (["--set", "max_on_delay_s=soon"], "must be a number"),
        (["--area", "West"], "“North”, “South”"),
        (["--from", "2030-01-01"], "outside the log"),
        (["--from", "yesterday"], "is no time"),
        (["-o", "report.doc"], "must end in"),
        (["-o", "no/such/folder/report.csv"], "cannot be written"),
        (["absent.csv"], "absent.csv cannot be opened"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, small, arguments, cause):
    code, out, err = run("report", small, *arguments)
    [message] = [line for line in err.splitlines() if not line.startswith("Note:")]
    assert (code, out, cause in message) == (2, "", True)


def test_a_report_never_overwrites_its_input(run, small):
    before = small.read_bytes()
    assert run("report", small, "-o", small)[0] == 2
    assert small.read_bytes() == before


def test_serve_refuses_a_busy_port_and_any_address_but_loopback(run, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        code, _, err = run("serve", "--port", busy.getsockname()[1], "--workspace", tmp_path)
    assert (code, "is in use" in err) == (2, True)
    code, _, err = run("serve", "--host", "0.0.0.0", "--workspace", tmp_path)
    assert (code, "this computer only" in err) == (2, True)


def test_help_loads_no_scientific_library():
    script = "import sys, cli; cli.build_parser().format_help(); "
    script += "print({'numpy', 'dash'} & set(sys.modules))"
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert done.stdout.strip() == "set()"


def test_report_with_trends_proposes_a_deadband_or_filter(as_json, tmp_path):
    for name, text in zip(("trends.csv", "log.csv"), flow_and_log(), strict=True):
        (tmp_path / name).write_text(text)
    page = tmp_path / "report.html"
    found = as_json("report", tmp_path / "log.csv", "--trends", tmp_path / "trends.csv", "-o", page)
    [row] = [row for row in found["recommendations"] if row["action"] == "filter"]
    assert (row["alarm"], row["status"], row["before"]) == (
        "FI1.HI",
        "proposed",
        found["occurrences"],
    )
    assert 4 <= row["after"] < 0.1 * row["before"]
    assert "limit of 12" in row["reason"] and row["in_plan"]
    assert "trends.csv" in page.read_text(encoding="utf-8")


def test_utc_moves_the_trends_with_the_log(as_json, tmp_path):
    for name, text in zip(("trends.csv", "log.csv"), flow_and_log(), strict=True):
        (tmp_path / name).write_text(text, encoding="utf-8")
    files = "report", tmp_path / "log.csv", "--trends", tmp_path / "trends.csv"
    plain, moved = as_json(*files), as_json(*files, "--utc", "--timezone", "Asia/Tokyo")
    assert moved["recommendations"] == plain["recommendations"]


def test_the_decimal_mark_of_a_log_holds_for_its_trends():
    parsed = build_parser().parse_args(["report", "log.csv", "--decimal-mark", ",", "--utc"])
    options = trend_options(read_options(parsed))
    assert (options.decimal_mark, options.utc) == (",", True)
