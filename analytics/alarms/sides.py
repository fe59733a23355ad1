"""Which side of its instrument's range an alarm is on, by its identifier."""

import re
from functools import lru_cache
from typing import Literal

from analytics.alarm_log import Alarm

_LIMIT_IDENTIFIER = re.compile(r"(?:PV)?((?:HIGH|HI|H)+|(?:LOW|LO|L)+)(?:ALARM|ALM|LIM)?")


def limit_word(alarm: Alarm) -> str:
    """`HI` of `PVHI` and `HI_ALM`, `LL` of `PVLL`. Empty for any other kind of alarm."""
    found = _LIMIT_IDENTIFIER.fullmatch(re.sub(r"[\W_]+", "", alarm.identifier.upper()))
    return found[1] if found else ""


def side_of(alarm: Alarm) -> Literal["high", "low"] | None:
    word = limit_word(alarm)
    return None if not word else "high" if word.startswith("H") else "low"


@lru_cache(maxsize=4096)
def rung_of(identifier: str) -> int:
    """1 for a high alarm, 2 for a high-high, -1 and -2 for their mirror images, or else 0."""
    word = limit_word(Alarm("", identifier))
    return len(re.findall("HIGH|HI|H", word)) or -len(re.findall("LOW|LO|L", word))


def are_opposite(alarm: Alarm, other: Alarm) -> bool:
    """Whether they are the high and the low side of one instrument."""
    return alarm.tag == other.tag and {side_of(alarm), side_of(other)} == {"high", "low"}
