"""The filters and timers worth trying within the delay limit."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.filters.design import SETTLING_TIME_CONSTANTS, Filter
from analytics.filters.fir import FirCost, optimal_weights
from analytics.filters.levels import fair_sample, two_figures
from analytics.filters.likelihood import likelihood_ratio
from analytics.filters.problem import Problem

LONGEST_LAG_SAMPLES = 500
_FIR_LENGTHS = (5, 10)


def ladder(longest_s: float, step_s: float, rungs: int = 7) -> list[int]:
    """Whole numbers of samples up to a time, evenly spaced in ratio."""
    most = min(int(longest_s / step_s + 1e-6), LONGEST_LAG_SAMPLES)
    if most <= rungs:
        return list(range(1, most + 1))
    return sorted({round(samples) for samples in np.geomspace(1, most, rungs).tolist()})


def common_filters(problem: Problem) -> list[Filter]:
    """Those that control systems have built in."""
    step_s = problem.raw.step_s
    lags = ladder(problem.delay_limit_s, step_s)
    windows = [(lag + 1, (lag + 2) // 3) for lag in lags if lag > 1]
    filters = [
        *(Filter("moving_average", lag + 1) for lag in lags),
        *(
            Filter(
                "exponential", time_constant_s=two_figures(lag * step_s / SETTLING_TIME_CONSTANTS)
            )
            for lag in lags
        ),
        *(Filter("median", 2 * lag + 1) for lag in lags),
        *(Filter("generalized_median", rest + trim, trim) for rest, trim in windows),
    ]
    return [used for used in filters if used.kind in problem.settings.kinds]


def fitted_filters(problem: Problem) -> list[Filter]:
    """Those made from the two distributions."""
    if not len(problem.abnormal):
        return []
    kinds, filters = problem.settings.kinds, []
    lags = ladder(problem.delay_limit_s, problem.raw.step_s, rungs=4)
    if "fir" in kinds and lags:
        abnormal = [problem.sign * values for values in _abnormal_classes(problem)]
        cost = FirCost(problem.sign * problem.normal, abnormal, problem.settings.weights[0])
        for length in sorted({min(length, lags[-1] + 1) for length in _FIR_LENGTHS}):
            filters.append(Filter("fir", length, weights=optimal_weights(cost, length)))
    if "likelihood_ratio" in kinds:
        for kind in ("gaussian_ratio", "kernel_ratio"):
            ratio = likelihood_ratio(kind, problem.normal, problem.abnormal, problem.raw.side)
            filters += [replace(ratio, length=lag + 1) for lag in (0, *lags)]
    return filters


def deadbands(problem: Problem, span: float) -> list[float]:
    """From well under the noise up to the distance between normal and abnormal."""
    steps = fair_sample(np.abs(np.diff(problem.normal)))
    smallest = float(np.clip(np.median(steps) / 4, span / 200, span / 10))
    return sorted({two_figures(width) for width in np.geomspace(smallest, span, 9).tolist()})


def _abnormal_classes(problem: Problem) -> list[Floats]:
    """All abnormal values, and where the stretches differ, the one nearest to normal."""
    spans = problem.fitted.abnormal
    unlike = np.isin(spans.firsts, problem.unlike_rows)
    pieces = np.split(problem.abnormal, np.cumsum(spans.sizes)[:-1])
    rivals = [piece for piece, competes in zip(pieces, unlike, strict=True) if competes]
    rivals.sort(key=lambda piece: problem.sign * float(np.median(piece)))
    return [problem.abnormal, *rivals[:1]]
