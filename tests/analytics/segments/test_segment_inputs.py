"""What all methods share: awkward input, real files, and results that can be stored."""

import pickle
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.samples import Samples
from analytics.segments import (
    Segment,
    TurningPointSettings,
    find_regimes,
    find_slopes,
    find_turning_points,
    to_labels,
)
from analytics.segments.examples import cascade
from analytics.segments.segment import from_labels

DEFAULTS = [find_turning_points, find_regimes, find_slopes]
every_method = pytest.mark.parametrize(
    "method",
    [
        *DEFAULTS,
        partial(
            find_turning_points, settings=TurningPointSettings(longest_delay=2), published=True
        ),
        partial(find_regimes, method="bottom-up"),
        partial(find_regimes, method="sliding-window"),
        partial(find_slopes, variant="v2"),
    ],
)


@every_method
def test_constant_and_short_series_get_a_clear_message(method):
    with pytest.raises(InputError, match="constant: x1"):
        method(Samples.evenly(np.full(500, 0.1)))
    with pytest.raises(InputError, match="bad values: x1"):
        method(Samples.evenly(np.full(500, np.nan)))
    with pytest.raises(InputError, match="good samples in a row"):
        method(Samples.evenly(np.arange(3.0)))
    with pytest.raises(InputError, match="too few"):
        method(Samples.evenly(np.empty(0)))


@every_method
def test_a_single_signal_beside_a_constant_has_segments_without_a_class(method):
    steps = []
    values = np.column_stack([cascade(0).samples.values[:, 1], np.ones(1000)])
    found = method(Samples.evenly(values), progress=lambda done, _: steps.append(done))
    assert {segment.kind for segment in found.segments} == {None}
    assert "Left out as constant: x2." in found.notes
    assert steps == sorted(steps)
    assert steps[-1] == 1
    assert pickle.loads(pickle.dumps(found)).summary == found.summary


@every_method
@settings(max_examples=60)
@given(st.integers(0, 10_000), st.integers(2, 500), st.integers(1, 4), st.integers(0, 4))
@pytest.mark.filterwarnings("error")
def test_segments_are_in_order_and_never_hold_a_gap(method, seed, rows, signals, gaps):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(rows, signals)).cumsum(axis=0)
    values[:, -1] = [values[:, -1], values[:, 0], values[:, -1] // 8, np.arange(rows)][seed % 4]
    bad = np.minimum(rng.integers(0, rows, (gaps, 1)) + np.arange(6), rows - 1).ravel()
    values[bad] = np.inf if seed % 5 == 0 else np.nan
    try:
        found = method(Samples.evenly(values))
    except InputError:
        return
    assert found.summary.endswith(".")
    assert all(a.last_row < b.first_row for a, b in pairwise(found.segments))
    assert not any(s.first_row <= row <= s.last_row for s in found.segments for row in bad)
    covered = sum(segment.row_count for segment in found.segments)
    assert covered == rows or any("In no segment" in note for note in found.notes)


@pytest.mark.parametrize("method", DEFAULTS)
def test_brief_holes_end_no_segment(method):
    values = cascade(0).samples.values
    whole = method(Samples.evenly(values)).segments
    values[37:990:41, 0] = values[500:505, 1] = np.nan
    found = method(Samples.evenly(values))
    assert len(found.segments) == pytest.approx(len(whole), rel=0.1)
    assert all(a.last_row + 1 == b.first_row for a, b in pairwise(found.segments))
    assert any("29 bad values in holes of up to 5 samples" in note for note in found.notes)
    assert np.isnan(values).sum() == 29


@pytest.mark.parametrize("method", DEFAULTS)
def test_units_and_offsets_change_nothing(method):
    values = cascade(0).samples.values
    rescaled = Samples.evenly(values * [1e-6, 1, 1e4] + [0, 1e6, 0])
    assert method(rescaled).segments == method(Samples.evenly(values)).segments


@pytest.mark.parametrize(
    ("method", "fewest", "most"),
    [(find_turning_points, 15, 100), (find_regimes, 8, 40), (find_slopes, 2, 300)],
)
def test_whole_real_files_give_a_readable_number_of_segments(shared_data, method, fewest, most):
    pronto = pd.read_csv(shared_data / "trends/pronto_slugging.csv").drop(columns="Fault")
    flow = pd.read_csv(shared_data / "trends/flow_loop.csv")[["FT_211", "FV_211"]][::-1]
    for table in (flow, pronto):
        found = method(Samples.evenly(table.to_numpy(float), names=tuple(table.columns)))
        assert fewest <= len(found.segments) <= most
    assert any("on/off: FIC301" in note for note in found.notes)


@given(st.lists(st.integers(-1, 1)))
def test_labels_and_segments_convert_both_ways(labels):
    assert to_labels(from_labels(np.array(labels)), len(labels)).tolist() == labels


def test_a_correction_overrides_and_must_fit():
    assert to_labels([Segment(0, 2, "normal"), Segment(1, 1, "abnormal")], 4).tolist() == [
        0,
        1,
        0,
        -1,
    ]
    with pytest.raises(InputError, match="no segment"):
        to_labels([Segment(0, 4)], 4)
