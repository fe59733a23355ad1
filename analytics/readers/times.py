"""A column of times in any usual spelling."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Ints
from analytics.clock import HOUR_MS, NO_TIME, Clock
from analytics.errors import InputError
from analytics.readers.cells import Codes, Words
from analytics.readers.dates import ORDERS, DatePart, Order, read_date_part
from analytics.readers.numbers import numbers_in, without_grouping
from analytics.readers.numeric_times import read_numeric_times
from analytics.readers.questions import AmbiguityError, Question
from analytics.readers.stamps import Stamps, TimeFormat
from analytics.readers.time_of_day import ABSENT, INVALID, split_stamps
from analytics.wording import quoted

_HALF_DAY_MS = 12 * HOUR_MS


class AmbiguousDatesError(AmbiguityError):
    """Nothing in the file tells days from months."""


def share_of_times(cells: pa.ChunkedArray) -> float:
    """Of the cells that are not empty, those that read as a date or a time of day."""
    time_ms, rests = split_stamps(cells.filter(pc.not_equal(cells, "")))
    parts = [read_date_part(rest) for rest in rests.values]
    dated = np.array([p is not None and any(p.midnight_ms(o) for o in ORDERS) for p in parts], bool)
    timed = np.array([part is not None for part in parts], bool)[rests.codes] & (time_ms >= 0)
    return float(np.mean(dated[rests.codes] | timed)) if len(time_ms) else 0.0


def share_of_numbers(cells: pa.ChunkedArray) -> float:
    cells = cells.filter(pc.not_equal(cells, ""))
    if np.isnan(numbers := numbers_in(cells)).any():
        numbers = numbers_in(without_grouping(cells))
    return float(np.mean(np.isfinite(numbers))) if len(numbers) else 0.0


def read_times(cells: pa.ChunkedArray, column: str, given: TimeFormat) -> Stamps:
    sample = cells.slice(0, 2000)
    if share_of_numbers(sample) > 0.5 and (given.unit or share_of_times(sample) < 0.9):
        return read_numeric_times(cells, column, given)
    if given.unit and share_of_times(sample) < 0.5:
        return read_numeric_times(cells, column, given)
    time_ms, rests = split_stamps(cells)
    parts = [read_date_part(rest) for rest in rests.values]
    order, notes = given.order, list[str]()
    needs_order = any(part and part.needs_order for part in parts)
    if needs_order and order is None:
        order, notes = _decide_order(parts, rests, column)
    midnight_ms = _midnights(parts, order or "day")[rests.codes]
    time_ms = _times_of_day(time_ms, parts, rests.codes)
    has_dates = bool(np.any(midnight_ms != NO_TIME))
    if has_dates:
        time_ms[time_ms == ABSENT] = 0  # spreadsheets write midnight as the date alone
    else:
        undated = np.array([part is not None and not part.numbers for part in parts], bool)
        midnight_ms = np.where(undated[rests.codes], 0, NO_TIME)
        notes.append("The times have no date, so all are taken to lie on one day, 1970-01-01.")
    readable = (midnight_ms != NO_TIME) & (time_ms >= 0)
    time_ms += midnight_ms
    time_ms[~readable] = NO_TIME
    return Stamps(
        time_ms,
        f"dates with the {order} first"
        if needs_order
        else "dates"
        if has_dates
        else "times of day",
        TimeFormat(order=order if needs_order else None),
        _offsets(parts, rests, readable, column),
        has_dates=has_dates,
        notes=tuple(notes),
    )


def _each(values: list[int | None], missing: int) -> Ints:
    return np.array([missing if value is None else value for value in values], dtype=np.int64)


def _midnights(parts: list[DatePart | None], order: Order) -> Ints:
    return _each([part.midnight_ms(order) if part else None for part in parts], NO_TIME)


def _times_of_day(time_ms: Ints, parts: list[DatePart | None], codes: Codes) -> Ints:
    if any(part and part.time_ms is not None for part in parts):
        spelled = _each([part.time_ms if part else None for part in parts], ABSENT)[codes]
        time_ms = np.where(
            spelled == ABSENT, time_ms, np.where(time_ms == ABSENT, spelled, INVALID)
        )
    if any(part and part.afternoon is not None for part in parts):
        half = _each([part.afternoon if part else None for part in parts], -1)[codes]
        twelve_hour = (half >= 0) & (time_ms >= 0) & (time_ms < _HALF_DAY_MS + HOUR_MS)
        time_ms = np.where(twelve_hour, time_ms % _HALF_DAY_MS + half * _HALF_DAY_MS, time_ms)
    return time_ms


def _offsets(
    parts: list[DatePart | None], rests: Words, readable: np.ndarray, column: str
) -> Ints | None:
    if all(part is None or part.offset_ms is None for part in parts):
        return None
    offset_ms = _each([part.offset_ms if part else None for part in parts], NO_TIME)[rests.codes]
    if np.any(readable & (offset_ms == NO_TIME)):
        raise InputError(
            f"In column “{column}” some times give their offset from UTC and others do not,"
            " so they cannot be put in order. Export them all in one way."
        )
    return np.where(readable, offset_ms, 0)


def _decide_order(
    parts: list[DatePart | None], rests: Words, column: str
) -> tuple[Order, list[str]]:
    by_order = {order: _midnights(parts, order) for order in ORDERS}
    only_day = (by_order["day"] != NO_TIME) & (by_order["month"] == NO_TIME)
    only_month = (by_order["month"] != NO_TIME) & (by_order["day"] == NO_TIME)
    ask = "Say whether the day or the month comes first (--day-first or --month-first)."
    changes = np.flatnonzero(np.diff(rests.codes, prepend=-1))
    lengths = np.diff(changes, append=len(rests.codes))
    days = {order: midnights[rests.codes[changes]] for order, midnights in by_order.items()}
    readable = {order: int(lengths[day != NO_TIME].sum()) for order, day in days.items()}
    # Read in the wrong order, the rows leap a month or a year each midnight.
    travel = {
        order: int(np.abs(np.diff(day[day != NO_TIME])).sum())
        for order, day in days.items()
        if readable[order] == max(readable.values())
    }
    if only_day.any() and only_month.any() and "year" not in travel:
        day, month = (quoted(rests.values[np.argmax(only)]) for only in (only_day, only_month))
        raise InputError(f"Column “{column}” has dates such as both {day} and {month}. {ask}")
    if any(part and part.needs_order and part.dotted for part in parts) and "day" in travel:
        travel = {o: t for o, t in travel.items() if o == "day" or 5 * t < travel["day"]}
    best, *others = sorted(travel, key=travel.__getitem__)
    rivals = [order for order in others if not np.array_equal(days[order], days[best])]
    example = quoted(
        next(v for v, p in zip(rests.values, parts, strict=True) if p and p.needs_order)
    )
    if any(5 * travel[best] >= travel[order] and order != "year" for order in rivals):
        raise _ambiguity(rests, by_order, column, ask)
    certain = best != "year" and (only_day.any() or only_month.any())
    if "year" not in rivals and (certain or np.array_equal(days["day"], days["month"])):
        return best, []
    return best, [
        f"Dates such as {example} were read with the {best} first, judging by their spelling,"
        " order and spacing. If that is wrong, say so (--day-first or --month-first)."
    ]


def _ambiguity(
    rests: Words, by_order: dict[Order, Ints], column: str, ask: str
) -> AmbiguousDatesError:
    day, month = by_order["day"], by_order["month"]
    at = int(np.argmax((day != month) & (day != NO_TIME) & (month != NO_TIME)))
    example = quoted(rests.values[at].strip())
    error = AmbiguousDatesError(
        f"Dates such as {example} in column “{column}” can be read in two ways. {ask}"
    )
    if NO_TIME not in (day[at], month[at]):
        dates = (Clock().wall(int(own[at])) for own in (day, month))
        with_day, with_month = (f"{date.day} {date:%B %Y}" for date in dates)
        error.question = Question(
            f"Which date is {example}?", "day_first", {with_day: True, with_month: False}
        )
    return error
