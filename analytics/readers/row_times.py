"""The times of tables' rows, and whether a table runs backwards."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Bools, Ints
from analytics.clock import DAY_MS, NO_TIME, SECOND_MS, Clock
from analytics.errors import InputError
from analytics.readers.columns import Columns
from analytics.readers.numbers import numbers_in
from analytics.readers.numeric_times import dates_of_day_numbers
from analytics.readers.options import ReadOptions
from analytics.readers.stamps import Stamps, TimeFormat
from analytics.readers.table import Table
from analytics.readers.tidying import REPEATED_HEADER
from analytics.readers.times import AmbiguousDatesError, read_times
from analytics.readers.vocabulary import plain_column
from analytics.readers.zones import (
    offset_changes,
    offsets_at_utc,
    offsets_in_file_order,
    utc_not_before,
)
from analytics.wording import counted, quoted

# More unreadable times than this share mean a wrong column or format, not a few bad rows.
_MOST_UNREADABLE = 0.2


@dataclass(frozen=True, eq=False)
class RowTimes:
    """Arrays in the table's own row order."""

    stamps: Stamps
    oldest_first: Ints
    """The rows whose time is readable."""
    time_ms: Ints
    offset_ms: Ints | None
    """What the wall clock adds to `time_ms`, where that is UTC."""
    zone: str | None

    @property
    def newest_first(self) -> bool:
        return bool(self.oldest_first[0] > self.oldest_first[-1])

    @property
    def spelling(self) -> str:
        return f"times as {self.stamps.spelling}" if self.stamps.spelling else "no times"

    def unusable(self, columns: Columns) -> list[tuple[str, Bools]]:
        """The rows that `oldest_first` lacks, by the reason for which they are set aside."""
        reason = f"no readable time in column “{columns.get('time')}”"
        return [(reason, self.stamps.wall_ms == NO_TIME)]

    def later_times(self, table: Table, column: str, date: str | None, is_end: bool) -> Ints:
        """Ends or acknowledgements, on the same clock as the starts."""
        later = read_times(_stamp_cells(table, column, date), column, self.stamps.format)
        known = later.wall_ms != NO_TIME
        if known.any() and later.has_dates != self.stamps.has_dates and later.format.unit is None:
            if is_end or later.has_dates:
                raise InputError(
                    f"{table.place(int(np.argmax(known)), column)}: one of the start and this time"
                    " has a date and the other has none. Choose its date (--column end_date=NAME)."
                )
            waited_ms = (later.wall_ms - self.stamps.wall_ms) % DAY_MS  # the next such time of day
            return np.where(known, self.time_ms + waited_ms, NO_TIME)
        if later.offset_ms is not None:
            return np.where(known, later.wall_ms - later.offset_ms, NO_TIME)
        if self.stamps.offset_ms is not None:
            return np.where(known, later.wall_ms - self.stamps.offset_ms, NO_TIME)
        if self.zone and not (later.is_utc or self.stamps.is_utc):
            return utc_not_before(later.wall_ms, self.zone, self.time_ms)
        return later.wall_ms


def read_row_times(tables: list[Table], columns: list[Columns]) -> list[RowTimes]:
    if untimed := [t for t, found in zip(tables, columns, strict=True) if "time" not in found]:
        if len(tables) > 1 or "tag" in columns[0]:
            raise InputError(
                f"{untimed[0].file_name}: no column was recognised as the time, without which its"
                " rows cannot be lined up with others. Choose the column (--column time=NAME)."
            )
        return [_counted_rows(tables[0])]
    stamps = _read_all_stamps(tables, columns)
    times = [_order_rows(own, table.options) for own, table in zip(stamps, tables, strict=True)]
    traits = [
        (
            "dates" if rows.stamps.has_dates else "no dates",
            "no time zone (--timezone)" if rows.offset_ms is None else "a time zone",
        )
        for rows in times
    ]
    check_alike(tables, traits)
    return times


def check_alike(tables: list[Table], traits: Sequence[tuple[str, ...]]) -> None:
    for table, own in zip(tables, traits, strict=True):
        for first, other in zip(traits[0], own, strict=True):
            if first != other:
                raise InputError(
                    f"{tables[0].file_name} has {first}, but {table.file_name} has {other}."
                    " Files that are read together must be alike."
                )


def clock_of(times: list[RowTimes]) -> Clock:
    zoned = [
        (rows.time_ms[rows.oldest_first], rows.offset_ms[rows.oldest_first])
        for rows in times
        if rows.offset_ms is not None
    ]
    stamps = times[0].stamps
    offsets = offset_changes(*map(np.concatenate, zip(*zoned, strict=True))) if zoned else ()
    return Clock(offsets, stamps.offset_ms is not None, stamps.has_dates)


def _given_format(options: ReadOptions) -> TimeFormat:
    given = TimeFormat(None, options.time_unit, options.decimal_mark)
    if options.day_first is None:
        return given
    return replace(given, order="day" if options.day_first else "month")


