"""Joins each activation to its return and its acknowledgement, in a log of one row an event."""

from dataclasses import dataclass

import numba
import numpy as np

from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME, SECOND_MS
from analytics.journal import ACKNOWLEDGEMENT, ACTIVATION, DISABLED, RETURN, SHOWN, Kinds
from analytics.readers.cells import Codes
from analytics.readers.events import Events
from analytics.readers.identity import Subjects
from analytics.readers.rows import (
    EACH_RETURNS,
    MOMENTARY,
    ONE_INSTANCE,
    ONLY_LOGGED,
    SNAPSHOT,
    SWITCHES_OFF,
    Marks,
    is_same,
)

KEPT, STARTS, REPEATS, ENDS, LONE_RETURN, ACKNOWLEDGES, UNCHANGED, CLOSES, COPY = range(9)
"""What becomes of an event. One that is merely kept stands in the journal as it is."""
# Two servers' clocks can stamp a return this much before its own activation.
CLOCK_SKEW_MS = 5 * SECOND_MS


@dataclass(frozen=True, eq=False)
class Paired:
    fate: Kinds
    """Of each event."""
    starts: Ints
    """The events that start an occurrence, each alarm's in time order."""
    end_ms: Ints
    """Of each occurrence, or `NO_TIME`."""
    ack_ms: Ints
    stands: Bools
    """For each occurrence with no end, whether the alarm is taken to have stayed."""


def pair_events(events: Events, hidden: Kinds, subjects: Subjects, resumed_ms: Ints) -> Paired:
    """Pair events that are in time order.

    `hidden` says why each was not annunciated, and `resumed_ms` are the moments at which the log
    goes on after missing data.
    """
    marks = events.marks if np.any(events.kind == RETURN) else events.marks | np.uint16(MOMENTARY)
    stated_ack_ms = np.empty(0, np.int64) if is_same(events.ack_ms) else events.ack_ms
    fate, starts, end_ms, ack_ms = _pair(
        *(events.subject, events.kind, marks, hidden, events.time_ms, events.written),
        *(stated_ack_ms, subjects.tag_numbers, subjects.is_whole_tag, *subjects.by_tag, resumed_ms),
    )
    return Paired(fate, starts, end_ms, ack_ms, marks[starts] & MOMENTARY == 0)


@numba.njit(cache=True, nogil=True)
def _is_parted(first_ms: int, second_ms: int, resumed_ms: Ints) -> bool:
    """By a stretch with no data, in which a return would have been lost."""
    return bool(
        np.searchsorted(resumed_ms, first_ms, "right")
        != np.searchsorted(resumed_ms, second_ms, "right")
    )


