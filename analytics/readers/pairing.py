"""Joins each activation to its return and its acknowledgement."""

from dataclasses import dataclass

import numba
import numpy as np

from analytics.alarm_log import Activations, Occurrences
from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME, SECOND_MS
from analytics.readers.events import ACKNOWLEDGEMENT, ACTIVATION, RETURN, Events

STARTS, REPEATS, ENDS, ACKNOWLEDGES, COPY, LONE_RETURN, LONE_ACK, UNCHANGED = range(8)
SET_ASIDE = {
    COPY: "an exact copy of another row",
    LONE_RETURN: "a return with no activation before it",
    LONE_ACK: "an acknowledgement with nothing left to acknowledge",
    UNCHANGED: "the alarm's state did not change",
}
# Two servers' clocks can stamp a return this much before its own activation.
CLOCK_SKEW_MS = 5 * SECOND_MS


@dataclass(frozen=True, eq=False)
class Paired:
    occurrences: Occurrences
    repeats: Activations
    fate: Ints
    """What became of each event, in the order in which they were given."""
    has_returns: bool


def pair(events: Events, one_row_an_occurrence: bool, last_ms: int) -> Paired:
    """`events` are oldest first as the files have them, an order which breaks ties."""
    order = np.argsort(events.time_ms, kind="stable")
    narrow = np.min_scalar_type(events.alarm.max())  # NumPy sorts narrow integers in linear time
    order = order[np.argsort(events.alarm[order].astype(narrow), kind="stable")]
    alarm, time_ms, episode = events.alarm[order], events.time_ms[order], events.episode[order]
    ack_ms = events.ack_ms[order]
    ack_ms[ack_ms < time_ms] = NO_TIME
    if one_row_an_occurrence:
        end_ms = events.end_ms[order]
        fate = _merge_rows(alarm, time_ms, end_ms, episode)
    else:
        # Each stretch in which time runs forward may be an export of its own.
        begins = (np.diff(events.time_ms, prepend=0) < 0) | (np.diff(events.table, prepend=0) != 0)
        kind, end_ms = events.kind[order], np.full(len(order), NO_TIME)
        fate = _find_copies(alarm, time_ms, kind, episode, np.cumsum(begins)[order])
        if np.any(kind == RETURN):
            _pair_events(
                alarm, time_ms, kind, order, events.is_snapshot[order], fate, end_ms, ack_ms
            )
        else:
            _acknowledge(alarm, time_ms, kind, fate, ack_ms)
    starts = fate == STARTS
    returned = end_ms[starts] != NO_TIME
    has_returns = bool(returned.any() or np.any(events.kind == RETURN))
    stands = (np.diff(alarm[starts], append=-1) != 0) & has_returns
    occurrences = Occurrences(
        alarm[starts],
        time_ms[starts],
        np.where(returned, end_ms[starts], np.where(stands, last_ms, time_ms[starts])),
        returned,
        ack_ms[starts],
        order[starts],
        episode[starts],
    )
    repeats = Activations(alarm, time_ms, order, episode)[fate == REPEATS]
    given_fate = np.empty_like(fate)
    given_fate[order] = fate
    return Paired(occurrences, repeats, given_fate, has_returns)


@numba.njit(cache=True, nogil=True)
def _find_copies(alarm: Ints, time_ms: Ints, kind: Ints, episode: Ints, export: Ints) -> Ints:
    """An alarm can come, go and come again within one stamp, so equal rows are copies only if
    nothing happened between them, or if another export already gave them."""
    fate = np.full(len(alarm), STARTS, dtype=np.int64)
    kept, given = np.zeros(3, dtype=np.int64), np.zeros(3, dtype=np.int64)
    state, acknowledged = -1, False
    for i in range(len(alarm)):
        same = i > 0 and alarm[i] == alarm[i - 1] and time_ms[i] == time_ms[i - 1]
        if not same or episode[i] != episode[i - 1]:
            kept[:] = 0
        if not same or episode[i] != episode[i - 1] or export[i] != export[i - 1]:
            given[:] = 0
            state, acknowledged = -1, False
        is_ack = kind[i] == ACKNOWLEDGEMENT
        if acknowledged if is_ack else kind[i] == state:
            fate[i] = COPY
            continue
        state, acknowledged = state if is_ack else kind[i], is_ack
        given[kind[i]] += 1
        if given[kind[i]] <= kept[kind[i]]:
            fate[i] = COPY
        else:
            kept[kind[i]] += 1
    return fate


