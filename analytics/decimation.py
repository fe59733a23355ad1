"""A long signal in as many points as a screen can show, with every peak kept."""

import numpy as np

from analytics.arrays import Floats, Ints

COLUMNS = 1000


def outline(
    time_ms: Ints, values: Floats, view_ms: tuple[int, int], gap_ms: float = np.inf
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
