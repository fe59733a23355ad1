import numpy as np
import pytest
from scipy.stats import binomtest

from analytics.verification.rates import Rate, Stretch, ratio_of
from benchmarks.verification_accuracy import PATTERNS, coverage
from tests.logs import log_of


@pytest.mark.parametrize(("before", "after"), [(40, 7), (3, 0), (12, 30)])
def test_without_bursts_the_range_is_the_exact_one_for_poisson_counts(before, after):
    share = binomtest(after, before + after).proportion_ci(0.95)
    ratio = ratio_of(Rate(before, 30, 1), Rate(after, 10, 1))
    assert (ratio.low, ratio.high) == pytest.approx([3 * p / (1 - p) for p in share])


@pytest.mark.parametrize("name", PATTERNS)
@pytest.mark.parametrize("true_ratio", [1, 0.2])
def test_the_range_holds_the_truth_where_a_poisson_range_does_not(name, true_ratio):
    held, held_by_poisson, _ = coverage(PATTERNS[name], true_ratio, 200)
    assert held >= (0.8 if name == "bad weeks" else 0.9)
    assert held_by_poisson < 0.35 or name.startswith(("steady", "rare"))


def test_the_range_is_narrow_enough_to_show_a_real_reduction():
    assert coverage(PATTERNS["bursts of 30, 5 a day"], 0.2, 100)[2] > 0.95


def test_a_rate_counts_over_the_time_with_data():
    day_ms = 86_400_000
    log = log_of({"A": [(0, 1)]}, last_s=10 * 86_400, gaps=((2 * day_ms, 8 * day_ms),))
    stretch = Stretch.of(log, 0, 99 * day_ms)
    assert stretch.rate(np.array([0, day_ms, 10 * day_ms]), 1).per_day == pytest.approx(3 / 4)
    assert Stretch.of(log, 3 * day_ms, 7 * day_ms) is None
