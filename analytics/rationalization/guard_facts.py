"""The database's class, priority and time to respond, laid over a log for the guards.

The database adds protection and takes none away: an alarm that the log shows as a safety or
top-priority alarm is still one on the operator's screen. Only a doubt, a logged priority that may
be the top one, is settled by an approved record.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from analytics.alarm_log import LEVELS, Alarm, AlarmLog
from analytics.alarms.protection import DocumentedAlarm, protection
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import APPROVED, AlarmRecord, key_of, level_of
from analytics.safety_words import speaks_of_safety
from analytics.wording import quoted


class _Fact(NamedTuple):
    alarm_class: str
    priority: str
    time_to_respond_s: float | None
    approved: bool


@dataclass(frozen=True)
class GuardFacts:
    """Compared, hashed and shown by a digest, which no other field of a record changes."""

    digest: int = 0
    """The exclusive or of a hash of each fact, so that an edit need not hash them all again."""
    facts: dict[str, _Fact] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def of(cls, records: Iterable[AlarmRecord], matrix: PriorityMatrix | None = None) -> Self:
        return cls().edited(records, matrix or PriorityMatrix())

    def edited(self, records: Iterable[AlarmRecord], matrix: PriorityMatrix) -> Self:
        """With new versions of records. Of configured and derived priority, the higher counts."""
        return self._with(
            (
                r.key,
                _Fact(r.alarm_class, _higher(r, matrix), r.time_to_respond_s, r.status == APPROVED),
            )
            for r in records
        )

    def _with(self, changed: Iterable[tuple[str, _Fact]]) -> Self:
        digest, facts = self.digest, dict(self.facts)
        for key, fact in changed:
            if old := facts.pop(key, None):
                digest ^= _hash(key, old)
            if fact.alarm_class or fact.priority or fact.time_to_respond_s is not None:
                facts[key] = fact
                digest ^= _hash(key, fact)
        return type(self)(digest, facts)

    def over(self, log: AlarmLog) -> AlarmLog:
        """The same events and KPIs, with alarms that the guards judge by the database too."""
        alarms = tuple(map(self.over_alarm, log.alarms)) if self.facts else log.alarms
        return log if alarms == log.alarms else replace(log, alarms=alarms)

    def over_alarm(self, alarm: Alarm) -> Alarm:
        fact = self.facts.get(key_of(alarm.name))
        return alarm if fact is None else _documented(alarm, fact)

    def telling(self, alarms: Iterable[Alarm], times: bool = True) -> Self:
        """Only what these alarms do not say themselves, so that other edits keep cached results."""
        facts = {}
        for alarm in alarms if self.facts else ():
            if fact := self.facts.get(key := key_of(alarm.name)):
                fact = fact._replace(
                    approved=fact.approved and alarm.may_be_top_priority,
                    time_to_respond_s=fact.time_to_respond_s if times else None,
                )
                if _documented(alarm, fact) is not alarm:
                    facts[key] = fact
        return type(self)()._with(facts.items())


NO_FACTS = GuardFacts()


def _hash(key: str, fact: _Fact) -> int:
    return int.from_bytes(hashlib.sha256(ascii((key, *fact)).encode()).digest()[:16])


def _higher(record: AlarmRecord, matrix: PriorityMatrix) -> str:
    derived = matrix.derived(record)
    if derived and record.level:
        return max(record.level, derived.lower(), key=LEVELS.index).capitalize()
    return derived if derived == "High" else record.priority or derived


def _documented(alarm: Alarm, fact: _Fact) -> Alarm:
    level = level_of(fact.priority)
    settled = alarm.may_be_top_priority and fact.approved and level is not None
    known = [own for own in (level, None if settled else alarm.level) if own]
    guard_level = max(known, key=LEVELS.index, default=None)
    why = None
    if fact.alarm_class != alarm.alarm_class and speaks_of_safety(fact.alarm_class):
        why = f"is of the class {quoted(fact.alarm_class)} in the alarm database"
    elif level == "high" and (settled or alarm.level != "high"):
        why = "is of the top priority in the alarm database"
    elif fact.priority not in ("", alarm.priority) and level is None and not protection(alarm):
        why = f"has the priority {quoted(fact.priority)} in the alarm database, maybe the top one"
    if not (why or settled) and (guard_level, fact.time_to_respond_s) == (alarm.level, None):
        return alarm
    documented: dict[str, Any] = vars(alarm) | {
        "priority": alarm.priority or fact.priority,
        "may_be_top_priority": alarm.may_be_top_priority and not settled,
        "time_to_respond_s": fact.time_to_respond_s,
        "guard_level": guard_level,
        "protected_because": why,
    }
    return DocumentedAlarm(**documented)
