"""Each implemented change: the reduction that was predicted against the one observed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Ints
from analytics.plan.evidence import decided_change
from analytics.plan.implemented import day_ms
from analytics.plan.recommendation import Decision
from analytics.verification.rates import Rate, Ratio, Stretch, ratio_of
from analytics.wording import counted, percent

Finding = Literal[
    "As predicted",
    "More than predicted",
    "Fewer",
    "Less than predicted",
    "No reduction",
    "Worse",
    "Came back",
    "Fell silent",
    "Too few to tell",
    "No reduction predicted",
    "Not compared",
]
GOOD: tuple[Finding, ...] = ("As predicted", "More than predicted", "Fewer")
NEUTRAL: tuple[Finding, ...] = ("No reduction predicted", "Not compared")
_MANY_TIMES = 10


def change_text(ratio: float) -> str:
    """A ratio of rates as the change that it is: 0.25 is −75 %."""
    if ratio > _MANY_TIMES:
        return f"over ×{_MANY_TIMES}"
    return "0 %" if ratio == 1 else f"{'−' if ratio < 1 else '+'}{percent(abs(1 - ratio))}"


@dataclass(frozen=True)
class Outcome:
    decision: Decision
    finding: Finding
    why: str
    before: Rate | None = None
    after: Rate | None = None
    ratio: Ratio | None = None

    @property
    def change(self) -> str:
        return str(decided_change(self.decision))

    @property
    def predicted_ratio(self) -> float | None:
        return self.decision.evidence.share_left if self.decision.evidence else None

    @property
    def predicted_per_day(self) -> float | None:
        if self.before is None or self.predicted_ratio is None:
            return None
        return self.before.per_day * self.predicted_ratio

    @property
    def predicted_text(self) -> str:
        return "–" if self.predicted_ratio is None else change_text(self.predicted_ratio)

    @property
    def observed_text(self) -> str:
        return (
            change_text(self.ratio.value)
            if self.ratio and self.before and self.before.count
            else "–"
        )

    @property
    def range_text(self) -> str:
        if not (self.ratio and self.before and self.before.count):
            return ""
        return f"{change_text(self.ratio.low)} to {change_text(self.ratio.high)}"

    @property
    def needs_attention(self) -> bool:
        return self.finding not in (*GOOD, *NEUTRAL)


def counted_alarms(decision: Decision) -> tuple[str, ...]:
    return decision.evidence.counted if decision.evidence else (decision.alarm,)


def times_of(log: AlarmLog, names: Sequence[str]) -> Ints:
    """When the alarms' occurrences began, in order. Predictions count occurrences too."""
    own = [log.occurrences.of(log.numbers[name]).start_ms for name in names if name in log.numbers]
    return np.sort(np.concatenate([np.empty(0, dtype=np.int64), *own]))


def stretches_around(
    before: AlarmLog, after: AlarmLog, decision: Decision, neighbours: Sequence[Decision]
) -> tuple[Stretch | None, Stretch | None]:
    """Each period without the change's own day, and clear of other changes to the same alarms."""
    (a, b), (c, d) = ((log.first_ms, log.last_ms + 1) for log in (before, after))
    day = decision.implemented
    others = [other.implemented for other in neighbours if other.implemented]
    if day and before.clock.has_dates:
        b = min(b, day_ms(before.clock, day)[0])
        ends = (day_ms(before.clock, other)[1] for other in others if other < day)
        a = max([a, *(end for end in ends if end < b)])
    if day and after.clock.has_dates:
        c = max(c, day_ms(after.clock, day)[1])
        starts = (day_ms(after.clock, other)[0] for other in others if other > day)
        d = min([d, *(start for start in starts if start > c)])
    return Stretch.of(before, a, b), Stretch.of(after, c, d)


def neighbours_of(decision: Decision, made: Sequence[Decision]) -> list[Decision]:
    """The other changes that take occurrences from the same alarms."""
    own = set(counted_alarms(decision))
    return [
        other
        for other in made
        if other is not decision
        and own.intersection(counted_alarms(other))
        and not (other.evidence and other.evidence.share_left >= 1)
    ]


def judge(
    before: AlarmLog, after: AlarmLog, decision: Decision, made: Sequence[Decision], gap_ms: int
) -> Outcome:
    neighbours, names = neighbours_of(decision, made), counted_alarms(decision)
    early, late = stretches_around(before, after, decision, neighbours)
    if early is None or late is None:
        side = "before" if early is None else "after"
        why = f"The period {side} holds no data from {side} {decision.implemented}."
        return Outcome(decision, "Not compared", why)
    was, now = (
        early.rate(times_of(before, names), gap_ms),
        late.rate(times_of(after, names), gap_ms),
    )
    ratio = ratio_of(was, now)

    def between(other: Decision) -> bool:
        if not (other.implemented and before.clock.has_dates and after.clock.has_dates):
            return True
        start_ms, end_ms = day_ms(after.clock, other.implemented)
        return bool(end_ms > early.edges_ms[0] and start_ms < late.edges_ms[-1])

    kept = decision.evidence.kept if decision.evidence else ""
    if kept and len(times_of(before, [kept])) and not late.counts(times_of(after, [kept])).any():
        why = f"{kept}, which stands in for it, never came. Check that it still can."
        return Outcome(decision, "Fell silent", why, was, now, ratio)
    shared = sum(map(between, neighbours))
    return Outcome(decision, *_finding(decision, was, now, ratio, shared), was, now, ratio)


def _finding(
    decision: Decision, was: Rate, now: Rate, ratio: Ratio, shared: int
) -> tuple[Finding, str]:
    predicted = decision.evidence.share_left if decision.evidence else None
    if not was.count and not now.count:
        return "Not compared", "It came in neither period."
    if not now.count and decision.action != "remove_redundant":
        return "Fell silent", (
            "It never came afterwards. Check that it still can: it may be disabled, renamed, or"
            " delayed so long that a real upset is hidden."
        )
    if now.count and decision.action == "remove_redundant" and ratio.high >= 1:
        return "No reduction", "It was to be removed, and still comes."
    if ratio.low > 1:
        return "Worse", "It comes more often than before the change."
    if predicted is not None and predicted >= 1:
        return "No reduction predicted", "The change was not meant to lower the count."
    if ratio.high >= 1:
        if predicted is None or ratio.holds(predicted):
            return "Too few to tell", (
                f"{was.count:,} and {now.count:,} occurrences are too few, or too bursty, to tell a"
                " reduction from chance. Compare longer periods."
            )
        return "No reduction", "No sure reduction, and less than predicted. Check the setting."
    if predicted is None:
        return "Fewer", "No prediction was recorded with this decision."
    if ratio.low > predicted:
        return "Less than predicted", "It helped, but more is left than the replay promised."
    if shared:
        others = counted(shared, "other change")
        return "Fewer", f"The reduction is shared with {others}, and cannot be split between them."
    if ratio.high < predicted:
        return "More than predicted", "The process may also have been quieter."
    if ratio.high > (1 + predicted) / 2:
        return "Fewer", "The counts are too small, or too bursty, to tell by how much."
    return "As predicted", "The prediction lies within the observed range."
