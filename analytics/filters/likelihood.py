"""The log-likelihood ratio as a table that a control system's characteriser can hold."""

from typing import Literal

import numpy as np
from scipy import special, stats

from analytics.arrays import Floats
from analytics.filters.design import Filter
from analytics.filters.levels import fair_sample, resolution_for, rounded
from analytics.filters.settings import Side, sign_of

# Beyond odds of about 3,000 to 1 an estimated density is a guess, and one sample could outvote
# a whole window.
_STRONGEST_SCORE = 8.0
_KNOT_SHARES = (0.001, 0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.96, 0.99, 0.999)
_EVEN_KNOTS = 12


def likelihood_ratio(
    kind: Literal["gaussian_ratio", "kernel_ratio"], normal: Floats, abnormal: Floats, side: Side
) -> Filter:
    """A filter of one sample. Give it a length to average the score over a window."""
    sign = sign_of(side)
    classes = [sign * fair_sample(normal), sign * fair_sample(abnormal)]
    shares = np.concatenate([np.quantile(values, _KNOT_SHARES) for values in classes])
    resolution = resolution_for(float(np.ptp(shares)) / 3)
    knots = np.concatenate((shares, np.linspace(shares.min(), shares.max(), _EVEN_KNOTS)))
    knots = np.unique([rounded(knot, resolution) for knot in knots])
    if len(knots) == 1:
        knots = np.append(knots, knots[0] + resolution)
    density = _gaussian if kind == "gaussian_ratio" else _kernel
    scores = density(classes[1], knots, resolution) - density(classes[0], knots, resolution)
    scores = scores.clip(-_STRONGEST_SCORE, _STRONGEST_SCORE).round(3)
    # The plain ratio can call a value normal for being worse than any upset seen so far.
    beyond = max(int(knots.searchsorted(np.median(classes[1]), side="right")) - 1, 0)
    scores[beyond:] = np.maximum.accumulate(scores[beyond:])
    order = slice(None, None, int(sign))
    return Filter(
        kind,
        knots=tuple((sign * knots[order] + 0.0).tolist()),
        scores=tuple((sign * scores[order] + 0.0).tolist()),
    )


def _gaussian(values: Floats, knots: Floats, narrowest: float) -> Floats:
    return np.asarray(stats.norm.logpdf(knots, values.mean(), max(float(values.std()), narrowest)))


def _kernel(values: Floats, knots: Floats, narrowest: float) -> Floats:
    """Silverman's bandwidth. SciPy's own estimator fails on a class that is stuck at one value."""
    spread = min(values.std(), stats.iqr(values, scale="normal"))
    bandwidth = max(0.9 * spread * len(values) ** -0.2, narrowest)
    logs = stats.norm.logpdf(knots[:, None], values, bandwidth)
    return np.asarray(special.logsumexp(logs, axis=1) - np.log(len(values)))
