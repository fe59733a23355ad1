"""Alarms that no recommendation may delay or suppress without a person's review."""

from dataclasses import dataclass
from functools import lru_cache

from analytics.alarm_log import Alarm, Level
from analytics.safety_words import named_like_safety
from analytics.safety_words import speaks_of_safety as speaks_of_safety
from analytics.wording import quoted


@dataclass(frozen=True)
class DocumentedAlarm(Alarm):
    """One of which the alarm database says more than the log. `level` stays, for the KPIs."""

    guard_level: Level | None = None
    protected_because: str | None = None
    on_delay_s: float | None = None
    off_delay_s: float | None = None
    timers_approved: bool = False
    limit: float | None = None
    deadband: float | None = None


def guard_level(alarm: Alarm) -> Level | None:
    return alarm.guard_level if isinstance(alarm, DocumentedAlarm) else alarm.level


@lru_cache(maxsize=4096)  # each timer that is tried asks again
def protection(alarm: Alarm) -> str | None:
    """Why the alarm is protected, as the end of the sentence "It ...", or None."""
    if isinstance(alarm, DocumentedAlarm) and alarm.protected_because:
        return alarm.protected_because
    if guard_level(alarm) == "high":
        return "is of the top priority"
    if alarm.may_be_top_priority:
        return f"has the priority {quoted(alarm.priority)}, which may be the top one"
    if speaks_of_safety(alarm.alarm_class):
        return f"is of the class {quoted(alarm.alarm_class)}"
    if named_like_safety(alarm.name) or speaks_of_safety(alarm.description):
        return "is named like a safety alarm"
    if alarm.safety_text:
        return f"was logged with {quoted(alarm.safety_text)}, like a safety alarm"
    return None
