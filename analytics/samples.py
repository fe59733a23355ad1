"""Signals on one even time grid, which is what filters and statistics need."""

from dataclasses import dataclass, field, replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.clock import Clock, to_ms

__all__ = ["ABNORMAL", "NORMAL", "UNLABELLED", "Samples"]

# What an array of labels, one a row, holds.
UNLABELLED, NORMAL, ABNORMAL = -1, 0, 1


@dataclass(frozen=True, eq=False)
class Samples:
    """A row a sample and a column a signal.

    NaN marks a bad value, and one row of NaN stands for a gap of any length. Each method says
    which brief holes it bridges; none runs across a longer one.
    """

    names: tuple[str, ...]
    values: Floats
    time_ms: Ints
    step_s: float
    units: tuple[str, ...]
    clock: Clock = field(default_factory=Clock)
    notes: tuple[str, ...] = ()
    source_row: Ints | None = None

    @property
    def stored_rows(self) -> Ints:
        """For each sample, the export's last row at or before it, from 0 in time order."""
        return np.arange(len(self)) if self.source_row is None else self.source_row

    def rows(self, rows: slice) -> "Samples":
        return replace(
            self,
            values=self.values[rows],
            time_ms=self.time_ms[rows],
            source_row=self.stored_rows[rows],
        )

    @classmethod
    def evenly(
        cls, values: Floats, step_s: float = 1.0, names: tuple[str, ...] | None = None
    ) -> "Samples":
        """From one signal, or a column a signal, starting at time zero."""
        table = np.asarray(values, dtype=np.float64)
        table = table[:, None] if table.ndim == 1 else table
        names = names or tuple(f"x{number + 1}" for number in range(table.shape[1]))
        time_ms = np.arange(len(table), dtype=np.int64) * to_ms(step_s)
        return cls(names, table, time_ms, step_s, ("",) * len(names), Clock(has_dates=False))

    def __len__(self) -> int:
        return len(self.time_ms)
