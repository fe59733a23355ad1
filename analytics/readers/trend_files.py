"""Files in, trends out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.progress import Progress, silent
from analytics.readers.cells import Words
from analytics.readers.columns import Columns, find_trend_columns, notes_on_columns
from analytics.readers.exports import Paths, named, open_exports
from analytics.readers.joined_signals import Part, join_signals
from analytics.readers.oddities import notes_on_order
from analytics.readers.options import ReadOptions
from analytics.readers.qualities import quality_rules
from analytics.readers.reading import Account, Reading, Source
from analytics.readers.row_times import RowTimes, clock_of, read_row_times
from analytics.readers.series import find_series, group_names
from analytics.readers.table import Table
from analytics.readers.trend_tables import TrendRows, long_signals, wide_signals
from analytics.readers.vocabulary import COUNTER_COLUMNS, plain_column
from analytics.resampling import lacks_seconds
from analytics.trends import TextColumn, Trends
from analytics.wording import counted, listed, quoted


@dataclass(frozen=True)
class TrendsResult:
    trends: Trends
    reading: Reading
    rows_aside: Sequence[pa.Table] = ()
    """For each reason: the file, the row's number, the reason, and then the row's cells."""


def read_trends(
    paths: Paths, options: ReadOptions | None = None, progress: Progress = silent
) -> TrendsResult:
    """Read exports of trends. Signals of one name in several files are joined."""
    options = replace(options or ReadOptions(), kind="trends")
    return trends_from_tables(*open_exports(named(paths), options, progress), progress)


def trends_from_tables(
    tables: list[Table], sources: tuple[Source, ...], progress: Progress
) -> TrendsResult:
    progress(0.5, "Reading the times")
    account = Account()
    columns = [find_trend_columns(table) for table in tables]
    times = read_row_times(tables, columns)
    progress(0.7, "Reading the values")
    series = find_series(tables, columns, times)
    columns = [_with_series(*own) for own in zip(columns, series, strict=True)]
    parts: list[Part] = []
    each = zip(tables, columns, times, series, quality_rules(tables, columns), strict=True)
    for table, found, own_times, names, quality in each:
        account.open(table)
        account.note(*notes_on_columns(table, found), *_notes_on_series(names))
        groups = group_names(table, names, found.get("tag"))
        rows, time_ms = _usable_rows(table, found, own_times, groups, account)
        if rows.size:
            usable = TrendRows(table, found, names, quality, rows, time_ms, groups)
            signals = long_signals if "tag" in found else wide_signals
            parts += [Part(signal, table) for signal in signals(usable, account)]
    clock = clock_of(times)
    joined = join_signals(parts, clock, account)
    trends = Trends(
        tuple(column for column in joined if not isinstance(column, TextColumn)),
        clock,
        texts=tuple(column for column in joined if isinstance(column, TextColumn)),
    )
    if not trends.signals:
        raise InputError(f"{sources[0].name} has no column of numbers, so it holds no trends.")
    counts = _count_and_note(trends, account)
    shape = "one row a value" if "tag" in columns[0] else "a column a signal"
    layout = f"{tables[0].saved_as}; {shape}; {times[0].spelling}"
    reading = account.close(sources, layout, columns[0], counts, trends)
    return TrendsResult(trends, reading, account.rows_aside)


def _with_series(columns: Columns, series: list[str]) -> Columns:
    others = {role: name for role, name in columns.items() if name not in series}
    return others | {"series": series[0]} if series else columns


def _notes_on_series(names: list[str]) -> Iterator[str]:
    if names:
        yield (
            f"Each machine or series in {listed([quoted(name) for name in names])} has signals of"
            " its own. If the rows are all of one, say so (--column series=)."
        )


def _usable_rows(
    table: Table, columns: Columns, times: RowTimes, groups: Words, account: Account
) -> tuple[Ints, Ints]:
    """The rows by group, and then in time order; and their times."""
    account.note(*times.stamps.notes)
    for reason, unusable in times.unusable(columns):
        account.put_aside(table, reason, unusable)
    as_written = times.oldest_first[np.argsort(groups.codes[times.oldest_first], kind="stable")]
    rows = as_written[np.lexsort((times.time_ms[as_written], groups.codes[as_written]))]
    # A step back from one group's last row to the next one's first is no oddity.
    if times.newest_first or not np.array_equal(rows, as_written):
        account.note(*notes_on_order(table, times))
    is_repeated = (np.diff(times.time_ms[rows]) == 0) & (np.diff(groups.codes[rows]) == 0)
    copy = repeated = np.flatnonzero(is_repeated) + 1
    for name in table.stored:
        if copy.size and plain_column(name) not in COUNTER_COLUMNS:
            cells = table.cells[name]
            copy = copy[pc.equal(cells.take(rows[copy]), cells.take(rows[copy - 1])).to_numpy()]
    # Under stamps cut to the minute, a steady signal repeats its row without being a copy.
    if len(copy) == len(repeated) or not lacks_seconds(times.time_ms[rows]):
        reason = "an exact copy of another row"
        account.put_aside(table, reason, rows[copy])
        rows = np.delete(rows, copy)
    return rows, times.time_ms[rows]


def _count_and_note(trends: Trends, account: Account) -> dict[str, int]:
    bad = {s.name: int(np.count_nonzero(np.isnan(s.values))) for s in trends.signals}
    if any(bad.values()):
        where = listed([f"{count:,} in {quoted(name)}" for name, count in bad.items() if count], 5)
        account.note(f"Marked as bad values (empty, words, absurd or of bad quality): {where}.")
    times = {id(signal.time_ms): signal.time_ms for signal in trends.signals}.values()
    if any(map(lacks_seconds, times)):
        account.note(
            "The stamps are cut to the minute: their seconds are missing. All rows were kept."
        )
    elif repeated := sum(int(np.count_nonzero(np.diff(own) == 0)) for own in times):
        account.note(
            f"The stamp of the row before is repeated in {counted(repeated, 'row')}, all kept."
        )
    values = sum(signal.values.size for signal in trends.signals)
    total_bad = sum(bad.values())
    return {
        "signals": len(trends.signals),
        "good values": values - total_bad,
        "bad values": total_bad,
    }
