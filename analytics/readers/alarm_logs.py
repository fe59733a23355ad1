"""Files in, one alarm log out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.alarm_log import Alarm, AlarmLog, resolution_of
from analytics.arrays import Ints
from analytics.clock import NO_TIME
from analytics.errors import InputError
from analytics.progress import Progress, silent
from analytics.readers import pairing
from analytics.readers.alarm_times import check_alarm_times
from analytics.readers.cells import Codes
from analytics.readers.columns import (
    Columns,
    check_columns,
    find_columns,
    find_trend_columns,
    notes_on_columns,
)
from analytics.readers.events import ACTIVATION, NO_ROW, EventReader, Events
from analytics.readers.exports import Paths, named, open_exports
from analytics.readers.kinds import kind_of
from analytics.readers.matrices import matrix_columns, matrix_events
from analytics.readers.oddities import notes_on_log, notes_on_order
from analytics.readers.options import ReadOptions
from analytics.readers.reading import Account, Reading, Source
from analytics.readers.repeated_hours import on_running_clock
from analytics.readers.row_times import RowTimes, check_alike, clock_of, read_row_times
from analytics.readers.silences import find_gaps
from analytics.readers.table import Table

_MATRIX, _OCCURRENCES = "a column an alarm", "one row an occurrence"


@dataclass(frozen=True)
class ReadResult:
    log: AlarmLog
    reading: Reading
    rows_aside: Sequence[pa.Table] = ()
    """For each reason: the file, the row's number, the reason, and then the row's cells."""


def read_alarm_log(
    paths: Paths, options: ReadOptions | None = None, progress: Progress = silent
) -> ReadResult:
    """Read exports as one log. Raises `InputError` with the cause if that fails."""
    result = log_from_tables(
        *open_exports(named(paths), options or ReadOptions(), progress), progress
    )
    pa.default_memory_pool().release_unused()  # it would keep what the cells took
    return result


def log_from_tables(
    tables: list[Table], sources: tuple[Source, ...], progress: Progress
) -> ReadResult:
    progress(0.5, "Reading the times")
    columns = [_columns(table) for table in tables]
    shape = _shape(columns[0])
    check_alike(tables, [(_shape(found),) for found in columns])
    times = read_row_times(tables, columns)
    check_alarm_times(tables, times)
    account = Account()
    reader = EventReader(account)
    events = _events(reader, tables, columns, times)
    if not np.any(events.kind == ACTIVATION):
        causes = "".join(f" {group}" for group in account.set_aside[:3])
        raise InputError(f"{sources[0].name} has no row in which an alarm comes.{causes}")

    progress(0.8, "Pairing activations with returns")
    alarms = _renumber(events, reader, tables[-1].options)
    # A matrix has a row for every moment, and a journal's other rows show that it was running.
    logged = [own.time_ms[own.oldest_first] for own in times if own.oldest_first.size]
    span_ms = np.concatenate([[own.min(), own.max()] for own in logged])
    span_ms = span_ms if shape == _MATRIX else events.time_ms
    first_ms, last_ms = int(span_ms.min()), int(max(span_ms.max(), events.end_ms.max()))
    gaps = (
        () if tables[-1].options.silences == "quiet" else _gaps(logged, events, first_ms, last_ms)
    )
    del logged
    paired = _pair(events, tables, columns, times[0], last_ms, gaps)
    _account_for(paired, events, tables, account)
    runs = paired.occurrences
    log = AlarmLog(
        alarms,
        runs,
        first_ms=first_ms,
        last_ms=max(last_ms, int(runs.end_ms.max())),
        repeats=paired.repeats,
        has_returns=paired.has_returns,
        resolution_ms=resolution_of(np.concatenate([runs.start_ms, runs.end_ms[runs.returned]])),
        clock=clock_of(times),
        file_episodes=tuple(reader.episodes),
        gaps=gaps,
    )
    account.note(*notes_on_log(log, events))
    ended = (events.end_ms != NO_TIME) & np.isin(paired.fate, (pairing.STARTS, pairing.REPEATS))
    returns = int(np.count_nonzero((paired.fate == pairing.ENDS) | ended))
    counts = {"activations": len(log.activations), "returns": returns, "alarms": len(log.alarms)}
    layout = f"{tables[0].saved_as}; {shape}; {times[0].spelling}"
    reading = account.close(sources, layout, columns[0], counts, log)
    return ReadResult(log, reading, account.rows_aside)


def _columns(table: Table) -> Columns:
    """A matrix has no tag among them."""
    if matrix_columns(table):
        return find_trend_columns(table)
    columns = find_columns(table)
    check_columns(table, columns)
    undecided = replace(table, options=replace(table.options, kind=None))
    if table.options.kind != "alarms" and kind_of(undecided, columns) == "trends":
        raise InputError(
            f"{table.file_name} has times, tags and values only, so it looks like trends and"
            " not an alarm log. If each row is an alarm, say so (--kind alarms)."
        )
    return columns


def _shape(columns: Columns) -> str:
    if "tag" not in columns:
        return _MATRIX
    if "end" in columns:
        return _OCCURRENCES
    return "one row an event" if "state" in columns else "one row an activation"


def _events(
    reader: EventReader, tables: list[Table], columns: list[Columns], times: list[RowTimes]
) -> Events:
    parts = []
    for at in sorted(range(len(tables)), key=lambda i: times[i].first_ms):
        table, found, own = tables[at], columns[at], times[at]
        reader.account.open(table)
        reader.account.note(*notes_on_columns(table, found), *own.stamps.notes)
        reader.account.note(*notes_on_order(table, own))
        read = EventReader.read if "tag" in found else matrix_events
        parts.append(read(reader, at, table, found, own))
    return Events.join(parts)


def _renumber(events: Events, reader: EventReader, options: ReadOptions) -> tuple[Alarm, ...]:
    came = events.alarm[events.kind == ACTIVATION]
    alarms, renumbered = reader.alarms.finish(came, options, reader.account)
    # Alarms that never came sort last, and none of their rows is used.
    events.alarm[:] = np.where(renumbered < 0, len(alarms), renumbered)[events.alarm]
    return alarms


def _gaps(
    logged: list[Ints], events: Events, first_ms: int, last_ms: int
) -> tuple[tuple[int, int], ...]:
    ends = [events.end_ms] if events.end_ms.max() != NO_TIME else []
    return tuple(gap for gap in find_gaps(logged, ends) if first_ms < gap[0] and gap[1] <= last_ms)


def _pair(
    events: Events,
    tables: list[Table],
    columns: list[Columns],
    times: RowTimes,
    last_ms: int,
    gaps: tuple[tuple[int, int], ...],
) -> pairing.Paired:
    resumed_ms = np.array([end for _, end in gaps], dtype=np.int64)
    if "end" in columns[0]:
        return pairing.pair(events, True, last_ms, resumed_ms)
    if all("event" in found for found in columns):
        ids = _ids(events, tables, columns)
        if ids is not None:
            return pairing.pair_by_id(events, ids, last_ms)
    is_wall_clock = times.offset_ms is None and not times.stamps.is_utc
    running = on_running_clock(events.time_ms, events.table) if is_wall_clock else None
    if running is None:
        return pairing.pair(events, False, last_ms, resumed_ms)
    clock, ahead_ms = running
    known = events.ack_ms != NO_TIME
    ack_ms = np.where(known, events.ack_ms + (ahead_ms - events.time_ms), NO_TIME)
    ahead = replace(events, time_ms=ahead_ms, ack_ms=ack_ms)
    paired = pairing.pair(ahead, False, int(ahead_ms.max()), clock.ahead(resumed_ms))
    return replace(
        paired,
        occurrences=clock.occurrences(paired.occurrences),
        repeats=clock.activations(paired.repeats),
    )


def _ids(events: Events, tables: list[Table], columns: list[Columns]) -> Codes | None:
    """None where some row has none."""
    cells = [table.cells[found["event"]] for table, found in zip(tables, columns, strict=True)]
    coded = pc.dictionary_encode(pa.chunked_array([part for own in cells for part in own.chunks]))
    firsts = np.cumsum([0, *map(len, tables)])
    ids: Codes = np.concatenate([chunk.indices.to_numpy() for chunk in coded.chunks])
    ids = ids[firsts[events.table] + events.row]
    return None if np.any(ids == pc.index(coded.chunks[-1].dictionary, "").as_py()) else ids


def _account_for(
    paired: pairing.Paired, events: Events, tables: list[Table], account: Account
) -> None:
    for fate, reason in pairing.SET_ASIDE.items():
        aside = events[(paired.fate == fate) & (events.row != NO_ROW)]
        for index in np.unique(aside.table).tolist():
            account.put_aside(tables[index], reason, aside.row[aside.table == index])
