import numpy as np
import pytest

from analytics.segments.examples import cascade, heating_loop, yu_example


@pytest.fixture
def export(tmp_path):
    def export(samples, seconds=None):
        seconds = np.arange(len(samples)) if seconds is None else seconds
        stamps = np.datetime64("2025-01-01T00:00:00") + seconds
        rows = (
            f"{t}," + ",".join(map(str, v)) for t, v in zip(stamps, samples.values, strict=True)
        )
        path = tmp_path / "trends.csv"
        path.write_text("\n".join(["Time," + ",".join(samples.names), *rows]))
        return path

    return export


def column(found, key):
    return [segment[key] for segment in found["segments"]]


def test_turning_points_by_the_contract(as_json, export):
    example = yu_example(0)
    found = as_json("segment", export(example.samples), "--expect", "x1:x2=+", "--rule", "strict")
    assert [kind[0] for kind in column(found, "class")] == list("annaan")
    assert column(found, "first_row") == pytest.approx([0, *example.changes], abs=10)
    assert column(found, "last_row")[-1] == 705
    assert column(found, "start")[0] == "2025-01-01T00:00:00"


def test_rows_are_the_files_across_a_gap_and_after_resampling(as_json, export):
    path = export(yu_example(0).samples, np.arange(706) + 5000 * (np.arange(706) >= 400))
    found = as_json("segment", path)
    assert 399 in column(found, "last_row")
    assert 400 in column(found, "first_row")
    assert column(found, "last_row")[-1] == 705
    finer = as_json("segment", export(yu_example(0).samples), "--step", 0.5, "--set", "count=6")
    assert column(finer, "first_row")[1:] == [row + 1 for row in column(finer, "last_row")[:-1]]
    assert column(finer, "last_row")[-1] <= 705


def test_regimes_have_no_class(as_json, export):
    found = as_json("segment", export(cascade(0).samples), "--method", "regimes")
    assert column(found, "first_row") == pytest.approx([0, 200, 666, 800], abs=35)
    assert set(column(found, "class")) == {None}


def test_expect_may_be_repeated(as_json, export):
    flags = "--expect", "input:middle=-", "--expect", "middle:output=-"
    reasons = " ".join(column(as_json("segment", export(cascade(0).samples), *flags), "reason"))
    assert "input and middle" in reasons
    assert "middle and output" in reasons


def test_slopes_find_the_failed_heater_and_print_a_table(run, export):
    path = export(heating_loop(0).samples)
    code, out, err = run("segment", path, "--method", "slopes", "--loop", "temperature,power")
    first_row, last_row, kind = out.splitlines()[-1].split()[:3]
    assert (code, last_row, kind) == (0, "1439", "abnormal")
    assert 600 < int(first_row) < 660
    assert "without a full window" in err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--signals x1,nope", "no signal “nope”"),
        ("--signals ,", "needs the names"),
        ("--expect x1=+", "is no expectation"),
        ("--expect x1:x2=+ --expect x2:x1=-", "two different expectations"),
        ("--method regimes --expect x1:x2=+", "is for --method ktp"),
        ("--form v1", "no form of ktp"),
        ("--set count=many", "must be a whole number"),
        ("--set colour=1", "is no setting"),
        ("--method slopes --loop x1", "needs two signals"),
        ("--method slopes --set window=1000", "needs 1,000 good samples"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, export, flags, message):
    code, out, err = run("segment", export(yu_example(0).samples), *flags.split())
    [line] = [line for line in err.splitlines() if not line.startswith("Note:")]
    assert (code, out) == (2, "")
    assert message in line
