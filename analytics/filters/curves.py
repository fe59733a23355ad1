"""The curves on which designs are compared."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.filters.comparator import Comparator
from analytics.filters.design import Design, Filter
from analytics.filters.figures import figures_of, share_in_alarm
from analytics.filters.levels import fair_sample
from analytics.filters.prediction import Predictor
from analytics.filters.problem import Problem
from analytics.samples import ABNORMAL, NORMAL

# Closer together in the tails, where a useful limit lies.
_SHARES = (0, 0.001, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 0.99, 0.999, 1)
_EVEN_POINTS = 16


@dataclass(frozen=True)
class RateCurve:
    """FAR and MAR against the threshold, replayed on all labelled rows.

    `mar` against `far` is the design's trade-off curve. Its own threshold is among the points.
    """

    thresholds: tuple[float, ...]
    far: tuple[float, ...]
    mar: tuple[float, ...] | None


@dataclass(frozen=True)
class DelayPoint:
    """One filter length, at the raw limit."""

    name: str
    """Of the filter. The points of one name make a curve."""
    length_s: float
    """The window, or the time constant."""
    lag_s: float
    """The time to follow a clean step, which is known without abnormal data."""
    predicted_s: float | None
    replayed_s: float | None
    longest_s: float | None
    missed_stretches: int


def rate_curve(design: Design, comparator: Comparator, problem: Problem) -> RateCurve:
    rows = problem.rows
    classes = [comparator.output[rows.labels == label] for label in (NORMAL, ABNORMAL)]
    quantiles = [np.quantile(fair_sample(values), _SHARES) for values in classes if len(values)]
    bulk = np.array(quantiles)[:, 2:-2]
    own = [design.threshold] + ([] if design.filter.gives_score else [problem.raw.threshold])
    even = np.linspace(bulk.min(), bulk.max(), _EVEN_POINTS)
    thresholds = np.unique(np.concatenate((*quantiles, even, own))).tolist()
    far, mar = [], []
    for threshold in thresholds:
        alarms = comparator.alarms(design.with_threshold(threshold))
        far.append(share_in_alarm(alarms, rows.normal))
        if len(rows.abnormal):
            mar.append(1 - share_in_alarm(alarms, rows.abnormal))
    return RateCurve(tuple(thresholds), tuple(far), tuple(mar) or None)


def delay_point(
    used: Filter, comparator: Comparator, problem: Problem, predictor: Predictor
) -> DelayPoint:
    at_limit = replace(problem.raw, filter=used)
    figures = figures_of(comparator.alarms(at_limit), problem.rows)
    return DelayPoint(
        at_limit.name,
        used.time_constant_s or round(used.length * at_limit.step_s, 6),
        at_limit.lag_s,
        predictor.delay_s(at_limit),
        figures.delay_s,
        figures.longest_delay_s,
        figures.missed_stretches,
    )
