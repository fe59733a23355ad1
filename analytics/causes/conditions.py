"""What an alarm's condition and tag say of it, before any event is looked at."""

import re
from functools import lru_cache

from analytics.alarm_log import Alarm

_SYSTEM = re.compile(
    r"DIAG|COMM(?!AND|ON)|SWITCHOVER|FAILOVER|SYS(ERR|SUP|TEM)|SYNCH|NETRED|NETWORK|REDUND|HART"
    r"|CHECKPOINT|REPLICATION|WATCHDOG|NORESPONSE|POWERON|SERVER|COMPERROR|OFFLINE|CPU|OVERRUN"
)
_INSTRUMENT = re.compile(
    r"BAD|OPFAIL|(OPEN|BROKEN|FIELD)(WIRE|CIRCUIT|LOOP)|WIREBREAK|SHORTCIRCUIT|BURNOUT|SENSOR"
    r"|(OVER|UNDER|OUTOF)RANGE|(IO|INPUT|XMTR|TRANSMITTER|PV)(FAIL|FAULT|ERR)"
    r"|^(RS(HI|LO)|IOP|OOP|OOR|CSF)$"
)
_LOOP_NUMBER = re.compile(r"\d{3,}")


def _condition(alarm: Alarm) -> str:
    return re.sub(r"[\W_]+", "", alarm.identifier.upper())


def is_system_condition(alarm: Alarm) -> bool:
    """Whether it is one of the control system's own diagnostics."""
    return bool(_SYSTEM.search(_condition(alarm)))


def is_fault_condition(alarm: Alarm) -> bool:
    """Whether it reports a bad value, a value out of range or a broken wire."""
    return not is_system_condition(alarm) and bool(_INSTRUMENT.search(_condition(alarm)))


@lru_cache(maxsize=2**16)
def loop_of(tag: str) -> str:
    """What the points of one loop share, such as `F2714` for `FT2714` and `FIC_2714`."""
    name = tag.rpartition("/")[2].upper()
    number = _LOOP_NUMBER.search(name)
    return f"{name[0]}{number[0]}" if number else name
