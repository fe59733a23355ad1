"""The part of a long signal that is in view, in as many points as a screen can show."""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.clock import to_ms

ViewMs = tuple[int, int]
COLUMNS = 1000


def outline(
    time_ms: Ints, values: Floats, view_ms: ViewMs, gap_ms: float = np.inf
) -> tuple[Ints, Floats]:
    """The lowest and highest value in each slice of the view. A NaN breaks the line."""
    first, stop = np.searchsorted(time_ms, [view_ms[0], view_ms[1] + 1])
    rows = slice(max(first - 1, 0), stop + 1)
    time_ms, values = time_ms[rows], values[rows]
    if len(values) > 2 * COLUMNS:
        edges = np.searchsorted(
            time_ms, np.linspace(*view_ms, COLUMNS, endpoint=False).astype(np.int64)
        )
        starts = np.unique(np.append(0, edges[edges < len(values)]))
        lasts = np.append(starts[1:], len(values)) - 1
        low, high = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
        falls = values[lasts] < values[starts]
        values = np.column_stack([np.where(falls, high, low), np.where(falls, low, high)]).ravel()
        time_ms = np.column_stack([time_ms[starts], time_ms[lasts]]).ravel()
        gap_ms = max(gap_ms, (view_ms[1] - view_ms[0]) / COLUMNS + 1)
    after_gap = np.flatnonzero(np.diff(time_ms) > gap_ms) + 1
    return np.insert(time_ms, after_gap, time_ms[after_gap - 1]), np.insert(
        values, after_gap, np.nan
    )


def thinned(time_ms: Ints, view_ms: ViewMs, most: int) -> Ints:
    """The places of the times in view, the first of each slice where there are too many."""
    places = np.flatnonzero((time_ms >= view_ms[0]) & (time_ms <= view_ms[1]))
    if len(places) <= most:
        return places
    slices = (time_ms[places] - view_ms[0]) * most // (view_ms[1] - view_ms[0] + 1)
    return places[np.unique(slices, return_index=True)[1]]


def centred_on(
    span_ms: Ints, whole_ms: ViewMs, step_s: float, width_ms: int | None = None
) -> ViewMs:
    """A span in the middle, by default with its own length, or 30 samples, on either side."""
    (start, end), (first, last) = span_ms.tolist(), whole_ms
    margin_ms = max(end - start, to_ms(30 * step_s))
    width_ms = min(width_ms or end - start + 2 * margin_ms, last - first)
    start = min(max((start + end - width_ms) // 2, first), last - width_ms)
    return start, start + width_ms
