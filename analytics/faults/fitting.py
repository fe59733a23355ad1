"""Learning normal operation from history that may hold spikes, faults and gaps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Bools, Floats
from analytics.errors import InputError
from analytics.faults.learners import ROBUST, Learner, learner_for
from analytics.faults.limits import held_out_statistics, statistics_of, with_limits
from analytics.faults.model import Model
from analytics.faults.settings import METHODS, Method, ModelSettings
from analytics.faults.signals import (
    judged_rows,
    level_and_spread,
    named,
)
from analytics.faults.training_data import calibration_values, normal_values
from analytics.faults.wander import wanders
from analytics.faults.whitened import ROWS_A_DIMENSION
from analytics.progress import Progress, part_of, silent
from analytics.samples import Samples
from analytics.wording import counted, percent, quoted


@dataclass(frozen=True, eq=False)
class Fit:
    """Arrays have a row for each row of the normal data and a column for each of `model.names`."""

    model: Model
    set_aside: Bools
    """The values that the pursuit took for spikes or faults."""
    cleaned: Floats
    """What was learned from, in engineering units."""
    wandering: tuple[str, ...]
    """Signals whose range the normal data understates."""
    converged: bool

    @property
    def notes(self) -> tuple[str, ...]:
        return self.model.notes

    @property
    def summary(self) -> str:
        rows, aside = int(judged_rows(self.cleaned).sum()), int(self.set_aside.sum())
        return (
            f"Learned {counted(len(self.model.names), 'signal')} from {counted(rows, 'row')}"
            + (f", setting aside {counted(aside, 'value')}" if aside else "")
            + ("; the period is too short to trust." if self.model.too_short else ".")
        )


def fit_model(
    normal: Samples,
    settings: ModelSettings | None = None,
    method: Method = "robust",
    *,
    signals: Sequence[str] | None = None,
    calibration: Samples | None = None,
    published: bool = False,
    progress: Progress = silent,
) -> Fit:
    """Learn from `normal`. Limits come from `calibration`, or else from held-out parts.

    With `published`, PCA and dynamic PCA keep their textbook limits, the rate holding for T² and
    for SPE each, as in Yin et al. 2012.
    """
    settings = settings or ModelSettings()
    if method not in METHODS:
        raise InputError(f"{quoted(method)} is no method. Use: {', '.join(METHODS)}.")
    if published and (method in ROBUST or calibration is not None):
        raise InputError("Textbook limits exist only for PCA and dynamic PCA, uncalibrated.")
    names, values, notes = normal_values(normal, normal.names if signals is None else signals)
    if method in ROBUST:
        level, scale = level_and_spread(values)
    else:
        level, scale = np.nanmean(values, axis=0), np.nanstd(values, axis=0, ddof=1)
    values -= level
    values /= scale
    other = None if calibration is None else calibration_values(calibration, names, normal.step_s)
    learner = learner_for(method, values, settings, part_of(progress, 0, 0.6))
    if other is not None:
        other = (other - level) / scale
        if method in ROBUST:
            other = _cleaned_calibration(other, settings, notes)
        other *= learner.weights
    scale = scale / learner.weights

    seen = learner.values if other is None else np.vstack([learner.values, other])
    wandering = np.array([wanders(signal) for signal in seen.T])
    del seen, values
    detectors = learner.learn(np.ones(len(normal), dtype=np.bool_), wandering)
    rate, doubts = settings.false_alarm_percent / 100, _doubts(learner, names, wandering, method)
    if published:
        notes.append("The limits are the textbook's, not checked on held-out data.")
    else:
        if other is None:
            held_out = held_out_statistics(
                lambda rows: learner.learn(rows, wandering),
                learner.values,
                part_of(progress, 0.6, 1),
            )
        else:
            held_out = statistics_of(detectors, other)
        detectors = with_limits(detectors, held_out, rate)
        if (count := int(np.isfinite(held_out[0]).sum())) * rate < 3:
            doubts.append(
                f"The normal period is too short to trust the limit: a false alarm rate of"
                f" {100 * rate:g} % needs {round(3 / rate):,} held-out rows, not {count:,}."
            )
    notes += [*learner.notes, *doubts]
    if aside := int(learner.set_aside.sum()):
        notes.append(
            f"Set aside as spikes or faults: {counted(aside, 'value')}"
            f" ({percent(aside / learner.set_aside.size)}) of"
            f" {named(names, learner.set_aside.any(axis=0))}. If they are normal, raise"
            " “Set aside beyond”, for their like will raise the alarm."
        )
    units = tuple(normal.units[normal.names.index(name)] for name in names)
    model = Model(
        method, settings, names, units, normal.step_s, level, scale, detectors, bool(doubts),
        tuple(notes),
    )  # fmt: skip
    progress(1, "Done")
    slow = tuple(name for name, flag in zip(names, wandering, strict=True) if flag)
    return Fit(model, learner.set_aside, learner.values * scale + level, slow, learner.converged)


def _cleaned_calibration(standard: Floats, settings: ModelSettings, notes: list[str]) -> Floats:
    """A few spikes would lift the limit above every fault."""
    level = np.nanmedian(standard, axis=0)
    learner = learner_for("robust", standard - level, settings, silent)
    if aside := int(learner.set_aside.sum()):
        notes.append(f"Set aside in the calibration data: {counted(aside, 'value')}.")
    if not learner.converged:
        notes.append("The pursuit did not converge on the calibration data.")
    cleaned: Floats = learner.values + level
    return cleaned


def _doubts(learner: Learner, names: Sequence[str], wandering: Bools, method: Method) -> list[str]:
    doubts, rows = [], int(judged_rows(learner.values).sum())
    if rows < ROWS_A_DIMENSION * len(names):
        doubts.append(
            f"The normal period is too short to trust: {counted(rows, 'row')} cannot show how"
            f" {counted(len(names), 'signal')} relate. Give more rows or fewer signals."
        )
    if wandering.any():
        effect = (
            "Their slow drift raises no alarm, even where it is a fault."
            if method == "robust"
            else "Their further drift will raise false alarms."
        )
        doubts.append(
            "The normal period is too short to trust for signals that wander slowly:"
            f" {named(names, wandering)}. {effect} Give a longer period."
        )
    return doubts
