"""Logs in which a row, or the rows that share an id, give a whole occurrence."""

from dataclasses import replace

import numba
import numpy as np
import pandas as pd

from analytics.alarm_log import Alarm
from analytics.arrays import Ints
from analytics.clock import NO_TIME
from analytics.journal import ACKNOWLEDGEMENT, ACTIVATION, SHOWN, Kinds
from analytics.readers.cells import Codes
from analytics.readers.events import Events
from analytics.readers.identity import Subjects
from analytics.readers.pairing import (
    CLOCK_SKEW_MS,
    CLOSES,
    COPY,
    KEPT,
    REPEATS,
    STARTS,
    UNCHANGED,
    Paired,
    pair_events,
)
from analytics.readers.rows import picked


def pair_rows(events: Events, hidden: Kinds) -> tuple[Paired, Ints]:
    """Merge rows that overlap. Also returns each event's own end, as far as any copy states it."""
    places = np.flatnonzero((events.kind == ACTIVATION) | (events.kind == ACKNOWLEDGEMENT))
    lane = 2 * events.subject[places] + (hidden[places] != SHOWN)
    order = grouped(lane)
    places, lane = places[order], lane[order]
    time_ms = events.time_ms[places]
    stated_ms, ack_ms, episode = (
        np.array(picked(column, places))
        for column in (events.end_ms, events.ack_ms, events.episode)
    )
    ack_ms[ack_ms < time_ms] = NO_TIME
    own_fate, end_ms = _merge(lane, time_ms, events.kind[places], stated_ms, ack_ms, episode)
    own_fate[(lane % 2 == 1) & (own_fate <= REPEATS)] = KEPT
    fate, own_end_ms = np.full(len(events), KEPT, np.int8), np.full(len(events), NO_TIME)
    fate[places], own_end_ms[places] = own_fate, stated_ms
    starts = np.flatnonzero(own_fate == STARTS)
    is_last = np.diff(lane[starts], append=-1) != 0
    stands = is_last & bool(np.any(end_ms != NO_TIME))
    return Paired(fate, places[starts], end_ms[starts], ack_ms[starts], stands), own_end_ms


def pair_by_id(events: Events, hidden: Kinds, ids: Codes) -> Paired:
    """Where the rows of one occurrence share an id, a lost return cannot join two of them."""
    own, distinct = pd.factorize(events.subject * np.int64(ids.max() + 1) + ids)
    count = len(distinct)
    each = Subjects([Alarm("", "id")] * count)  # of no whole tag, so no row ends another's
    numbered = replace(events, subject=own.astype(np.int32))
    inner = pair_events(numbered, hidden, each, np.empty(0, np.int64))
    runs = replace(events[inner.starts], end_ms=inner.end_ms, ack_ms=inner.ack_ms)
    outer, _ = pair_rows(runs, hidden[inner.starts])
    inner.fate[inner.fate == REPEATS] = UNCHANGED
    inner.fate[inner.starts] = np.where(outer.fate == CLOSES, COPY, outer.fate)
    return replace(outer, fate=inner.fate, starts=inner.starts[outer.starts])


@numba.njit(cache=True, nogil=True)
def grouped(group: Codes) -> Ints:
    """The order that sorts by group and keeps the order within each: a counting sort."""
    order = np.empty(len(group), np.int64)
    if not len(group):
        return order
    places = np.zeros(group.max() + 2, dtype=np.int64)
    for number in group:
        places[number + 1] += 1
    places = np.cumsum(places)
    for row in range(len(group)):
        order[places[group[row]]] = row
        places[group[row]] += 1
    return order


@numba.njit(cache=True, nogil=True)
def _merge(
    lane: Codes, start_ms: Ints, kind: Kinds, stated_ms: Ints, ack_ms: Ints, episode: Ints
) -> tuple[Kinds, Ints]:
    """Each row's fate, and the end of each that starts an occurrence, over the repeats within it.

    `stated_ms` and `ack_ms` are completed from later rows, in place.
    """
    fate, end_ms = np.full(len(lane), STARTS, np.int8), stated_ms.copy()
    latest = -1
    for i in range(len(lane)):
        latest = latest if latest >= 0 and lane[latest] == lane[i] else -1
        if kind[i] == ACKNOWLEDGEMENT:
            fate[i], ack_ms[i] = KEPT, start_ms[i]
        elif stated_ms[i] != NO_TIME and stated_ms[i] < start_ms[i]:
            is_skewed = start_ms[i] - stated_ms[i] <= CLOCK_SKEW_MS
            end_ms[i] = stated_ms[i] = start_ms[i] if is_skewed else NO_TIME
        twin = i - 1 if kind[i] == ACTIVATION else -1
        while twin >= 0 and lane[twin] == lane[i] and start_ms[twin] == start_ms[i]:
            # A row that was written or exported while the alarm stood does not know the end yet.
            is_open = stated_ms[twin] == NO_TIME or stated_ms[i] == NO_TIME
            is_alike = STARTS <= fate[twin] <= REPEATS and episode[twin] == episode[i]
            if is_alike and (is_open or stated_ms[twin] == stated_ms[i]):
                fate[i] = COPY if stated_ms[twin] == stated_ms[i] else CLOSES
                stated_ms[twin] = max(stated_ms[twin], stated_ms[i])
                break
            twin -= 1
        if fate[i] == STARTS and latest >= 0 and start_ms[i] < end_ms[latest]:
            fate[i] = REPEATS
        if fate[i] == STARTS:
            latest = i
        elif latest >= 0:
            end_ms[latest] = max(end_ms[latest], end_ms[i] if kind[i] == ACTIVATION else NO_TIME)
            ack_ms[latest] = ack_ms[i] if ack_ms[latest] == NO_TIME else ack_ms[latest]
    return fate, end_ms
