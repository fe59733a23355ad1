"""Gives days to times of day: from the order of the rows, and a date in the title or the name."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.arrays import Ints
from analytics.clock import DAY_MS, MINUTE_MS, NO_TIME, SECOND_MS, Clock
from analytics.errors import InputError
from analytics.readers.columns import Columns
from analytics.readers.date_order import which_date
from analytics.readers.dates import ORDERS, Order
from analytics.readers.named_dates import NamedDate, named_dates
from analytics.readers.questions import AmbiguityError
from analytics.readers.stamps import Stamps
from analytics.readers.table import Table
from analytics.wording import quoted

_MOST_BACK_MS = 65 * MINUTE_MS  # rows out of order, or a clock change, and not a new day
_LATE_ROW_MS = 10 * MINUTE_MS
_MOST_MIDNIGHTS = 0.35  # of the steps; with more, the rows are in no order of time


def with_inferred_days(
    tables: Sequence[Table], columns: Sequence[Columns], stamps: Sequence[Stamps]
) -> list[Stamps]:
    """The same stamps, except for those that are times of day only."""
    if not any(own.days_inferred for own in stamps):
        return list(stamps)
    orders = {own.format.order for own in stamps if own.format.order}
    spans = [_span(own.wall_ms) for own in stamps if own.has_dates]
    found = [
        _dated(table, _running_on(table, roles, own), orders, spans, len(tables) == 1)
        if own.days_inferred
        else own
        for table, roles, own in zip(tables, columns, stamps, strict=True)
    ]
    for table, own in zip(tables, found, strict=True):
        if own.days_inferred and not own.has_dates and any(other.has_dates for other in found):
            raise InputError(
                f"{table.file_name} has times of day but no dates, so its rows cannot be put among"
                " those of the other files. Write its first day into its name, as in"
                " 2025-01-21.csv, or export it again with dates."
            )
    return found


def _span(wall_ms: Ints) -> tuple[int, int]:
    return int(wall_ms[wall_ms != NO_TIME].min()), int(wall_ms.max())


def _running_on(table: Table, columns: Columns, stamps: Stamps) -> Stamps:
    """From 1970-01-01, in the direction that suits the rows best."""
    rows = np.flatnonzero(stamps.wall_ms != NO_TIME)
    tags = table.words(columns["tag"]).codes if "tag" in columns else np.zeros(len(table), np.int32)
    ways = [(own, _days(stamps.wall_ms[own], tags[own])) for own in (rows, rows[::-1])]
    times = [(own, stamps.wall_ms[own] + DAY_MS * days) for own, days in ways if days is not None]
    wall_ms = stamps.wall_ms.copy()
    if times:
        rows, time_ms = min(times, key=lambda way: _strain(way[1]))
        wall_ms[rows] = time_ms
    return replace(stamps, wall_ms=wall_ms)


def _strain(time_ms: Ints) -> tuple[int, int]:
    """How often the rows step back, and how long they last."""
    return int(np.count_nonzero(np.diff(time_ms) <= -SECOND_MS)), int(np.ptp(time_ms))


def _days(clock_ms: Ints, tags: np.ndarray) -> Ints | None:
    """Each row's day, if the rows run forwards. None where they cannot."""
    steps = np.diff(clock_ms)
    turns = (steps < -_MOST_BACK_MS).astype(np.int64) - (steps > DAY_MS - MINUTE_MS)
    # One row that was written late, between two that follow each other closely.
    around_ms = steps[:-1] + steps[1:]
    is_late = (turns[:-1] > 0) & (turns[1:] == 0) & (around_ms >= 0) & (around_ms < _LATE_ROW_MS)
    turns[:-1][is_late] = 0
    days = np.concatenate([[0], np.cumsum(turns)])
    firsts = np.flatnonzero(np.diff(tags, prepend=-1))
    if 1 < len(firsts) == len(np.unique(tags)) and _start_over(clock_ms, firsts):
        days -= np.repeat(days[firsts], np.diff(firsts, append=len(days)))
    days -= days.min()
    is_ordered = days.max() <= max(1, _MOST_MIDNIGHTS * np.count_nonzero(steps))
    return days if is_ordered else None


def _start_over(clock_ms: Ints, firsts: Ints) -> bool:
    """Whether rows that are grouped by tag go through the same hours for most of the tags."""
    low, high = np.minimum.reduceat(clock_ms, firsts), np.maximum.reduceat(clock_ms, firsts)
    return bool(np.mean((low[1:] < high[:-1]) & (low[:-1] < high[1:])) > 0.5)


def _dated(
    table: Table, stamps: Stamps, orders: set[Order], spans: list[tuple[int, int]], is_alone: bool
) -> Stamps:
    first_ms, last_ms = _span(stamps.wall_ms)
    days = last_ms // DAY_MS + 1
    lead = f"{table.file_name} has times of day but no dates."
    if days > 1:
        lead += f" The dates are inferred from the order of its rows, which gives {days:,} days."
    found = _named_day(table, orders, is_alone)
    if found is None:
        start = "The first is shown as" if days > 1 else "All are taken to lie on one day,"
        return replace(stamps, notes=(f"{lead} {start} 1970-01-01.",))
    day_ms, named = found

    def overlap_ms(start_ms: int) -> int:
        return sum(
            max(0, min(b, start_ms + last_ms) - max(a, start_ms + first_ms)) for a, b in spans
        )

    as_last_ms = day_ms - (days - 1) * DAY_MS
    start_ms = as_last_ms if named.of_export else min(day_ms, as_last_ms, key=overlap_ms)
    which = "Its date" if days == 1 else "The first" if start_ms == day_ms else "The last"
    note = (
        f"{lead} {which} is inferred to be {Clock().text(day_ms)[:10]}, from {quoted(named.text)}"
        f" in {named.place}."
    )
    wall_ms = np.where(stamps.wall_ms == NO_TIME, NO_TIME, stamps.wall_ms + start_ms)
    return replace(stamps, wall_ms=wall_ms, has_dates=True, notes=(note,))


def _named_day(table: Table, orders: set[Order], is_alone: bool) -> tuple[int, NamedDate] | None:
    """The first date that is named for the rows, or for a file alone the day of its export."""
    every = named_dates(table)
    if table.options.day_first is not None:
        orders = {"day" if table.options.day_first else "month"}
    for named in every:
        possible = {order for order in ORDERS[:2] if named.part.midnight_ms(order)}
        if not orders and named.part.needs_order and (len(possible) == 1 or named.part.mark == "."):
            orders = {min(possible)}
    usable = [own for own in every if not own.of_export] or (every if is_alone else [])
    for named in usable:
        days = {ms for order in orders if (ms := named.part.midnight_ms(order))}
        days = days or {ms for order in ORDERS[:2] if (ms := named.part.midnight_ms(order))}
        if len(days) == 1:
            return days.pop(), named
    if not usable or usable[0].of_export:
        return None
    example, part = quoted(usable[0].text), usable[0].part
    error = AmbiguityError(
        f"{table.file_name} has times of day only, and the date {example} in {usable[0].place} can"
        " be read in two ways. Say whether the day or the month comes first (--day-first or"
        " --month-first)."
    )
    error.question = which_date(
        example, part.midnight_ms("day") or 0, part.midnight_ms("month") or 0
    )
    raise error
