"""The default detectors: distances from normal in which every direction counts alike."""

from collections.abc import Sequence

import numpy as np
from sklearn.covariance import ledoit_wolf_shrinkage

from analytics.arrays import Bools, Floats
from analytics.faults.model import Detector
from analytics.faults.quadratic import weigh
from analytics.faults.wander import room_to_wander
from analytics.faults.windows import lagged, trailing_mean

ROWS_A_DIMENSION = 3
# Keeps exact copies invertible, and leaves them a tolerance of a thousandth of their spread.
_RIDGE = 1e-6
_REFINEMENTS = 6
_MOST_REFINED_CELLS = 3_000_000


def affordable_lags(rows: int, signals: int, wanted: int) -> int:
    return int(np.clip(rows // ((ROWS_A_DIMENSION + 1) * signals) - 1, 0, wanted))


def refill(guess: Floats, unknown: Bools) -> Floats:
    """Replace `unknown` cells by what the other signals and the neighbouring rows predict.

    The pursuit's own guess is too rough for tight relations, such as a valve's with its flow.
    Rows that are NaN in `guess` are gaps, and stay so.
    """
    signals, values = guess.shape[1], guess.copy()
    rows = np.flatnonzero(unknown.any(axis=1) & np.isfinite(guess).all(axis=1))
    reach = affordable_lags(int(np.isfinite(guess).all(axis=1).sum()), signals, 2) // 2
    # The row itself comes first, as `weigh` expects.
    offsets = np.array([0, -1, 1][: 2 * reach + 1]) + 1
    stride = 1 + guess.size // _MOST_REFINED_CELLS
    hidden = np.pad(np.where(unknown, np.nan, guess), ((1, 1), (0, 0)), constant_values=np.nan)
    for _ in range(_REFINEMENTS if rows.size else 0):
        padded = np.pad(values, ((1, 1), (0, 0)), constant_values=np.nan)
        learned = padded[np.arange(0, len(values), stride)[:, None] + offsets]
        learned = learned.reshape(len(learned), -1)
        if np.isfinite(learned).all(axis=1).sum() < 2:
            break
        centre, covariance = moments(learned)
        form = inverse(covariance)
        for block in np.array_split(rows, 1 + len(rows) // 5000):
            stack = hidden[block[:, None] + offsets].reshape(len(block), -1) - centre
            values[block] = (weigh(stack, form, signals).filled + centre)[:, :signals]
    return values


def whitened_detectors(
    values: Floats, wandering: Bools, lags: int, windows: Sequence[int]
) -> tuple[Detector, ...]:
    """A quick one for each sample with its past, then keen ones for averages."""
    signals, room = values.shape[1], room_to_wander(values, wandering)
    centre, covariance = moments(lagged(values, lags))
    # The same room on every lag frees a wandering signal's level, but not its jumps.
    form = inverse(covariance + np.tile(room, (lags + 1, lags + 1)))
    detectors = [Detector("Sudden change", "whitened", centre, form, np.empty(0), lags)]
    for window in windows:
        means = trailing_mean(values, window)
        means = means[np.isfinite(means).all(axis=1)] - centre[:signals]
        # Few averages are independent, so their covariance leans on that of single samples.
        averaged = means.T @ means / max(len(means), 1) + covariance[:signals, :signals] / window
        name, form = f"Shift over {window} samples", inverse(averaged + room)
        detectors.append(Detector(name, "whitened", centre[:signals], form, np.empty(0), 0, window))
    return tuple(detectors)


def moments(stack: Floats) -> tuple[Floats, Floats]:
    """The mean and covariance of the complete rows, shrunk where they are few (Ledoit-Wolf)."""
    centred = stack[np.isfinite(stack).all(axis=1)]
    centre = centred.mean(axis=0)
    centred -= centre
    covariance = centred.T @ centred / len(centred)
    if len(centred) < ROWS_A_DIMENSION * len(centre):
        share = max(float(ledoit_wolf_shrinkage(centred, assume_centered=True)), 0.01)
        average = np.trace(covariance) / len(centre)
        covariance = (1 - share) * covariance + share * average * np.eye(len(centre))
    return centre, covariance


def inverse(covariance: Floats) -> Floats:
    variances, axes = np.linalg.eigh(covariance)
    form: Floats = (axes / (np.maximum(variances, 0) + _RIDGE)) @ axes.T
    return form
