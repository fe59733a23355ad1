import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.filters import Filter
from analytics.filters.smoothing import filtered

signals = st.lists(
    st.one_of(st.integers(-3, 3).map(float), st.floats(-1e3, 1e3), st.just(math.nan)), max_size=80
).map(np.array)


def slow(values, length, statistic):
    """The statistic of the last good samples, oldest first."""
    run, output = [], []
    for value in values:
        run = [] if math.isnan(value) else [*run, value]
        output.append(statistic(run[-length:]) if run else math.nan)
    return output


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, atol=1e-9)


@given(signals, st.integers(1, 6), st.integers(0, 5))
def test_generalized_median_drops_each_end_and_averages_the_rest(values, kept, trim):
    def trimmed(window):
        ordered = sorted(window)
        for _ in range(trim):
            ordered = ordered[1:-1] or ordered
        return np.mean(ordered)

    length = kept + 2 * trim
    actual = filtered(values, Filter("generalized_median", length, trim), 1.0)
    assert_close(actual, slow(values, length, trimmed))


@pytest.mark.parametrize("length", [2, 5, 64, 301])
def test_median_and_average_agree_with_pandas(length):
    values = np.random.default_rng(0).standard_normal(3000).round(1)
    windows = pd.Series(values).rolling(length, min_periods=1)
    assert_close(filtered(values, Filter("median", length), 1.0), windows.median())
    assert_close(filtered(values, Filter("moving_average", length), 1.0), windows.mean())


@given(signals)
def test_fir_gives_its_first_weight_to_the_newest_sample(values):
    weights = (0.7, 0.4, -0.1)
    expected = slow(values, 3, lambda run: np.average(run[::-1], weights=weights[: len(run)]))
    assert_close(filtered(values, Filter("fir", 3, weights=weights), 1.0), expected)


@given(signals)
def test_exponential_starts_afresh_after_a_bad_value(values):
    def lagged(run):
        return pd.Series(run).ewm(alpha=1 - math.exp(-2 / 5), adjust=False).mean().iloc[-1]

    actual = filtered(values, Filter("exponential", time_constant_s=5), 2.0)
    assert_close(actual, slow(values, 100, lagged))


def test_a_ratio_averages_scores_from_its_table():
    used = Filter("kernel_ratio", 2, knots=(0, 2), scores=(-1, 3))
    assert_close(filtered(np.array([0, 1, 9, np.nan, -5]), used, 1.0), [-1, 0, 2, np.nan, -1])


@pytest.mark.parametrize(
    "used",
    [
        Filter("moving_average", 3),
        Filter("generalized_median", 9, 1),
        Filter("fir", 3, weights=(0.5, 0.3, 0.2)),
    ],
)
def test_a_signal_resting_on_the_limit_stays_exactly_there_even_after_a_wild_value(used):
    values = np.array([1e30, 1e30, *[0.1] * 30])
    assert (filtered(values, used, 1.0)[12:] == 0.1).all()
