"""Joins each activation to its return and its acknowledgement."""

from dataclasses import dataclass, replace
from typing import Any

import numba
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.alarm_log import Activations, Occurrences
from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME, SECOND_MS
from analytics.readers.cells import Codes
from analytics.readers.events import ACKNOWLEDGEMENT, ACTIVATION, RETURN, Events, is_same

STARTS, REPEATS, ENDS, ACKNOWLEDGES, COPY, LONE_RETURN, LONE_ACK, UNCHANGED = range(8)
SET_ASIDE = {
    COPY: "an exact copy of another row",
    LONE_RETURN: "a return with no activation before it",
    LONE_ACK: "an acknowledgement with nothing left to acknowledge",
    UNCHANGED: "the alarm's state did not change",
}
# Two servers' clocks can stamp a return this much before its own activation.
CLOCK_SKEW_MS = 5 * SECOND_MS
_NEVER = np.empty(0, dtype=np.int64)
Marks = NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class Paired:
    occurrences: Occurrences
    repeats: Activations
    fate: Marks
    """What became of each event, in the order in which they were given."""
    has_returns: bool


def pair(events: Events, one_row_an_occurrence: bool, last_ms: int, resumed_ms: Ints) -> Paired:
    """`events` are oldest first as the files have them, an order which breaks ties. `resumed_ms`
    are the moments at which the log goes on after a stretch with no data."""
    order = _by_alarm_and_time(events)
    alarm, time_ms, kind = events.alarm[order], events.time_ms[order], events.kind[order]
    episode = _in_order(events.episode, order)
    ack_ms, end_ms = (_in_order(own, order) for own in (events.ack_ms, events.end_ms))
    ack_ms[ack_ms < time_ms] = NO_TIME
    if one_row_an_occurrence:
        fate = _merge_rows(alarm, time_ms, kind, end_ms, episode)
        _acknowledge(alarm, time_ms, kind, fate, ack_ms)
    else:
        fate = _find_copies(alarm, time_ms, kind, episode, _in_order(_exports(events), order))
        if np.any(kind == RETURN):
            is_snapshot = _in_order(events.is_snapshot, order)
            _pair_events(alarm, time_ms, kind, order, is_snapshot, resumed_ms, fate, end_ms, ack_ms)
        else:
            _acknowledge(alarm, time_ms, kind, fate, ack_ms)
    starts, again = np.flatnonzero(fate == STARTS), np.flatnonzero(fate == REPEATS)
    start_ms, end_ms, ack_ms = time_ms[starts], end_ms[starts], ack_ms[starts]
    returned = end_ms != NO_TIME
    has_returns = bool(returned.any() or np.any(kind == RETURN))
    stands = (np.diff(alarm[starts], append=-1) != 0) & has_returns
    end_ms[~returned] = np.where(stands[~returned], last_ms, start_ms[~returned])
    occurrences = Occurrences(
        alarm[starts].astype(np.int64),
        start_ms,
        end_ms,
        returned,
        ack_ms,
        order[starts],
        episode[starts],
    )
    repeats = Activations(
        alarm[again].astype(np.int64), time_ms[again], order[again], episode[again]
    )
    given_fate = np.empty_like(fate)
    given_fate[order] = fate
    return Paired(occurrences, repeats, given_fate, has_returns)


def pair_by_id(events: Events, ids: Codes, last_ms: int) -> Paired:
    """Where the rows of one occurrence share an id, a lost return cannot join two of them."""
    own = pd.factorize(events.alarm * np.int64(ids.max() + 1) + ids)[0].astype(np.int32)
    inner = pair(replace(events, alarm=own), False, last_ms, _NEVER)
    runs = inner.occurrences[np.argsort(inner.occurrences.file_row)]
    end_ms = np.where(runs.returned, runs.end_ms, NO_TIME)
    rows = replace(events[runs.file_row], end_ms=end_ms, ack_ms=runs.ack_ms)
    outer = pair(rows, True, last_ms, _NEVER)
    inner.fate[inner.fate == REPEATS] = COPY
    inner.fate[runs.file_row] = outer.fate
    return replace(outer, fate=inner.fate)


