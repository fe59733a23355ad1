"""The best limit, deadband and timers for one filter, found by replaying the signal."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from analytics.filters.candidates import deadbands, ladder
from analytics.filters.comparator import Comparator
from analytics.filters.design import Design, Filter
from analytics.filters.levels import (
    best_level,
    fair_sample,
    level_for_far,
    resolution_for,
    rounded,
    span_of,
)
from analytics.filters.objective import RATE_ALLOWANCE
from analytics.filters.settings import Kind
from analytics.filters.smoothing import filtered
from analytics.filters.trials import Trials
from analytics.samples import ABNORMAL, NORMAL

# More than any design that passes the guards can cost.
_FAILED = 10.0
# Of two settings that do alike, take the quicker and the smaller.
_SIZE_COST = 0.001
_SWEEPS = 3


class Tuner:
    def __init__(self, trials: Trials, used: Filter) -> None:
        problem = self._problem = trials.problem
        self._trials = trials
        self._bare = replace(problem.raw, filter=used)
        output = filtered(problem.values, used, problem.raw.step_s)
        self.comparator = Comparator(output)
        self._normal, abnormal = (
            problem.sign * output[problem.fitted.labels == label] for label in (NORMAL, ABNORMAL)
        )
        self._few_normal, self._few_abnormal = fair_sample(self._normal), fair_sample(abnormal)
        self._span = span_of(self._few_normal, self._few_abnormal)
        self._resolution = resolution_for(self._span)
        # A limit inside the bulk of normal operation is no alarm at all.
        self._lowest = float(np.median(self._few_normal))
        self._latches: dict[tuple[float, float], bool] = {}

    def tune(self, groups: Iterable[tuple[Kind, ...]] = ()) -> None:
        """Try the filter alone and with each group of parts, at the present limit and a new one."""
        kept = self._bare
        moved = self._best(map(kept.with_threshold, self._first_thresholds()))
        moved = self._move_limit(moved)
        if not kept.filter.gives_score:
            self._cost(kept)
        for parts in groups:
            options = self._options(parts)
            start = self._descend(kept, options, moves=False)
            self._descend(self._best((start, moved)), options, moves=True)

    def _descend(self, design: Design, options: dict[str, list[float]], moves: bool) -> Design:
        """One setting at a time, until none improves."""
        for _ in range(_SWEEPS):
            before = design
            for name, values in options.items():
                changes: list[dict[str, Any]] = [{name: value} for value in values]
                design = self._best([design, *(replace(design, **change) for change in changes)])
            if moves:
                design = self._move_limit(design)
            if design == before:
                break
        return design

    def _move_limit(self, design: Design) -> Design:
        if not len(self._few_abnormal):
            return self._best([design, *map(design.with_threshold, self._first_thresholds())])
        stride = self._span / 8
        while stride >= max(self._resolution, self._span / 150):
            near = (rounded(design.threshold + way * stride, self._resolution) for way in (-1, 1))
            allowed = [level for level in near if self._problem.sign * level >= self._lowest]
            best = self._best([design, *map(design.with_threshold, allowed)])
            if best == design:
                stride /= 2
            design = best
        return design

    def _first_thresholds(self) -> list[float]:
        sign, settings = self._problem.sign, self._problem.settings
        if len(self._few_abnormal):
            best, _ = best_level(self._few_normal, self._few_abnormal, settings.weights[0])
            highest = np.quantile(self._few_abnormal, 0.75)
            levels = [best, *np.linspace(self._lowest, highest, 6)[1:].tolist()]
            levels = [rounded(max(level, self._lowest), self._resolution) for level in levels]
        else:
            # Half the target leaves room for rows not fitted to; a timer can make up for more.
            fars = (min(settings.target_far * times, 0.5) for times in (0.5, 1, 4, 16))
            levels = [level_for_far(self._normal, far, self._resolution) for far in fars]
        present = [] if self._bare.filter.gives_score else [self._bare.threshold]
        return present + [sign * level + 0.0 for level in levels]

    def _options(self, parts: tuple[Kind, ...]) -> dict[str, list[float]]:
        problem, step_s = self._problem, self._bare.step_s

        def timers_s(longest_s: float) -> list[float]:
            return [round(samples * step_s, 6) for samples in ladder(longest_s, step_s)]

        options = {}
        if "on_delay" in parts:
            options["on_delay_s"] = timers_s(problem.delay_limit_s - self._bare.lag_s)
        if "deadband" in parts:
            options["deadband"] = deadbands(problem, self._span)
        if "off_delay" in parts:
            options["off_delay_s"] = timers_s(problem.settings.off_delay_limit_s(step_s))
        return {name: [0.0, *values] for name, values in options.items()}

    def _best(self, designs: Iterable[Design]) -> Design:
        return min(designs, key=self._cost)

    def _cost(self, design: Design) -> float:
        costs = self._trials.costs
        if design not in costs:
            costs[design] = self._replayed_cost(design)
        return costs[design]

    def _replayed_cost(self, design: Design) -> float:
        problem, guards = self._problem, self._trials.guards
        alarms = self.comparator.alarms(design)
        score = self._trials.on_fitted(design, alarms)
        wait_s = guards.longest_wait_s(alarms)
        limit_s = max(problem.delay_limit_s, design.step_s)
        if wait_s > problem.delay_limit_s:
            # Rising with the wait, so that the descent finds its way back.
            return _FAILED * (2 - 1 / (1 + wait_s / limit_s)) + score.cost
        clearing = design.threshold - problem.sign * design.deadband, design.off_delay_s
        if design.deadband or design.off_delay_s:
            if clearing not in self._latches:
                self._latches[clearing] = guards.latches(design, self.comparator)
            if self._latches[clearing]:
                return _FAILED + score.cost
        size = (
            design.lag_s / limit_s
            + design.deadband / self._span
            + design.off_delay_s / max(problem.settings.off_delay_limit_s(design.step_s), 1e-9)
        )
        cost = score.cost + _SIZE_COST * size + self._trials.headroom_cost(wait_s)
        if score.excess > RATE_ALLOWANCE:
            return cost + _FAILED / 2
        # Kept apart from the cost, so that held-out rates do not steer the descent.
        if self._trials.rate_objections(design, alarms):
            self._trials.vetoed.add(design)
        return cost
