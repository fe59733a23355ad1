"""The simulated period: its clock, its shift pattern and its random streams."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.clock import SECOND_MS, Clock

HOUR_S = 3600
DAY_S = 24 * HOUR_S
FIRST_MS = Clock().from_wall(datetime(2025, 3, 3))  # A Monday.

# Work on the plant disturbs it: most by day, and after the shift changes at 06:00 and 18:00.
_ACTIVITY_BY_HOUR = (3, 3, 2, 2, 2, 4, 12, 13, 10, 9, 9, 8, 6, 8, 9, 8, 6, 6, 11, 9, 5, 4, 3, 3)
_ACTIVITY_BY_WEEKDAY = (1.2, 1, 1, 1, 1, 0.6, 0.5)


@dataclass(frozen=True)
class Period:
    seed: int
    days: int
    later: bool = False
    """Other weeks of the same plant: all that is chance is drawn afresh."""

    @property
    def length_s(self) -> int:
        return self.days * DAY_S

    @property
    def last_ms(self) -> int:
        return FIRST_MS + (self.length_s - 1) * SECOND_MS

    def times_ms(self, step_s: int) -> Ints:
        return np.arange(FIRST_MS, self.last_ms + 1, step_s * SECOND_MS, dtype=np.int64)

    def stream(self, purpose: str) -> np.random.Generator:
        """Random numbers that depend on nothing drawn for any other purpose."""
        return self.plant_stream(f"later {purpose}" if self.later else purpose)

    def plant_stream(self, purpose: str) -> np.random.Generator:
        """For what belongs to the plant, and is the same in later weeks."""
        return np.random.default_rng([self.seed, *purpose.encode()])

    def busy_times_s(self, random: np.random.Generator, count: int) -> Floats:
        """Random moments in time order, more of them when the plant is being worked on."""
        activity = np.outer(np.resize(_ACTIVITY_BY_WEEKDAY, self.days), _ACTIVITY_BY_HOUR).ravel()
        hours = random.choice(activity.size, count, p=activity / activity.sum())
        return np.sort((hours + random.random(count)) * HOUR_S)
