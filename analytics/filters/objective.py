"""One number for how good a design is. Lower is better."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.filters.comparator import AlarmRows
from analytics.filters.design import Design
from analytics.filters.figures import share_in_alarm
from analytics.filters.levels import fair_sample, span_of
from analytics.filters.problem import Problem
from analytics.filters.spans import LabelledRows

# FAR measures time in alarm and is blind to chatter, so needless activations count too: as many
# as the raw limit has weigh like this much FAR.
_CHATTER_AS_FAR = 0.1
# A handful of activations is not a nuisance, however they compare with the raw limit's.
_FEW_ACTIVATIONS = 20
# The rest goes to the pooled MAR, so that one hopeless stretch does not hide all the others.
_WORST_STRETCH_SHARE = 0.75
_CLEARLY_LESS_MAR = 0.1
# How far c1·FAR + c2·MAR may rise above the raw limit's in exchange for fewer activations.
RATE_ALLOWANCE = 0.01
# With no abnormal data to show the price of caution, these stand in for it: using the whole
# delay limit, and moving the limit out by the normal data's own spread.
_BLIND_LAG_COST = 0.02
_BLIND_SHIFT_COST = 0.1


@dataclass(frozen=True)
class Score:
    cost: float
    excess: float
    """How much worse than the raw limit's its weighted rates are. 0 without abnormal data."""
    helps_worst: bool = False
    """Whether the stretches differ and it shows clearly more of the worst than the raw limit."""


class Objective:
    """c1·FAR + c2·MAR on one set of rows, with a term for chatter."""

    def __init__(self, problem: Problem, rows: LabelledRows, raw: AlarmRows) -> None:
        self._problem, self._rows = problem, rows
        self._unlike = np.isin(rows.abnormal.firsts, problem.unlike_rows)
        self._spread = span_of(fair_sample(problem.normal), np.empty(0))
        self._raw_far = share_in_alarm(raw, rows.normal)
        self._raw_mars = self._mars(raw) if len(rows.abnormal) else (0.0, 0.0)
        self._raw_needless = max(self._needless(raw), len(rows.abnormal), _FEW_ACTIVATIONS)

    def __call__(self, design: Design, alarms: AlarmRows) -> Score:
        far_weight, mar_weight = self._problem.settings.weights
        far = share_in_alarm(alarms, self._rows.normal)
        chatter = _CHATTER_AS_FAR * math.log2(1 + self._needless(alarms) / self._raw_needless)
        if not len(self._rows.abnormal):
            return Score(self._blind_cost(design, far) + chatter / 2, 0.0)
        (pooled, mar), (raw_pooled, raw_mar) = self._mars(alarms), self._raw_mars
        excess = far_weight * (far - self._raw_far) + mar_weight * min(
            pooled - raw_pooled, mar - raw_mar
        )
        helps_worst = bool(self._unlike.any()) and mar < raw_mar - _CLEARLY_LESS_MAR
        return Score(far_weight * (far + chatter) + mar_weight * mar, excess, helps_worst)

    def _mars(self, alarms: AlarmRows) -> tuple[float, float]:
        """Pooled over the stretches, and leaning to the worst where they differ."""
        stretches = self._rows.abnormal
        unseen = stretches.sizes - alarms.rows_in_alarm(stretches.firsts, stretches.ends)
        mar = int(unseen.sum()) / stretches.size
        worst = float((unseen / stretches.sizes)[self._unlike].max(initial=mar))
        return mar, mar + _WORST_STRETCH_SHARE * (worst - mar)

    def _needless(self, alarms: AlarmRows) -> int:
        """False activations, and repeats within an abnormal stretch."""
        normal, abnormal = self._rows.normal, self._rows.abnormal
        repeats = np.maximum(alarms.activations(abnormal.firsts, abnormal.ends) - 1, 0)
        return int(alarms.activations(normal.firsts, normal.ends).sum() + repeats.sum())

    def _blind_cost(self, design: Design, far: float) -> float:
        problem = self._problem
        target = problem.settings.target_far
        shift = problem.sign * (design.threshold - problem.raw.threshold) / self._spread
        return (
            (0.5 + 0.1 * math.log(far / target) if far > target else 0.0)
            + _BLIND_LAG_COST * design.lag_s / max(problem.delay_limit_s, design.step_s)
            + _BLIND_SHIFT_COST * math.log1p(max(shift, 0))
        )
