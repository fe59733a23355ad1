"""Tells a stretch with no data from a quiet plant."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Ints
from analytics.clock import HOUR_MS, NO_TIME

_SHORTEST_HOURS = 24
_TIMES_THE_USUAL = 10
_HOURS_TO_JUDGE_BY = 24


def find_gaps(files_ms: Sequence[Ints], ends_ms: Sequence[Ints]) -> tuple[tuple[int, int], ...]:
    """Silences of over a day that are also ten times the log's usual long one (nine in ten of the
    steps between its active hours are shorter). Given each file's times, and any ends.

    A log with too few active hours to judge by has gaps only between its files.
    """
    times_ms = [*files_ms, *(own[own != NO_TIME] for own in ends_ms)]
    first_hour = min(int(own.min()) for own in times_ms) // HOUR_MS
    count = max(int(own.max()) for own in times_ms) // HOUR_MS - first_hour + 1
    earliest, latest = np.full(count, np.iinfo(np.int64).max), np.full(count, NO_TIME)
    for own in times_ms:
        hour = own // HOUR_MS - first_hour
        np.minimum.at(earliest, hour, own)
        np.maximum.at(latest, hour, own)
    active = np.flatnonzero(latest != NO_TIME)
    steps = np.diff(active)
    if not steps.size:
        return ()
    usual = np.quantile(np.sort(steps)[:-1], 0.9, method="lower") if steps.size > 1 else 1
    long = np.flatnonzero(steps > max(_SHORTEST_HOURS, _TIMES_THE_USUAL * usual))
    gaps = zip(
        (latest[active[long]] + 1).tolist(), earliest[active[long + 1]].tolist(), strict=True
    )
    spans = [(own.min(), own.max()) for own in files_ms] if len(active) < _HOURS_TO_JUDGE_BY else []
    return tuple(gap for gap in gaps if not any(a < gap[0] and gap[1] <= b for a, b in spans))
