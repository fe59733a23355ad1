"""Between the milliseconds that methods compute with and the times that people read."""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.wording import quoted

__all__ = ["Clock"]

SECOND_MS = 1000
MINUTE_MS = 60 * SECOND_MS
HOUR_MS = 60 * MINUTE_MS
DAY_MS = 24 * HOUR_MS
NO_TIME = int(np.iinfo(np.int64).min)
EPOCH = datetime(1970, 1, 1)


def to_ms(seconds: float) -> int:
    return round(seconds * SECOND_MS)


@dataclass(frozen=True)
class Clock:
    """How a log's times, in milliseconds since 1970, read on the plant's wall clock.

    Without a time zone the two are the same. With one, the log holds UTC, so that durations are
    true, and `offsets` lists each `(from_ms, offset_ms)` in time order.
    """

    offsets: tuple[tuple[int, int], ...] = ()
    stamps_show_offset: bool = False
    has_dates: bool = True
    """False where the file counts from zero or has times of day only: day one is 1970-01-01."""

    def wall_ms(self, times_ms: Ints) -> Ints:
        if not self.offsets:
            return times_ms
        since, offset = np.array(self.offsets, dtype=np.int64).T
        wall: Ints = times_ms + offset[np.searchsorted(since[1:], times_ms, side="right")]
        return wall

    def datetimes(self, times_ms: Ints) -> NDArray[np.datetime64]:
        return self.wall_ms(times_ms).astype("datetime64[ms]")

    def wall(self, time_ms: int) -> datetime:
        return EPOCH + timedelta(milliseconds=int(self.wall_ms(np.array([time_ms]))[0]))

    def from_wall(self, wall: datetime) -> int:
        """The first moment at which the wall clock read `wall`."""
        wall_ms = (wall - EPOCH) // timedelta(milliseconds=1)
        offset_ms = self.offsets[0][1] if self.offsets else 0
        for since_ms, next_offset_ms in self.offsets[1:]:
            if wall_ms - offset_ms >= since_ms:
                offset_ms = next_offset_ms
        return wall_ms - offset_ms

    def period(self, first: str | None, before: str | None) -> tuple[int | None, int | None]:
        """The first and the last millisecond from one ISO wall time up to another."""
        first_ms = self.parse(first) if first else None
        last_ms = self.parse(before) - 1 if before else None
        if first_ms is not None and last_ms is not None and last_ms < first_ms:
            raise InputError("The period must end after it starts.")
        return first_ms, last_ms

    def parse(self, text: str) -> int:
        try:
            return self.from_wall(datetime.fromisoformat(text).replace(tzinfo=None))
        except ValueError:
            raise InputError(f"{quoted(text)} is no time. Write 2025-03-01 06:00.") from None

    def iso(self, time_ms: int) -> str:
        """ISO 8601, as the file has it."""
        wall = self.wall(time_ms)
        if self.stamps_show_offset:
            offset = wall - EPOCH - timedelta(milliseconds=int(time_ms))
            wall = wall.replace(tzinfo=timezone(offset))
        return wall.isoformat(timespec="milliseconds" if wall.microsecond else "seconds")

    def texts(self, times_ms: Ints) -> list[str]:
        """With milliseconds only if any time has them."""
        stamps = np.datetime_as_string(self.datetimes(times_ms)).tolist()
        length = None if np.any(times_ms % SECOND_MS) else -4
        return [stamp.replace("T", " ")[:length] for stamp in stamps]

    def text(self, time_ms: int) -> str:
        return self.wall(time_ms).isoformat(sep=" ", timespec="seconds")
