"""The site's priority matrix: severity and time to respond give the priority."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from analytics.errors import InputError
from analytics.rationalization.fields import PRIORITIES
from analytics.rationalization.records import SEVERITIES, AlarmRecord


@dataclass(frozen=True)
class PriorityMatrix:
    """ISA-18.2 leaves the matrix to each site's philosophy, so the default is only a start."""

    limits_min: tuple[float, ...] = (5.0, 15.0, 30.0)
    """Where each band of time to respond ends, that time included. The last band has no end."""
    cells: tuple[tuple[str, ...], ...] = (
        ("Medium", "High", "High"),
        ("Low", "Medium", "High"),
        ("Low", "Low", "Medium"),
        ("Low", "Low", "Medium"),
    )
    """A row a band and a column a severity."""

    def __post_init__(self) -> None:
        ends = (0, *self.limits_min, math.inf)
        if not all(isinstance(end, int | float) for end in ends) or not all(
            shorter < longer for shorter, longer in pairwise(ends)
        ):
            raise InputError("The times must be minutes above zero, each longer than the last.")
        if [len(row) for row in self.cells] != [len(SEVERITIES)] * len(self.bands) or any(
            cell not in PRIORITIES for row in self.cells for cell in row
        ):
            raise InputError("Each cell of the matrix needs a priority: Low, Medium or High.")
        ranks = [[PRIORITIES.index(cell) for cell in row] for row in self.cells]
        for band, row in zip(self.bands, ranks, strict=True):
            if row != sorted(row):
                raise InputError(f"In the row “{band}”, a worse consequence has a lower priority.")
        for severity, column in zip(SEVERITIES, zip(*ranks, strict=True), strict=True):
            if list(column) != sorted(column, reverse=True):
                raise InputError(f"Under “{severity}”, less time to respond has a lower priority.")

    @classmethod
    def of(cls, limits_min: Sequence[float], cells: Sequence[Sequence[str]]) -> Self:
        return cls(tuple(limits_min), tuple(map(tuple, cells)))

    def __str__(self) -> str:
        rows = zip(self.bands, self.cells, strict=True)
        return "; ".join(f"{band}: {', '.join(row)}" for band, row in rows)

    @property
    def bands(self) -> list[str]:
        ended = [f"Up to {limit:g} min" for limit in self.limits_min]
        return [*ended, f"Over {self.limits_min[-1]:g} min"]

    def derived(self, record: AlarmRecord) -> str:
        """Empty until the record has both a severity and a time to respond."""
        if not record.severity or record.time_to_respond_s is None:
            return ""
        band = bisect_left(self.limits_min, record.time_to_respond_s / 60)
        return self.cells[band][SEVERITIES.index(record.severity)]

    def differs(self, record: AlarmRecord) -> bool:
        derived = self.derived(record)
        return bool(derived) and derived.lower() != record.level