@numba.njit(cache=True, nogil=True)
def _acknowledge(alarm: Ints, time_ms: Ints, kind: Ints, fate: Ints, ack_ms: Ints) -> None:
    latest = -1
    for i in range(len(alarm)):
        if kind[i] == ACTIVATION and fate[i] == STARTS:
            latest = i
            continue
        waiting = latest >= 0 and alarm[latest] == alarm[i] and ack_ms[latest] == NO_TIME
        if kind[i] == ACKNOWLEDGEMENT and fate[i] != COPY:
            fate[i] = ACKNOWLEDGES if waiting else LONE_ACK
            if waiting:
                ack_ms[latest] = time_ms[i]
        elif waiting and ack_ms[i] != NO_TIME:  # a later row that says when it was acknowledged
            ack_ms[latest] = ack_ms[i]
            if fate[i] == UNCHANGED:
                fate[i] = ACKNOWLEDGES


@numba.njit(cache=True, nogil=True)
def _pair_events(
    alarm: Ints,
    time_ms: Ints,
    kind: Ints,
    file_row: Ints,
    is_snapshot: Bools,
    fate: Ints,
    end_ms: Ints,
    ack_ms: Ints,
) -> None:
    standing = lone_return = -1
    for i in range(len(alarm)):
        if i > 0 and alarm[i] != alarm[i - 1]:
            standing = lone_return = -1
        if fate[i] == COPY or kind[i] == ACKNOWLEDGEMENT:
            continue
        if kind[i] == RETURN and standing >= 0:
            fate[i], end_ms[standing], standing = ENDS, time_ms[i], -1
        elif kind[i] == RETURN:
            fate[i], lone_return = UNCHANGED if is_snapshot[i] else LONE_RETURN, i
        elif standing >= 0:
            fate[i] = UNCHANGED if is_snapshot[i] else REPEATS
        elif (
            lone_return >= 0
            and file_row[lone_return] > file_row[i]
            and time_ms[i] - time_ms[lone_return] <= CLOCK_SKEW_MS
        ):
            fate[lone_return], end_ms[i], lone_return = ENDS, time_ms[i], -1
        else:
            standing, lone_return = i, -1
    _acknowledge(alarm, time_ms, kind, fate, ack_ms)


@numba.njit(cache=True, nogil=True)
def _merge_rows(alarm: Ints, start_ms: Ints, end_ms: Ints, episode: Ints) -> Ints:
    """Extends `end_ms` of each row that starts an occurrence over the repeats within it."""
    fate = np.full(len(alarm), STARTS, dtype=np.int64)
    stated_ms = end_ms.copy()
    latest = -1
    for i in range(len(alarm)):
        if stated_ms[i] != NO_TIME and stated_ms[i] < start_ms[i]:
            end_ms[i] = start_ms[i] if start_ms[i] - stated_ms[i] <= CLOCK_SKEW_MS else NO_TIME
        if latest < 0 or alarm[latest] != alarm[i]:
            latest = i
            continue
        twin = i - 1
        while twin >= 0 and alarm[twin] == alarm[i] and start_ms[twin] == start_ms[i]:
            # The earlier of two overlapping exports does not know the end yet.
            open_ended = stated_ms[twin] == NO_TIME or stated_ms[i] == NO_TIME
            if episode[twin] == episode[i] and (open_ended or stated_ms[twin] == stated_ms[i]):
                fate[i] = COPY
                break
            twin -= 1
        if fate[i] != COPY and start_ms[i] < end_ms[latest]:
            fate[i] = REPEATS
        if fate[i] == STARTS:
            latest = i
        else:
            end_ms[latest] = max(end_ms[latest], end_ms[i])
    return fate
