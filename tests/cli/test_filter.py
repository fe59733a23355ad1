import subprocess
import sys

import numpy as np
import pytest

UPSET = np.arange(3000) % 500 >= 400
LEVEL = np.round(3 + 2 * UPSET + np.random.default_rng(0).standard_normal(len(UPSET)), 3)
LABELLED = ("--labels", "state", "--normal", "ok")
FEW = ("--kinds", "moving_average,on-delay")


@pytest.fixture(scope="module")
def trends(tmp_path_factory):
    times = np.datetime64("2025-01-01T00:00:00") + 2 * np.arange(len(UPSET))
    rows = [
        f"{time},{level},{-level},7,NaN,{'upset' if upset else 'ok'},ok,{int(row < 3)}"
        for row, (time, level, upset) in enumerate(zip(times, LEVEL, UPSET, strict=True))
    ]
    path = tmp_path_factory.mktemp("filter") / "trends.csv"
    path.write_text("\n".join(["time,level,mirror,stuck,dead,state,calm,brief", *rows]))
    return path


def test_the_json_keeps_the_contract_and_raw_is_the_signal_at_the_limit(as_json, trends):
    found = as_json("filter", trends, "--signal", "level", "--high", 4, *LABELLED)
    raw, best, past = found["raw"], found["recommended"], LEVEL > 4
    for design in (raw, best, *found["designs"]):
        assert {"name", "threshold", "far", "mar", "delay_s", "alarms", "held_out"} <= design.keys()
    assert raw["threshold"] == 4
    assert (raw["far"], raw["mar"]) == pytest.approx([past[~UPSET].mean(), 1 - past[UPSET].mean()])
    assert raw["alarms"] == np.sum(past & ~np.append(False, past[:-1]))
    assert best in found["designs"] and not best["objections"]
    assert best["far"] + best["mar"] < (raw["far"] + raw["mar"]) / 3
    assert best["longest_delay_s"] <= found["settings"]["longest_delay_s"] == 30


def test_a_negative_low_limit_mirrors_the_high_one(as_json, trends):
    high = as_json("filter", trends, "--signal", "level", "--high", 4, *LABELLED, *FEW)
    low = as_json("filter", trends, "--signal", "mirror", "--low", -4, *LABELLED, *FEW)
    for key in ("name", "far", "mar", "alarms"):
        assert low["recommended"][key] == high["recommended"][key]


def test_the_flags_reach_the_search(as_json, trends):
    flags = ("--longest-delay", 8, "--mar-weight", 3, "--step", 4, "--side", "high")
    found = as_json("filter", trends, "--signal", "level", *LABELLED, *FEW, *flags)
    designs = [one["design"] for one in found["designs"]]
    assert {one["filter"]["kind"] for one in designs} == {"none", "moving_average"}
    assert {(one["step_s"], one["deadband"], one["off_delay_s"]) for one in designs} == {(4, 0, 0)}
    assert (found["settings"]["mar_weight"], found["settings"]["longest_delay_s"]) == (3, 8)
    assert found["limit_suggested"] and found["keeping_limit"] is None


def test_normal_data_alone_leaves_mar_unknown(as_json, trends):
    found = as_json("filter", trends, "--signal", "level", "--labels", "calm", "--normal", "ok")
    assert found["recommended"]["mar"] is None and found["recommended"]["delay_s"] is None


def test_the_table_is_short_and_a_guess_is_told_on_standard_error(run, trends):
    code, out, err = run("filter", trends, "--signal", "level", "--high", 4, *FEW)
    assert code == 0 and "first guess" in err
    raw, best = out.splitlines()[4:6]
    assert raw.startswith("No filter") and raw.endswith("raw") and best.endswith("recommended")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--signal nothing", "There is no signal “nothing”"),
        ("--signal stuck", "stuck is constant at 7"),
        ("--signal dead", "dead has no good values"),
        ("--signal level --labels brief --normal 0", "has only 3 good samples"),
        ("--signal level --labels state", "--labels and --normal go together"),
        ("--signal level --labels state --normal fine", "never holds “fine”"),
        ("--signal level --high nan", "(limit) must be a number"),
        ("--signal level --far-weight 0", "must be a number above 0"),
        ("--signal level --kinds kalman", "not “kalman”"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, trends, flags, message):
    code, out, err = run("filter", trends, *flags.split())
    [said] = [line for line in err.splitlines() if not line.startswith("Note: ")]
    assert (code, out) == (2, "") and message in said


def test_the_command_loads_no_library_until_it_runs():
    check = "import sys, cli.filter; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