def _by_alarm_and_time(events: Events) -> Ints:
    time_ms = events.time_ms
    is_sorted = bool(np.all(time_ms[1:] >= time_ms[:-1]))
    order = np.arange(len(events)) if is_sorted else np.argsort(time_ms, kind="stable")
    by_alarm: Ints = _by_alarm(np.ascontiguousarray(events.alarm), order)
    return by_alarm


def _in_order(column: NDArray[Any], order: Ints) -> Any:
    return np.full(len(order), column[0]) if is_same(column) else column[order]


def _exports(events: Events) -> Codes:
    """Each stretch in which time runs forward may be an export of its own."""
    begins = (events.time_ms[1:] < events.time_ms[:-1]) | (events.table[1:] != events.table[:-1])
    if not begins.any():
        return np.broadcast_to(np.int32(0), len(events))
    return np.cumulative_sum(begins, dtype=np.int32, include_initial=True)


@numba.njit(cache=True, nogil=True)
def _by_alarm(alarm: Codes, order: Ints) -> Ints:
    """A counting sort, which keeps `order` within each alarm."""
    places = np.zeros(alarm.max() + 2, dtype=np.int64)
    for number in alarm:
        places[number + 1] += 1
    places = np.cumsum(places)
    by_alarm = np.empty_like(order)
    for row in order:
        by_alarm[places[alarm[row]]] = row
        places[alarm[row]] += 1
    return by_alarm


@numba.njit(cache=True, nogil=True)
def _find_copies(alarm: Codes, time_ms: Ints, kind: Marks, episode: Ints, export: Codes) -> Marks:
    """An alarm can come, go and come again within one stamp, so equal rows are copies only if
    nothing happened between them, or if another export already gave them."""
    fate = np.full(len(alarm), STARTS, dtype=np.int8)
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
def _acknowledge(alarm: Codes, time_ms: Ints, kind: Marks, fate: Marks, ack_ms: Ints) -> None:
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
def _is_parted(first_ms: int, second_ms: int, resumed_ms: Ints) -> bool:
    """By a stretch with no data, in which a return would have been lost."""
    return bool(
        np.searchsorted(resumed_ms, first_ms, "right")
        != np.searchsorted(resumed_ms, second_ms, "right")
    )


@numba.njit(cache=True, nogil=True)
def _pair_events(
    alarm: Codes,
    time_ms: Ints,
    kind: Marks,
    file_row: Ints,
    is_snapshot: Bools,
    resumed_ms: Ints,
    fate: Marks,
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
        elif standing >= 0 and is_snapshot[i]:
            fate[i] = UNCHANGED
        elif standing >= 0 and not _is_parted(time_ms[standing], time_ms[i], resumed_ms):
            fate[i] = REPEATS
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
def _merge_rows(alarm: Codes, start_ms: Ints, kind: Marks, end_ms: Ints, episode: Ints) -> Marks:
    """Extends `end_ms` of each row that starts an occurrence over the repeats within it."""
    fate = np.full(len(alarm), STARTS, dtype=np.int8)
    stated_ms = end_ms.copy()
    latest = -1
    for i in range(len(alarm)):
        if kind[i] != ACTIVATION:
            fate[i] = UNCHANGED if kind[i] == RETURN else LONE_ACK
            continue
        if stated_ms[i] != NO_TIME and stated_ms[i] < start_ms[i]:
            end_ms[i] = start_ms[i] if start_ms[i] - stated_ms[i] <= CLOCK_SKEW_MS else NO_TIME
        if latest < 0 or alarm[latest] != alarm[i]:
            latest = i
            continue
        twin = i - 1
        while twin >= 0 and alarm[twin] == alarm[i] and start_ms[twin] == start_ms[i]:
            # The earlier of two overlapping exports does not know the end yet.
            open_ended = stated_ms[twin] == NO_TIME or stated_ms[i] == NO_TIME
            is_alike = kind[twin] == ACTIVATION and episode[twin] == episode[i]
            if is_alike and (open_ended or stated_ms[twin] == stated_ms[i]):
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
