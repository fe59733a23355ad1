"""Columns of times in any usual spelling."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Ints
from analytics.clock import HOUR_MS, NO_TIME
from analytics.errors import InputError
from analytics.readers.cell_units import split_units
from analytics.readers.cells import as_text
from analytics.readers.date_order import Dates, decide_orders
from analytics.readers.dates import ORDERS, Order, read_date_part
from analytics.readers.elapsed_times import is_elapsed, read_elapsed_times
from analytics.readers.named_dates import NamedDate
from analytics.readers.numbers import numbers_in, without_grouping
from analytics.readers.numeric_times import read_numeric_times
from analytics.readers.questions import AmbiguityError
from analytics.readers.stamps import Stamps, TimeFormat
from analytics.readers.time_of_day import ABSENT, INVALID, add_midnights, split_stamps

_HALF_DAY_MS = 12 * HOUR_MS


@dataclass(frozen=True, eq=False)
class TimeColumn:
    cells: pa.ChunkedArray
    name: str
    given: TimeFormat
    file_name: str = ""
    named: Sequence[NamedDate] = ()


def share_of_times(cells: pa.ChunkedArray) -> float:
    """Of the cells that are not empty, those that read as a date or a time."""
    cells = cells.filter(pc.not_equal(cells, ""))
    time_ms, rests = split_stamps(cells)
    parts = [read_date_part(rest) for rest in rests.values]
    dated = np.array([p is not None and any(p.midnight_ms(o) for o in ORDERS) for p in parts], bool)
    timed = np.array([part is not None for part in parts], bool)[rests.codes] & (time_ms >= 0)
    found = dated[rests.codes] | timed
    if not found.all() and np.any(time_ms != ABSENT):
        found |= is_elapsed(cells).to_numpy()
    return float(np.mean(found)) if len(time_ms) else 0.0


def share_of_numbers(cells: pa.ChunkedArray) -> float:
    cells = cells.filter(pc.not_equal(cells, ""))
    if np.isnan(numbers := numbers_in(cells)).any():
        cells = found[0] if (found := split_units(cells)) else cells
        numbers = numbers_in(without_grouping(cells))
    return float(np.mean(np.isfinite(numbers))) if len(numbers) else 0.0


def read_times(cells: pa.ChunkedArray, column: str, given: TimeFormat) -> Stamps:
    return read_time_columns([TimeColumn(cells, column, given)])[0]


def read_time_columns(columns: Sequence[TimeColumn]) -> list[Stamps]:
    """Each file's times. What must be decided to read them is decided for all together."""
    stamps: dict[int, Stamps] = {}
    numeric: dict[int, TimeColumn] = {}
    spelled: dict[int, tuple[Ints, Dates]] = {}
    for at, own in enumerate(columns):
        with _naming(own):
            elapsed = read_elapsed_times(own.cells, own.name, own.given)
        if elapsed:
            stamps[at] = elapsed
        elif _is_numeric(own):
            numeric[at] = replace(own, cells=as_text(own.cells))
        else:
            time_ms, rests = split_stamps(own.cells)
            parts = [read_date_part(rest) for rest in rests.values]
            spelled[at] = time_ms, Dates(rests, parts, own.name, own.file_name, own.named)
    stamps.update(zip(numeric, _read_numbers(list(numeric.values())), strict=True))
    decisions = decide_orders(
        [dates for _, dates in spelled.values()], [columns[at].given.order for at in spelled]
    )
    for (at, (time_ms, dates)), (order, notes) in zip(spelled.items(), decisions, strict=True):
        stamps[at] = replace(_read_text(time_ms, dates, order), notes=notes)
    return [stamps[at] for at in range(len(columns))]


@contextmanager
def _naming(column: TimeColumn) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if column.file_name:
            error.args = (f"{column.file_name}: {error}",)
        raise


def _is_numeric(column: TimeColumn) -> bool:
    sample, unit = as_text(column.cells.slice(0, 2000)), column.given.unit
    if not unit and (pc.mean(pc.match_substring(sample, ":")).as_py() or 0) > 0.5:
        return False
    if share_of_numbers(sample) > 0.5 and (unit or share_of_times(sample) < 0.9):
        return True
    return unit is not None and share_of_times(sample) < 0.5


def _read_numbers(columns: list[TimeColumn]) -> list[Stamps]:
    """Files are read as one if one is unclear alone, or only some look like Excel's days."""

    def read(own: TimeColumn) -> Stamps:
        with _naming(own):
            return read_numeric_times(own.cells, own.name, own.given)

    try:
        each = [read(own) for own in columns]
        if len({own.has_dates for own in each}) < 2 or any(own.is_utc for own in each):
            return each
    except AmbiguityError:
        if len(columns) == 1:
            raise
    cells = pa.chunked_array([chunk for own in columns for chunk in own.cells.chunks])
    whole = read(replace(columns[0], cells=cells))
    starts = np.cumsum([len(own.cells) for own in columns[:-1]])
    return [replace(whole, wall_ms=own) for own in np.split(whole.wall_ms, starts)]


def _read_text(time_ms: Ints, dates: Dates, order: Order) -> Stamps:
    time_ms = _times_of_day(time_ms, dates)
    midnight_ms = dates.midnight_ms[order]
    has_dates = bool(np.any(midnight_ms != NO_TIME))
    if not has_dates:
        undated = [part is not None and not part.numbers for part in dates.parts]
        midnight_ms = np.where(undated, 0, NO_TIME)
        time_ms[time_ms == ABSENT] = INVALID
    add_midnights(time_ms, dates.rests.codes, midnight_ms)
    spelling = f"dates with the {order} first" if dates.example else "dates"
    return Stamps(
        time_ms,
        spelling if has_dates else "times of day",
        TimeFormat(order=order if dates.example else None),
        _offsets(dates, time_ms),
        has_dates=has_dates,
        days_inferred=not has_dates,
    )


def _each(values: list[int | None], missing: int) -> Ints:
    return np.array([missing if value is None else value for value in values], dtype=np.int64)


def _times_of_day(time_ms: Ints, dates: Dates) -> Ints:
    parts, codes = dates.parts, dates.rests.codes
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


def _offsets(dates: Dates, wall_ms: Ints) -> Ints | None:
    if all(part is None or part.offset_ms is None for part in dates.parts):
        return None
    offsets = _each([part.offset_ms if part else None for part in dates.parts], NO_TIME)
    offset_ms, readable = offsets[dates.rests.codes], wall_ms != NO_TIME
    if np.any(readable & (offset_ms == NO_TIME)):
        raise InputError(
            f"{dates.lead}In column “{dates.column}” some times give their offset from UTC and"
            " others do not, so they cannot be put in order. Export them all in one way."
        )
    return np.where(readable, offset_ms, 0)
