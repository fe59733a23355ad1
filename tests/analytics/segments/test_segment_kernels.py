"""Each fast kernel against a slow, obvious version."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analytics.segments import TurningPointSettings, lines
from analytics.segments.correlations import correlate
from analytics.segments.likelihood_regimes import exact_edges
from analytics.segments.pca_regimes import krzanowski, recursive_models
from analytics.segments.published_points import top_down
from analytics.segments.scatter import NOISE_FLOOR, Lagged, likelihood_cost
from analytics.segments.slope_statistic import slope_statistics
from analytics.segments.stretches import find_stretches

seeds = st.integers(0, 10_000)


def walk(seed, rows, signals):
    return np.random.default_rng(seed).normal(size=(rows, signals)).cumsum(axis=0)


def line_error(values, *edges):
    return sum(
        np.polyfit(np.arange(a, b), values[a:b], 1, full=True)[1].sum() for a, b in pairwise(edges)
    )


@given(seeds, st.integers(12, 30), st.integers(1, 3))
def test_best_split_is_the_least_squares_one(seed, rows, signals):
    values = walk(seed, rows, signals)
    errors = {point: line_error(values, 2, point, rows) for point in range(6, rows - 3)}
    point, saved = lines.best_split(lines.running_sums(values), 2, rows, 4)
    assert point == min(errors, key=errors.get)
    assert saved == pytest.approx(line_error(values, 2, rows) - errors[point])


@given(seeds)
def test_lines_gains_and_settling(seed):
    values, edges = walk(seed, 40, 2), np.array([0, 9, 20, 31, 40])
    sums, fixed = lines.running_sums(values), np.isin(np.arange(41), [0, 20, 40])
    slope, level = np.polyfit(np.arange(11), values[9:20], 1)
    first, last = lines.fit_lines(sums, edges)
    assert np.allclose([first[1], last[1]], [level, level + 10 * slope])
    saved = [
        line_error(values, a, c) - line_error(values, a, b, c) for a, b, c in (edges[:3], edges[2:])
    ]
    assert np.allclose(
        lines.gains(sums, edges, fixed), [np.inf, saved[0], np.inf, saved[1], np.inf]
    )
    best = min(range(4, 17), key=lambda point: line_error(values, 0, point, 20))
    assert lines.settle(sums, edges, fixed, 4, 0.0)[:3].tolist() == [0, best, 20]


def test_two_points_that_straddle_a_step_become_one():
    sums = lines.running_sums(np.repeat([0.0, 1.0], 20)[:, None])
    fixed = np.isin(np.arange(41), [0, 40])
    assert lines.settle(sums, np.array([0, 17, 22, 40]), fixed, 5, 0.1).tolist() == [0, 20, 40]


@given(seeds, st.integers(12, 40))
def test_top_down_is_algorithm_1(seed, rows):
    values = walk(seed, rows, 2)
    space, points = np.column_stack([stats.zscore(values), np.arange(rows)]), [0, rows - 1]
    following = -1
    for point, error in top_down(find_stretches(values, 4), 4):
        assert point == following
        distance, allowed = np.zeros(rows), np.zeros(rows)
        for a, b in pairwise(sorted(points)):
            chord = space[b] - space[a]
            across = np.cross(space[a:b] - space[a], chord)
            distance[a:b] = np.linalg.norm(across, axis=1) / np.linalg.norm(chord)
            allowed[a + 4 : max(b - 3, 0)] = 1
        assert error == pytest.approx(np.sqrt(np.mean(distance**2)))
        following = int(np.argmax(distance * allowed))
        points.append(following)
    assert not allowed.any()


@given(seeds)
def test_spearman_with_ties_is_scipys(seed):
    values, edges = walk(seed, 60, 3).round(1), np.array([0, 25, 60])
    fit = lines.fit_lines(lines.running_sums(values), edges)
    found = correlate(values, edges, fit, TurningPointSettings(), independent=True)
    a, b = found.pairs[1]
    reference = stats.spearmanr(values[25:, a], values[25:, b])
    assert found.spearman[1, 1] == pytest.approx(reference.statistic)
    assert found.p_value[1, 1] == pytest.approx(reference.pvalue / 2)


@given(seeds, st.integers(0, 2))
def test_likelihood_cost_is_that_of_a_regression_on_the_lags(seed, lags):
    values = np.random.default_rng(seed).normal(size=(60, 2))
    past = np.column_stack([np.ones(50), *(values[10 - k : 60 - k] for k in range(1, lags + 1))])
    residuals = values[10:] - past @ np.linalg.lstsq(past, values[10:])[0]
    cost = likelihood_cost(Lagged(values, np.array([0, 60]), lags).scatter(10, 60), 2)
    assert cost == pytest.approx(50 * np.linalg.slogdet(residuals.T @ residuals / 50)[1], abs=0.02)


def test_no_lag_reaches_across_a_gap():
    lagged = Lagged(np.arange(20.0)[:, None], np.array([0, 10, 20]), 2)
    assert lagged.vectors(10, 14).tolist() == [[1, 10, 11, 12], [1, 11, 12, 13]]


@pytest.mark.parametrize("seed", range(10))
def test_exact_search_finds_the_cheapest_of_all_segmentations(seed):
    lagged, cells = Lagged(walk(seed, 80, 1), np.array([0, 80]), 0), np.arange(0, 81, 10)
    options = [[0, *some, 80] for n in range(4) for some in combinations(range(10, 80, 10), n)]
    best = min(
        (edges for edges in options if min(np.diff(edges)) >= 20),
        key=lambda e: likelihood_cost(lagged.scatters(np.array(e)), 1).sum() + 8 * len(e),
    )
    assert exact_edges(lagged.scatters(cells), cells, 1, 20, 8.0) == best


def test_krzanowski_of_planes_at_a_known_angle():
    tilted = np.array([[1, 0], [0, np.cos(0.5)], [0, np.sin(0.5)]])
    assert krzanowski(np.eye(3)[:, :2], tilted) == pytest.approx((1 + np.cos(0.5) ** 2) / 2)


@pytest.mark.parametrize("seed", range(10))
def test_recursive_model_follows_formulas_6_and_7(seed):
    vectors = walk(seed, 40, 3) / 3
    mean, covariance, memory = np.zeros(3), np.diag([1.0, 2, 3]), 20.0
    state = mean.copy(), covariance.copy(), np.array([memory])
    for vector, model in zip(vectors, recursive_models(vectors, *state, 2, 0.9), strict=True):
        variances, axes = np.linalg.eigh(covariance)
        assert krzanowski(model[:, 1:], axes[:, 1:]) == pytest.approx(1)
        scores = (vector - mean) @ axes
        t_squared = np.sum(scores[1:] ** 2 / np.maximum(variances[1:], NOISE_FLOOR))
        factor = np.clip(1 - (1 - t_squared / 3) * scores[0] ** 2 / np.sqrt(memory), 0.9, 1)
        memory = factor * memory + 1
        kept = min(factor, 1 - 1 / memory)
        covariance = kept * covariance + (1 - kept) * np.outer(vector - mean, vector - mean)
        mean = kept * mean + (1 - kept) * vector
    assert np.allclose(state[1], covariance)


@given(seeds, st.integers(10, 30))
def test_published_slope_statistics_follow_formulas_1_to_3(seed, w):
    values, time = 1e4 + walk(seed, w, 1)[:, 0], np.arange(w) - (w - 1) / 2
    slope, level = np.polyfit(time, values, 1)
    residuals, c = values - level - slope * time, 12 / (w * (w * w - 1))
    gamma = [residuals[k:] @ residuals[: w - k] / (w if k else w - 2) for k in range(w)]
    double = sum(time[t] * time[s] * gamma[s - t] for s in range(w) for t in range(s))
    s1 = np.sqrt(c * (gamma[0] + 2 * c * double))
    assert slope_statistics(values, w, "autocovariance")[0] == pytest.approx([slope / s1], 1e-6)
    angles = 2 * np.pi * np.arange(128)[:, None] / 128 * np.arange(w)
    weight = np.abs(np.exp(-1j * angles) @ (c * time)) ** 2
    s2 = np.sqrt(np.mean(weight * (2 * np.cos(angles) @ gamma - gamma[0]) / (2 * np.pi)))
    expected = np.clip(slope / s2, -100, 100)
    assert slope_statistics(values, w, "spectrum")[0] == pytest.approx([expected], 1e-6)


@given(seeds, st.integers(10, 30))
def test_default_slope_statistic_is_the_exact_one_for_its_autoregression(seed, w):
    values, time = walk(seed, w, 1)[:, 0], np.arange(w)
    design = np.column_stack([time, np.ones(w)])
    solve = np.linalg.pinv(design)
    leaves = np.eye(w) - design @ solve
    e = leaves @ values
    memory = np.clip((w * (e[1:] @ e[:-1]) / (e @ e) + 2) / (w - 5), -1, 1)
    memory = np.clip(memory + 0.5 * np.sqrt((1 - memory**2) / w), 0, 0.95)
    noise = memory ** np.abs(time - time[:, None])
    variance = solve[0] @ noise @ solve[0] * (e @ e) / np.trace(leaves @ noise)
    expected = solve[0] @ values / np.sqrt(variance)
    assert slope_statistics(values, w, "autoregressive")[0] == pytest.approx([expected], 5e-3)
