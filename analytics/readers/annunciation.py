"""Which activations the operator saw, and why the others were only logged."""

import numba
import numpy as np

from analytics.arrays import Bools, Ints
from analytics.journal import (
    ACTIVATION,
    BY_PRIORITY,
    BY_SHELVING,
    BY_SUPPRESSION,
    DISABLED,
    ENABLED,
    RETURN,
    SHELVED,
    SHOWN,
    SUPPRESSED,
    UNSHELVED,
    UNSUPPRESSED,
    Kinds,
)
from analytics.readers.cells import Codes
from analytics.readers.events import Events
from analytics.readers.identity import Subjects
from analytics.readers.rows import (
    ONLY_LOGGED,
    SNAPSHOT,
    WHILE_DISABLED,
    WHILE_SHELVED,
    WHILE_SUPPRESSED,
    Marks,
)

_FOREVER_MS = np.iinfo(np.int64).max
_SWITCHES = (
    (WHILE_SHELVED, SHELVED, UNSHELVED),
    (WHILE_SUPPRESSED, SUPPRESSED, UNSUPPRESSED),
    (WHILE_DISABLED, DISABLED, ENABLED),
)
_FLAGS = WHILE_SHELVED | WHILE_SUPPRESSED | WHILE_DISABLED


def why_not_annunciated(events: Events, subjects: Subjects, gap_starts_ms: Ints) -> Kinds:
    """For each event, in time order, its place in `journal.NOT_ANNUNCIATED`.

    Snapshots that only switch a flag are given the kind of that switch, in place.
    """
    if np.bitwise_or.reduce(events.marks) & _FLAGS:
        _read_switches(events.subject, events.kind, events.marks)
    marks = events.marks.astype(np.uint8)  # the marks that matter here are the lowest
    for mark, begin, end in _SWITCHES[:2]:
        if np.any(events.kind == begin):
            hidden = _while_switched(
                *(events.subject, events.kind, events.marks, events.time_ms, begin, end),
                *(subjects.tag_numbers, subjects.is_whole_tag, *subjects.by_tag),
                np.append(gap_starts_ms, _FOREVER_MS),
            )
            marks[hidden] |= mark
    reasons = np.array([_reason(bits) for bits in range(256)], np.int8)[marks]
    reasons[events.kind != ACTIVATION] = SHOWN
    return reasons


def _reason(marks: int) -> int:
    if marks & ONLY_LOGGED:
        return BY_PRIORITY
    if marks & WHILE_SHELVED:
        return BY_SHELVING
    return BY_SUPPRESSION if marks & WHILE_SUPPRESSED else SHOWN


@numba.njit(cache=True, nogil=True)
def _read_switches(subject: Codes, kind: Kinds, marks: Marks) -> None:
    count = subject.max() + 1
    flags, active = np.zeros(count, np.uint16), np.zeros(count, np.bool_)
    shown = np.zeros(count, np.bool_)
    for i in range(len(subject)):
        if not marks[i] & SNAPSHOT or kind[i] > RETURN:
            continue
        own, is_active, now = subject[i], kind[i] == ACTIVATION, marks[i] & _FLAGS
        # An alarm that comes off the shelf while it stands is annunciated then.
        appears = is_active and not now and not shown[own]
        if is_active == active[own] and not appears:
            for mark, begin, end in _SWITCHES:
                if (now ^ flags[own]) & mark:
                    kind[i] = begin if now & mark else end
        shown[own] = is_active and (appears or shown[own]) and not now & WHILE_DISABLED
        active[own], flags[own] = is_active, now


@numba.njit(cache=True, nogil=True)
def _while_switched(
    subject: Codes,
    kind: Kinds,
    marks: Marks,
    time_ms: Ints,
    begin: int,
    end: int,
    tag_of: Codes,
    is_whole_tag: Bools,
    tag_firsts: Ints,
    by_tag: Ints,
    gap_starts_ms: Ints,
) -> Bools:
    """The activations between a `begin` and an `end`. A snapshot's own flags speak for it.

    An end can be lost in missing data, so a switch lasts across a gap only if its end follows.
    """
    switches = np.flatnonzero((kind == begin) | (kind == end))
    is_ended = np.zeros(len(subject), np.bool_)
    ends_next = np.zeros(len(tag_of), np.bool_)
    for i in switches[::-1]:
        is_ended[i], ends_next[subject[i]] = ends_next[subject[i]], kind[i] == end
    hidden = np.zeros(len(subject), np.bool_)
    until_ms = np.full(len(tag_of), -_FOREVER_MS)
    for i in range(len(subject)):
        own = subject[i]
        if kind[i] == ACTIVATION:
            hidden[i] = time_ms[i] < until_ms[own] and not marks[i] & SNAPSHOT
        elif kind[i] == begin or kind[i] == end:
            gap = -1 if is_ended[i] else np.searchsorted(gap_starts_ms, time_ms[i], "right")
            until_ms[own] = gap_starts_ms[gap] if kind[i] == begin else -_FOREVER_MS
            if is_whole_tag[own]:
                tag = tag_of[own]
                until_ms[by_tag[tag_firsts[tag] : tag_firsts[tag + 1]]] = until_ms[own]
    return hidden
