import numpy as np
import pandas as pd
import pytest

from analytics.faults.examples import drifting_plant, related_signals

FAULTS = [f"fault{number:02}" for number in range(1, 22) if number not in (3, 9, 15)]


def written(path, values, seconds=None, names="ABCDE"):
    seconds = np.arange(len(values)) if seconds is None else seconds
    times = pd.Index(np.datetime64("2025-01-01T00:00:00") + seconds, name="Time")
    pd.DataFrame(values, times, list(names)).to_csv(path)
    return path


def flags(file, rows):
    abnormal = np.zeros(rows, dtype=bool)
    for period in file["abnormal"]:
        abnormal[period["first_row"] : period["last_row"] + 1] = True
    return abnormal


def longest(file):
    return max(file["abnormal"], key=lambda period: period["last_row"] - period["first_row"])


@pytest.fixture
def plant(tmp_path):
    """A library, and a run with an hour's gap after row 99 and a bias on B in rows 300 to 399."""
    values, library = related_signals(3, 2000, 5), tmp_path / "library"
    library.mkdir()
    written(library / "normal.csv", values[:1000])
    written(library / "bias.csv", values[1000:1200] + np.array([0, 4, 0, 0, 0]))
    written(library / "leak.csv", values[1200:1400] + np.array([0, 0, 0, -4, 0]))
    (library / "README.md").write_text("Runs of the rig.")
    values[1800:1900, 1] += 4
    seconds = np.arange(500) + 3600 * (np.arange(500) >= 100)
    return written(tmp_path / "run.csv", values[1500:], seconds), library


@pytest.fixture
def eastman(shared_data):
    folder = shared_data / "trends" / "tennessee_eastman"
    return folder, [folder / "test" / f"{name}.csv" for name in FAULTS]


def test_monitor_detects_the_eastman_faults(as_json, eastman):
    folder, runs = eastman
    normal = folder / "library" / "normal.csv"
    found = as_json("monitor", *runs, "--normal", normal, "--calibrate", folder / "test/normal.csv")
    assert [file["file"] for file in found["files"]] == list(map(str, runs))
    abnormal = np.array([flags(file, 960) for file in found["files"]])
    assert abnormal[:, 160:].mean() >= 0.93
    assert abnormal[:, :160].mean() <= 0.015


def test_diagnose_names_the_eastman_faults(as_json, eastman):
    folder, runs = eastman
    found = as_json("diagnose", *runs, folder / "test/normal.csv", "--library", folder / "library")
    *labels, normal = (file["label"] for file in found["files"])
    assert sum(label == name for label, name in zip(labels, FAULTS, strict=True)) >= 16
    assert all(label in (name, None) for label, name in zip(labels, FAULTS, strict=True))
    assert normal == "normal"


def test_monitor_does_not_stand_in_alarm_on_a_drifting_plant(as_json, tmp_path):
    values = drifting_plant(0, "walk")
    normal = written(tmp_path / "normal.csv", values[:400], names="ABCDEFGH")
    later = written(tmp_path / "later.csv", values[400:], names="ABCDEFGH")
    found = as_json("monitor", later, "--normal", normal)
    abnormal = flags(found["files"][0], 800)
    assert found["too_short"]
    assert abnormal[:400].mean() + 1 - abnormal[400:].mean() < 0.4


def test_rows_are_the_exports_own_across_a_gap(as_json, plant):
    run, library = plant
    period = longest(as_json("monitor", run, "--normal", library / "normal.csv")["files"][0])
    assert (period["first_row"], period["signals"]) == (300, ["B"])
    assert period["start"] == "2025-01-01T01:05:00"
    assert 399 <= period["last_row"] <= 402
    [named] = as_json("diagnose", run, "--library", library)["files"]
    assert (named["label"], named["onset_row"]) == ("bias", 300)


def test_uneven_files_share_the_step_of_the_normal_one(as_json, tmp_path):
    values, random = related_signals(3, 1500, 5), np.random.default_rng(0)
    values[1300:, 1] += 4
    normal = written(tmp_path / "a.csv", values[:1000], random.integers(1, 10, 1000).cumsum())
    later = written(tmp_path / "b.csv", values[1000:], random.integers(1, 6, 500).cumsum())
    period = longest(as_json("monitor", later, "--normal", normal)["files"][0])
    assert 300 <= period["first_row"] <= 304 and period["signals"] == ["B"]


def test_both_print_a_table(run, plant):
    file, library = plant
    normal = ["--normal", library / "normal.csv", "--signals", "a,B,C,D", "--method", "dpca"]
    code, out, _ = run("monitor", file, *normal, "--set", "shortest=5")
    assert code == 0 and "Learned 4 signals from 1,000 rows" in out and "First row" in out
    code, out, _ = run("diagnose", file, "--library", library, "--signals", "A,B,C,D")
    assert code == 0 and out.splitlines()[1].split()[1:3] == ["bias", "300"]


def test_a_solver_that_gave_up_says_so(run, plant):
    file, library = plant
    _, _, err = run(
        "monitor", file, "--normal", library / "normal.csv", "--set", "pursuit_iterations=1"
    )
    assert "did not converge" in err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("monitor few.csv --normal library/normal.csv", "few.csv: There is no signal “E”"),
        ("monitor run.csv --normal absent.csv", "absent.csv"),
        ("monitor run.csv --normal run.csv --calibrate few.csv", "lacks “E”"),
        ("monitor run.csv --normal few.csv", "too short"),
        ("monitor run.csv --normal run.csv --signals ,", "--signals needs"),
        ("monitor run.csv --normal run.csv --set speed=1", "“speed” is no setting"),
        ("monitor run.csv --normal run.csv --set lags=many", "from 0 to 10"),
        ("diagnose few.csv --library library", "few.csv: There is no signal “E”"),
        ("diagnose run.csv --library run.csv", "no readable folder"),
        ("diagnose run.csv --library empty", "is empty"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, plant, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    written(tmp_path / "few.csv", related_signals(0, 10, 4), names="ABCD")
    code, out, err = run(*arguments.split())
    [message] = [line for line in err.splitlines() if not line.startswith("Note:")]
    assert (code, out) == (2, "") and words in message
