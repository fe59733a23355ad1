"""Files in, trends out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.progress import Progress, silent
from analytics.readers.columns import Columns, find_trend_columns, notes_on_columns
from analytics.readers.exports import Paths, named, open_exports
from analytics.readers.oddities import notes_on_order
from analytics.readers.options import ReadOptions
from analytics.readers.reading import Account, Reading, Source
from analytics.readers.row_times import RowTimes, clock_of, read_row_times
from analytics.readers.table import Table
from analytics.readers.trend_tables import long_signals, wide_signals
from analytics.readers.vocabulary import COUNTER_COLUMNS, plain_column
from analytics.resampling import lacks_seconds
from analytics.trends import Signal, TextColumn, Trends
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
    parts: dict[str, list[Signal]] = {}
    for table, found, own_times in zip(tables, columns, times, strict=True):
        account.open(table)
        account.note(*notes_on_columns(table, found))
        rows, time_ms = _usable_rows(table, found, own_times, account)
        if not rows.size:
            continue
        signals = long_signals if "tag" in found else wide_signals
        for signal in signals(table, found, rows, time_ms, account):
            parts.setdefault(signal.name, []).append(signal)
    joined = [_joined(own) for own in parts.values()]
    given = sum(len(part.values) for own in parts.values() for part in own)
    if twice := given - sum(len(column.values) for column in joined):
        account.note(
            f"The files overlap: {counted(twice, 'value')} that an earlier one has count once."
        )
    trends = Trends(
        tuple(column for column in joined if not isinstance(column, TextColumn)),
        clock_of(times),
        texts=tuple(column for column in joined if isinstance(column, TextColumn)),
    )
    if not trends.signals:
        raise InputError(f"{sources[0].name} has no column of numbers, so it holds no trends.")
    counts = _count_and_note(trends, account)
    shape = "one row a value" if "tag" in columns[0] else "a column a signal"
    layout = f"{tables[0].saved_as}; {shape}; {times[0].spelling}"
    reading = account.close(sources, layout, columns[0], counts, trends)
    return TrendsResult(trends, reading, account.rows_aside)


def _usable_rows(
    table: Table, columns: Columns, times: RowTimes, account: Account
) -> tuple[Ints, Ints]:
    """The rows by tag, if they have one, and then in time order; and their times."""
    account.note(*times.stamps.notes, *notes_on_order(table, times))
    for reason, unusable in times.unusable(columns):
        account.put_aside(table, reason, unusable)
    rows = times.oldest_first[np.argsort(times.time_ms[times.oldest_first], kind="stable")]
    tags = table.words(columns["tag"]).codes[rows] if "tag" in columns else np.zeros(len(rows))
    rows = rows[np.argsort(tags, kind="stable")]
    copy = repeated = np.flatnonzero(np.diff(times.time_ms[rows]) == 0) + 1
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


def _joined(parts: list[Signal]) -> Signal:
    """Where files overlap, the one that begins first gives the values."""
    if len(parts) == 1:
        return parts[0]
    if len({type(part) for part in parts}) > 1:
        raise InputError(
            f"Column {quoted(parts[0].name)} has numbers in one file and words in another."
        )
    joined, *later = sorted(parts, key=lambda part: int(part.time_ms[0]))
    for part in later:
        values = part.values
        if isinstance(joined, TextColumn) and isinstance(part, TextColumn):
            values, joined = (
                values + len(joined.words),
                replace(joined, words=joined.words + part.words),
            )
        new = ~np.isin(part.time_ms, joined.time_ms)
        time_ms = np.concatenate([joined.time_ms, part.time_ms[new]])
        order = np.argsort(time_ms, kind="stable")
        joined = replace(
            joined,
            time_ms=time_ms[order],
            values=np.concatenate([joined.values, values[new]])[order],
        )
    return joined


def _count_and_note(trends: Trends, account: Account) -> dict[str, int]:
    bad = {s.name: int(np.count_nonzero(np.isnan(s.values))) for s in trends.signals}
    if any(bad.values()):
        where = listed([f"{count:,} in {quoted(name)}" for name, count in bad.items() if count], 5)
        account.note(f"Empty cells, words and absurd numbers are marked as bad values: {where}.")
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
