"""Alarms that no recommendation may delay or suppress without a person's review."""

import re

from analytics.alarm_log import Alarm
from analytics.wording import quoted

_SAFETY_WORDS = re.compile(
    r"\b(hh+|ll+|hi ?hi|lo ?lo|high ?high|low ?low|(very|extra) (high|low)|trip(s|ped|ping)?"
    r"|shut ?down|esd|psd|sis|sif|sil|fire|flame|smoke|gas|h ?2 ?s|lel|toxic|safety|emergency"
    r"|e ?stop|interlock|not ?(aus|halt)|feuer|brand|incendie|incendio|fuego|gaz)\b"
)
# Instrument codes run the letters together: PAHH, LSLL, PVHH, PVHIHI, ESDTRIP.
_SAFETY_CODES = re.compile(
    r"\b([a-z]{1,3}[aszt]|pv|alm|dev)ll\b|hh\b|hihi|lolo|highhigh|lowlow|(?<!s)trip|shutdown"
    r"|\b(esd|fire|gas)"
)


def _words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", text)
    return re.sub(r"[\W_]+", " ", spaced).lower()


def protection(alarm: Alarm) -> str | None:
    """Why the alarm is protected, as the end of the sentence "It ...", or None.

    The test of names errs on the safe side: "fuel gas pressure" counts as a gas alarm.
    """
    if alarm.level == "high":
        return "is of the top priority"
    if alarm.may_be_top_priority:
        return f"has the priority {quoted(alarm.priority)}, which may be the top one"
    if _SAFETY_WORDS.search(_words(alarm.alarm_class)) or "critical" in alarm.alarm_class.lower():
        return f"is of the class {quoted(alarm.alarm_class)}"
    name = _words(alarm.name)
    if _SAFETY_CODES.search(name) or _SAFETY_WORDS.search(f"{name} | {_words(alarm.description)}"):
        return "is named like a safety alarm"
    return None
