"""A file's own episodes as floods."""

from dataclasses import replace

import numpy as np

from analytics.alarm_log import NO_EPISODE, AlarmLog
from analytics.alarms.chatter import Runs, rows_by
from analytics.floods.flood import Flood, flood_of
from analytics.wording import counted, quoted


def episodes_as_floods(log: AlarmLog, runs: Runs) -> tuple[list[Flood], list[str]]:
    """The floods in time order, and notes."""
    count, raw = len(log.file_episodes), log.activations
    inside = raw[raw.file_episode != NO_EPISODE]
    activations = np.bincount(inside.file_episode, minlength=count)
    last_ms = np.full(count, log.first_ms)
    np.maximum.at(last_ms, inside.file_episode, inside.time_ms)
    returned = log.occurrences[log.occurrences.returned]
    returned = returned[returned.file_episode != NO_EPISODE]
    last_return_ms = last_ms.copy()
    np.maximum.at(last_return_ms, returned.file_episode, returned.end_ms)

    rows_of = rows_by(runs.file_episode, count, runs.time_ms, runs.file_row)
    starts_ms = np.sort([runs.time_ms[rows[0]] for rows in rows_of if len(rows)])
    floods = []
    for number, rows in enumerate(rows_of):
        if not len(rows):
            continue
        # An alarm that returns only in a later episode does not stretch this one over it.
        later_ms = starts_ms[np.searchsorted(starts_ms, last_ms[number], side="right") :]
        end_ms = int(later_ms[:1].min(initial=last_return_ms[number]))
        flood = flood_of(log, runs, rows, end_ms, end_ms, int(activations[number]))
        floods.append(replace(flood, id=log.file_episodes[number]))
    floods.sort(key=lambda flood: flood.start_ms)

    notes = ["The file's own episodes are taken as the floods, whatever their alarm rate."]
    if outside := len(raw) - len(inside):
        notes.append(f"Left out: {counted(outside, 'activation')} with no episode.")
    if empty := [name for name, own in zip(log.file_episodes, activations, strict=True) if not own]:
        notes.append(
            f"Left out: {counted(len(empty), 'episode')} with no activation here, such as"
            f" {quoted(empty[0])}."
        )
    return floods, notes
