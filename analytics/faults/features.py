"""The space in which a run is compared with the references."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.faults.fitting import Fit
from analytics.faults.model import Detector
from analytics.faults.quadratic import weigh
from analytics.faults.signals import judged_rows
from analytics.faults.whitened import whitened_detectors
from analytics.faults.windows import trailing_mean

# No relation counts as tighter than this share of a signal's variance, or it would decide alone.
_LEAST_VARIANCE = 1e-3


@dataclass(frozen=True, eq=False)
class Features:
    level: Floats
    scale: Floats
    whitening: tuple[Detector, ...] = ()

    def of(self, values: Floats) -> Floats:
        """A row for each row, from that row and its past."""
        standard = np.where(judged_rows(values)[:, None], values - self.level, np.nan) / self.scale
        if not self.whitening:
            return standard
        return np.hstack([_whitened(standard, detector) for detector in self.whitening])


def whitened_features(fit: Fit, window: int) -> Features:
    """Samples and their averages, whitened so that a broken relation shows like a shift."""
    model = fit.model
    standard = (fit.cleaned - model.level) / model.scale
    wandering = np.array([name in fit.wandering for name in model.names])
    return Features(model.level, model.scale, whitened_detectors(standard, wandering, 0, [window]))


def spread_features(runs: Sequence[Floats]) -> Features:
    """Scaled by the spread within the runs, or where there is none, between them."""
    pooled = np.vstack(runs)
    within = np.sqrt(np.median([np.nanvar(run, axis=0) for run in runs], axis=0))
    overall = np.nanstd(pooled, axis=0)
    return Features(np.nanmean(pooled, axis=0), np.where(within > 1e-9 * overall, within, overall))


def range_features(runs: Sequence[Floats]) -> Features:
    """The range over the library stands in for the sensor's, which exports do not give."""
    lowest, highest = np.nanmin(np.vstack(runs), axis=0), np.nanmax(np.vstack(runs), axis=0)
    return Features(lowest, highest - lowest)


def _whitened(standard: Floats, detector: Detector) -> Floats:
    centred = trailing_mean(standard, detector.window) - detector.centre
    precisions, axes = np.linalg.eigh(detector.matrix)
    root = (axes / np.sqrt(1 / precisions + _LEAST_VARIANCE / detector.window)) @ axes.T
    white = weigh(centred, detector.matrix, centred.shape[1]).filled @ root
    # Far from normal, runs of one fault differ in proportion to its size; arcsinh evens that out.
    return np.where(np.isnan(centred), np.nan, np.arcsinh(white))
