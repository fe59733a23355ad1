"""Notes on what was read correctly but could mislead."""

from collections.abc import Iterator

import numpy as np

from analytics import wording
from analytics.alarm_log import AlarmLog
from analytics.clock import HOUR_MS, MINUTE_MS, NO_TIME, SECOND_MS, Clock
from analytics.journal import Kinds
from analytics.readers.events import Events
from analytics.readers.pairing import LONE_RETURN
from analytics.readers.repeated_hours import repeated_hours
from analytics.readers.row_times import RowTimes
from analytics.readers.table import Table
from analytics.wording import counted, duration, listed

_MOST_FILES_NAMED = 3


def notes_on_order(table: Table, times: RowTimes) -> Iterator[str]:
    return notes_on_orders([table], [times])


def notes_on_orders(tables: list[Table], times: list[RowTimes]) -> Iterator[str]:
    """Say which files run backwards or step back, in a few lines however many they are."""
    each = sorted(zip(tables, times, strict=True), key=lambda own: own[0].file_name)
    if names := [t.file_name for t, own in each if len(own.oldest_first) and own.newest_first]:
        yield (
            f"{names[0]} has its newest row first, so it was read from the bottom up."
            if len(names) == 1
            else f"{len(names):,} files have their newest row first, so they were read backwards."
        )
    steps_back = [note for table, own in each if (note := _note_on_steps_back(table, own))]
    yield from steps_back[:_MOST_FILES_NAMED]
    if more := len(steps_back[_MOST_FILES_NAMED:]):
        yield f"The time also steps back in {counted(more, 'more file')}."


def _note_on_steps_back(table: Table, times: RowTimes) -> str | None:
    time_ms = times.time_ms[times.oldest_first]
    back = np.flatnonzero(np.diff(time_ms) < -MINUTE_MS)
    if not back.size:
        return None
    row = times.oldest_first[back[0] + 1]
    note = (
        f"{table.file_name}: the time steps back {wording.times(back.size)}, first at row"
        f" {table.row_numbers[row]}. All rows were kept and put in time order."
    )
    ask = "name the time zone (--timezone) so that durations are true."
    if times.offset_ms is None and (hours := repeated_hours(time_ms)):
        named = listed([Clock().text(hour.first_ms)[:16] for hour in hours])
        note += f" The repeated hour of a clock change begins at {named}: {ask}"
    elif times.offset_ms is None and back.size <= 5 and np.diff(time_ms).min() >= -HOUR_MS:
        note += f" If this is the repeated hour of a clock change, {ask}"
    return note


def notes_on_log(log: AlarmLog, events: Events, fate: Kinds) -> Iterator[str]:
    runs = log.occurrences
    if not log.has_returns:
        yield (
            "The log has no returns to normal, so every activation counts as an occurrence of"
            " unknown length. If a column does hold states or end times, choose it"
            " (--column state=NAME or end=NAME)."
        )
    elif open_ended := int(np.count_nonzero(~runs.returned)):
        yield f"{counted(open_ended, 'occurrence')} never returned. No on-delay removes those."
    if lone := int(np.count_nonzero(fate == LONE_RETURN)):
        yield f"{counted(lone, 'return')} had no activation before, and changed nothing."
    if len(log.repeats):
        yield (
            f"{counted(len(log.repeats), 'activation')} came while the same alarm still stood."
            " Such repeats count as activations but start no new occurrence."
        )
    if early := int(
        np.count_nonzero((events.end_ms < events.time_ms) & (events.end_ms != NO_TIME))
    ):
        yield (
            f"The end lies before the start in {counted(early, 'row')}. Within 5 s that counts as"
            " an occurrence of no length, and otherwise the end counts as unknown."
        )
    if log.resolution_ms > SECOND_MS and len(runs) >= 10:
        yield (
            f"All times lie on a grid of {duration(log.resolution_ms / 1000)}, so durations are"
            " known only that closely, and shorter timers cannot be judged."
        )
    if log.gaps:
        spans = [f"{log.clock.text(first)} to {log.clock.text(end)}" for first, end in log.gaps]
        yield (
            f"Nothing was logged from {listed(spans, 4)}, which is far longer than the log's other"
            " silences. That counts as missing data and is left out of the rates. If the plant was"
            " only quiet, say so (--silences quiet)."
        )
