"""Rates of bursty counts, and how surely two of them differ.

A count is taken as a Poisson count of clumps (quasi-Poisson). The clump's size, the variance over
the mean, is the largest that episodes, short blocks of time or long ones show.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from analytics.alarm_log import AlarmLog
from analytics.arrays import Floats, Ints
from analytics.clock import DAY_MS

CONFIDENCE = 0.95
# In a month: about a day, which catches a bad shift, and five days, which catches a bad week.
BLOCKS, _IN_A_LONG_BLOCK = 30, 5
_RESTLESS = 0.9


@dataclass(frozen=True)
class Rate:
    count: int
    days: float
    clump: float

    @property
    def per_day(self) -> float:
        return self.count / self.days


@dataclass(frozen=True)
class Ratio:
    """The rate after over the rate before, with its interval."""

    value: float
    low: float
    high: float

    def holds(self, ratio: float) -> bool:
        return self.low <= ratio <= self.high


@dataclass(frozen=True, eq=False)
class Stretch:
    """A part of a log in equal blocks of time, each with the days of data that it holds."""

    edges_ms: Ints
    days: Floats

    @classmethod
    def of(cls, log: AlarmLog, first_ms: int, before_ms: int) -> "Stretch | None":
        """None where it holds no data."""
        first_ms, before_ms = max(first_ms, log.first_ms), min(before_ms, log.last_ms + 1)
        if log.covered_ms(first_ms, before_ms) <= 0:
            return None
        edges = first_ms + (before_ms - first_ms) * np.arange(BLOCKS + 1) // BLOCKS
        covered = [log.covered_ms(int(a), int(b)) for a, b in pairwise(edges)]
        return cls(edges, np.array(covered) / DAY_MS)

    def counts(self, times_ms: Ints) -> Ints:
        """In each block, of times in order."""
        return np.diff(np.searchsorted(times_ms, self.edges_ms))

    def rate(self, times_ms: Ints, episode_gap_ms: int) -> Rate:
        first, stop = np.searchsorted(times_ms, self.edges_ms[[0, -1]])
        own, days = times_ms[first:stop], float(self.days.sum())
        if not len(own):
            return Rate(0, days, 1.0)
        begins = np.flatnonzero(np.diff(own) >= episode_gap_ms) + 1
        sizes = np.diff(begins, prepend=0, append=len(own))
        counts = self.counts(own)
        long_counts, long_days = (
            part.reshape(-1, _IN_A_LONG_BLOCK).sum(axis=1) for part in (counts, self.days)
        )
        clumps = (
            # An alarm that never rests is one endless episode, which only the blocks can judge.
            _episode_clump(sizes) if np.mean(counts[self.days > 0] > 0) < _RESTLESS else 1.0,
            _block_clump(counts, self.days),
            _block_clump(long_counts, long_days),
        )
        return Rate(len(own), days, max(clumps))


def _episode_clump(sizes: Ints) -> float:
    return float(np.sum(sizes**2) / np.sum(sizes))


def _block_clump(counts: Ints, days: Floats) -> float:
    """Pearson's dispersion, widened as Student's t widens a variance from few blocks."""
    counts, days = counts[days > 0], days[days > 0]
    if len(days) < 2 or not counts.any():
        return 1.0
    expected, freedom = days * counts.sum() / days.sum(), len(days) - 1
    tail = (1 + CONFIDENCE) / 2
    widening = (special.stdtrit(freedom, tail) / special.ndtri(tail)) ** 2
    return float(widening * np.sum((counts - expected) ** 2 / expected) / freedom)


def ratio_of(before: Rate, after: Rate, confidence: float = CONFIDENCE) -> Ratio:
    """The exact interval for two Poisson counts, on the counts of clumps.

    A period in which nothing came shows no clumps, so it takes the size of the other's.
    """
    clump_before = before.clump if before.count else after.clump
    clump_after = after.clump if after.count else before.clump
    was, now = before.count / clump_before, after.count / clump_after
    scale = (clump_after / after.days) / (clump_before / before.days)
    tail = (1 - confidence) / 2

    def odds(a: float, b: float, share: float) -> float:
        quantile = float(special.betaincinv(a, b, share))
        return quantile / (1 - quantile) if quantile < 1 else np.inf

    return Ratio(
        after.per_day / before.per_day if was else np.inf if now else 1.0,
        scale * odds(now, was + 1, tail) if now else 0.0,
        scale * odds(now + 1, was, 1 - tail) if was else np.inf,
    )
