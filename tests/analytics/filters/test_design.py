import math

import pytest

from analytics.errors import InputError
from analytics.filters import Design, Filter, FilterSettings
from analytics.filters.parameters import describe


def test_a_design_reads_in_seconds_and_engineering_units():
    design = Design("low", 4400, 2, Filter("generalized_median", 8, 2), 12.5, 4, 30)
    assert describe(design, "kg/h") == (
        "Generalized median + deadband + on-delay + off-delay: low limit 4400 kg/h, window 16 s, "
        "sampled every 2 s, samples dropped at each end 2, deadband 12.5 kg/h, on-delay 4 s, "
        "off-delay 30 s"
    )
    assert design.lag_s == 14


def test_a_timer_between_two_samples_waits_for_the_later():
    assert [Design("high", 1, 0.1, on_delay_s=s).on_samples for s in (0, 0.3, 0.31)] == [1, 4, 5]


def test_a_score_always_replaces_the_limit():
    ratio = Filter("kernel_ratio", knots=(0, 1), scores=(-1, 1))
    assert Design("high", 1, 1, ratio).moves(1)
    assert [Design("high", 1, 1).moves(limit) for limit in (1, 2, None)] == [False, True, True]


@pytest.mark.parametrize(
    "change",
    [
        {"filter": None},
        {"filter": {"kind": "kalman"}},
        {"filter": {"kind": "generalized_median", "length": 4, "trim": 2}},
        {"filter": {"kind": "fir", "length": 2, "weights": [1, -1]}},
        {"filter": {"kind": "exponential"}},
        {"filter": {"kind": "kernel_ratio", "knots": [1, 0], "scores": [0, 1]}},
        {"threshold": "high"},
        {"threshold": math.nan},
        {"deadband": -1},
        {"step_s": 0},
        {"colour": "red"},
    ],
)
def test_a_damaged_stored_design_is_refused(change):
    with pytest.raises(InputError):
        Design.from_data(Design("high", 1, 1).to_data() | change)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ({"side": "up"}, "one of high, low, not “up”"),
        ({"limit": math.nan}, "must be a number"),
        ({"mar_weight": 0}, "above 0"),
        ({"longest_delay_s": -1}, "Longest delay.* at least 0 s"),
        ({"longest_off_delay_s": math.inf}, "Longest off-delay"),
        ({"kinds": ("kalman",)}, "not “kalman”"),
        ({"target_far": 5}, "above 0 and below 0.5"),
    ],
)
def test_bad_settings_are_named(setting, message):
    with pytest.raises(InputError, match=message):
        FilterSettings(**setting)


def test_the_default_delay_limit_is_30_s_or_5_samples():
    assert [FilterSettings().delay_limit_s(step_s) for step_s in (1, 60)] == [30, 300]
