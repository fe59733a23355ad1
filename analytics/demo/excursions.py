"""A signal's departures from normal, and the timeline that keeps them apart."""

from bisect import bisect
from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import Floats

# The background stays within ±0.6 margins, so an excursion stays within 0.15 of its height.
_BACKGROUND_SHARE = 0.25
_CYCLE_MARGINS = 0.6


@dataclass(frozen=True)
class Excursion:
    """The process moves to `height` margins, stays there and comes back."""

    start_s: float
    rise_s: float
    hold_s: float
    fall_s: float
    height: float
    cycle_s: float = 0.0
    """The period with which it swings about that height, if it does."""
    creep: float = 0.0
    """How many margins further from normal it drifts before it is put right."""

    @property
    def end_s(self) -> float:
        return self.start_s + self.rise_s + self.hold_s + self.fall_s

    def rows(self, step_s: int) -> slice:
        return slice(int(self.start_s // step_s) + 1, int(self.end_s // step_s) + 1)

    def apply(self, process: Floats, step_s: int) -> None:
        """Blend into the process rather than add to it, so that the height is sure."""
        rows = self.rows(step_s)
        background = process[rows]
        since_s = (rows.start + np.arange(len(background))) * step_s - self.start_s
        risen = np.minimum(since_s / self.rise_s, 1)
        left = np.minimum((self.end_s - self.start_s - since_s) / self.fall_s, 1)
        # An S-shaped onset and a recovery with a long tail, as of a lagged process.
        weight = risen**2 * (3 - 2 * risen) * left**3 * (4 - 3 * left)
        target = self.height + _BACKGROUND_SHARE * background
        if self.creep:
            age = since_s / (self.end_s - self.start_s)
            target += np.sign(self.height) * self.creep * np.sin(np.pi * age**2)
        if self.cycle_s:
            target += _CYCLE_MARGINS * np.sin(2 * np.pi * since_s / self.cycle_s + 2 * background)
        background += weight * (target - background)


@dataclass
class Timeline:
    """One signal's excursions in time order, never overlapping."""

    excursions: list[Excursion] = field(default_factory=list)

    def claim(self, new: Excursion) -> bool:
        """Add the excursion unless its time is taken, and say whether it was added."""
        place = bisect(self.excursions, new.start_s, key=lambda old: old.start_s)
        neighbours = self.excursions[max(place - 1, 0) : place + 1]
        if any(old.start_s < new.end_s and new.start_s < old.end_s for old in neighbours):
            return False
        self.excursions.insert(place, new)
        return True
