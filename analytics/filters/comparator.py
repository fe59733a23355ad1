"""From a filtered signal to alarms: the limit, the deadband and the timers."""

import math

import numpy as np
from numba import njit

from analytics.arrays import Bools, Floats, Ints
from analytics.filters.design import Design
from analytics.filters.settings import sign_of

_BLOCK = 64


class AlarmRows:
    """Occurrences in time order, each from its first row to the row after its last."""

    def __init__(self, starts: Ints, ends: Ints) -> None:
        self.starts, self.ends = starts, ends
        self._totals = np.concatenate(([0], np.cumsum(ends - starts)))

    def activations(self, firsts: Ints, ends: Ints) -> Ints:
        """How many begin in each span of rows."""
        return self.starts.searchsorted(ends) - self.starts.searchsorted(firsts)

    def rows_in_alarm(self, firsts: Ints, ends: Ints) -> Ints:
        return self._rows_before(ends) - self._rows_before(firsts)

    def first_rows(self, firsts: Ints, ends: Ints) -> Ints:
        """The first row in alarm of each span, or -1."""
        if not len(self.starts):
            return np.full(len(firsts), -1)
        following = self.ends.searchsorted(firsts, side="right")
        rows = np.maximum(self.starts.take(following, mode="clip"), firsts)
        return np.where((following < len(self.starts)) & (rows < ends), rows, -1)

    def state(self, rows: int) -> Bools:
        edges = np.concatenate(([0], np.column_stack((self.starts, self.ends)).ravel(), [rows]))
        return np.repeat(np.arange(len(edges) - 1) % 2 == 1, np.diff(edges))

    def _rows_before(self, rows: Ints) -> Ints:
        if not len(self.starts):
            return np.zeros_like(rows)
        begun = self.starts.searchsorted(rows)
        still_to_come = np.maximum(self.ends[begun - 1] - rows, 0) * (begun > 0)
        before: Ints = self._totals[begun] - still_to_come
        return before


class Comparator:
    """Replays many settings on one filtered signal, skipping the blocks where nothing happens."""

    def __init__(self, output: Floats) -> None:
        self.output = output
        blocks = np.arange(0, len(output), _BLOCK)
        # A NaN spreads to both extremes of its block, which is then never skipped.
        self._lows = np.minimum.reduceat(output, blocks)
        self._highs = np.maximum.reduceat(output, blocks)

    def alarms(self, design: Design) -> AlarmRows:
        sign = sign_of(design.side)
        level = sign * design.threshold
        return self._run(
            sign, level, level - design.deadband, design.on_samples, design.off_samples
        )

    def clear_spells(self, design: Design) -> AlarmRows:
        """Where a standing alarm would return, had there been one."""
        sign = sign_of(design.side)
        level = math.nextafter(design.deadband - sign * design.threshold, -math.inf)
        return self._run(-sign, level, level, design.off_samples, 1)

    def _run(self, sign: float, level: float, clearing: float, on: int, off: int) -> AlarmRows:
        edges = np.empty(len(self.output) + 1, dtype=np.int64)
        count = _edges(self.output, self._lows, self._highs, sign, level, clearing, on, off, edges)
        return AlarmRows(edges[0:count:2].copy(), edges[1:count:2].copy())


@njit(cache=True, nogil=True)
def _edges(
    output: Floats,
    lows: Floats,
    highs: Floats,
    sign: float,
    level: float,
    clearing: float,
    on: int,
    off: int,
    edges: Ints,
) -> int:
    """Write the rows at which the alarm comes and goes, and count them. A NaN ends an alarm."""
    count = past = clear = active = 0
    for block in range(len(lows)):
        one, other = sign * lows[block], sign * highs[block]
        if (one > clearing and other > clearing) if active else (one <= level and other <= level):
            past = clear = 0
            continue
        first = block * _BLOCK
        values = output[first : first + _BLOCK]
        # Arithmetic instead of branches, which a chattering signal would mispredict.
        for at in range(len(values)):
            value = sign * values[at]
            past = (past + 1) * (value > level)
            clear = (clear + 1) * (value <= clearing)
            now = (past >= on) | (active & (clear < off) & (value == value))
            edges[count] = first + at
            count += now ^ active
            active = now
    edges[count] = len(output)
    return count + active
