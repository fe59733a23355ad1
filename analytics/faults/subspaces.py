"""Detectors built on a few components: PCA, dynamic PCA and the L1 projection."""

from dataclasses import replace

import numpy as np
from scipy import stats

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.faults.cleaning import LEAST_NOISE
from analytics.faults.model import Detector
from analytics.faults.scaling import principal_axes, rank_of
from analytics.faults.scoring import filtered_residuals
from analytics.faults.windows import lagged

_EXPLAINED = 0.9


def component_count(values: Floats, lags: int, wanted: int, at_gap: bool) -> int:
    """As wanted, or else at the widest gap in the variances, or for 90 % of their sum."""
    variances = _decomposed(lagged(values, lags))[1]
    most = min(len(variances) - 1, int(np.sum(variances > 1e-12 * variances[0])))
    if most < 1:
        raise InputError("This method needs two signals or more that vary. Use the default.")
    if wanted > most:
        raise InputError(f"The normal data supports no more components than {most}. Set fewer.")
    explaining = int(np.searchsorted(np.cumsum(variances), _EXPLAINED * variances.sum())) + 1
    return wanted or min(rank_of(variances) if at_gap else explaining, most)


def pca_detectors(values: Floats, lags: int, count: int, rate: float) -> tuple[Detector, ...]:
    """SPE and T², with the textbook limits at this rate for each (Jackson and Mudholkar 1979)."""
    stack = lagged(values, lags)
    centre, variances, axes = _decomposed(stack)
    variances = np.maximum(variances, 1e-9)
    rows, kept, rest = int(np.isfinite(stack).all(axis=1).sum()), axes[:, :count], variances[count:]
    spare = max(rows - count, 1)
    t2_limit = count * (rows**2 - 1) / (rows * spare) * stats.f.isf(rate, count, spare)
    first, second, third = (float(np.sum(rest**power)) for power in (1, 2, 3))
    power = max(1 - 2 * first * third / (3 * second**2), 1e-3)
    base = stats.norm.isf(rate) * power * np.sqrt(2 * second) / first + 1
    spe_limit = first * (base + second * power * (power - 1) / first**2) ** (1 / power)
    residual = np.eye(len(centre)) - kept @ kept.T
    spe = Detector("SPE", "pca", centre, residual, np.empty(0), lags, 1, float(spe_limit))
    distance = (kept / variances[:count]) @ kept.T
    return spe, replace(spe, name="T²", matrix=distance, limit=float(t2_limit))


def l1_detector(values: Floats, low_rank: Floats, count: int, window: int) -> Detector:
    """The subspace is that of the pursuit's low-rank part (Cheng, section 4.5)."""
    centre, _, axes = _decomposed(low_rank)
    basis = axes[:, :count]
    # The L1 residual is mostly zero on signals that a solution passes through, which says
    # nothing of their noise. The orthogonal one does, once its leverage is divided out.
    residuals = (values - centre) @ (np.eye(len(centre)) - basis @ basis.T)
    filtered = filtered_residuals(residuals, window)
    left = np.maximum(1 - np.sum(basis**2, axis=1), 0.05)
    spread = np.maximum(np.sqrt(np.nanmean(filtered**2, axis=0)) / left, LEAST_NOISE)
    return Detector("Filtered L1 residual", "l1", centre, basis, spread, 0, window)


def _decomposed(stack: Floats) -> tuple[Floats, Floats, Floats]:
    centred = stack[np.isfinite(stack).all(axis=1)]
    centre = centred.mean(axis=0)
    centred -= centre
    return centre, *principal_axes(centred)
