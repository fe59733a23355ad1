"""A finished search kept at hand, so that a moved threshold is judged at once."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from analytics.arrays import Floats
from analytics.filters.bridging import Bridged
from analytics.filters.comparator import AlarmRows, Comparator
from analytics.filters.design import Design, Filter
from analytics.filters.judging import judge_one
from analytics.filters.levels import resolution_for, rounded
from analytics.filters.prediction import Predictor
from analytics.filters.problem import prepare
from analytics.filters.results import FilterSearch, JudgedDesign
from analytics.filters.smoothing import filtered
from analytics.filters.trials import Trials
from analytics.labels import Labels
from analytics.samples import Samples


class Bench:
    def __init__(self, samples: Samples, labels: Labels, search: FilterSearch) -> None:
        """With the samples and the labels that the search was made on."""
        settings = replace(search.settings, limit=search.present_limit)
        self._bridged = bridged = Bridged(samples)
        problem = prepare(bridged.samples, bridged.labels(labels), settings, settings.side)
        self.search = search
        self._trials = Trials(problem)
        self._predictor = Predictor(problem.normal, problem.abnormal, problem.rows)
        self._comparator = lru_cache(maxsize=2)(self._compare)

    def at_threshold(self, judged: JudgedDesign, threshold: float) -> JudgedDesign:
        """Held against every check of the search."""
        if threshold == judged.design.threshold:
            return judged
        design = judged.design.with_threshold(threshold)
        comparator = self._comparator(design.filter)
        return judge_one(
            design, comparator, judged.curve, self._trials, self._predictor, self.search.unit
        )

    def output(self, design: Design) -> Floats:
        return self._bridged.output_on_all_rows(self._comparator(design.filter).output)

    def alarms(self, design: Design) -> AlarmRows:
        is_raw = design == self.search.raw.design
        own = self._trials.raw_alarms if is_raw else self._comparator(design.filter).alarms(design)
        return self._bridged.alarms_on_all_rows(own)

    def _compare(self, used: Filter) -> Comparator:
        problem = self._trials.problem
        return Comparator(filtered(problem.values, used, problem.raw.step_s))


@dataclass(frozen=True)
class ThresholdRange:
    lowest: float
    highest: float
    step: float


def threshold_range(judged: JudgedDesign) -> ThresholdRange:
    """Round numbers that cover the design's curve, but not the wild values at its two ends."""
    inner = (*judged.curve.thresholds[1:-1], judged.design.threshold)
    step = resolution_for(max(inner) - min(inner))
    lowest, highest = math.floor(min(inner) / step) - 1, math.ceil(max(inner) / step) + 1
    return ThresholdRange(rounded(lowest * step, step), rounded(highest * step, step), step)
