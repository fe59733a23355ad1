from dataclasses import fields

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.samples import Samples
from analytics.segments import SlopeSettings, find_slopes
from analytics.segments.examples import autoregressive_noise, heating_loop
from analytics.segments.slope_latches import confirm_trends, hold_faults
from analytics.segments.slope_monitor import Profile, SlopeMonitor

LOOP = ("temperature", "power")


@pytest.mark.parametrize(("coefficient", "most"), [(0, 0.07), (0.7, 0.10)])
def test_the_default_keeps_its_level(coefficient, most):
    trend = find_slopes(autoregressive_noise(0, coefficient, (100_000, 1))).profile.trend
    assert 0.02 < np.mean(trend != 0) <= most


@pytest.mark.parametrize(("variant", "share"), [("v1", 0.2), ("v4", 0.6)])
def test_the_published_statistics_do_not(variant, share):
    profile = find_slopes(autoregressive_noise(0, 0, (100_000, 1)), variant=variant).profile
    assert np.mean(np.abs(profile.statistic[:, 0]) > profile.outer) == pytest.approx(
        share, abs=0.03
    )


@pytest.mark.parametrize("seed", range(10))
def test_the_failed_heater_is_found_and_a_healthy_one_left_alone(seed):
    for loop in (LOOP, None):
        before, after = find_slopes(heating_loop(seed).samples, loop=loop).segments
        assert (before.kind, after.kind, after.last_row) == ("normal", "abnormal", 1439)
        assert 600 <= after.first_row <= 625
    assert not find_slopes(heating_loop(seed, None).samples, loop=LOOP).profile.fault.any()
    assert not find_slopes(heating_loop(seed).samples, loop=LOOP[::-1]).profile.fault.any()


@pytest.mark.parametrize("variant", ["default", "v1", "v2", "v3", "v4"])
def test_sample_by_sample_is_the_same_as_the_whole_series(variant):
    samples = heating_loop(0).samples
    samples.values[250:256, 0] = samples.values[1200:1206, 1] = np.nan
    whole = find_slopes(samples, variant=variant, loop=LOOP).profile
    monitor = SlopeMonitor(2, variant=variant, pair=(0, 1), adaptive=variant != "default")
    streamed = Profile.join([monitor.push(row) for row in samples.values])
    for column in fields(Profile):
        np.testing.assert_array_equal(getattr(streamed, column.name), getattr(whole, column.name))


def test_the_variants_use_their_own_thresholds():
    samples = autoregressive_noise(0, 0, (2000, 1))
    for variant, has_top in (("v1", False), ("v2", True), ("v3", True), ("v4", False)):
        profile = find_slopes(samples, variant=variant).profile
        assert (profile.inner[0], profile.outer[0]) == pytest.approx((1.304, 2.024), abs=1e-3)
        size = np.abs(profile.statistic[:, 0])
        inside = (size > profile.inner) & (size < (profile.outer if has_top else np.inf))
        assert np.array_equal(profile.trend[:, 0] != 0, inside)


def test_the_window_grows_while_one_signal_trends_alone_and_shrinks_in_calm():
    values = np.zeros((1500, 2))
    values[:700, 0] = np.sin(np.arange(700) * 2 * np.pi / 150)
    monitor = SlopeMonitor(2, variant="v1", pair=(0, 1), adaptive=True)
    windows = monitor.push(values).window[::100].tolist()
    assert windows[:5] == [40, 60, 80, 100, 120]
    assert windows[-5:] == sorted(windows[-5:], reverse=True)
    assert (max(windows), windows[-1]) == (120, 40)


def test_a_trend_begins_once():
    values = np.interp(range(600), [200, 400], [0, -20]) + np.random.default_rng(0).normal(
        0, 0.3, 600
    )
    rows, directions = find_slopes(Samples.evenly(values)).onsets("x1")
    during = (rows > 200) & (rows < 440)
    assert directions[during].tolist() == [-1]
    assert rows[during][0] < 245


@given(st.lists(st.sampled_from([-3.0, -1.5, 0.0, 1.5, 3.0, np.nan]), min_size=1, max_size=40))
def test_confirming_against_its_definition(statistic):
    trend = [int(np.sign(t)) if abs(t) > 2 else 0 for t in statistic]
    expected = [0]
    for row, t in enumerate(statistic):
        lasted = row and trend[row] and trend[row] == trend[row - 1]
        expected.append(trend[row] if lasted else expected[-1] * (expected[-1] * t > 1))
    state = np.zeros((1, 3), dtype=np.int64)
    found = confirm_trends(np.array([trend]).T, np.array([statistic]).T, 1.0, 2, state)
    assert found[:, 0].tolist() == expected[1:]


def test_a_fault_needs_a_large_move_and_stands_until_a_signal_is_back():
    measurement = np.array([0.0, 0, -2, -20, -20, -20, 0, 0])
    opposed = np.array([0, -1, -1, 0, 0, 0, 0])
    levels = np.column_stack([measurement, -measurement])
    fault = hold_faults(opposed, levels, np.ones((7, 2)), 10.0, np.zeros((4, 2)))
    assert fault.tolist() == [0, 0, -1, -1, -1, 0, 0]


@pytest.mark.parametrize("loop", [None, ("flow", "valve")])
@pytest.mark.parametrize("lasting", [60, 2000])
@pytest.mark.parametrize("sign", [-1, 1])
def test_the_recovery_from_an_upset_is_no_fault(sign, lasting, loop):
    corners = [0, 600, 620, 620 + lasting, 650 + lasting]
    upset = sign * np.interp(np.arange(4000), corners, [0, 0, 60, 60, 0])
    values = np.column_stack([upset, -upset]) + np.random.default_rng(0).normal(size=(4000, 2))
    found = find_slopes(Samples.evenly(values, 1.0, ("flow", "valve")), loop=loop)
    rows = np.flatnonzero(found.profile.fault)
    if loop and sign > 0:
        assert not len(rows)
    else:
        assert 600 < rows[0] < 640 and 620 + lasting < rows[-1] < 660 + lasting


def test_requests_that_cannot_work_are_refused():
    with pytest.raises(InputError, match="outer thresholds"):
        SlopeSettings(outer_percent=30)
    with pytest.raises(InputError, match="adaptive window"):
        find_slopes(autoregressive_noise(0, 0, (100, 1)), adaptive=True)
    with pytest.raises(InputError, match="not among"):
        find_slopes(heating_loop(0).samples, loop=("temperature", "valve"))
