"""Views of the recent past of each signal. None reaches across a NaN."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Floats


def lagged(values: Floats, lags: int) -> Floats:
    """Each row followed by the `lags` rows before it."""
    rows, signals = values.shape
    stack = np.full((rows, lags + 1, signals), np.nan)
    stack[:, 0] = values
    for lag in range(1, lags + 1):
        stack[1:, lag] = stack[:-1, lag - 1]
        stack[:, lag][np.isnan(values)] = np.nan
    return stack.reshape(rows, (lags + 1) * signals)


def trailing_mean(values: Floats, window: int, dropped: int = 0) -> Floats:
    """NaN until the window is full. With `dropped` values at each end, a generalized median."""
    if window == 1:
        return values
    means = np.full(values.shape, np.nan)
    for signal in range(values.shape[1] if len(values) >= window else 0):
        recent = sliding_window_view(np.ascontiguousarray(values[:, signal]), window)
        mean = recent.mean(axis=1)
        if dropped:
            middle = np.sort(recent, axis=1)[:, dropped:-dropped].mean(axis=1)
            mean = np.where(np.isnan(mean), np.nan, middle)
        means[window - 1 :, signal] = mean
    return means
