"""The times of tables' rows, and whether a table runs backwards."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Bools, Ints
from analytics.clock import DAY_MS, MINUTE_MS, NO_TIME, SECOND_MS, Clock
from analytics.errors import InputError
from analytics.readers.columns import Columns
from analytics.readers.inferred_days import with_inferred_days
from analytics.readers.named_dates import named_dates
from analytics.readers.numbers import numbers_in
from analytics.readers.numeric_times import dates_of_day_numbers
from analytics.readers.options import ReadOptions
from analytics.readers.stamps import Stamps, TimeFormat
from analytics.readers.strays import kept_span
from analytics.readers.table import Table
from analytics.readers.tidying import REPEATED_HEADER
from analytics.readers.times import TimeColumn, read_time_columns, read_times
from analytics.readers.vocabulary import plain_column
from analytics.readers.zones import (
    offset_changes,
    offsets_at_utc,
    offsets_in_file_order,
    utc_not_before,
)
from analytics.wording import counted, listed, quoted

# More unreadable times than this share mean a wrong column or format, not a few bad rows.
_MOST_UNREADABLE = 0.2
_YEAR_MS = 366 * DAY_MS
_LONGEST_STANDING_MS = 10 * _YEAR_MS
_ROWS_FOR_DIRECTION = 100_000


@dataclass(frozen=True, eq=False)
class RowTimes:
    """Arrays in the table's own row order."""

    stamps: Stamps
    oldest_first: Ints
    """The rows whose time is usable. None is, in a file of stray rows among other files."""
    time_ms: Ints
    offset_ms: Ints | None
    """What the wall clock adds to `time_ms`, where that is UTC."""
    zone: str | None
    strays: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    """The rows that are dated years from the rest. Their times are `NO_TIME`."""
    span_ms: tuple[int, int] = (0, 0)
    """Of all the files that were read together, on the wall clock."""

    @property
    def newest_first(self) -> bool:
        return bool(self.oldest_first.size and self.oldest_first[0] > self.oldest_first[-1])

    @property
    def first_ms(self) -> int:
        """Of its oldest row, by which files are put in order."""
        return int(self.time_ms[self.oldest_first[0]]) if self.oldest_first.size else NO_TIME

    @property
    def spelling(self) -> str:
        return f"times as {self.stamps.spelling}" if self.stamps.spelling else "no times"

    def unusable(self, columns: Columns) -> list[tuple[str, Bools]]:
        """The rows that `oldest_first` lacks, by the reason for which they are set aside."""
        unreadable, stray = self.stamps.wall_ms == NO_TIME, np.zeros(len(self.time_ms), np.bool_)
        unreadable[self.strays], stray[self.strays] = False, True
        return [
            (f"no readable time in column “{columns.get('time')}”", unreadable),
            ("a stray date, far from those of the other rows", stray),
        ]

    def later_times(self, table: Table, column: str, date: str | None, is_end: bool) -> Ints:
        """Ends or acknowledgements, on the same clock as the starts. A stray one is `NO_TIME`."""
        later = read_times(_stamp_cells(table, column, date), column, self.stamps.format)
        known = later.wall_ms != NO_TIME
        if later.days_inferred and (
            self.stamps.days_inferred or (self.stamps.has_dates and not is_end)
        ):
            early_ms = MINUTE_MS if self.stamps.days_inferred else 0
            # The next such time of day.
            waited_ms = (later.wall_ms - self.stamps.wall_ms + early_ms) % DAY_MS - early_ms
            return np.where(known, self.time_ms + waited_ms, NO_TIME)
        if known.any() and later.has_dates != self.stamps.has_dates and later.format.unit is None:
            raise InputError(
                f"{table.place(int(np.argmax(known)), column)}: one of the start and this time"
                " has a date and the other has none. Choose its date (--column end_date=NAME)."
            )
        # Some systems write a clock's default, or a date far in the future, for "never".
        first_ms, last_ms = self.span_ms
        known &= later.wall_ms >= first_ms - _YEAR_MS
        known &= later.wall_ms <= 2 * last_ms - first_ms + _YEAR_MS
        later.wall_ms[~known] = NO_TIME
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
    stamps = with_inferred_days(tables, columns, _read_stamps(tables, columns))
    check_alike(tables, [("dates" if own.has_dates else "no dates",) for own in stamps])
    span_ms = kept_span([own.wall_ms for own in stamps], stamps[0].has_dates)
    times = [_row_times(*own, span_ms) for own in zip(tables, columns, stamps, strict=True)]
    zones = ["no time zone (--timezone)" if t.offset_ms is None else "a time zone" for t in times]
    check_alike(tables, [(zone,) for zone in zones])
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


