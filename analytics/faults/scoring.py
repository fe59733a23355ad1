"""What one detector makes of standardised signals."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.faults.model import Detector
from analytics.faults.projection import project_l1
from analytics.faults.quadratic import weigh
from analytics.faults.signals import judged_rows
from analytics.faults.windows import lagged, trailing_mean
from analytics.progress import Progress, silent

_ROWS_AT_ONCE = 5000


@dataclass(frozen=True, eq=False)
class Score:
    statistic: Floats
    blame: Floats
    """In the statistic's units."""
    fitted: Floats
    """The signals as the model would have them."""
    unsolved: int


def score(detector: Detector, standard: Floats, progress: Progress = silent) -> Score:
    """In blocks, each with the past that it needs, so that memory stays small."""
    statistic, unsolved = np.empty(len(standard)), 0
    blame, fitted = np.empty(standard.shape), np.empty(standard.shape)
    for first in range(0, len(standard), _ROWS_AT_ONCE):
        progress(first / len(standard), f"Computing {detector.name}")
        past, stop = min(first, detector.lags + detector.window - 1), first + _ROWS_AT_ONCE
        block = standard[first - past : stop]
        part = (_projected if detector.kind == "l1" else _quadratic)(detector, block)
        statistic[first:stop] = part.statistic[past:]
        blame[first:stop], fitted[first:stop] = part.blame[past:], part.fitted[past:]
        unsolved += part.unsolved
    return Score(statistic, blame, fitted, unsolved)


def filtered_residuals(residuals: Floats, window: int) -> Floats:
    """A generalized median that keeps the middle fifth: spikes go and lasting offsets stay."""
    return trailing_mean(residuals, window, 2 * window // 5)


def _quadratic(detector: Detector, standard: Floats) -> Score:
    signals, level = standard.shape[1], detector.centre[: standard.shape[1]]
    stack = lagged(trailing_mean(standard, detector.window), detector.lags) - detector.centre
    if detector.kind == "whitened":
        weighed = weigh(stack, detector.matrix, signals, detector.limit)
        return Score(weighed.statistic, weighed.blame, weighed.filled[:, :signals] + level, 0)
    # The ridge picks the value nearest to normal where the form leaves a missing one open.
    weighed = weigh(stack, detector.matrix + 1e-10 * np.eye(len(detector.matrix)), signals)
    squares, axes = np.linalg.eigh(detector.matrix)
    parts = weighed.filled @ (axes * np.sqrt(np.maximum(squares, 0))) @ axes.T
    contributions = (parts**2).reshape(len(parts), -1, signals).sum(axis=1)
    contributions[np.isnan(standard)] = 0
    return Score(weighed.statistic, contributions, (weighed.filled - parts)[:, :signals] + level, 0)


def _projected(detector: Detector, standard: Floats) -> Score:
    centred = standard - detector.centre
    projection = project_l1(centred, detector.matrix)
    determined = judged_rows(centred) & (np.isfinite(centred).sum(1) > detector.matrix.shape[1])
    fitted = np.where((determined & projection.converged)[:, None], projection.fitted, np.nan)
    sizes = np.abs(filtered_residuals(centred - fitted, detector.window)) / detector.spread
    unsolved = int(np.sum(determined & ~projection.converged))
    blame = np.where(sizes > detector.limit, sizes, 0.0)
    return Score(np.fmax.reduce(sizes, axis=1), blame, fitted + detector.centre, unsolved)
