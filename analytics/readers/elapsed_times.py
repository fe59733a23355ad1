"""Times that count from zero as a stopwatch shows them, such as 200:10:00 or 59:30.5."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.clock import DAY_MS, HOUR_MS, MINUTE_MS, NO_TIME, SECOND_MS
from analytics.errors import InputError
from analytics.readers.numbers import numbers_in
from analytics.readers.stamps import Stamps, TimeFormat
from analytics.wording import quoted

_ELAPSED = (
    r"^(?:(?P<days>\d{1,4}) ?(?:days?,?|d) ?)?(?P<first>\d{1,6}):(?P<second>[0-5]\d)"
    r"(?::(?P<third>[0-5]\d))?(?P<fraction>[.,]\d+)?$"
)
_IS_ELAPSED = re.compile(_ELAPSED)
_SAMPLE = 200


def is_elapsed(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.match_substring_regex(cells, _ELAPSED)


def read_elapsed_times(cells: pa.ChunkedArray, column: str, given: TimeFormat) -> Stamps | None:
    """None where the cells are something else, or no more than times of day."""
    rows = np.linspace(0, len(cells) - 1, min(len(cells), _SAMPLE)).astype(np.int64)
    filled = [text for row in rows.tolist() if (text := cells[row].as_py())]
    found = [match for text in filled if (match := _IS_ELAPSED.match(text))]
    if len(found) <= 0.8 * len(filled):
        return None
    is_short = not any(match["third"] for match in found)
    has_fractions = is_short and any(match["fraction"] for match in found)
    beyond = [int(own["first"]) for own in found if own["days"] or int(own["first"]) > 24]
    in_minutes = is_short and given.unit == "min"
    if (
        not in_minutes
        and is_short
        and (has_fractions or (len(beyond) > 1 and max(beyond) < 60 and given.unit != "h"))
    ):
        raise InputError(
            f"Column “{column}” holds only minutes and seconds, such as {quoted(found[0][0])}: a"
            " spreadsheet dropped the date and the hour when it saved the file. Use the original"
            " export, or give the column a format with the date before saving. If the times do"
            " count from zero, name the unit of their first number (--time-unit min or h)."
        )
    # One bad cell among times of day is not a count that runs past a day.
    if not in_minutes and len(beyond) < 2 and not (beyond and int(found[-1]["first"]) in beyond):
        return None
    parts = pc.extract_regex(cells.cast(pa.string()), _ELAPSED)
    days, first, second, third, fraction = (
        np.nan_to_num(numbers_in(pc.struct_field(parts, at).fill_null(""))) for at in range(5)
    )
    first_ms, second_ms = (MINUTE_MS, SECOND_MS) if in_minutes else (HOUR_MS, MINUTE_MS)
    time_ms = days * DAY_MS + first * first_ms + second * second_ms + (third + fraction) * SECOND_MS
    spelling = f"{'minutes and seconds' if in_minutes else 'hours and minutes'} from zero"
    return Stamps(
        np.where(parts.is_valid().to_numpy(), np.rint(time_ms).astype(np.int64), NO_TIME),
        spelling,
        TimeFormat(unit="min" if in_minutes else "h"),
        has_dates=False,
        notes=(f"The times count {spelling}, with 1970-01-01 standing for day one.",),
    )
