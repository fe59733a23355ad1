"""One event for each run of an alarm's activations that follow each other closely."""

from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Ints


@dataclass(frozen=True, eq=False)
class Runs:
    """Sorted by alarm and time."""

    alarm: Ints
    time_ms: Ints
    until_ms: Ints
    """When the run's last occurrence ended, as `Occurrences.end_ms` has it."""
    file_row: Ints
    file_episode: Ints


def merge_chatter(log: AlarmLog, within_ms: int, *, by_episode: bool = False) -> Runs:
    """Join each activation to the same alarm's last one if that was at most `within_ms` ago."""
    runs, repeats = log.occurrences, log.repeats
    alarm = np.concatenate([runs.alarm, repeats.alarm])
    time_ms = np.concatenate([runs.start_ms, repeats.time_ms])
    until_ms = np.concatenate([runs.end_ms, repeats.time_ms])
    file_row = np.concatenate([runs.file_row, repeats.file_row])
    episode = np.concatenate([runs.file_episode, repeats.file_episode])
    if len(repeats):
        order = np.lexsort((time_ms, alarm))
        alarm, time_ms, until_ms, file_row, episode = (
            column[order] for column in (alarm, time_ms, until_ms, file_row, episode)
        )
        # A repeat stands for as long as the occurrence that it falls in.
        owner = np.maximum.accumulate(np.where(order < len(runs), np.arange(len(order)), 0))
        until_ms = np.where(alarm[owner] == alarm, np.maximum(until_ms[owner], time_ms), until_ms)

    opens = np.ones(len(alarm), dtype=np.bool_)
    if within_ms:
        opens[1:] = (np.diff(alarm) != 0) | (np.diff(time_ms) > within_ms)
    if by_episode:
        opens[1:] |= np.diff(episode) != 0
    first = np.flatnonzero(opens)
    until_ms = np.maximum.reduceat(until_ms, first) if len(first) else until_ms
    return Runs(alarm[first], time_ms[first], until_ms, file_row[first], episode[first])


def rows_by(group: Ints, groups: int, time_ms: Ints, file_row: Ints) -> list[Ints]:
    """The rows of each of the groups 0 to `groups` - 1, in the order they happened."""
    order = np.lexsort((file_row, time_ms, group))
    edges = np.searchsorted(group[order], np.arange(groups + 1))
    return [order[edges[number] : edges[number + 1]] for number in range(groups)]