def _read_stamps(tables: list[Table], columns: list[Columns]) -> list[Stamps]:
    cells = [
        TimeColumn(
            _stamp_cells(table, found["time"], found.get("date")),
            found.get("date", found["time"]),
            _given_format(table.options),
            table.file_name,
            named_dates(table),
        )
        for table, found in zip(tables, columns, strict=True)
    ]
    each = zip(tables, columns, cells, read_time_columns(cells), strict=True)
    return [_completed(table, found, own.cells, stamps) for table, found, own, stamps in each]


def _stamp_cells(table: Table, column: str, date: str | None) -> pa.ChunkedArray:
    """The time, joined with its date and its AM or PM where those have columns of their own."""
    halves = [table.cells[name] for name in table.stored if plain_column(name) == "ampm"]
    if not date and not halves:
        return table.stored[column]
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
    return pc.if_else(pc.equal(cells, ""), "", pc.binary_join_element_wise(*parts, *halves, " "))


def _completed(table: Table, columns: Columns, cells: pa.ChunkedArray, stamps: Stamps) -> Stamps:
    """With the milliseconds of another column. Refused if too many are unreadable."""
    column = columns["time"]
    unreadable = stamps.wall_ms == NO_TIME
    if unreadable.all() or np.count_nonzero(unreadable) > 1 + _MOST_UNREADABLE * len(table):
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


def _still_standing(table: Table, end: str, stamps: Stamps, rows: Ints, first_ms: int) -> Bools:
    """An alarm may well have come years before the others, if it lasted into their time."""
    cells = table.cells[end].take(rows)
    has_no_end = ~pc.match_substring_regex(cells, "[1-9]").to_numpy()
    lasts = has_no_end | (read_times(cells, end, stamps.format).wall_ms >= first_ms)
    age_ms = first_ms - stamps.wall_ms[rows]
    return np.asarray(lasts & (age_ms > 0) & (age_ms < _LONGEST_STANDING_MS))


def _without_strays(
    table: Table, columns: Columns, stamps: Stamps, span_ms: tuple[int, int]
) -> tuple[Stamps, Ints]:
    wall_ms = stamps.wall_ms
    strays = np.flatnonzero((wall_ms < span_ms[0]) | (wall_ms > span_ms[1]))
    strays = strays[wall_ms[strays] != NO_TIME]
    if strays.size and "end" in columns:
        strays = strays[~_still_standing(table, columns["end"], stamps, strays, span_ms[0])]
    if not strays.size:
        return stamps, strays
    days = [Clock().text(day * DAY_MS)[:10] for day in np.unique(wall_ms[strays] // DAY_MS)]
    period = " to ".join(dict.fromkeys(Clock().text(time_ms)[:10] for time_ms in span_ms))
    note = (
        f"{table.file_name}: {counted(strays.size, 'row')} dated {listed(days, 3)} set aside, as"
        f" the rest are of {period}. A clock that has not been set writes such dates."
    )
    wall_ms[strays] = NO_TIME
    if stamps.offset_ms is not None:
        stamps.offset_ms[strays] = 0
    return replace(stamps, notes=(*stamps.notes, note)), strays


def _runs_backwards(wall_ms: Ints, rows: Ints) -> bool:
    """By whole seconds first, since some journals are sorted no more closely."""
    ends = rows[:_ROWS_FOR_DIRECTION], rows[_ROWS_FOR_DIRECTION:][-_ROWS_FOR_DIRECTION:]
    judged_ms = wall_ms[np.concatenate(ends)]
    votes = (np.sign(np.diff(judged_ms // unit_ms)).sum() for unit_ms in (SECOND_MS, 1))
    return bool(next(filter(None, votes), 0) < 0)


def _row_times(
    table: Table, columns: Columns, stamps: Stamps, span_ms: tuple[int, int]
) -> RowTimes:
    options = table.options
    stamps, strays = _without_strays(table, columns, stamps, span_ms)
    known = stamps.wall_ms != NO_TIME
    rows = np.arange(len(known), dtype=np.int64) if known.all() else np.flatnonzero(known)
    if _runs_backwards(stamps.wall_ms, rows):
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
    return RowTimes(stamps, rows, time_ms, offset_ms, zone, strays, span_ms)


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
