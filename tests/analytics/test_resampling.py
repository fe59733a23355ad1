import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.decimation import COLUMNS, outline
from analytics.errors import InputError
from analytics.labels import LabelRange, labels_from_column, labels_from_ranges, ranges_from_labels
from analytics.links import link_signals
from analytics.resampling import Resampling, resample
from analytics.trends import Signal, TextColumn, Trends

NAN = float("nan")


def signal(times_s, values, name="A"):
    return Signal(name, np.array(times_s, dtype=np.int64) * 1000, np.array(values, dtype=float))


def test_even_rows_stay_as_they_are_and_a_gap_gets_one_empty_row():
    times_s = [*range(10), *range(500, 510)]
    samples = resample(Trends((signal(times_s, range(20)),)))
    np.testing.assert_equal(samples.values[:, 0], [*range(10), NAN, *range(10, 20)])
    assert samples.stored_rows.tolist() == [*range(10), 9, *range(10, 20)]
    assert "1 gap" in samples.notes[0]


@given(st.lists(st.integers(1, 40), min_size=1, max_size=20), st.sampled_from(["hold", "linear"]))
def test_resampling_equals_looking_up_each_moment(intervals, rule):
    times = np.cumsum([0, *intervals]).tolist()
    values = [float(time % 7) for time in times]
    expected = {}
    for moment in range(0, times[-1] + 1, 3):
        last = max(place for place, time in enumerate(times) if time <= moment)
        if times[last] == moment or times[last + 1] - times[last] <= 20:
            expected[moment] = values[last] if rule == "hold" else np.interp(moment, times, values)
    samples = resample(
        Trends((signal(times, values),)), Resampling(rule=rule, step_s=3, longest_gap_s=20)
    )
    good = ~np.isnan(samples.values[:, 0])
    found = dict(
        zip((samples.time_ms[good] // 1000).tolist(), samples.values[good, 0], strict=True)
    )
    assert found == pytest.approx(expected)
    assert np.all(np.diff(samples.time_ms)[good[1:] & good[:-1]] == 3000)


def test_signals_with_different_steps_meet_on_the_slower():
    fast, slow = signal(range(0, 21, 2), range(11)), signal([0, 10, 20], [5, 6, 7], "B")
    samples = resample(Trends((fast, slow)), None, (1, None))
    assert samples.values.tolist() == [[5, 6], [10, 7]]
    assert "every 10 s" in samples.notes[0]


def test_stamps_cut_to_the_minute_are_spread():
    samples = resample(Trends((signal([0] * 2 + [60] * 4 + [120] * 4 + [180], range(11)),)))
    assert (samples.time_ms // 1000).tolist() == list(range(30, 181, 15))


def test_a_period_without_samples_and_a_bad_step_are_refused():
    with pytest.raises(InputError, match="no samples"):
        resample(Trends((signal([0, 1], [0, 1]),)), None, (5000, None))
    with pytest.raises(InputError, match="step"):
        Resampling(step_s=0)


def test_labels_from_ranges_and_back():
    samples = resample(Trends((signal(range(6), range(6)),)))
    labels = labels_from_ranges(
        samples, [LabelRange(1000, 5000, False), LabelRange(2000, 3000, True)]
    )
    assert labels.tolist() == [-1, 0, 1, 1, 0, 0]
    assert (
        labels_from_ranges(samples, ranges_from_labels(samples, labels)).tolist() == labels.tolist()
    )


def test_labels_follow_rows_also_where_rows_share_a_stamp():
    flow = signal([*range(15), 14, *range(15, 20)], range(21))
    codes = np.array([0] * 15 + [1] * 5 + [NAN])
    column = TextColumn("Fault", flow.time_ms, codes, words=("Normal", "Slug"))
    samples = resample(Trends((flow,)))
    assert labels_from_column(samples, column, "normal").tolist() == [0] * 15 + [1] * 5 + [-1]
    with pytest.raises(InputError, match="“Normal”, “Slug”"):
        labels_from_column(samples, column, "0")


def test_an_outline_keeps_every_peak_and_every_wide_gap():
    values = np.zeros(1_000_000)
    values[[123_457, 777_777]] = 9, -4
    values[400_000:410_000] = NAN
    times, shown = outline(np.arange(len(values)), values, (0, len(values)))
    assert len(shown) <= 2 * COLUMNS + 2
    assert (np.nanmax(shown), np.nanmin(shown)) == (9, -4)
    assert np.isnan(shown[(times > 401_000) & (times < 409_000)]).all()


def test_signals_link_by_tag_unless_corrected():
    alarms = [Alarm("FT211", "HI"), Alarm("FT211", "LO"), Alarm("LI7")]
    signals = ["FT_211", "Area/ft-211/PV", "LI7.PV", "FT2110", "LI7/FT211"]
    assert link_signals(signals, alarms) == {
        "FT_211": "FT211",
        "Area/ft-211/PV": "FT211",
        "LI7.PV": "LI7",
    }
    assert link_signals(["FT_211", "x"], alarms, {"FT_211": "", "x": "LI7"}) == {"x": "LI7"}


def test_rows_whose_stamps_jitter_are_all_kept():
    time_ms = np.arange(2000) * 1000 + np.random.default_rng(0).integers(-300, 300, 2000)
    samples = resample(Trends((Signal("A", time_ms, np.arange(2000.0)),)))
    assert (samples.values[:, 0].tolist(), samples.step_s) == (list(range(2000)), 1)


@pytest.mark.parametrize("count", [6, 200])
def test_a_gap_of_decades_costs_one_row(count):
    later_s = 1_700_000_000 + np.cumsum(np.resize([1, 2, 1, 3], count))
    samples = resample(Trends((signal([0, *later_s], range(count + 1)),)), Resampling(step_s=1))
    assert len(samples) == 2 + later_s[-1] - later_s[0] + 1
    np.testing.assert_equal(samples.values[:3, 0], [0, NAN, 1])
