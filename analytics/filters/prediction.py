"""What a design would do if samples were independent, as the theory assumes."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.filters import markov
from analytics.filters.comparator import AlarmRows, Comparator
from analytics.filters.design import Design
from analytics.filters.settings import sign_of
from analytics.filters.smoothing import filtered
from analytics.filters.spans import LabelledRows

_DRAWS = 100_000
_ONSETS = 200


@dataclass(frozen=True)
class Prediction:
    """For a steady state: MAR leaves out the wait at the start of each stretch."""

    far: float
    mar: float | None
    delay_s: float | None
    """None without abnormal data, or where the alarm may never come."""
    alarms: float
    false_activations: float


class Predictor:
    """By formula where there is no filter; otherwise by replaying independent draws."""

    def __init__(self, normal: Floats, abnormal: Floats, rows: LabelledRows) -> None:
        """The two distributions, and the rows for which activations are counted."""
        random = np.random.default_rng(0)
        self._rows = rows
        self._classes = [values for values in (normal, abnormal) if len(values)]
        self._draws = [random.choice(values, _DRAWS) for values in self._classes]

    def predict(self, design: Design) -> Prediction:
        far, false_rate = self._steady(design, 0)
        false = false_rate * self._rows.normal.size
        if len(self._classes) == 1:
            return Prediction(far, None, None, false, false)
        share, rate = self._steady(design, 1)
        stretches = self._rows.abnormal
        # A stretch starts out of alarm, so it has one more activation for the share that ends in.
        true = rate * stretches.size + share * len(stretches)
        return Prediction(far, 1 - share, self.delay_s(design), false + true, false)

    def delay_s(self, design: Design) -> float | None:
        if len(self._classes) == 1:
            return None
        if design.filter.kind == "none":
            past, _ = _chances(design, self._classes[1])
            samples = markov.mean_delay_samples(past, design.on_samples)
            return samples * design.step_s if math.isfinite(samples) else None
        half = 100 + 4 * math.ceil(design.lag_s / design.step_s)
        before, after = (np.resize(draws, (_ONSETS, half)) for draws in self._draws)
        trials = np.hstack((before, after, np.full((_ONSETS, 1), np.nan)))
        onsets = np.arange(_ONSETS) * trials.shape[1] + half
        shown = _replayed(design, trials.ravel()).first_rows(onsets, onsets + half)
        return float((shown - onsets).mean()) * design.step_s if shown.min() >= 0 else None

    def _steady(self, design: Design, which: int) -> tuple[float, float]:
        """The share of time in alarm, and the activations a sample."""
        if design.filter.kind == "none":
            chain = *_chances(design, self._classes[which]), design.on_samples, design.off_samples
            return markov.share_in_alarm(*chain), markov.activations_a_sample(*chain)
        alarms = _replayed(design, self._draws[which])
        settled = _DRAWS // 50
        span = np.array([settled]), np.array([_DRAWS])
        return (
            int(alarms.rows_in_alarm(*span)[0]) / (_DRAWS - settled),
            int(alarms.activations(*span)[0]) / (_DRAWS - settled),
        )


def _chances(design: Design, values: Floats) -> tuple[float, float]:
    sign = sign_of(design.side)
    turned, level = sign * values, sign * design.threshold
    return float(np.mean(turned > level)), float(np.mean(turned <= level - design.deadband))


def _replayed(design: Design, values: Floats) -> AlarmRows:
    return Comparator(filtered(values, design.filter, design.step_s)).alarms(design)
