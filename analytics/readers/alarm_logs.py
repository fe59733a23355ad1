"""Files in, one alarm log out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from analytics.alarm_log import AlarmLog, resolution_of
from analytics.clock import NO_TIME, Clock
from analytics.errors import InputError
from analytics.progress import Progress, silent
from analytics.readers import pairing
from analytics.readers.alarm_table import AlarmTable
from analytics.readers.columns import Columns, check_columns, find_columns
from analytics.readers.events import ACTIVATION, EventReader, Events
from analytics.readers.files import open_paths
from analytics.readers.kinds import kind_of
from analytics.readers.layouts import with_layout
from analytics.readers.oddities import notes_on_log, notes_on_order
from analytics.readers.options import ReadOptions
from analytics.readers.reading import Account, Reading, Source
from analytics.readers.row_times import check_alike, clock_of, read_row_times
from analytics.readers.table import Table


@dataclass(frozen=True)
class ReadResult:
    log: AlarmLog
    reading: Reading


def read_alarm_log(
    paths: Sequence[Path | str], options: ReadOptions | None = None, progress: Progress = silent
) -> ReadResult:
    """Read CSV or XLSX exports as one log. Raises `InputError` with the cause if that fails."""
    options = options or ReadOptions()
    tables, sources = open_paths(paths, options, progress)
    tables, options = with_layout(tables, options)
    return log_from_tables(tables, sources, options, progress)


def log_from_tables(
    tables: list[Table], sources: tuple[Source, ...], options: ReadOptions, progress: Progress
) -> ReadResult:
    progress(0.5, "Reading the times")
    columns = [find_columns(table, options) for table in tables]
    for table, found in zip(tables, columns, strict=True):
        check_columns(table, found)
        if (
            options.kind != "alarms"
            and kind_of(table, found, replace(options, kind=None)) == "trends"
        ):
            raise InputError(
                f"{table.file_name} has times, tags and values only, so it looks like trends and"
                " not an alarm log. If each row is an alarm, say so (--kind alarms)."
            )
    check_alike(tables, [(_shape(found),) for found in columns])
    times = read_row_times(tables, columns, options)

    account = Account()
    reader = EventReader(options, account, AlarmTable(), {})
    parts = []
    for index in sorted(
        range(len(tables)), key=lambda i: times[i].time_ms[times[i].oldest_first[0]]
    ):
        table = tables[index]
        account.open(table)
        account.note(*times[index].stamps.notes, *notes_on_order(table, times[index]))
        parts.append(reader.read(index, table, columns[index], times[index]))
    events = Events.join(parts)
    if not np.any(events.kind == ACTIVATION):
        causes = "".join(f" {group}" for group in account.set_aside[:3])
        raise InputError(f"{sources[0].name} has no row in which an alarm comes.{causes}")

    progress(0.8, "Pairing activations with returns")
    log, returns = _assemble(events, reader, tables, "end" in columns[0], clock_of(times))
    account.note(*notes_on_log(log, events))
    layout = f"{tables[0].saved_as}; {_shape(columns[0])}; times as {times[0].stamps.spelling}"
    counts = {"activations": len(log.activations), "returns": returns, "alarms": len(log.alarms)}
    return ReadResult(log, account.close(sources, layout, columns[0], counts, log))


def _shape(columns: Columns) -> str:
    if "end" in columns:
        return "one row an occurrence"
    return "one row an event" if "state" in columns else "one row an activation"


def _assemble(
    events: Events, reader: EventReader, tables: list[Table], has_ends: bool, clock: Clock
) -> tuple[AlarmLog, int]:
    """The log, and how many returns it holds."""
    came = events.alarm[events.kind == ACTIVATION]
    alarms, renumbered = reader.alarms.finish(came, reader.options, reader.account)
    # Alarms that never came sort last, and none of their rows is used.
    events.alarm[:] = np.where(renumbered < 0, len(alarms), renumbered)[events.alarm]
    ended = events.end_ms != NO_TIME
    last_ms = int(max(events.time_ms.max(), events.end_ms.max()))
    paired = pairing.pair(events, has_ends, last_ms)
    for fate, reason in pairing.SET_ASIDE.items():
        aside = events[paired.fate == fate]
        for index, table in enumerate(tables):
            numbers = aside.row_number[aside.table == index].tolist()
            reader.account.put_aside(table.file_name, reason, numbers)
    runs = paired.occurrences
    log = AlarmLog(
        alarms,
        runs,
        first_ms=int(events.time_ms.min()),
        last_ms=last_ms,
        repeats=paired.repeats,
        has_returns=paired.has_returns,
        resolution_ms=resolution_of(np.concatenate([runs.start_ms, runs.end_ms[runs.returned]])),
        clock=clock,
        file_episodes=tuple(reader.episodes),
    )
    is_return = (paired.fate == pairing.ENDS) | (ended & (paired.fate != pairing.COPY))
    return log, int(np.count_nonzero(is_return))
