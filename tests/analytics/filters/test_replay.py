import math
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.filters import Design, Filter, FilterSettings, apply_design, design_filter
from analytics.filters.bench import Bench
from analytics.filters.bridging import raised_by
from analytics.filters.spans import labelled_rows, split
from analytics.samples import Samples


def runs_of(values):
    """Runs long enough for whole blocks to be skipped, among single samples."""
    runs = st.tuples(st.sampled_from(values), st.sampled_from([1, 1, 1, 2, 3, 7, 64, 130]))
    return st.lists(runs, min_size=1, max_size=30).map(lambda r: np.repeat(*zip(*r, strict=True)))


signals = runs_of([-2.0, -1.0, 0.0, 1.0, 2.0, math.nan]).map(lambda run: np.append(run, 1.0))
designs = st.builds(
    Design,
    side=st.sampled_from(["high", "low"]),
    threshold=st.sampled_from([-1.0, 0.0, 0.5]),
    step_s=st.just(1.0),
    deadband=st.sampled_from([0, 1, 1.5]),
    on_delay_s=st.sampled_from([0, 1, 2, 70]),
    off_delay_s=st.sampled_from([0, 1, 3, 70]),
)


def slow_state(values, design):
    """A timer counts good samples. Only a hole of over five, or at an end, clears the alarm."""
    state, active, count = [], False, 0
    good = np.flatnonzero(~np.isnan(values))
    for row, value in enumerate(values):
        beyond = value - design.threshold if design.side == "high" else design.threshold - value
        if math.isnan(value):
            if row < good[0] or good[good > row][0] - good[good < row][-1] > 6:
                active, count = False, 0
        elif beyond <= -design.deadband if active else beyond > 0:
            count += 1
            if count > (design.off_delay_s if active else design.on_delay_s):
                active, count = not active, 0
        else:
            count = 0
        state.append(active)
    return np.array(state)


@given(signals, designs)
def test_the_alarm_state_is_that_of_a_plain_timer(values, design):
    replay = apply_design(Samples.evenly(values), np.zeros(len(values), np.int8), design)
    np.testing.assert_array_equal(replay.in_alarm, slow_state(values, design))


@given(signals, runs_of([-1, 0, 1]), designs)
def test_figures_are_those_counted_row_by_row(values, labels, design):
    labels = np.resize(labels, len(values)).astype(np.int8)
    figures = apply_design(Samples.evenly(values), labels, design).replayed
    state = slow_state(values, design)
    comes = state & ~np.append(False, state[:-1])
    good = ~np.isnan(values)
    normal, abnormal = good & (labels == 0), good & (labels == 1)
    assert figures.far == (pytest.approx(state[normal].mean()) if normal.any() else None)
    assert figures.mar == (pytest.approx(1 - state[abnormal].mean()) if abnormal.any() else None)
    assert figures.false_activations == comes[normal].sum()
    assert figures.alarms == comes[normal | abnormal].sum()

    rows = np.flatnonzero(good)
    long_gaps = np.cumsum(np.diff(rows, prepend=0) > 6)
    groups = groupby(zip(rows, labels[rows], long_gaps, strict=True), key=lambda item: item[1:])
    stretches = [[item[0] for item in group] for (label, _), group in groups if label == 1]
    delays = [run[state[run].argmax()] - run[0] for run in stretches if state[run].any()]
    assert figures.stretches == len(stretches)
    assert figures.missed_stretches == len(stretches) - len(delays)
    assert figures.longest_delay_s == max(delays, default=None)
    assert figures.delay_s == (pytest.approx(np.mean(delays)) if delays else None)


@given(signals, runs_of([-1, 0, 1]))
def test_every_labelled_row_is_either_fitted_to_or_held_out_and_later(values, labels):
    rows = labelled_rows(Samples.evenly(values), values, np.resize(labels, len(values)))
    fitted, held_out = split(rows)
    assert fitted.normal.size + held_out.normal.size == rows.normal.size
    assert fitted.abnormal.size + held_out.abnormal.size == rows.abnormal.size
    for label in (0, 1):
        early, late, whole = (np.flatnonzero(r.labels == label) for r in (fitted, held_out, rows))
        np.testing.assert_array_equal(np.append(early, late), whole)
        assert len(whole) < 20 or (len(early) > 0.4 * len(whole) and len(late) > 0)


def pulses(*lengths):
    labels = np.concatenate([[0] * 100 + [1] * length for length in lengths]).astype(np.int8)
    return Samples.evenly(labels * 2.0), labels


def test_brief_holes_bring_no_new_alarm_and_a_gap_does():
    samples, labels = pulses(90, 90)
    samples.values[[120, 140, 141, 330], 0] = np.nan
    design, settings = Design("high", 1, 1, on_delay_s=4), FilterSettings("high", 1, kinds=())
    replay = apply_design(samples, labels, design)
    assert (replay.start_rows.tolist(), replay.end_rows.tolist()) == ([104, 294], [190, 380])
    assert raised_by(design, samples).starts.tolist() == [104, 294]
    search = design_filter(samples, labels, settings)
    assert search.raw.replayed.alarms == 2
    assert "Skipped: 4 bad values" in " ".join(search.notes)
    assert Bench(samples, labels, search).alarms(design).ends.tolist() == [190, 380]
    an_hour_later = replace(samples, time_ms=samples.time_ms + 3_600_000 * (np.arange(380) > 330))
    assert apply_design(an_hour_later, labels, design).start_rows.tolist() == [104, 294, 335]


def test_an_upset_that_is_labelled_normal_is_pointed_out():
    samples, labels = pulses(90, 90)
    labels[200:] = 0
    search = design_filter(samples, labels, FilterSettings("high", 1, kinds=()))
    assert "taken as normal stays past the limit for up to 90 s" in " ".join(search.notes)


def test_the_tail_of_a_stretch_gives_no_delay():
    replay = apply_design(*pulses(90), Design("high", 1, 1, on_delay_s=4))
    assert (replay.replayed.delay_s, replay.held_out.delay_s, replay.held_out.mar) == (4, None, 0)


@pytest.mark.parametrize(
    ("change", "objection"),
    [
        ({"on_delay_s": 10}, "misses 1 abnormal stretch"),
        ({"threshold": 2.5}, "misses 2 abnormal stretches"),
        ({"filter": Filter("median", 71)}, "later than the delay limit"),
        ({"filter": Filter("moving_average", 40), "threshold": 0.1}, "39 s to follow a step"),
        ({"deadband": 1.5}, "slow to return"),
    ],
)
def test_a_setting_that_fails_a_guard_is_told_so(change, objection):
    raw, settings = Design("high", 1, 1), FilterSettings("high", 1)
    assert apply_design(*pulses(10, 90), raw, settings).objections == ()
    objections = apply_design(*pulses(10, 90), replace(raw, **change), settings).objections
    assert objection in " ".join(objections)


def test_without_a_limit_the_guards_are_not_claimed_to_pass():
    assert apply_design(*pulses(90), Design("high", 9, 1)).objections is None


def test_a_design_for_another_sampling_period_is_refused():
    with pytest.raises(InputError, match="a sample every 60 s"):
        apply_design(*pulses(90), Design("high", 1, 60))
