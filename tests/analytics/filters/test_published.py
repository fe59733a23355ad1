"""The worked examples of Cheng's thesis, chapter 2, and the timer figures of Xu, Wang et al."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import logistic, norm

from analytics.filters import Design, Filter, apply_design, markov
from analytics.filters.fir import FirCost, optimal_weights
from analytics.filters.levels import best_level
from analytics.filters.likelihood import likelihood_ratio
from analytics.filters.prediction import Predictor
from analytics.filters.smoothing import filtered
from analytics.filters.spans import labelled_rows
from analytics.samples import Samples

SIZE = 500_000


@pytest.fixture(scope="module")
def examples():
    # Even quantiles in a random order: the exact distributions, with less sampling noise.
    even = np.tile((np.arange(SIZE) + 0.5) / SIZE, (2, 1))
    shares = np.random.default_rng(0).permuted(even, axis=1)
    outliers = np.interp(shares, [0, 0.1, 0.9, 1], [-11, -1, 1, 11])
    return {
        "2.1": (outliers[0], outliers[1] + 2),
        "2.2": (logistic.ppf(shares[0]), logistic.ppf(shares[1], 2, 2)),
    }


def least_cost(classes, used):
    return best_level(*(filtered(values, used, 1.0) for values in classes), 0.5)[1]


@pytest.mark.parametrize(
    ("example", "used", "cost"),
    [
        ("2.1", Filter(), 0.100),
        ("2.1", Filter("moving_average", 2), 0.161),
        ("2.1", Filter("moving_average", 5), 0.206),
        ("2.1", Filter("median", 5), 0.0085),
        ("2.2", Filter(), 0.308),
        ("2.2", Filter("moving_average", 5), 0.185),
    ],
)
def test_examples_2_1_and_2_2(examples, example, used, cost):
    assert least_cost(examples[example], used) == pytest.approx(cost, abs=0.003)


@pytest.mark.parametrize(("length", "cost"), [(1, 0.293), (5, 0.104)])
def test_the_kernel_ratio_reaches_the_optimum_of_example_2_2(examples, length, cost):
    used = replace(likelihood_ratio("kernel_ratio", *examples["2.2"], "high"), length=length)
    assert least_cost(examples["2.2"], used) == pytest.approx(cost, abs=0.003)


@pytest.mark.parametrize(
    ("example", "far_weight", "expected"),
    [("2.1", 0.95, [0.2] * 5), ("2.1", 0.5, [1, 0, 0, 0, 0]), ("2.2", 0.5, [0.2] * 5)],
)
def test_the_optimal_fir_of_examples_2_3_and_2_2(examples, example, far_weight, expected):
    normal, abnormal = examples[example]
    weights = optimal_weights(FirCost(normal, [abnormal], far_weight), 5)
    assert weights == pytest.approx(expected, abs=0.02)
    assert sum(weights) == pytest.approx(1)


def test_characteristic_functions_agree_with_filtering(examples):
    normal, abnormal = examples["2.2"]
    weights = (1, 0.6, -0.3)
    cost = FirCost(normal, [abnormal + 3, abnormal], 0.5)(np.array(weights[1:])[:, None])[0]
    simulated = least_cost(examples["2.2"], Filter("fir", 3, weights=weights))
    assert cost == pytest.approx(simulated, abs=0.003)


@pytest.mark.parametrize("kind", ["gaussian_ratio", "kernel_ratio"])
@pytest.mark.parametrize(("side", "sign"), [("high", 1), ("low", -1)])
def test_a_value_worse_than_any_upset_never_scores_as_normal(kind, side, sign):
    noise = np.random.default_rng(0).standard_normal((2, 5000))
    used = likelihood_ratio(kind, sign * 3 * noise[0], sign * (4 + 0.2 * noise[1]), side)
    typical, *worse = sign * filtered(sign * np.array([4, 6, 9, 1e6]), used, 1.0)
    assert min(worse) >= typical > 0


def test_the_timer_figures():
    false, true = norm.sf(4, 3), norm.sf(4, 5)
    assert markov.share_in_alarm(false, 1 - false, 3, 3) == pytest.approx(0.0142, abs=1e-4)
    assert 1 - markov.share_in_alarm(true, 1 - true, 3, 3) == pytest.approx(0.0142, abs=1e-4)
    assert markov.mean_delay_samples(true, 3) == pytest.approx(3.280, abs=1e-3)
    assert 1 - markov.share_in_alarm(true, 1 - true, 3, 1) == pytest.approx(0.404, abs=1e-3)


def test_the_formulas_hold_at_certainty():
    assert markov.share_in_alarm(0, 1, 3, 3) == markov.share_in_alarm(0, 0, 3, 3) == 0
    assert markov.share_in_alarm(1, 0, 3, 3) == 1
    assert markov.mean_delay_samples(1, 3) == 2


@pytest.mark.parametrize(
    "parts",
    [
        {},
        {"on_delay_s": 4, "off_delay_s": 4},
        {"on_delay_s": 4},
        {"deadband": 0.7, "on_delay_s": 2, "off_delay_s": 2},
        {"filter": Filter("median", 3), "deadband": 0.2},
    ],
)
def test_predictions_agree_with_simulation(parts):
    labels = (np.arange(1_000_000) // 2000 % 2).astype(np.int8)
    values = -3.0 - 2 * labels + np.random.default_rng(0).standard_normal(len(labels))
    if "filter" not in parts:
        # The formula for delay starts with the timer at rest, as it is after a long hole.
        values.reshape(-1, 4000)[:, 1994:2000] = np.nan
    samples, design = Samples.evenly(values, 2.0), Design("low", -4, 2.0, **parts)
    rows = labelled_rows(samples, values, labels)
    predicted = Predictor(values[rows.labels == 0], values[rows.labels == 1], rows).predict(design)
    replayed = apply_design(samples, labels, design).replayed
    assert predicted.far == pytest.approx(replayed.far, abs=0.004)
    assert predicted.mar == pytest.approx(replayed.mar, abs=0.004)
    assert predicted.delay_s == pytest.approx(replayed.delay_s, rel=0.15, abs=0.2)
    assert predicted.alarms == pytest.approx(replayed.alarms, rel=0.05)
    assert predicted.false_activations == pytest.approx(replayed.false_activations, rel=0.05)
