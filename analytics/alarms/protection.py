"""Alarms that no recommendation may delay or suppress without a person's review."""

import re
from dataclasses import dataclass
from functools import lru_cache

from analytics.alarm_log import Alarm, Level
from analytics.wording import quoted

_SAFETY_WORDS = re.compile(
    r"\b((hh+|ll+)(a|alm|alarm)?|h h|l l|hi ?hi|lo ?lo|high ?high|low ?low|(very|extra) (high|low)"
    r"|shut ?down|psd|sis|sif|sil|f g|flame|smoke|h ?2 ?s|lel|toxic|safety|emergency|critical"
    r"|e ?stop|interlock|not ?(aus|halt)|feuer|brand|incendie|incendio|fuego|gaz|fire|gas)\b"
    # Instrument codes run the letters together: PAHH, LSLL, PVHIHI, PUMPTRIP.
    r"|\b([a-z]{1,3}[aszt]|pv|alm|dev)lla?\b|hha?\b|hihi|lolo|highhigh|lowlow|(?<!\bs)trip|shutdown"
    r"|\besd"
)
_CODE_STARTS = re.compile(r"\b(fire|gas)")
# Plain words that look like a low-low code, unless a loop number follows.
_PLAIN_WORDS = re.compile(r"\b([bcfhtw]|sm|st|sh|inst|over)all\b(?! \d)")


@dataclass(frozen=True)
class DocumentedAlarm(Alarm):
    """One of which the alarm database says more than the log. `level` stays, for the KPIs."""

    guard_level: Level | None = None
    protected_because: str | None = None


def guard_level(alarm: Alarm) -> Level | None:
    return alarm.guard_level if isinstance(alarm, DocumentedAlarm) else alarm.level


def _words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", text)
    return re.sub(r"[\W_]+", " ", spaced).lower()


def speaks_of_safety(text: str) -> bool:
    """Errs on the safe side: "fuel gas pressure" counts as a gas alarm."""
    return _SAFETY_WORDS.search(_PLAIN_WORDS.sub("", _words(text))) is not None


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
    name = _words(alarm.name)
    if (
        _SAFETY_WORDS.search(name)
        or _CODE_STARTS.search(name)
        or speaks_of_safety(alarm.description)
    ):
        return "is named like a safety alarm"
    if alarm.safety_text:
        return f"was logged with {quoted(alarm.safety_text)}, like a safety alarm"
    return None
