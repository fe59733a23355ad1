"""Reads what a time stamp holds beside its time of day."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Literal

from analytics.clock import DAY_MS, EPOCH, HOUR_MS, MINUTE_MS
from analytics.readers.vocabulary import DATE_FILLERS, MONTH_WORDS, plain

Order = Literal["day", "month", "year"]
ORDERS: tuple[Order, ...] = ("day", "month", "year")
# Years outside this range are typing errors or stand for "never".
FIRST_YEAR, LAST_YEAR = 1970, 2099

_OFFSET = re.compile(r"(?:\s|utc|gmt)([+-])(\d\d?):?(\d\d)?(?=$|\s)|(?<![a-z])(?:z|utc|gmt)\b")
_HALF_DAY = re.compile(r"(?<![a-z])([ap])\.? ?m\b\.?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t _-]?(\d\d)(\d\d)(\d\d)(?:[.,]?(\d{1,3}))?)?")


@dataclass(frozen=True)
class DatePart:
    numbers: tuple[str, ...]
    """Three in the file's order, two beside a month's name, or none for a time of day alone."""
    month: int | None
    afternoon: bool | None
    offset_ms: int | None
    time_ms: int | None
    """A time of day that was written without colons."""
    mark: str
    """What stands between the numbers."""

    @property
    def needs_order(self) -> bool:
        return len(self.numbers) == 3 and len(self.numbers[0]) <= 2

    def midnight_ms(self, order: Order) -> int | None:
        """None where there is no such day."""
        if not self.numbers:
            return None
        first, last = self.numbers[0], self.numbers[-1]
        if self.month is not None:
            year, day = (first, last) if len(first) == 4 else (last, first)
            month = str(self.month)
        elif len(first) == 4 or order == "year":
            year, month, day = self.numbers
        elif order == "day":
            day, month, year = self.numbers
        else:
            month, day, year = self.numbers
        if len(year) not in (2, 4) or len(day) > 2 or len(month) > 2:
            return None
        full_year = int(year) if len(year) == 4 else FIRST_YEAR + (int(year) - FIRST_YEAR) % 100
        try:
            found = date(full_year, int(month), int(day))
        except ValueError:
            return None
        in_range = FIRST_YEAR <= full_year <= LAST_YEAR
        return (found - EPOCH.date()).days * DAY_MS if in_range else None


def read_date_part(text: str) -> DatePart | None:
    """None where the text holds anything that is not understood."""
    text = text.casefold()
    offset_ms = afternoon = time_ms = None
    if offset := _OFFSET.search(text):
        sign, hours, minutes = offset.groups()
        size_ms = int(hours or 0) * HOUR_MS + int(minutes or 0) * MINUTE_MS
        if size_ms > 14 * HOUR_MS:
            return None
        offset_ms = -size_ms if sign == "-" else size_ms
        text = _OFFSET.sub(" ", text)
    if half := _HALF_DAY.search(text):
        afternoon, text = half[1] == "p", _HALF_DAY.sub(" ", text)
    if compact := _COMPACT.fullmatch(text.strip(" t")):
        text = " ".join(part for part in compact.groups() if part)
    numbers = re.findall(r"[0-9]+", text)
    if len(numbers) in (6, 7):
        hour, minute, second = map(int, numbers[3:6])
        if hour > 23 or minute > 59 or second > 59:
            return None
        fraction_ms = round(1000 * float("0." + "".join(numbers[6:]) + "0"))
        time_ms, numbers = ((hour * 60 + minute) * 60 + second) * 1000 + fraction_ms, numbers[:3]
    words = [w for w in map(plain, re.findall(r"[^\W\d_]+", text)) if w not in DATE_FILLERS]
    month = MONTH_WORDS.get(words[0]) if len(words) == 1 else None
    if len(numbers) not in ((2,) if month else () if words else (0, 3)):
        return None
    mark = next((mark for mark in "./-" if mark in text), "")
    return DatePart(tuple(numbers), month, afternoon, offset_ms, time_ms, mark)
