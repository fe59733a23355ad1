"""Files in; their journal, and the log of the alarms that were annunciated, out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.journal import Journal
from analytics.progress import Progress, silent
from analytics.readers.alarm_times import check_alarm_times
from analytics.readers.batches import Batch, batched, following
from analytics.readers.columns import Columns, check_columns, find_columns, find_trend_columns
from analytics.readers.derived_log import derive_log
from analytics.readers.exports import Paths, named, open_exports
from analytics.readers.import_rows import gather_rows
from analytics.readers.kinds import kind_of
from analytics.readers.matrices import matrix_columns
from analytics.readers.oddities import notes_on_orders
from analytics.readers.options import ReadOptions
from analytics.readers.reading import Account, Reading, Source
from analytics.readers.row_times import check_alike, read_row_times
from analytics.readers.table import Table


@dataclass(frozen=True)
class ReadResult:
    log: AlarmLog
    reading: Reading
    rows_aside: Sequence[pa.Table] = ()
    """For each reason: the file, the row's number, the reason, and then the row's cells."""
    journal: Journal | None = None
    """Every row that was used, as an event. It holds on to the files' cells."""


def read_alarm_log(
    paths: Paths, options: ReadOptions | None = None, progress: Progress = silent
) -> ReadResult:
    """Read exports as one log. Raises `InputError` with the cause if that fails."""
    tables, sources = open_exports(named(paths), options or ReadOptions(), progress)
    result = log_from_batches(batched(tables), sources, progress)
    del tables
    pa.default_memory_pool().release_unused()  # it would keep what the cells took
    return result


def log_from_batches(
    batches: list[Batch], sources: tuple[Source, ...], progress: Progress
) -> ReadResult:
    progress(0.5, "Reading the times")
    batches = [batches[0], *(following(batch, batches[0]) for batch in batches[1:])]
    columns = [_columns(batch.table) for batch in batches]
    check_alike([batch.table for batch in batches], [(_shape(found),) for found in columns])
    files = [file for batch in batches for file in batch.files]
    each = zip(batches, columns, strict=True)
    times = read_row_times(files, [found for batch, found in each for _ in batch.files])
    check_alarm_times(files, times)
    account = Account()
    account.note(*notes_on_orders(files, times))
    remaining = iter(times)
    by_batch = [[next(remaining) for _ in batch.files] for batch in batches]
    gathered = gather_rows(batches, columns, by_batch, account)

    progress(0.8, "Pairing activations with returns")
    derived = derive_log(gathered, times, account, sources[0].name)
    layout = f"{files[0].saved_as}; {_shape(columns[0])}; {times[0].spelling}"
    reading = replace(
        account.close(sources, layout, columns[0], derived.counts, derived.log),
        events=derived.journal.counts(),
        not_annunciated=derived.not_annunciated,
    )
    return ReadResult(derived.log, reading, account.rows_aside, derived.journal)


def _columns(table: Table) -> Columns:
    """A matrix has no tag among them."""
    if matrix_columns(table):
        return find_trend_columns(table)
    columns = find_columns(table)
    check_columns(table, columns)
    if table.options.kind != "alarms":
        undecided = replace(table, options=replace(table.options, kind=None))
        if kind_of(undecided if table.options.kind else table, columns) == "trends":
            raise InputError(
                f"{table.file_name} has times, tags and values only, so it looks like trends and"
                " not an alarm log. If each row is an alarm, say so (--kind alarms)."
            )
    return columns


def _shape(columns: Columns) -> str:
    if "tag" not in columns:
        return "a column an alarm"
    if "end" in columns:
        return "one row an occurrence"
    return "one row an event" if "state" in columns else "one row an activation"
