"""Times that are plain numbers: Excel's days, Unix time, or a count from zero."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Floats
from analytics.clock import DAY_MS, HOUR_MS, MINUTE_MS, NO_TIME
from analytics.errors import InputError
from analytics.readers.cell_units import split_units
from analytics.readers.numbers import ambiguous_number, numbers_in, without_grouping
from analytics.readers.options import TimeUnit
from analytics.readers.questions import AmbiguityError, Question
from analytics.readers.stamps import Stamps, TimeFormat
from analytics.wording import quoted

_UNIT_MS: dict[TimeUnit, float] = {
    "excel": DAY_MS, "h": HOUR_MS, "min": MINUTE_MS, "s": 1000, "ms": 1, "us": 1e-3, "ns": 1e-6,
}  # fmt: skip
_UNIT_WORDS: dict[TimeUnit, str] = {
    "h": "hours", "min": "minutes", "s": "seconds", "ms": "milliseconds", "us": "microseconds",
    "ns": "nanoseconds",
}  # fmt: skip
_UNIT_IN_NAME: dict[TimeUnit, str] = {
    "ms": "ms|msec|millis|milliseconds?", "min": "mins?|minutes?", "h": "h|hrs?|hours?",
    "s": "s|secs?|seconds?",
}  # fmt: skip
_EXCEL_1970 = 25_569
_UNIX_RANGE_MS = (3e11, 4.1e12)  # 1979 to 2099
_LONGEST_COUNT_MS = 1e11  # three years; more is likelier a clock that we do not know


def read_numeric_times(cells: pa.ChunkedArray, column: str, given: TimeFormat) -> Stamps:
    unit, label = given.unit, column
    if in_cells := split_units(cells):
        cells, label = in_cells[0], " ".join(in_cells[1].values)
        if len(label.split()) > 1:
            raise InputError(f"The times in column “{column}” are in several units: {label}.")
    numbers = _counts(cells, column, given.decimal_mark)
    known = numbers[np.isfinite(numbers)]
    decided = unit or _guess_unit(known, column, label)
    if decided == "wincc":  # despite its name, WinCC's Time_ms is Excel's day number times 10^6
        decided, numbers = "excel", numbers / 1e6
    time_ms = np.rint((numbers - (_EXCEL_1970 if decided == "excel" else 0)) * _UNIT_MS[decided])
    has_dates = bool(known.size and np.nanmedian(time_ms) >= _UNIX_RANGE_MS[0])
    earliest, latest = _UNIX_RANGE_MS if has_dates else (0, _UNIX_RANGE_MS[0])
    readable = (time_ms >= earliest) & (time_ms <= latest)
    if decided == "excel":
        spelling, time_ms = "Excel's day numbers", _without_rounding_noise(time_ms, readable)
    elif has_dates:
        spelling = f"Unix {_UNIT_WORDS[decided]} (UTC)"
    else:
        spelling = f"{_UNIT_WORDS[decided]} from zero, with 1970-01-01 standing for day one"
    hint = "" if unit else " If that is wrong, name their unit (--time-unit)."
    return Stamps(
        np.where(readable, time_ms, NO_TIME).astype(np.int64),
        spelling,
        TimeFormat(unit=unit or decided, decimal_mark=given.decimal_mark),
        is_utc=has_dates and decided != "excel",
        has_dates=has_dates,
        notes=(f"The times are plain numbers, read as {spelling}.{hint}",),
    )


def _counts(cells: pa.ChunkedArray, column: str, decimal_mark: str | None) -> Floats:
    plain = numbers_in(cells)
    if decimal_mark is None and plain.max(initial=0) >= 1000:  # NaN is not
        return plain
    cells = without_grouping(cells, decimal_mark)
    if decimal_mark is None and (example := ambiguous_number(cells)):
        whole, mark, rest = example[:-4], example[-4], example[-3:]
        error = AmbiguityError(
            f"Times such as {quoted(example)} in column “{column}” can be read in two ways. Say"
            " whether decimals follow a point or a comma (--decimal-mark)."
        )
        error.question = Question(
            f"Which time is {quoted(example)}?",
            "decimal_mark",
            {f"{whole} and a fraction": mark, whole + rest: "," if mark == "." else "."},
        )
        raise error
    return numbers_in(cells)


def dates_of_day_numbers(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    """A column of dates that Excel saved as its day numbers, spelled out. Any other as it is."""
    is_day = pc.match_substring_regex(cells, r"^[3-6]\d{4}$")
    if (pc.mean(is_day).as_py() or 0) < 0.5:
        return cells
    days = pc.subtract(pc.cast(pc.if_else(is_day, cells, "0"), pa.int32()), np.int32(_EXCEL_1970))
    return pc.if_else(is_day, days.cast(pa.date32()).cast(pa.string()), cells)


def _without_rounding_noise(time_ms: Floats, readable: np.ndarray) -> Floats:
    """Day numbers saved with six decimals miss the whole second by up to 44 ms."""
    seconds_ms: Floats = np.rint(time_ms / 1000) * 1000
    return seconds_ms if np.all(np.abs(time_ms - seconds_ms)[readable] <= 44) else time_ms


def _guess_unit(known: Floats, column: str, label: str) -> TimeUnit:
    """`label` is the text that may name the unit."""
    low, middle, high = np.quantile(known, [0.01, 0.5, 0.99], method="nearest")
    for unit in ("s", "ms", "us", "ns"):
        if _UNIX_RANGE_MS[0] <= middle * _UNIT_MS[unit] <= _UNIX_RANGE_MS[1]:
            return unit
    named = next(
        (
            unit
            for unit, words in _UNIT_IN_NAME.items()
            if re.search(rf"(?<![a-z])({words})(?![a-z])", label.lower())
        ),
        None,
    )
    in_excel_years = low > 30_000 and high < 73_000 and high - low < 7300
    if named is None and in_excel_years and np.any(known % 1):
        return "excel"
    if middle * _UNIT_MS[named or "s"] > _LONGEST_COUNT_MS or (named and middle > 1e10):
        raise InputError(
            f"The times in column “{column}” are numbers such as {middle:.15g}, of no known kind."
            " Choose another column (--column time=NAME) or name their unit (--time-unit)."
        )
    return named or "s"
