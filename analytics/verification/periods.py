"""Which periods to compare when nobody has chosen."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from analytics.clock import DAY_MS, MINUTE_MS, Clock
from analytics.plan.implemented import day_ms

# Exports are cut by hand, so one may run a little into the next.
_OVERLAP_MS = DAY_MS


@dataclass(frozen=True)
class Span:
    """A stretch of one dataset, up to but without `before_ms`."""

    dataset: str
    clock: Clock
    first_ms: int
    before_ms: int


def default_periods(
    chosen: Span, others: Sequence[Span], changed_on: Sequence[date]
) -> tuple[Span, Span]:
    """Around the day of most changes within the chosen data; or else against the dataset before
    it, or the one after it; or else its two halves."""
    if chosen.clock.has_dates:
        days = Counter(day_ms(chosen.clock, day) for day in changed_on)
        inside = [
            (n, *day)
            for day, n in days.items()
            if chosen.first_ms < day[0] and day[1] < chosen.before_ms
        ]
        dated = [other for other in others if other.clock.has_dates]
        earlier = [other for other in dated if _follows(chosen, other)]
        later = [other for other in dated if _follows(other, chosen)]
        if inside:
            _, start_ms, end_ms = max(inside)
            return replace(chosen, before_ms=start_ms), replace(chosen, first_ms=end_ms)
        following = min(later, key=lambda span: span.first_ms, default=None)
        if following and any(chosen.first_ms < start < following.before_ms for start, _ in days):
            return chosen, following
        if earlier:
            return max(earlier, key=lambda span: span.before_ms), chosen
        if following:
            return chosen, following
    middle_ms = round((chosen.first_ms + chosen.before_ms) / 2 / MINUTE_MS) * MINUTE_MS
    return replace(chosen, before_ms=middle_ms), replace(chosen, first_ms=middle_ms)


def _follows(span: Span, other: Span) -> bool:
    ends_later = span.before_ms > other.before_ms and span.first_ms > other.first_ms
    return ends_later and span.first_ms >= other.before_ms - _OVERLAP_MS
