"""Tells a stretch with no data from a quiet plant."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Bools, Ints
from analytics.clock import DAY_MS, HOUR_MS, MINUTE_MS, NO_TIME

_SHORTEST_HOURS = 24
_TIMES_THE_USUAL = 10
_HOURS_TO_JUDGE_BY = 24
# A log is busy where it has a row in half of the slots around a silence.
_SLOT_MS, _AROUND_SLOTS, _BUSY_SHARE = 5 * MINUTE_MS, 36, 0.5
_SHORTEST_WHEN_BUSY_MS = 2 * HOUR_MS
_SLOTS_TO_JUDGE_BY = 72
_HABIT_TIMES, _HABIT_SHARE = 3, 0.15
_BLOCK = 1 << 20


def find_gaps(files_ms: Sequence[Ints], ends_ms: Sequence[Ints]) -> tuple[tuple[int, int], ...]:
    """Silences of over a day that are far longer than the log's others, and those of hours that
    interrupt a busy log. Given each file's times, and any ends.

    A log with too few active hours to judge by also has gaps between its files.
    """
    blocks = [
        own[at : at + _BLOCK] for own in (*files_ms, *ends_ms) for at in range(0, len(own), _BLOCK)
    ]
    slots = [_slots(own, own) for block in blocks if (own := _known(block)).size]
    if not slots:
        return ()
    earliest, latest = _slots(*map(np.concatenate, zip(*slots, strict=True)))
    hours = np.diff(earliest // HOUR_MS)
    if not hours.any():
        return ()
    steps = np.sort(hours[hours > 0])
    usual = np.quantile(steps[:-1], 0.9, method="lower") if steps.size > 1 else 1
    is_long = hours > max(_SHORTEST_HOURS, _TIMES_THE_USUAL * usual)
    if len(steps) + 1 < _HOURS_TO_JUDGE_BY:
        for own in filter(len, files_ms):
            is_long &= (latest[:-1] < own.min()) | (earliest[1:] > own.max())
    at = np.flatnonzero(is_long | _interruptions(earliest, latest, is_long))
    return tuple(zip((latest[at] + 1).tolist(), earliest[at + 1].tolist(), strict=True))


def _known(times_ms: Ints) -> Ints:
    return times_ms[times_ms != NO_TIME] if times_ms.min() == NO_TIME else times_ms


def _slots(first_ms: Ints, last_ms: Ints) -> tuple[Ints, Ints]:
    """The earliest and the latest time in each slot that has any, in time order."""
    for is_sorted in (False, True):  # most rows are next to the others of their slot
        slot = first_ms // _SLOT_MS
        starts = np.flatnonzero(np.concatenate([[True], slot[1:] != slot[:-1]]))
        first_ms, last_ms = (
            np.minimum.reduceat(first_ms, starts),
            np.maximum.reduceat(last_ms, starts),
        )
        if not is_sorted:
            order = np.argsort(first_ms)
            first_ms, last_ms = first_ms[order], last_ms[order]
    return first_ms, last_ms


def _interruptions(earliest: Ints, latest: Ints, is_long: Bools) -> Bools:
    """For each step between active slots: the log is busy on both sides, and has no habit of such
    silences, as a plant has that stops each night."""
    silent_ms = earliest[1:] - latest[:-1]
    is_silence = silent_ms >= _SHORTEST_WHEN_BUSY_MS
    if len(earliest) < _SLOTS_TO_JUDGE_BY:
        return np.zeros_like(is_silence)
    # A silence is cut short here, so that a lone row within a gap does not hide it.
    steps = np.where(is_silence, _AROUND_SLOTS // 4, np.diff(earliest // _SLOT_MS))
    slot = np.concatenate([[0], np.cumsum(steps)])
    at = np.flatnonzero(is_silence)
    before = at + 1 - np.searchsorted(slot, slot[at] - _AROUND_SLOTS, "right")
    after = np.searchsorted(slot, slot[at + 1] + _AROUND_SLOTS) - at - 1
    room = np.minimum([slot[at] + 1, slot[-1] - slot[at + 1] + 1], _AROUND_SLOTS)
    is_busy = np.all([before, after] >= _BUSY_SHARE * room, axis=0)

    # Missing days say nothing of the habit of silent hours.
    is_judged = ~is_long & (silent_ms < DAY_MS)
    others_ms = np.sort(silent_ms[is_judged])
    like = np.searchsorted(others_ms, silent_ms[at] // 4)
    like_ms = np.concatenate([np.cumsum(others_ms[::-1])[::-1], [0]])[like]
    logged_ms = latest[-1] - earliest[0] - silent_ms[~is_judged].sum()
    is_habit = (len(others_ms) - like >= _HABIT_TIMES) & (like_ms > _HABIT_SHARE * logged_ms)
    is_silence[at] = is_busy & ~is_habit
    return is_silence
