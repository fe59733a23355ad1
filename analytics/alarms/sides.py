"""Which side of its instrument's range an alarm is on, by its identifier."""

import re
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


def are_opposite(alarm: Alarm, other: Alarm) -> bool:
    """Whether they are the high and the low side of one instrument."""
    return alarm.tag == other.tag and {side_of(alarm), side_of(other)} == {"high", "low"}
