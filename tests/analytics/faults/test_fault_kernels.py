"""Each kernel against a slow, obvious version, and the published examples."""

from itertools import pairwise, product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog
from scipy.signal import lfilter

from analytics.faults.examples import thesis_example
from analytics.faults.locus import search_loci, trace_locus
from analytics.faults.projection import project_l1
from analytics.faults.pursuit import pursue
from analytics.faults.quadratic import weigh
from analytics.faults.scaling import leverages, optimal_scaling
from analytics.faults.wander import independent_samples, wanders
from analytics.faults.windows import lagged, trailing_mean

seeds = st.integers(0, 10_000)
holes = st.sampled_from([0, 0.15])


def with_holes(values, share, random):
    return np.where(random.random(values.shape) < share, np.nan, values)


def test_the_locus_of_the_paper(shared_data):
    reference = pd.read_csv(shared_data / "published" / "locus_reference.csv")[["y"]].to_numpy()
    query = np.array([[0.4070, 0.4310, 0.4999, 0.5441, 0.5556, 0.5477, 0.5214, 0.4677]]).T
    differences, ends = search_loci(query, reference, 8)
    assert 8 * differences[-1] == pytest.approx(0.0656, abs=2e-4)
    assert (trace_locus(query, reference, ends[-1]) + 1).tolist() == [
        24,
        25,
        26,
        28,
        28,
        30,
        31,
        32,
    ]


def cost_along(window, reference, path):
    steps = np.diff(path)
    if path[-1] >= len(reference) or any(a == b == 0 for a, b in pairwise(steps)):
        return np.inf
    half = window.shape[1] / 2
    if any(np.isfinite(row).sum() < half for row in reference[path[0] : path[-1]]):
        return np.inf
    apart = np.abs(window - reference[path])
    return np.inf if np.isfinite(apart).sum(1).min() < half else np.nanmean(apart, axis=1).mean()


@settings(max_examples=60)
@given(seeds, st.integers(1, 4), st.integers(1, 9), st.integers(1, 3), holes)
def test_the_locus_is_the_best_of_all_paths(seed, window, length, signals, share):
    random = np.random.default_rng(seed)
    query = with_holes(random.integers(0, 5, (6, signals)).astype(float), share, random)
    reference = with_holes(random.integers(0, 5, (length, signals)).astype(float), share, random)
    differences, ends = search_loci(query, reference, window)
    assert np.isinf(differences[: window - 1]).all()
    for row in range(window - 1, len(query)):
        latest = query[row + 1 - window : row + 1]
        least = min(
            cost_along(latest, reference, np.cumsum([start, *steps]))
            for start in range(length)
            for steps in product((0, 1, 2), repeat=window - 1)
        )
        assert differences[row] == pytest.approx(least)
        if np.isfinite(least):
            path = trace_locus(latest, reference, ends[row])
            assert cost_along(latest, reference, path) == pytest.approx(least)


@given(seeds, st.integers(2, 20), holes, st.sampled_from(["noisy", "exact", "whole", "copies"]))
def test_the_l1_projection_agrees_with_linprog(seed, signals, share, kind):
    random = np.random.default_rng(seed)
    rank = random.integers(1, signals)
    basis = random.normal(size=(signals, rank))
    if kind == "whole":
        basis = np.vstack([np.eye(rank), np.round(basis[rank:])])
    if kind == "copies":
        basis[-1] = basis[0]
    values = basis @ random.normal(size=rank) + 9 * (random.random(signals) < 0.2)
    values = {"noisy": values + random.normal(size=signals), "whole": values.round()}.get(
        kind, values
    )
    values = with_holes(values, share, random)
    known = np.isfinite(values)
    unit = np.eye(signals)
    optimum = linprog(
        np.r_[np.zeros(rank), known, known],
        A_eq=np.hstack([basis, unit, -unit]),
        b_eq=np.nan_to_num(values),
        bounds=[(None, None)] * rank + [(0, None)] * 2 * signals,
    )
    found = project_l1(values[None], basis)
    assert found.converged.all()
    assert np.nansum(np.abs(values - found.fitted[0])) == pytest.approx(optimum.fun, abs=1e-6)
    assert basis @ np.linalg.lstsq(basis, found.fitted[0])[0] == pytest.approx(
        found.fitted[0], abs=1e-6
    )


