"""An alarm's limit and deadband in words: those on record, and what the journal shows."""

import math

from analytics.alarm_log import Alarm
from analytics.alarms.protection import DocumentedAlarm
from analytics.causes.settings_seen import SettingsSeen
from analytics.clock import Clock


def settings_text(alarm: Alarm, seen: SettingsSeen | None, clock: Clock) -> str:
    """Empty where neither source knows anything."""
    recorded = [f"{name} {value:g}" for name, value in _recorded(alarm).items()]
    sentences = [f"{', '.join(recorded).capitalize()} in the alarm database."] if recorded else []
    if seen:
        sentences.append(f"The journal shows {seen.text}.")
        if seen.changes:
            last = seen.changes[-1]
            when = clock.text(last.time_ms)[:16]
            sentences.append(f"The {last.setting} was last set to {last.value:g}, at {when}.")
        if seen.has_moved:
            sentences.append("Earlier values belong to another limit.")
    return " ".join(sentences)


def disagreement(alarm: Alarm, seen: SettingsSeen | None) -> str:
    """Where the record differs from the journal by more than an estimate can be off."""
    if seen is None:
        return ""
    found = []
    for name, recorded in _recorded(alarm).items():
        shown = getattr(seen, name)
        slack = max(0.25 * (seen.deadband or 0), 0.002 * abs(seen.limit or 0))
        if shown is not None and not math.isclose(shown, recorded, rel_tol=0.01, abs_tol=slack):
            found.append(f"the {name} is {recorded:g} on record and {shown:g} in the journal")
    return f"They disagree: {', and '.join(found)}." if found else ""


def _recorded(alarm: Alarm) -> dict[str, float]:
    if not isinstance(alarm, DocumentedAlarm):
        return {}
    values = {"limit": alarm.limit, "deadband": alarm.deadband}
    return {name: value for name, value in values.items() if value is not None}
