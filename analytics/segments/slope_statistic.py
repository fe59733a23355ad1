"""The t statistic of the slope in a trailing window."""

from functools import lru_cache
from typing import Literal

import numpy as np
from numba import njit

from analytics.arrays import Floats

Estimator = Literal["autoregressive", "autocovariance", "spectrum"]

LARGEST = 100.0  # the statistic of a perfect ramp, which would be infinite
MOST_MEMORY = 0.95


def slope_statistics(values: Floats, window: int, estimator: Estimator) -> tuple[Floats, Floats]:
    """The statistic and the spread about the line in each full window; NaN with a bad value."""
    slope, squares, lagged, printed = _window_sums(np.ascontiguousarray(values), window)
    if estimator == "autoregressive":
        seen = lagged / np.maximum(squares, 1e-300)
        # Detrending hides autocorrelation, and an estimate that is too low costs far more than
        # one that is too high: undo the bias, and add half of the standard error.
        memory = np.clip((window * seen + 2) / (window - 5), -1, 1)
        memory += 0.5 * np.sqrt((1 - memory**2) / window)
        variance = squares * np.interp(memory, *_variance_factors(window))
    else:
        variance = printed if estimator == "autocovariance" else printed / (2 * np.pi)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = np.where(slope == 0, 0, slope / np.sqrt(variance))
    return np.clip(statistic, -LARGEST, LARGEST), np.sqrt(squares / (window - 2))


@lru_cache(maxsize=32)
def _variance_factors(window: int) -> tuple[Floats, Floats]:
    """For AR(1) noise: the slope's variance over the expected sum of squared residuals."""
    memory, lag = np.linspace(0, MOST_MEMORY, 96), np.arange(window)
    time = lag - (window - 1) / 2
    both_sides = np.where(lag, 2, 1) * memory[:, None] ** lag
    in_slope = both_sides @ np.correlate(time, time, "full")[window - 1 :] / (time @ time)
    in_mean = both_sides @ (window - lag) / window
    return memory, in_slope / (time @ time) / (window - in_slope - in_mean)


@njit(cache=True, nogil=True)
def _window_sums(values: Floats, window: int) -> Floats:
    """Slope, residuals' sum of squares and of lag-1 products, and the variance of formula 2.

    Each window is summed afresh, so a result does not depend on where the series began.
    """
    sums = np.empty((4, max(len(values) - window + 1, 0)))
    middle, spread = (window - 1) / 2, window * (window * window - 1) / 12
    for start in range(sums.shape[1]):
        origin, mean, slope = values[start], 0.0, 0.0
        for t in range(window):
            mean += values[start + t] - origin
            slope += (t - middle) * (values[start + t] - origin)
        mean, slope = mean / window, slope / spread
        squares = lagged = previous = total = moment = smeared = 0.0
        for t in range(window):
            residual = values[start + t] - origin - mean - slope * (t - middle)
            squares += residual * residual
            lagged += residual * previous
            previous = residual
            # The double sum of formula 2 is the squared length of the residuals convolved with
            # centred time. Time is linear, so running sums give each term of the convolution.
            total += residual
            moment += t * residual
            smeared += (moment + (middle - t) * total) ** 2
            smeared += (moment - (middle + t + 1) * total) ** 2
        sums[0, start], sums[1, start], sums[2, start] = slope, squares, lagged
        sums[3, start] = (smeared / spread + 2 * squares / (window - 2)) / (window * spread)
    return sums
