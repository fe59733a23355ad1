"""The few problems that are most worth taking on now, each with its first change."""

from dataclasses import dataclass

from analytics.causes.problem import Problem
from analytics.plan.changes import Repair
from analytics.plan.decisions import place_of
from analytics.plan.plans import Plan
from analytics.plan.recommendation import Recommendation
from analytics.wording import counted, percent

MOST_STEPS = 3
# A safe change that removes less than this share of its problem gives way to one for review.
_WORTHWHILE_SHARE = 0.1


@dataclass(frozen=True)
class Step:
    problem: Problem
    row: Recommendation
    share: float
    """Of all the log's activations, what this change alone removes."""

    @property
    def is_safe(self) -> bool:
        """Accepting a change does not make it pass a guard."""
        return self.row.in_plan and not (self.row.objections or self.row.doubts)

    @property
    def safety(self) -> str:
        if self.row.doubts:
            return "Check it again"
        if self.row.verdict:
            return "Accepted" if self.is_safe else "Accepted after review"
        return "Passes every guard" if self.is_safe else "Needs review"

    @property
    def gain_text(self) -> str:
        row = self.row
        if self.share > 0:
            return f"{row.gain_text} That is {percent(self.share)} of the load."
        return row.gain_text if isinstance(row.change, Repair) else row.reason


def first_steps(plan: Plan, most: int = MOST_STEPS) -> list[Step]:
    """The largest problems that go on and have an open cure.

    Before them comes any with an accepted change that this data speaks against.
    """
    taken = {place_of(row) for row in plan.recommendations if row.in_plan}
    doubted = {plan.problem_of(row.alarm.name) for row in plan.in_doubt if _is_open(row)}
    steps: list[Step] = []
    for problem in sorted(plan.problems, key=lambda own: own not in doubted):
        if len(steps) == most:
            break
        rows = [
            r
            for r in plan.cures_of(problem)
            if _is_open(r) and (r.in_plan or place_of(r) not in taken)
        ]
        own = [Step(problem, r, (r.before - r.after) / max(plan.activations, 1)) for r in rows]
        if own and (problem.course != "stopped" or problem in doubted):
            steps.append(min(own, key=_rank))
    return steps


def _is_open(row: Recommendation) -> bool:
    return row.replayed and row.standing in ("Proposed", "Review", "Accepted")


def _rank(step: Step) -> tuple[bool, bool, float]:
    """A worthwhile change that passes every guard, or else the first cure in order."""
    removed = step.row.before - step.row.after
    worthwhile = step.is_safe and removed >= _WORTHWHILE_SHARE * step.problem.activations > 0
    return not step.row.doubts, not worthwhile, -step.share * worthwhile


def why_no_step(plan: Plan) -> str:
    """For a plan that gives no first step."""
    if not plan.activations:
        return "No alarm came in this period, so there is nothing to change."
    if all(problem.course == "stopped" for problem in plan.problems):
        return "All the problems of this period have stopped."
    if decided := sum(bool(row.verdict) for row in plan.recommendations):
        return f"Nothing is left to decide on this data, after {counted(decided, 'decision')}."
    return "No alarm comes often enough, or stands long enough, to need a change."
