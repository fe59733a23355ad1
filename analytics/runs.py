"""Runs of rows, and the holes in a signal that are brief enough to go on across."""

import numpy as np

from analytics.arrays import Bools, Ints

# After more bad or missing samples than this, what follows may be another event.
BRIDGED_SAMPLES = 5


def runs_of(flags: Bools) -> tuple[Ints, Ints]:
    """The first row of each run of True, and the row after its last."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]


def far_apart(between_ms: Ints, step_s: float) -> Bools:
    """Whether more than a brief hole lies between two good samples."""
    return between_ms > (BRIDGED_SAMPLES + 1.5) * step_s * 1000


def brief_holes(bad: Bools, time_ms: Ints, step_s: float) -> Bools:
    """The bad rows with a good one near on both sides. Time decides: a gap is a single row."""
    firsts, stops = runs_of(bad)
    after_ms, before_ms = time_ms.take(stops, mode="clip"), time_ms[firsts - 1]
    brief = (firsts > 0) & (stops < len(bad)) & ~far_apart(after_ms - before_ms, step_s)
    holes = np.zeros(len(bad), dtype=np.bool_)
    holes[bad] = np.repeat(brief, stops - firsts)
    return holes
