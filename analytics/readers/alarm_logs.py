"""Files in, one alarm log out."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analytics.alarm_log import AlarmLog, resolution_of
from analytics.clock import NO_TIME, Clock
from analytics.errors import InputError
from analytics.progress import Progress, silent
from analytics.readers import pairing
from analytics.readers.account import Account, SetAside
from analytics.readers.alarm_table import AlarmTable
from analytics.readers.columns import Columns, check_columns, find_columns
from analytics.readers.events import ACTIVATION, EventReader, Events
from analytics.readers.files import read_bytes, tables_in
from analytics.readers.oddities import notes_on_log, notes_on_order
from analytics.readers.options import ReadOptions
from analytics.readers.row_times import RowTimes, order_rows, read_stamps
from analytics.readers.stamps import Stamps, TimeFormat
from analytics.readers.table import Table
from analytics.readers.times import AmbiguousDatesError
from analytics.readers.zones import offset_changes


@dataclass(frozen=True)
class Source:
    """A file's fingerprint."""

    name: str
    size_bytes: int
    sha256: str


@dataclass(frozen=True)
class Reading:
    """What was read, how, and what was set aside."""

    sources: tuple[Source, ...]
    layout: str
    columns: Columns
    rows_read: int
    activations: int
    returns: int
    alarms: int
    first: str
    last: str
    set_aside: tuple[SetAside, ...]
    notes: tuple[str, ...]

    @property
    def rows_used(self) -> int:
        return self.rows_read - sum(group.rows for group in self.set_aside)

    @property
    def suggested_name(self) -> str:
        first = self.sources[0].name.rsplit(".", 1)[0][:100].strip() or "Alarm log"
        return first if len(self.sources) == 1 else f"{first} and {len(self.sources) - 1} more"

    @property
    def all_notes(self) -> list[str]:
        return [*self.notes, *map(str, self.set_aside)]


@dataclass(frozen=True)
class ReadResult:
    log: AlarmLog
    reading: Reading


def read_alarm_log(
    paths: Sequence[Path | str], options: ReadOptions | None = None, progress: Progress = silent
) -> ReadResult:
    """Read CSV or XLSX exports as one log. Raises `InputError` with the cause if that fails."""
    options = options or ReadOptions()
    files = [(Path(path), Path(path).name) for path in paths]
    return log_from_tables(*open_files(files, options, progress), options, progress)


def open_files(
    files: Sequence[tuple[Path, str]], options: ReadOptions, progress: Progress
) -> tuple[list[Table], tuple[Source, ...]]:
    """Each file comes with the name that its user knows it by."""
    if not files:
        raise InputError("No file was given.")
    tables, sources = [], []
    for number, (path, name) in enumerate(files):
        progress(0.5 * number / len(files), f"Reading {name}")
        raw = read_bytes(path, name)
        tables += tables_in(raw, name, options)
        sources.append(Source(name, len(raw), hashlib.sha256(raw).hexdigest()))
    return tables, tuple(sources)


def log_from_tables(
    tables: list[Table], sources: tuple[Source, ...], options: ReadOptions, progress: Progress
) -> ReadResult:
    progress(0.5, "Reading the times")
    columns = [find_columns(table, options) for table in tables]
    for table, found in zip(tables, columns, strict=True):
        check_columns(table, found, options)
    times = [order_rows(s, options.timezone) for s in _read_all_stamps(tables, columns, options)]
    _check_alike(tables, columns, times)

    account = Account()
    reader = EventReader(options, account, AlarmTable(), {})
    parts = []
    for index in sorted(
        range(len(tables)), key=lambda i: times[i].time_ms[times[i].oldest_first[0]]
    ):
        table = tables[index]
        account.rows_read += len(table) + sum(map(len, table.broken_rows.values()))
        account.note(*table.notes, *times[index].stamps.notes, *notes_on_order(table, times[index]))
        for reason, row_numbers in table.broken_rows.items():
            account.put_aside(table.file_name, reason, row_numbers)
        parts.append(reader.read(index, table, columns[index], times[index]))
    events = Events.join(parts)
    if not np.any(events.kind == ACTIVATION):
        causes = "".join(f" {group}" for group in account.set_aside[:3])
        raise InputError(f"{sources[0].name} has no row in which an alarm comes.{causes}")

    progress(0.8, "Pairing activations with returns")
    log, returns = _assemble(events, reader, tables, "end" in columns[0], _clock(times))
    account.note(*notes_on_log(log, events))
    layout = f"{tables[0].saved_as}; {_shape(columns[0])}; times as {times[0].stamps.spelling}"
    reading = Reading(
        sources,
        layout,
        columns[0],
        account.rows_read,
        len(log.activations),
        returns,
        len(log.alarms),
        log.clock.text(log.first_ms),
        log.clock.text(log.last_ms),
        tuple(account.set_aside),
        tuple(account.notes),
    )
    return ReadResult(log, reading)


def _shape(columns: Columns) -> str:
    if "end" in columns:
        return "one row an occurrence"
    return "one row an event" if "state" in columns else "one row an activation"


def _read_all_stamps(
    tables: list[Table], columns: list[Columns], options: ReadOptions
) -> list[Stamps]:
    """A file whose dates are ambiguous follows the others, if they agree."""
    order = None if options.day_first is None else "day" if options.day_first else "month"
    given = TimeFormat(order, options.time_unit)  # type: ignore[arg-type]
    stamps: dict[int, Stamps] = {}
    for index, table in enumerate(tables):
        try:
            stamps[index] = read_stamps(table, columns[index], given)
        except AmbiguousDatesError:
            if len(tables) == 1:
                raise
    decided = {found.format for found in stamps.values() if found.format.order}
    fallback = decided.pop() if len(decided) == 1 else given
    return [
        stamps.get(index) or read_stamps(table, columns[index], fallback)
        for index, table in enumerate(tables)
    ]


def _check_alike(tables: list[Table], columns: list[Columns], times: list[RowTimes]) -> None:
    def traits(index: int) -> tuple[str, ...]:
        return (
            _shape(columns[index]),
            "dates" if times[index].stamps.has_dates else "no dates",
            "no time zone (--timezone)" if times[index].offset_ms is None else "a time zone",
        )

    for index in range(1, len(tables)):
        for first, other in zip(traits(0), traits(index), strict=True):
            if first != other:
                raise InputError(
                    f"{tables[0].file_name} has {first}, but {tables[index].file_name} has {other}."
                    " Files that make one log must be alike."
                )


def _clock(times: list[RowTimes]) -> Clock:
    zoned = [
        (rows.time_ms[rows.oldest_first], rows.offset_ms[rows.oldest_first])
        for rows in times
        if rows.offset_ms is not None
    ]
    stamps = times[0].stamps
    offsets = offset_changes(*map(np.concatenate, zip(*zoned, strict=True))) if zoned else ()
    return Clock(offsets, stamps.offset_ms is not None, stamps.has_dates)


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
