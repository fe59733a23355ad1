"""The weeks or months of a log, on its own wall clock."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.clock import EPOCH, Clock
from analytics.errors import InputError
from analytics.wording import counted, listed

Every = Literal["week", "month"]
MOST_PERIODS = 106
EVERY: tuple[Every, ...] = ("week", "month")
# A log runs from its first event to its last, so even a whole month's export falls a little short.
_MOST_MISSING = 0.01
_DAYS_WITHOUT_DATES = {"week": 7, "month": 30}


@dataclass(frozen=True)
class Period:
    name: str
    """`2025-W10` (ISO 8601), `2025-03`, or `Days 1-7` where the log has no dates."""
    first_ms: int
    before_ms: int
    covered_ms: int
    """The time with data."""
    spanned: bool
    """The log runs from its start to its end, though perhaps with gaps."""

    @property
    def partial(self) -> bool:
        return not _nearly_all(self.covered_ms, self.before_ms - self.first_ms)

    @property
    def label(self) -> str:
        return f"{self.name} (partial)" if self.partial else self.name

    @property
    def label_in_sentence(self) -> str:
        return self.label.replace("Days", "days")


def choose_periods(log: AlarmLog, every: Every, last: int | None) -> tuple[list[Period], list[str]]:
    """Those with data, oldest first, and notes on what is left out."""
    if last is not None and not 1 <= last <= MOST_PERIODS:
        raise InputError(f"The number of {every}s must be from 1 to {MOST_PERIODS}.")
    wanted, full = list(_newest_first(log, every)), f"full {every}"
    if last:
        wanted = [period for period in wanted if period.spanned][:last]
    with_events = _with_events(log, [period for period in wanted if not period.covered_ms])
    periods = [period for period in wanted if period.covered_ms or period in with_events]
    if not periods:
        span = f"{log.clock.text(log.first_ms)} to {log.clock.text(log.last_ms)}"
        lack = f"data in its last {counted(len(wanted), full)}" if last and wanted else full
        raise InputError(f"The log runs from {span} and has no {lack}.")
    notes = []
    if last and len(wanted) < last:
        notes.append(f"The log holds {counted(len(wanted), full)}, not {last}.")
    if len(periods) > MOST_PERIODS:
        notes.append(f"These are the last {MOST_PERIODS} of {len(periods):,} {every}s with data.")
    empty = [p.name for p in wanted if p.spanned and not p.covered_ms and p not in with_events]
    if empty:
        notes.append(f"Left out for want of data: {listed(empty[::-1])}.")
    if any(period.partial for period in periods[:MOST_PERIODS]):
        notes.append(
            f"A partial {every} has data for less than 99 % of its time. Its rates and shares cover"
            " the time with data, but its counts do not compare with a full one's."
        )
    return periods[:MOST_PERIODS][::-1], notes


def _with_events(log: AlarmLog, periods: list[Period]) -> set[Period]:
    """A lone event covers no time, yet must be counted."""
    time_ms = np.sort(log.activations.time_ms) if periods else np.empty(0)
    return {p for p in periods if np.ptp(np.searchsorted(time_ms, [p.first_ms, p.before_ms]))}


def _newest_first(log: AlarmLog, every: Every) -> Iterator[Period]:
    """All that the log touches, those without data too."""
    clock = log.clock
    start, end, name = _around(clock, every, clock.wall(log.last_ms))
    while True:
        first_ms, before_ms = clock.from_wall(start), clock.from_wall(end)
        within_ms = min(before_ms, log.last_ms) - max(first_ms, log.first_ms)
        spanned = _nearly_all(within_ms, before_ms - first_ms)
        yield Period(name, first_ms, before_ms, log.covered_ms(first_ms, before_ms), spanned)
        if first_ms <= log.first_ms:
            return
        start, end, name = _around(clock, every, start - timedelta(days=1))


def _nearly_all(part_ms: int, whole_ms: int) -> bool:
    return part_ms >= (1 - _MOST_MISSING) * whole_ms


def _around(clock: Clock, every: Every, wall: datetime) -> tuple[datetime, datetime, str]:
    """The start, the end and the name of the period that holds `wall`."""
    day = datetime(wall.year, wall.month, wall.day)
    if not clock.has_dates:
        days = _DAYS_WITHOUT_DATES[every]
        past = (day - EPOCH).days // days * days
        start = EPOCH + timedelta(days=past)
        return start, start + timedelta(days=days), f"Days {past + 1}-{past + days}"
    if every == "week":
        monday = day - timedelta(days=day.weekday())
        year, week, _ = monday.isocalendar()
        return monday, monday + timedelta(days=7), f"{year}-W{week:02}"
    first = day.replace(day=1)
    return first, (first + timedelta(days=32)).replace(day=1), f"{first.year}-{first.month:02}"
