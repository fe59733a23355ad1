"""Rows that were logged or exported twice."""

from collections.abc import Iterable
from typing import Any

import numba
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.arrays import Bools, Ints
from analytics.cores import side_by_side
from analytics.journal import ACKNOWLEDGEMENT, RETURN, Kinds
from analytics.readers.cells import Codes, Words
from analytics.readers.events import Events
from analytics.readers.rows import Rows, is_same

COPY = "an exact copy of another row"


def find_copies(events: Events, rows: Rows, ids: Codes | None) -> Bools:
    """Mark each event that another has already given. `events` are in time order.

    An alarm can come, go and come again within one stamp, so equal rows are copies only if its
    state did not change between them, or if another export already gave them. `ids` are those
    of the rows' occurrences, where the export has any.
    """
    copies = np.zeros(len(events), np.bool_)
    places = np.flatnonzero(_share_a_stamp(events.subject, events.time_ms))
    if not places.size:
        return copies
    own = events[places]
    keys: list[NDArray[Any]] = [
        own.subject,
        own.time_ms,
        own.episode,
        *([] if ids is None else [ids[own.row]]),
    ]
    stamp = _combined(keys)
    of_alarms = own.kind <= ACKNOWLEDGEMENT
    cells = rows.description, rows.value, rows.unit
    description, value, unit = side_by_side(lambda c: Words.at(c, own.row).codes, cells, len(rows))
    texts = _combined([description, np.where(of_alarms, -1, value), rows.state.codes[own.row]])
    # Exports of one event can word it differently, but two writes in one stamp are two events.
    event = _combined([stamp, own.kind, own.marks, np.where(of_alarms, -1, texts)])
    row = _combined([event, texts, np.where(of_alarms, -1, unit)])
    copies[places] = _copies(stamp, event, row, own.kind, np.array(own.export))
    return copies


def _combined(columns: Iterable[NDArray[Any]]) -> Ints:
    """A number for each distinct combination."""
    first, *others = columns
    numbers = pd.factorize(first)[0]
    for column in others:
        if not is_same(column):
            codes, distinct = pd.factorize(column)
            numbers = pd.factorize(numbers * len(distinct) + codes)[0]
    return numbers.astype(np.int64, copy=False)


@numba.njit(cache=True, nogil=True)
def _share_a_stamp(subject: Codes, time_ms: Ints) -> Bools:
    shares = np.zeros(len(subject), np.bool_)
    last = np.full(subject.max() + 1, -1, np.int64)
    last_ms = np.zeros(len(last), np.int64)
    for i in range(len(subject)):
        own = subject[i]
        if last[own] >= 0 and last_ms[own] == time_ms[i]:
            shares[i] = shares[last[own]] = True
        last[own], last_ms[own] = i, time_ms[i]
    return shares


@numba.njit(cache=True, nogil=True)
def _copies(stamp: Ints, event: Ints, row: Ints, kind: Kinds, export: Codes) -> Bools:
    """Within a stamp, the events of one export come together, and the exports in turn."""
    count = len(stamp)
    copies = np.zeros(count, np.bool_)
    # A turn is a stretch of one export in which the alarm's state stays as it is.
    turn, state, in_export = np.full(count, -1), np.full(count, -1), np.full(count, -1)
    seen_in_turn, given_in_export = np.full(count, -1), np.full(count, -1)
    given, kept = np.zeros(count, np.int64), np.zeros(count, np.int64)
    for i in range(count):
        at, what = stamp[i], event[i]
        if in_export[at] != export[i]:
            turn[at], state[at], in_export[at] = i, -1, export[i]
        if kind[i] <= RETURN and kind[i] != state[at]:
            turn[at], state[at] = i, kind[i]
        if seen_in_turn[row[i]] == turn[at]:
            copies[i] = True
            continue
        seen_in_turn[row[i]] = turn[at]
        if given_in_export[what] != export[i]:
            given_in_export[what], given[what] = export[i], 0
        given[what] += 1
        copies[i] = given[what] <= kept[what]
        kept[what] = max(kept[what], given[what])
    return copies
