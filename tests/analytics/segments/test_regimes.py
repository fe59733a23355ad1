from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.samples import Samples
from analytics.segments import RegimeSettings, find_regimes
from analytics.segments.examples import cascade


def is_right(example, settings=None, method="likelihood"):
    rows = [b.row for b in find_regimes(example.samples, settings, method=method).boundaries]
    return len(rows) == len(example.changes) and np.allclose(rows, example.changes, atol=35)


def test_the_three_changes_of_the_cascade_are_found():
    assert sum(is_right(cascade(seed)) for seed in range(20)) >= 18


def test_a_process_that_does_not_change_is_one_segment():
    assert all(is_right(cascade(seed, changing=False)) for seed in range(20))


def test_the_published_searches_work_on_clean_data():
    clean, four = [cascade(seed, noise=0) for seed in range(10)], RegimeSettings(count=4, lags=1)
    assert sum(is_right(example, four, "bottom-up") for example in clean) >= 7
    assert sum(is_right(example, method="sliding-window") for example in clean) >= 9


@pytest.mark.parametrize("count", [1, 2, 4, 6])
def test_the_number_can_be_given(count):
    assert len(find_regimes(cascade(0).samples, RegimeSettings(count=count)).segments) == count


def test_a_long_series_has_no_boundary_where_its_pieces_meet():
    values = np.random.default_rng(0).normal(size=(20_000, 2))
    values[12_345:] *= 3
    (boundary,) = find_regimes(Samples.evenly(values)).boundaries
    assert boundary.row == pytest.approx(12_345, abs=3)


def test_what_changed_and_what_came_back():
    values = np.random.default_rng(0).normal(size=(2000, 2))
    values[500:1000, 0] += 10
    values[1500:, 1] *= 5
    samples = replace(Samples.evenly(values + 50, names=("flow", "level")), units=("t/h", "%"))
    found = find_regimes(samples)
    assert [b.row for b in found.boundaries] == pytest.approx([500, 1000, 1500], abs=3)
    assert found.groups.tolist() == [0, 1, 0, 2]
    rose, _, noisier = (boundary.changes[0] for boundary in found.boundaries)
    assert rose.text.startswith("flow rose from")
    assert (rose.before, rose.after) == pytest.approx((50, 60), abs=0.2)
    assert (noisier.aspect, noisier.signals) == ("spread", ("level",))
    assert (noisier.before, noisier.after) == pytest.approx((1, 5), rel=0.1)


def test_a_change_of_dynamics_names_the_signal_that_responds_differently():
    boundaries = find_regimes(cascade(0).samples).boundaries
    named = [c.signals for b in boundaries for c in b.changes if c.aspect == "dynamics"]
    assert named == [("middle",), ("output",), ("output",)]


def test_settings_that_cannot_work_are_refused():
    samples = cascade(0).samples
    with pytest.raises(InputError, match="at most 8 components"):
        find_regimes(samples, RegimeSettings(components=9), method="bottom-up")
    with pytest.raises(InputError, match="number of segments"):
        find_regimes(samples, RegimeSettings(count=3), method="sliding-window")
