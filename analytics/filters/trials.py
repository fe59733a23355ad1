"""The record of a search, and the yardsticks that every design in it is held against."""

from analytics.filters.comparator import AlarmRows, Comparator
from analytics.filters.design import Design
from analytics.filters.guards import Guards
from analytics.filters.objective import RATE_ALLOWANCE, Objective
from analytics.filters.problem import Problem

# A design that only just keeps the delay limit on the upsets seen will break it on the next.
_SAFE_DELAY_SHARE = 0.6
_HEADROOM_COST = 0.02


class Trials:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.raw_alarms = Comparator(problem.values).alarms(problem.raw)
        self.guards = Guards(self.raw_alarms, problem.rows, problem.delay_limit_s)
        self.on_fitted = Objective(problem, problem.fitted, self.raw_alarms)
        self.on_all = Objective(problem, problem.rows, self.raw_alarms)
        self._on_held_out = Objective(problem, problem.held_out, self.raw_alarms)
        self.costs: dict[Design, float] = {}
        """Every design tried, with its cost on the fitted rows."""
        self.vetoed: set[Design] = set()
        """Those that did well on the fitted rows alone."""

    def headroom_cost(self, wait_s: float) -> float:
        share = min(wait_s / max(self.problem.delay_limit_s, self.problem.raw.step_s), 1)
        return _HEADROOM_COST * max(share - _SAFE_DELAY_SHARE, 0) / (1 - _SAFE_DELAY_SHARE)

    def rate_objections(self, design: Design, alarms: AlarmRows) -> tuple[str, ...]:
        score = self.on_all(design, alarms)
        if score.excess > RATE_ALLOWANCE:
            return ("Its weighted FAR and MAR are worse than the raw limit's.",)
        # The held-out rows may hold only easy stretches, where a design for the worst loses.
        if not score.helps_worst and self._on_held_out(design, alarms).excess > RATE_ALLOWANCE:
            return ("On held-out data it does worse than the raw limit.",)
        return ()