@numba.njit(cache=True, nogil=True)
def _pair(
    subject: Codes,
    kind: Kinds,
    marks: Marks,
    hidden: Kinds,
    time_ms: Ints,
    written: Codes,
    stated_ack_ms: Ints,
    tag_of: Codes,
    is_whole_tag: Bools,
    tag_firsts: Ints,
    by_tag: Ints,
    resumed_ms: Ints,
) -> tuple[Kinds, Ints, Ints, Ints]:
    most = np.count_nonzero(kind == ACTIVATION)
    fate, starts = np.zeros(len(kind), np.int8), np.empty(most, np.int64)
    end_ms, ack_ms, count = np.full(most, NO_TIME), np.full(most, NO_TIME), 0
    # For each subject: two occurrences, two events, whether it stands unseen, and returns to come.
    standing, latest = np.full(len(tag_of), -1), np.full(len(tag_of), -1)
    lone_return, lone_ack = np.full(len(tag_of), -1), np.full(len(tag_of), -1)
    stands_unseen, owed = np.zeros(len(tag_of), np.bool_), np.zeros(len(tag_of), np.int64)
    for i in range(len(kind)):
        own, now_ms, is_snapshot = subject[i], time_ms[i], marks[i] & SNAPSHOT > 0
        others_from = -1  # ends the tag's other occurrences from this one on
        if kind[i] == ACTIVATION and hidden[i] != SHOWN:
            is_known = is_snapshot and (stands_unseen[own] or standing[own] >= 0)
            fate[i], stands_unseen[own] = UNCHANGED if is_known else KEPT, True
        elif kind[i] == ACTIVATION:
            before = -1 if marks[i] & MOMENTARY else standing[own]
            if before >= 0 and is_snapshot:
                fate[i] = UNCHANGED
                others_from = before + 1 if marks[i] & ONE_INSTANCE else -1
            elif before >= 0 and not _is_parted(time_ms[starts[before]], now_ms, resumed_ms):
                fate[i] = REPEATS
                owed[own] += marks[i] & EACH_RETURNS > 0
            else:
                fate[i], starts[count], latest[own], standing[own] = STARTS, i, count, count
                # A row can be stamped a little before the activation that it follows.
                early = lone_return[own]
                if early >= 0 and written[early] > written[i]:  # noqa: SIM102
                    if now_ms - time_ms[early] <= CLOCK_SKEW_MS:
                        fate[early], end_ms[count], standing[own] = ENDS, now_ms, -1
                early = lone_ack[own]
                if early >= 0 and written[early] > written[i]:  # noqa: SIM102
                    if now_ms - time_ms[early] < SECOND_MS:
                        ack_ms[count] = now_ms
                lone_return[own], lone_ack[own], count = -1, -1, count + 1
        elif kind[i] == RETURN:
            # An alarm can be logged at two priorities at once, each with a return of its own.
            if standing[own] >= 0 and not (stands_unseen[own] and marks[i] & ONLY_LOGGED):
                fate[i], end_ms[standing[own]], standing[own] = ENDS, now_ms, -1
            elif stands_unseen[own] or marks[i] & ONLY_LOGGED:
                fate[i] = UNCHANGED if is_snapshot and not stands_unseen[own] else KEPT
            elif owed[own] and not _is_parted(end_ms[latest[own]], now_ms, resumed_ms):
                fate[i], end_ms[latest[own]], owed[own] = ENDS, now_ms, owed[own] - 1
            else:
                fate[i], lone_return[own] = UNCHANGED if is_snapshot else LONE_RETURN, i
            stands_unseen[own] = False
            others_from = 0 if marks[i] & ONE_INSTANCE else -1
        elif kind[i] == ACKNOWLEDGEMENT:
            if latest[own] >= 0 and ack_ms[latest[own]] == NO_TIME:
                ack_ms[latest[own]] = now_ms
            else:
                lone_ack[own] = i
        elif kind[i] == DISABLED or marks[i] & SWITCHES_OFF:
            # No return is logged for an alarm that is switched off while it stands.
            if standing[own] >= 0:
                end_ms[standing[own]], standing[own], owed[own] = now_ms, -1, 0
            others_from = 0 if is_whole_tag[own] or marks[i] & SWITCHES_OFF else -1
        if others_from >= 0:
            for other in by_tag[tag_firsts[tag_of[own]] : tag_firsts[tag_of[own] + 1]]:
                run = standing[other]
                if run >= others_from and (kind[i] > RETURN or marks[starts[run]] & ONE_INSTANCE):
                    end_ms[run], standing[other], owed[other] = now_ms, -1, 0
                    fate[i] = ENDS if kind[i] == RETURN else fate[i]
                stands_unseen[other] = stands_unseen[other] and kind[i] == ACTIVATION
        run = latest[own]
        if len(stated_ack_ms) and kind[i] <= RETURN and run >= 0 and ack_ms[run] == NO_TIME:  # noqa: SIM102
            if stated_ack_ms[i] >= time_ms[starts[run]]:
                ack_ms[run] = stated_ack_ms[i]
                fate[i] = ACKNOWLEDGES if fate[i] == UNCHANGED else fate[i]
    return fate, starts[:count], end_ms[:count], ack_ms[:count]
