"""Where to put a limit, in numbers that a person would type."""

import math

import numpy as np

from analytics.arrays import Floats
from analytics.filters.settings import FilterSettings, Side, sign_of


def fair_sample(values: Floats, most: int = 20_000) -> Floats:
    """In order, but not every n-th value, which could lock on to a cycle."""
    if len(values) <= most:
        return values
    edges = np.linspace(0, len(values), most + 1).astype(np.int64)
    return values[np.random.default_rng(0).integers(edges[:-1], edges[1:])]


def resolution_for(span: float) -> float:
    """The power of ten that cuts a span into 100 to 1,000 steps."""
    return 10.0 ** (math.floor(math.log10(span or 1)) - 2)


def rounded(value: float, resolution: float) -> float:
    return round(float(value), -round(math.log10(resolution))) + 0.0


def two_figures(value: float) -> float:
    """Rounded down, so that what kept within a limit still does."""
    resolution = 10 * resolution_for(value)
    return rounded(math.floor(value / resolution + 1e-9) * resolution, resolution)


def span_of(normal: Floats, abnormal: Floats) -> float:
    """The scale on which a limit matters: how far the classes lie apart, or their own spread."""
    low, middle, high = np.quantile(normal, (0.05, 0.5, 0.95))
    apart = abs(np.median(abnormal) - middle) if len(abnormal) else 0.0
    return float(max(apart, (high - low) / 2) or np.ptp(np.append(normal, abnormal)) or 1)


def best_level(normal: Floats, abnormal: Floats, far_weight: float) -> tuple[float, float]:
    """The high limit with the least c1·FAR + c2·MAR, and that sum."""
    normal, abnormal = np.sort(normal), np.sort(abnormal)
    levels = np.unique(np.concatenate((normal, abnormal)))
    far = 1 - normal.searchsorted(levels, side="right") / len(normal)
    mar = abnormal.searchsorted(levels, side="right") / len(abnormal)
    costs = far_weight * far + (1 - far_weight) * mar
    best = int(costs.argmin())
    # Half way to the next value leaves room on both sides.
    return float(levels[best : best + 2].mean()), float(costs[best])


def level_for_far(normal: Floats, far: float, resolution: float) -> float:
    """The lowest round high limit that at most this share of the values exceeds."""
    level = float(np.quantile(normal, 1 - far, method="higher"))
    nearest = rounded(level, resolution)
    return nearest if nearest >= level else rounded(nearest + resolution, resolution)


def suggested_side(normal: Floats, abnormal: Floats, limit: float | None) -> Side:
    """Where the limit lies; failing that, where the abnormal data lies; or the longer tail."""
    normal, abnormal = fair_sample(normal), fair_sample(abnormal)
    low, middle, high = np.quantile(normal, (0.001, 0.5, 0.999))
    if limit is not None and limit != middle:
        return "high" if limit > middle else "low"
    if len(abnormal):
        as_high, as_low = (best_level(s * normal, s * abnormal, 0.5)[1] for s in (1, -1))
        return "high" if as_high <= as_low else "low"
    return "high" if high - middle >= middle - low else "low"


def suggested_limit(
    normal: Floats, abnormal: Floats, side: Side, settings: FilterSettings
) -> float:
    """The best limit for the raw signal, or the one that meets the target FAR."""
    sign = sign_of(side)
    few_normal, few_abnormal = sign * fair_sample(normal), sign * fair_sample(abnormal)
    resolution = resolution_for(span_of(few_normal, few_abnormal))
    if not len(abnormal):
        return sign * level_for_far(sign * normal, settings.target_far, resolution) + 0.0
    level, _ = best_level(few_normal, few_abnormal, settings.weights[0])
    return rounded(sign * max(level, float(np.median(few_normal))), resolution)
