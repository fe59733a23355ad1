"""Each method's way from standardised history to detectors, behind one interface."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Bools, Floats
from analytics.errors import InputError
from analytics.faults.cleaning import clean
from analytics.faults.model import Detector
from analytics.faults.settings import Method, ModelSettings
from analytics.faults.signals import judged_rows
from analytics.faults.subspaces import component_count, l1_detector, pca_detectors
from analytics.faults.whitened import affordable_lags, refill, whitened_detectors
from analytics.progress import Progress
from analytics.runs import runs_of
from analytics.wording import counted

ROBUST: tuple[Method, ...] = ("robust", "l1")
_LONGER = 3


@dataclass(frozen=True, eq=False)
class Learner:
    learn: Callable[[Bools, Bools], tuple[Detector, ...]]
    """From the rows to use and the signals that wander."""
    weights: Floats
    """A further scaling, which `values` already has."""
    values: Floats
    """Cleaned and complete, but for gaps."""
    set_aside: Bools
    converged: bool
    notes: tuple[str, ...]


def learner_for(
    method: Method, standard: Floats, settings: ModelSettings, progress: Progress
) -> Learner:
    rows, signals, notes = judged_rows(standard), standard.shape[1], []
    lags, longest = _reach(method, rows, signals, settings)
    window = min(settings.window, longest)
    windows = [span for span in (window, _LONGER * window) if window > 1 and span <= longest]
    if method in ("robust", "dpca") and lags < settings.lags:
        notes.append(f"The normal data allows {counted(lags, 'past sample')}, not {settings.lags}.")
    if method in ROBUST and window < settings.window:
        notes.append(f"The normal data allows averaging over {counted(window, 'sample')} only.")

    weights, set_aside, converged = np.ones(signals), np.zeros(standard.shape, np.bool_), True
    guess = np.broadcast_to(np.where(rows, 0.0, np.nan)[:, None], standard.shape)
    if method in ROBUST:
        cleaning = clean(standard, settings, progress)
        guess, set_aside, converged = cleaning.low_rank, cleaning.set_aside, cleaning.converged
        weights = cleaning.weights if method == "l1" else weights
    if not converged:
        notes.append(
            f"The cleaning did not converge in {counted(settings.pursuit_iterations, 'round')},"
            " so it may have set the wrong values aside. Raise “Cleaning rounds”."
        )
    unknown = set_aside | np.isnan(standard)
    values = refill(np.where(unknown, guess, standard), unknown) * weights
    low_rank = guess * weights if method == "l1" else values
    count = 0
    if method != "robust":
        count = component_count(low_rank, lags, settings.components, at_gap=method == "l1")
        notes.append(f"The model has {counted(count, 'component')}.")

    def learn(used: Bools, wandering: Bools) -> tuple[Detector, ...]:
        part = np.where(used[:, None], values, np.nan)
        if method == "robust":
            return whitened_detectors(part, wandering, lags, windows)
        if method == "l1":
            return (l1_detector(part, low_rank[used], count, window),)
        return pca_detectors(part, lags, count, settings.false_alarm_percent / 100)

    return Learner(learn, weights, values, set_aside, converged, tuple(notes))


def _reach(method: Method, rows: Bools, signals: int, settings: ModelSettings) -> tuple[int, int]:
    """The lags, and the longest window: one that leaves many rows enough unbroken past."""
    first, stop = runs_of(rows)
    count = int(rows.sum())
    longest = max(1, min(int(np.median(np.repeat(stop - first, stop - first))) // 2, count // 10))
    if method == "dpca" and settings.lags >= longest:
        raise InputError(
            f"The normal data is too short or too broken for {settings.lags} past samples."
            " Set fewer, or use PCA."
        )
    lags = {"robust": affordable_lags(count, signals, settings.lags), "dpca": settings.lags}
    return min(lags.get(method, 0), longest - 1), longest
