"""Finds the rows whose date is years from the rest, as a clock writes that has not been set."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytics.arrays import Ints
from analytics.clock import DAY_MS, NO_TIME

_APART_DAYS = 300  # a mistyped year in a short log is a little under a year off
_FAR_DAYS = 3652
# No export reaches beyond these days, 1990 and 2070, but a clock's default does.
_LIKELY_DAYS = (7305, 36_525)
_MOST_ROWS, _MOST_SHARE = 100, 0.25
_BLOCK = 1 << 20


def kept_span(files_ms: Sequence[Ints], has_dates: bool) -> tuple[int, int]:
    """The first and the last time that is not stray. `NO_TIME` in a file is passed over."""
    spans = [(int(own.min()), int(own.max())) for own in _blocks(files_ms)]
    first_ms, last_ms = min(first for first, _ in spans), max(last for _, last in spans)
    first_day, count = first_ms // DAY_MS, last_ms // DAY_MS - first_ms // DAY_MS + 1
    if count <= _APART_DAYS:
        return first_ms, last_ms
    rows = np.zeros(count, np.int64)
    for own in _blocks(files_ms):
        rows += np.bincount(own // DAY_MS - first_day, minlength=count)
    low, high = _kept_days(np.flatnonzero(rows) + first_day, rows[rows > 0], has_dates)
    return max(first_ms, low * DAY_MS), min(last_ms, (high + 1) * DAY_MS - 1)


def _blocks(files_ms: Sequence[Ints]) -> Iterator[Ints]:
    for times_ms in files_ms:
        for start in range(0, len(times_ms), _BLOCK):
            block = times_ms[start : start + _BLOCK]
            block = block[block != NO_TIME] if block.min() == NO_TIME else block
            if block.size:
                yield block


def _kept_days(days: Ints, rows: Ints, has_dates: bool) -> tuple[int, int]:
    """From the main stretch outwards, for as long as the stretches are more than a few rows."""
    starts = np.flatnonzero(np.diff(days, prepend=days[0] - 2 * _APART_DAYS) > _APART_DAYS)
    firsts, lasts = days[starts], np.maximum.reduceat(days, starts)
    rows = np.add.reduceat(rows, starts)
    unlikely = ((lasts < _LIKELY_DAYS[0]) | (firsts >= _LIKELY_DAYS[1])) & has_dates
    main = int(np.argmax(np.where(unlikely, _MOST_SHARE * rows, rows)))
    default = unlikely & ~unlikely[main]
    most = _MOST_SHARE * rows[~default].sum()
    kept = np.arange(len(rows)) == main
    while True:
        low, high = int(firsts[kept].min()), int(lasts[kept].max())
        apart = np.maximum(low - lasts, firsts - high)
        few = (rows <= _MOST_ROWS) | (apart > _FAR_DAYS)
        stray = ~default & few & (apart > high - low) & (rows <= most)
        if rows[stray].sum() > most:  # a sparse log: the nearest belong to it
            stray &= apart > apart[stray].min()
        if np.array_equal(grown := kept | ~(default | stray), kept):
            return low, high
        kept = grown
