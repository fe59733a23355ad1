"""The thesis's tests of a distribution (section 2.5), on independent samples. Each gives p."""

import numpy as np
from scipy import stats

from analytics.arrays import Floats


def jarque_bera(values: Floats) -> float:
    return float(stats.jarque_bera(values).pvalue)


def lilliefors(values: Floats) -> float:
    """By simulation, so never below 0.002."""
    fit = stats.goodness_of_fit(stats.norm, values, statistic="ks", n_mc_samples=499, rng=0)
    return float(fit.pvalue)


def symmetry(values: Floats) -> float:
    """Kolmogorov-Smirnov between the two sides, about the centre that suits them best."""
    centres = np.quantile(values, np.linspace(0.48, 0.52, 5))
    return max(
        float(stats.ks_2samp(values[values > c] - c, c - values[values < c], method="asymp").pvalue)
        for c in centres
    )


def increasing_hazard(values: Floats) -> float:
    """Proschan and Pyke's normalized spacings, which grow outwards in a heavy tail.

    Each tail is tested apart. Over the whole sample the bulk outvotes them, and even a Cauchy
    distribution passes. Their rank test is blind to a few outliers, so the widest outer spacing
    is also held against the inner ones, as an exponential tail would allow.
    """
    size = max(len(values) // 5, 5)
    chances = []
    for turned in (values, -values):
        spacings = np.diff(np.sort(turned)[-size - 1 :]) * np.arange(size, 0, -1)
        chances.append(stats.kendalltau(np.arange(size), spacings, alternative="greater").pvalue)
        inner, outer = np.array_split(spacings, 2)
        if inner.any():
            chances.append(len(outer) * stats.f.sf(outer.max() / inner.mean(), 2, 2 * len(inner)))
    return float(min(len(chances) * min(np.nan_to_num(chances, nan=1)), 1))
