"""Limits that keep a false alarm rate on normal data that the model has not seen."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy import stats

from analytics.arrays import Bools, Floats
from analytics.errors import InputError
from analytics.faults.model import Detector
from analytics.faults.scoring import score
from analytics.faults.signals import judged_rows
from analytics.progress import Progress

Learn = Callable[[Bools], tuple[Detector, ...]]
"""Fits detectors to the rows marked, as if the others were a gap."""

_FOLDS = 5
_FEWEST_HELD_OUT = 10
# On noise-free data every held-out statistic is zero, and rounding would raise the alarm.
_LEAST_LIMIT = {"whitened": 1.0, "pca": 1e-6, "l1": 1.0}


def statistics_of(detectors: Sequence[Detector], standard: Floats) -> Floats:
    """A row a detector."""
    return np.array([score(replace(one, limit=np.inf), standard).statistic for one in detectors])


def held_out_statistics(learn: Learn, standard: Floats, progress: Progress) -> Floats:
    """Each fifth of the period, in one piece, as judged by a model of the other four."""
    parts = []
    for done, rows in enumerate(np.array_split(np.flatnonzero(judged_rows(standard)), _FOLDS)):
        progress(done / _FOLDS, "Setting the limit on held-out data")
        held, others = slice(rows[0], rows[-1] + 1), np.ones(len(standard), dtype=np.bool_)
        others[held] = False
        parts.append(statistics_of(learn(others), standard[held]))
    return np.concatenate(parts, axis=1)


def with_limits(
    detectors: Sequence[Detector], held_out: Floats, rate: float
) -> tuple[Detector, ...]:
    """Limits that the `held_out` statistics pass, all detectors together, at most at the `rate`.

    A small sample has seen little of its tail, so no limit lies under the quantile of a scaled
    χ² with the same mean and variance (Box 1954).
    """
    limited = []
    for detector, statistic in zip(detectors, held_out, strict=True):
        seen, share = statistic[np.isfinite(statistic)], rate / len(detectors)
        if len(seen) < _FEWEST_HELD_OUT:
            raise InputError(
                "Too few unbroken rows of normal data are left to set a limit. Give a longer"
                " normal period, or shorten the averaging."
            )
        limit = max(
            float(np.quantile(seen, 1 - share, method="higher")), _LEAST_LIMIT[detector.kind]
        )
        mean, variance = float(seen.mean()), float(seen.var())
        if variance > 1e-24 and share * len(seen) < 100:
            limit = max(limit, float(stats.gamma.isf(share, mean**2 / variance)) * variance / mean)
        limited.append(replace(detector, limit=limit))
    return tuple(limited)
