import numpy as np
import pytest
from scipy.signal import lfilter

from analytics.filters.distributions import describe_distributions
from analytics.samples import Samples


def described(values):
    return describe_distributions(Samples.evenly(values), np.zeros(len(values), np.int8))


@pytest.mark.parametrize(
    ("draw", "passes"),
    [
        (lambda random: random.normal(size=4000), [1, 1, 1, 1]),
        (lambda random: random.normal(size=4000).round(1), [1, 1, 1, 1]),
        (lambda random: random.uniform(size=4000), [0, 0, 1, 1]),
        (lambda random: random.gamma(3, size=4000), [0, 0, 0, 1]),
        (lambda random: random.standard_t(2, size=4000), [0, 0, 1, 0]),
    ],
    ids=["gaussian", "rounded", "uniform", "gamma", "heavy-tailed"],
)
def test_known_shapes_are_told_apart(draw, passes):
    found = [described(draw(np.random.default_rng(seed))) for seed in range(3)]
    votes = np.median([[check.passed for check in one.normal.checks] for one in found], axis=0)
    assert votes.tolist() == passes
    verdict = "no linear filter beats" if all(passes[2:]) else "need not be the best"
    assert sum(verdict in " ".join(one.conclusions) for one in found) >= 2


def test_autocorrelation_is_measured_and_explained():
    found = described(lfilter([1], [1, -0.8], np.random.default_rng(0).normal(size=30_000)))
    assert found.normal.autocorrelation[:3] == pytest.approx([0.8, 0.64, 0.512], abs=0.02)
    assert found.normal.independent_samples == pytest.approx(30_000 / 9, rel=0.2)
    assert "go by the replayed figures" in found.conclusions[-1]


def test_autocorrelation_does_not_reach_across_a_gap():
    values = np.repeat(np.random.default_rng(0).normal(size=500), 3)
    values[2::3] = np.nan
    assert described(values).normal.autocorrelation == pytest.approx([1])


def test_histograms_share_their_bins_and_survive_a_wild_value():
    labels = np.repeat([0, 1], 5000).astype(np.int8)
    values = np.random.default_rng(0).normal(size=10_000) + 5 * labels
    values[7] = 1e9
    found = describe_distributions(Samples.evenly(values), labels)
    centres = np.convolve(found.bin_edges, [0.5, 0.5], "valid")
    means = [centres @ one.shares for one in (found.normal, found.abnormal)]
    assert means == pytest.approx([0, 5], abs=0.1)
    assert sum(found.normal.shares) == pytest.approx(1)


def test_a_constant_is_not_tested():
    found = described(np.full(100, 0.1))
    assert found.normal.checks == ()
    assert "too few independent values" in found.conclusions[0]


def test_a_few_huge_values_count_as_outliers():
    values = np.random.default_rng(0).normal(size=1000)
    values[::100] = 1e30
    assert "heavy tail or outliers" in described(values).conclusions[0]
