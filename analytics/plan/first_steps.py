"""The few rows of a plan that are most worth doing now."""

from dataclasses import dataclass

from analytics.alarms.profiles import AlarmProfile
from analytics.plan.plans import Plan
from analytics.plan.recommendation import Recommendation
from analytics.wording import counted, percent

MOST_STEPS = 3
# A safe change that removes less than this share of the load gives way to a larger one for review.
_WORTHWHILE_SHARE = 0.01


@dataclass(frozen=True)
class Step:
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
        return row.reason


def first_steps(plan: Plan, most: int = MOST_STEPS) -> list[Step]:
    """One an alarm. First an accepted change that this data speaks against, then the worthwhile
    ones that pass every guard, then the rest; within each, the largest gain."""
    taken = {(row.alarm.name, row.change.stage) for row in plan.changes}
    steps = [
        Step(row, (row.before - row.after) / max(plan.activations, 1))
        for row in plan.recommendations
        if _is_open(row) and (row.in_plan or (row.alarm.name, row.change.stage) not in taken)
    ]
    by_alarm: dict[str, Step] = {}
    for step in sorted(steps, key=_rank):
        by_alarm.setdefault(step.row.alarm.name, step)
    return list(by_alarm.values())[:most]


def busiest_left_out(plan: Plan, steps: list[Step]) -> AlarmProfile | None:
    """The most frequent alarm, where it is in no step and all advice on it awaits review."""
    if not plan.bad_actors:
        return None
    busiest = plan.bad_actors[0]
    own = [row for row in plan.recommendations if row.alarm.name == busiest.alarm.name]
    is_shown = any(step.row.alarm.name == busiest.alarm.name for step in steps)
    is_stubborn = bool(own) and all(row.standing == "Review" for row in own)
    return busiest if is_stubborn and not is_shown else None


def _is_open(row: Recommendation) -> bool:
    return row.replayed and row.standing in ("Proposed", "Review", "Accepted")


def _rank(step: Step) -> tuple[bool, bool, float, int]:
    worthwhile = step.is_safe and step.share >= _WORTHWHILE_SHARE
    return not step.row.doubts, not worthwhile, -step.share, -step.row.before


def why_no_step(plan: Plan) -> str:
    """For a plan that gives no first step."""
    if not plan.activations:
        return "No alarm came in this period, so there is nothing to change."
    if decided := sum(bool(row.verdict) for row in plan.recommendations):
        return f"Nothing is left to decide on this data, after {counted(decided, 'decision')}."
    return "No alarm comes often enough, or stands long enough, to need a change."
