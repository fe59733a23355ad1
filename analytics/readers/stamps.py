"""What a column of times holds, once read."""

from dataclasses import dataclass

from analytics.arrays import Ints
from analytics.readers.dates import Order
from analytics.readers.options import TimeUnit


@dataclass(frozen=True)
class TimeFormat:
    """What had to be decided to read a column. A file's other columns of times follow it."""

    order: Order | None = None
    unit: TimeUnit | None = None
    decimal_mark: str | None = None


@dataclass(frozen=True, eq=False)
class Stamps:
    wall_ms: Ints
    """As written. `NO_TIME` where the cell is empty or unreadable."""
    spelling: str
    """The format, in words."""
    format: TimeFormat
    offset_ms: Ints | None = None
    """From UTC, where the stamps give it."""
    is_utc: bool = False
    has_dates: bool = True
    notes: tuple[str, ...] = ()
    days_inferred: bool = False
    """The cells hold times of day only, so any dates come from elsewhere."""
