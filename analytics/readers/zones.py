"""From wall-clock stamps to true time, where a time zone or an offset makes that possible."""

from datetime import UTC, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from analytics.arrays import Ints
from analytics.clock import EPOCH, HOUR_MS, MINUTE_MS, NO_TIME

_STEP_MS = 15 * MINUTE_MS  # clocks change on the quarter hour
_MILLISECOND = timedelta(milliseconds=1)


def _zone_offsets(time_ms: Ints, zone: str, fold: int | None) -> Ints:
    """Offsets at wall times, in the first or second pass of a repeated hour; with None, at UTC."""
    steps, which = np.unique(np.maximum(time_ms, 0) // _STEP_MS, return_inverse=True)
    rules = ZoneInfo(zone)
    offsets = []
    for step in steps.tolist():
        moment = EPOCH + step * _STEP_MS * _MILLISECOND
        if fold is None:
            local = moment.replace(tzinfo=UTC).astimezone(rules)
        else:
            local = moment.replace(tzinfo=rules, fold=fold)
        offsets.append((local.utcoffset() or timedelta()) // _MILLISECOND)
    return np.array(offsets, dtype=np.int64)[which]


def offsets_at_utc(utc_ms: Ints, zone: str) -> Ints:
    return _zone_offsets(utc_ms, zone, None)


def offsets_in_file_order(wall_ms: Ints, zone: str) -> Ints:
    """For stamps oldest first: a repeated hour's second pass begins where they step back."""
    first, second = _zone_offsets(wall_ms, zone, 0), _zone_offsets(wall_ms, zone, 1)
    repeated = np.flatnonzero(second < first)
    for rows in np.split(repeated, np.flatnonzero(abs(np.diff(wall_ms[repeated])) > HOUR_MS) + 1):
        steps = np.diff(wall_ms[rows])
        if steps.size and steps.min() < -MINUTE_MS:
            later = rows[np.argmin(steps) + 1 :]
            first[later] = second[later]
    return first


def utc_not_before(wall_ms: Ints, zone: str, earliest_utc_ms: Ints) -> Ints:
    """For ends and acknowledgements: in a repeated hour, the first pass that is late enough."""
    first, second = (wall_ms - _zone_offsets(wall_ms, zone, fold) for fold in (0, 1))
    utc_ms = np.where(first >= earliest_utc_ms, first, np.maximum(first, second))
    return np.where(wall_ms == NO_TIME, NO_TIME, utc_ms)


def offset_changes(utc_ms: Ints, offset_ms: Ints) -> tuple[tuple[int, int], ...]:
    order = np.argsort(utc_ms, kind="stable")
    changes = order[np.diff(offset_ms[order], prepend=-25 * HOUR_MS) != 0]
    return tuple(zip(utc_ms[changes].tolist(), offset_ms[changes].tolist(), strict=True))