def _read_all_stamps(tables: list[Table], columns: list[Columns]) -> list[Stamps]:
    """A file whose dates are ambiguous follows the others, if they agree."""
    stamps: dict[int, Stamps] = {}
    for index, table in enumerate(tables):
        try:
            stamps[index] = _read_stamps(table, columns[index], _given_format(table.options))
        except AmbiguousDatesError:
            if len(tables) == 1:
                raise
    decided = {found.format for found in stamps.values() if found.format.order}
    fallback = decided.pop() if len(decided) == 1 else TimeFormat()
    return [
        stamps.get(index) or _read_stamps(table, columns[index], fallback)
        for index, table in enumerate(tables)
    ]


def _stamp_cells(table: Table, column: str, date: str | None) -> pa.ChunkedArray:
    """The time, joined with its date and its AM or PM where those have columns of their own."""
    cells = table.cells[column]
    parts = [cells]
    if date:
        day_share = numbers_in(cells)
        if np.mean((day_share >= 0) & (day_share < 1)) > 0.9:
            stamps = np.rint(np.nan_to_num(day_share) * DAY_MS).astype("datetime64[ms]")
            parts = [pc.utf8_slice_codeunits(pa.array(np.datetime_as_string(stamps)), 11)]
        # A workbook's dates can carry a midnight of their own.
        dates = pc.replace_substring_regex(table.cells[date], r"[ T]0?0:00(:00)?$", "")
        parts.insert(0, dates_of_day_numbers(dates))
    parts += [table.cells[name] for name in table.stored if plain_column(name) == "ampm"]
    if len(parts) == 1:
        return cells
    return pc.if_else(pc.equal(cells, ""), "", pc.binary_join_element_wise(*parts, " "))


def _read_stamps(table: Table, columns: Columns, given: TimeFormat) -> Stamps:
    column = columns["time"]
    cells = _stamp_cells(table, column, columns.get("date"))
    try:
        stamps = read_times(cells, columns.get("date", column), given)
    except InputError as error:
        error.args = (f"{table.file_name}: {error}",)
        raise
    unreadable = stamps.wall_ms == NO_TIME
    if unreadable.all() or unreadable.sum() > 1 + _MOST_UNREADABLE * len(table):
        row = int(np.argmax(unreadable))
        raise InputError(
            f"{table.place(row, column)}: {quoted(cells[row].as_py())} is not a date and time"
            f" ({unreadable.sum():,} of {len(table):,} rows are like that). Check the time column"
            " (--column time=NAME) and the order of day and month (--day-first, --month-first)."
        )
    if "milliseconds" in columns and not np.any(stamps.wall_ms[~unreadable] % 1000):
        extra_ms = numbers_in(table.cells[columns["milliseconds"]])
        extra_ms = np.where((extra_ms >= 0) & (extra_ms < 1000) & ~unreadable, extra_ms, 0)
        stamps = replace(stamps, wall_ms=stamps.wall_ms + extra_ms.astype(np.int64))
    return stamps


def _order_rows(stamps: Stamps, options: ReadOptions) -> RowTimes:
    rows = np.flatnonzero(stamps.wall_ms != NO_TIME)
    wall_ms = stamps.wall_ms[rows]
    if np.count_nonzero(wall_ms[1:] < wall_ms[:-1]) > np.count_nonzero(wall_ms[1:] > wall_ms[:-1]):
        rows = rows[::-1]
    zone = options.timezone if stamps.has_dates else None
    stamps = replace(stamps, is_utc=stamps.is_utc or options.utc)
    time_ms, offset_ms = stamps.wall_ms, stamps.offset_ms
    if offset_ms is not None:
        time_ms = time_ms - offset_ms
    if zone and (offset_ms is not None or stamps.is_utc):
        offset_ms = offsets_at_utc(time_ms, zone)
    elif zone:
        offset_ms = np.zeros_like(time_ms)
        offset_ms[rows] = offsets_in_file_order(time_ms[rows], zone)
        time_ms = time_ms - offset_ms
    return RowTimes(stamps, rows, time_ms, offset_ms, zone)


def _counted_rows(table: Table) -> RowTimes:
    """For a table with no time column: a second a row."""
    rows = np.arange(len(table), dtype=np.int64)
    notes = [
        "There is no time column, so the rows are taken to be 1 s apart from 1970-01-01."
        " If they are not, read each second in the results as one row."
    ]
    taken_out = sum(
        table.row_numbers[0] < number < table.row_numbers[-1]
        for number in table.taken_out.get(REPEATED_HEADER, ())
    )
    if blank := int(table.row_numbers[-1] - table.row_numbers[0]) + 1 - len(table) - taken_out:
        notes.append(
            f"Not counted in times or row numbers: {counted(blank, 'empty or broken row')}."
        )
    stamps = Stamps(rows * SECOND_MS, "", TimeFormat(), has_dates=False, notes=tuple(notes))
    return RowTimes(stamps, rows, stamps.wall_ms, None, None)