def test_a_projection_that_is_cut_short_says_so():
    random = np.random.default_rng(0)
    found = project_l1(random.normal(size=(5, 30)), random.normal(size=(30, 8)), most_pivots=1)
    assert not found.converged.any()


@given(seeds, st.integers(1, 6), st.integers(1, 3), holes)
def test_missing_and_blamed_values_are_marginalised(seed, signals, depth, share):
    random = np.random.default_rng(seed)
    width = signals * depth
    covariance = np.atleast_2d(np.cov(random.normal(size=(width, width + 3)))) + 0.1 * np.eye(width)
    row = with_holes(3 * random.normal(size=width), share, random)
    row[0] = 2.0

    def statistic(kept):
        return row[kept] @ np.linalg.solve(covariance[np.ix_(kept, kept)], row[kept])

    known = np.isfinite(row)
    found = weigh(row[None], np.linalg.inv(covariance), signals, limit=5.0)
    expected = covariance[:, known] @ np.linalg.solve(covariance[np.ix_(known, known)], row[known])
    assert found.statistic[0] == pytest.approx(statistic(known))
    assert found.filled[0] == pytest.approx(expected)
    rest = statistic(known & np.tile(found.blame[0] == 0, depth))
    assert rest <= 5
    assert found.blame.sum() == pytest.approx(statistic(known) - rest)


def test_windows_stop_at_a_missing_value():
    values = np.array([[1, 2, 9, np.nan, 5, 6, 7, 8]]).T
    nan = np.nan
    np.testing.assert_equal(trailing_mean(values, 3)[:, 0], [nan, nan, 4, nan, nan, nan, 6, 7])
    np.testing.assert_equal(trailing_mean(values, 3, 1)[:, 0], [nan, nan, 2, nan, nan, nan, 6, 7])
    np.testing.assert_equal(lagged(values, 2)[4:7], [[5, nan, nan], [6, 5, nan], [7, 6, 5]])


def test_the_optimal_scaling_reaches_one_seventh():
    basis = thesis_example(0).mixing
    assert 7 * leverages(basis, np.ones(35)).max() > 6.5
    scaling = optimal_scaling(basis)
    assert scaling.converged
    assert scaling.leverage == pytest.approx(1 / 7, abs=1e-6)
    assert not optimal_scaling(basis, iterations=2).converged


def test_the_pursuit_recovers_the_outliers_only_when_well_scaled():
    example = thesis_example(0)
    weights = optimal_scaling(example.mixing).weights
    outliers = example.history_outliers

    def error(scale):
        found = pursue(example.history * scale)
        assert found.converged
        return np.linalg.norm(found.sparse / scale - outliers) / np.linalg.norm(outliers)

    assert error(weights) < 0.01
    assert error(np.ones(35)) > 0.1


def test_the_pursuit_completes_missing_values():
    random = np.random.default_rng(0)
    truth = random.normal(size=(200, 2)) @ random.normal(size=(2, 60))
    assert pursue(with_holes(truth, 0.05, random)).low_rank == pytest.approx(truth, abs=0.01)


def test_independent_samples_follow_the_theory():
    noise = np.random.default_rng(0).normal(size=50_000)
    slow = lfilter([1], [1, -0.9], noise)
    assert independent_samples(slow) == pytest.approx(50_000 * 0.1 / 1.9, rel=0.15)
    assert not wanders(noise[:400])
    assert wanders(noise[:400].cumsum())
    assert wanders(noise[:400] + np.linspace(0, 1.5, 400))
