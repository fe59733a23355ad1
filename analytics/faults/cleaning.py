"""Finding the spikes and faults in a history that is meant to be normal."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Bools, Floats
from analytics.faults.pursuit import pursue
from analytics.faults.quadratic import weigh
from analytics.faults.scaling import optimal_scaling, principal_axes, rank_of
from analytics.faults.settings import ModelSettings
from analytics.faults.signals import judged_rows
from analytics.faults.whitened import inverse, moments
from analytics.progress import Progress

# Plant signals that follow no other would otherwise be scaled up until they drown the rest.
_WIDEST_SCALING = 2.0
# Exactly low-rank data has no noise to measure against; no instrument is better than this.
LEAST_NOISE = 0.02


@dataclass(frozen=True, eq=False)
class Cleaning:
    weights: Floats
    """The optimal scaling. The other fields are without it."""
    low_rank: Floats
    """NaN in gaps."""
    set_aside: Bools
    converged: bool


def clean(standard: Floats, settings: ModelSettings, progress: Progress) -> Cleaning:
    """Plant data has dense noise, so only what is far beyond that noise is set aside."""
    rows = judged_rows(standard)
    known = standard[rows]
    variances, axes = principal_axes(np.nan_to_num(np.clip(known, -3, 3)))
    weights = optimal_scaling(axes[:, : rank_of(variances)], _WIDEST_SCALING).weights
    pursuit = pursue(known * weights, settings.pursuit_iterations, progress)
    low_rank = np.full(standard.shape, np.nan)
    low_rank[rows] = pursuit.low_rank / weights
    off = np.abs(pursuit.sparse) / weights
    noise = np.maximum(np.quantile(off, 0.75, axis=0) / 1.15, LEAST_NOISE)
    # A switch, or a valve that is mostly shut: its rare moves are all there is to learn.
    noise[np.equal(*np.nanquantile(known, [0.1, 0.9], axis=0))] = np.inf
    suspect, set_aside = off > settings.set_aside_beyond * noise, np.zeros(standard.shape, np.bool_)
    del off
    set_aside[rows] = _confirmed(known, low_rank[rows], suspect, settings.set_aside_beyond)
    return Cleaning(weights, low_rank, set_aside, pursuit.converged)


def _confirmed(known: Floats, low_rank: Floats, suspect: Bools, beyond: float) -> Bools:
    """The pursuit also trims large normal swings. Those agree with the rest of their row."""
    centre, covariance = moments(np.where(suspect | np.isnan(known), low_rank, known))
    form, signals, rows = inverse(covariance), len(centre), np.flatnonzero(suspect.any(axis=1))
    confirmed = suspect.copy()
    for block in np.array_split(rows, 1 + len(rows) // 5000):
        whole = known[block] - centre
        rest = np.nan_to_num(
            weigh(np.where(suspect[block], np.nan, whole), form, signals).statistic
        )
        confirmed[block[weigh(whole, form, signals).statistic - rest <= beyond**2]] = False
    return confirmed
