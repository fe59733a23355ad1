"""What an alarm log needs of its times, and trends do not."""

from itertools import pairwise

import numpy as np

from analytics.clock import DAY_MS, Clock
from analytics.errors import InputError
from analytics.readers.row_times import RowTimes
from analytics.readers.table import Table

_JUDGED_ROWS = 10_000


def check_alarm_times(tables: list[Table], times: list[RowTimes]) -> None:
    """Refuses times that would make alarms of different hours or days come together."""
    for table, own in zip(tables, times, strict=True):
        if own.stamps.has_dates and _lacks_times_of_day(own):
            day = Clock().text(own.stamps.wall_ms[own.oldest_first[0]])[:10]
            raise InputError(
                f"{table.file_name}: the times of day are missing. Its rows have only a date, such"
                f" as {day}, so no duration, rate or timer can be judged. Export it with times,"
                " or choose the column that has them (--column time=NAME)."
            )
    undated = sorted(
        (own.first_ms, int(own.time_ms.max()), table.file_name)
        for table, own in zip(tables, times, strict=True)
        if own.stamps.days_inferred and not own.stamps.has_dates
    )
    for (_, last_ms, one), (first_ms, _, other) in pairwise(undated):
        if first_ms < last_ms:
            raise InputError(
                f"{one} and {other} have times of day but no dates, so nothing tells whether they"
                " are of the same day. Write each file's first day into its name, as in"
                " 2025-01-21.csv."
            )


def _lacks_times_of_day(times: RowTimes) -> bool:
    """A few rows on as many midnights may be chance."""
    wall_ms = times.stamps.wall_ms
    start_ms = wall_ms[times.oldest_first[:_JUDGED_ROWS]]
    if (
        len(start_ms) < 3
        or np.any(start_ms % DAY_MS)
        or np.any(wall_ms[times.oldest_first] % DAY_MS)
    ):
        return False
    return len(start_ms) >= 10 or len(np.unique(start_ms)) < len(start_ms)
