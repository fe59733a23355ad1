"""The parts of an alarm log, from paired events."""

import numpy as np

from analytics.alarm_log import (
    Activations,
    Alarm,
    LevelChanges,
    Occurrences,
    level_number,
)
from analytics.arrays import Ints
from analytics.clock import NO_TIME
from analytics.readers import pairing
from analytics.readers.alarm_table import AlarmTable
from analytics.readers.cells import Codes
from analytics.readers.events import Events
from analytics.readers.identity import Subjects, changes_of
from analytics.readers.import_rows import ImportRows
from analytics.readers.occurrence_rows import grouped
from analytics.readers.priorities import Priority
from analytics.readers.reading import Account
from analytics.readers.repeated_hours import RunningClock
from analytics.readers.rows import picked

_FEWEST_TO_COME_AND_GO = 4


def alarms_of(
    gathered: ImportRows,
    subjects: Subjects,
    events: Events,
    shown: Ints,
    ranked: dict[str, Priority],
    account: Account,
) -> tuple[tuple[Alarm, ...], Codes]:
    """The alarms of the `shown` events, by name, and each subject's place among them."""
    table, row, subject = AlarmTable(subjects), events.row[shown], events.subject[shown]
    for at, (batch, columns) in enumerate(zip(gathered.batches, gathered.columns, strict=True)):
        first, stop = gathered.firsts[at : at + 2].tolist()
        own = (row >= first) & (row < stop) if gathered.batches[1:] else slice(None)
        if "tag" in columns:
            table.describe(batch.table, columns, row[own] - first, subject[own])
    alarms, places, notes = table.finish(subject, ranked)
    account.note(*notes)
    return alarms, places


def level_changes_of(
    gathered: ImportRows,
    events: Events,
    shown: Ints,
    places: Codes,
    ranked: dict[str, Priority],
    clock: RunningClock,
) -> LevelChanges:
    words = gathered.rows.priority
    levels = np.array([level_number(ranked[word].level) for word in words.values], np.int32)
    level, alarm = levels[words.codes[events.row[shown]]], places[events.subject[shown]]
    changes = changes_of(alarm, level + 1)
    changes = changes[np.bincount(alarm[changes])[alarm[changes]] > 1]
    changes = changes[grouped(alarm[changes])]
    from_ms = clock.wall(events.time_ms[shown[changes]])
    return LevelChanges(alarm[changes].astype(np.int64), from_ms, level[changes].astype(np.int64))


def occurrences_of(
    events: Events, paired: pairing.Paired, places: Codes, gap_ms: Ints, last_ms: int
) -> Occurrences:
    """One that has no return stands until the data next stops. `gap_ms` has a row for each gap."""
    alarm = places[events.subject[paired.starts]]
    order = grouped(alarm)
    starts, end_ms, alarm = paired.starts[order], paired.end_ms[order], alarm[order]
    start_ms = events.time_ms[starts]
    end_ms[_joined_by_chance(alarm, start_ms, end_ms, gap_ms)] = NO_TIME
    returned = end_ms != NO_TIME
    unended = np.flatnonzero(~returned)
    until_ms = np.append(gap_ms[:, 0] - 1, last_ms)
    stood_ms = until_ms[np.searchsorted(until_ms[:-1], start_ms[unended])]
    end_ms[unended] = np.where(paired.stands[order[unended]], stood_ms, start_ms[unended])
    episode = np.array(picked(events.episode, starts))
    return Occurrences(
        alarm.astype(np.int64),
        start_ms,
        end_ms,
        returned,
        paired.ack_ms[order],
        starts,
        episode,
    )


def _joined_by_chance(alarm: Codes, start_ms: Ints, end_ms: Ints, gap_ms: Ints) -> Ints:
    """The occurrences that lie mostly in missing data, of alarms that otherwise come and go.

    Their return is far more likely that of a later activation, which was lost with the data.
    """
    if not len(gap_ms):
        return np.empty(0, np.int64)
    missed_ms = np.cumulative_sum(gap_ms[:, 1] - gap_ms[:, 0], include_initial=True)
    before, after = (np.searchsorted(gap_ms[:, 1], own, "right") for own in (start_ms, end_ms))
    across = np.flatnonzero(after > before)
    inside_ms = missed_ms[after[across]] - missed_ms[before[across]]
    comes_and_goes = np.bincount(alarm)[alarm[across]] >= _FEWEST_TO_COME_AND_GO
    joined: Ints = across[comes_and_goes & (2 * inside_ms > end_ms[across] - start_ms[across])]
    return joined


def repeats_of(events: Events, paired: pairing.Paired, places: Codes) -> Activations:
    again = np.flatnonzero(paired.fate == pairing.REPEATS)
    again = again[grouped(places[events.subject[again]])]
    alarm = places[events.subject[again]].astype(np.int64)
    return Activations(alarm, events.time_ms[again], again, np.array(picked(events.episode, again)))
