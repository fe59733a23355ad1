"""The database's class, priority, timers and time to respond, laid over a log for the guards.

The database adds protection and takes none away: an alarm that the log shows as a safety or
top-priority alarm is still one on the operator's screen. Only a doubt, a logged priority that may
be the top one, is settled by an approved record. A record protects every alarm that its name may
mean.
"""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from analytics.alarm_log import LEVELS, Alarm, AlarmLog, Level
from analytics.alarms.protection import DocumentedAlarm, protection
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import APPROVED, AlarmRecord, key_of, level_of
from analytics.rationalization.spellings import Fit, Spellings
from analytics.safety_words import speaks_of_safety
from analytics.wording import counted, listed, quoted

_Scale = Mapping[str, Level]
_MOST_NAMED = 5


class _Fact(NamedTuple):
    name: str
    area: str
    alarm_class: str
    priority: str
    derived: Level | None
    time_to_respond_s: float | None
    on_delay_s: float | None
    off_delay_s: float | None
    approved: bool
    limit: float | None
    deadband: float | None

    @property
    def says_something(self) -> bool:
        numbers = (
            self.time_to_respond_s,
            self.on_delay_s,
            self.off_delay_s,
            self.limit,
            self.deadband,
        )
        return bool(self.alarm_class or self.priority) or any(n is not None for n in numbers)

    def level(self, scale: _Scale) -> Level | None:
        """Of the configured and the derived priority, the higher."""
        own = scale.get(key_of(self.priority)) or level_of(self.priority)
        if self.priority and not own and self.derived != "high":
            return None
        return _highest([own, self.derived])

    def protects(self, scale: _Scale) -> bool:
        is_top = self.level(scale) == "high"
        return is_top or speaks_of_safety(self.alarm_class) or self.time_to_respond_s is not None


@dataclass(frozen=True)
class GuardFacts:
    """Compared, hashed and shown by a digest, which no other field of a record changes."""

    digest: int = 0
    """The exclusive or of a hash of each fact, so that an edit need not hash them all again."""
    facts: dict[str, _Fact] = field(default_factory=dict, repr=False, compare=False)
    _told: dict[str, dict[str, Any]] = field(
        default_factory=dict, repr=False, compare=False, init=False
    )
    """From `telling`, in place of the facts: what they come to for each alarm, by its name."""

    @classmethod
    def of(cls, records: Iterable[AlarmRecord], matrix: PriorityMatrix | None = None) -> Self:
        return cls().edited(records, matrix or PriorityMatrix())

    def edited(self, records: Iterable[AlarmRecord], matrix: PriorityMatrix) -> Self:
        """With new versions of records."""
        digest, facts, is_renamed = self.digest, dict(self.facts), False
        for record in records:
            if old := facts.pop(record.key, None):
                digest ^= _hash(old)
            if (fact := _fact_of(record, matrix)).says_something:
                facts[record.key] = fact
                digest ^= _hash(fact)
            is_renamed |= not (old and fact.says_something and old.area == fact.area)
        edited = type(self)(digest, facts)
        if not is_renamed and "_spellings" in vars(self):
            vars(edited)["_spellings"] = self._spellings
        return edited

    def over(self, log: AlarmLog) -> AlarmLog:
        """The same events and KPIs, with alarms that the guards judge by the database too."""
        if not (self.facts or self._told):
            return log
        scale = _scale_of(log.alarms)
        alarms = tuple(_with(alarm, self._findings(alarm, scale)) for alarm in log.alarms)
        return log if alarms == log.alarms else replace(log, alarms=alarms)

    def over_alarm(self, alarm: Alarm) -> Alarm:
        return _with(alarm, self._findings(alarm, _scale_of([alarm])))

    def telling(self, alarms: Iterable[Alarm], times: bool = True) -> Self:
        """The facts that differ from what the log says of these alarms.

        So other edits keep cached results. Without `times`, settings and times to respond are left
        out too. The alarms' priorities are taken for the site's scale, so give all of a log's.
        """
        alarms = tuple(alarms) if self.facts or self._told else ()
        scale, told, digest = _scale_of(alarms), {}, 0
        for alarm in alarms:
            findings = self._findings(alarm, scale)
            if not times:
                findings = {k: v for k, v in findings.items() if k not in _TIMES}
            if findings:
                told[alarm.name] = findings
                digest ^= _hash((alarm.name, *findings.items()))
        narrowed = type(self)(digest)
        narrowed._told.update(told)
        return narrowed

    def _findings(self, alarm: Alarm, scale: _Scale) -> dict[str, Any]:
        """The fields in which the documented alarm differs from the logged one."""
        if not self.facts:
            return self._told.get(alarm.name, {})
        matches = self._matches(alarm)
        return _protection(alarm, matches, scale) | _times(matches) if matches else {}

    def _matches(self, alarm: Alarm) -> list[tuple[_Fact, Fit]]:
        """An alarm with an approved record of its very name takes nothing from a twin's."""
        found = self._spellings.matches(alarm.name, alarm.area)
        matches = [(self.facts[key], fit) for key, fit in found.items()]
        if any(fit == Fit.EXACT and fact.approved for fact, fit in matches):
            return [(fact, fit) for fact, fit in matches if fit != Fit.AKIN]
        return matches

    def __getstate__(self) -> dict[str, Any]:
        """A job builds the index quicker than it would unpickle it."""
        return {name: own for name, own in vars(self).items() if name != "_spellings"}

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings((key, fact.area) for key, fact in self.facts.items())


NO_FACTS = GuardFacts()
_TIMES = ("time_to_respond_s", "on_delay_s", "off_delay_s", "timers_approved", "limit", "deadband")


def notes_on_matches(facts: GuardFacts, alarms: Sequence[Alarm]) -> list[str]:
    """Name the records that would protect an alarm but match none, and those that match several."""
    if not facts.facts:
        return []
    matched: dict[str, list[str]] = {}
    for alarm in alarms:
        for fact, _ in facts._matches(alarm):
            matched.setdefault(fact.name, []).append(alarm.name)
    scale, notes = _scale_of(alarms), []
    protecting = sorted(fact.name for fact in facts.facts.values() if fact.protects(scale))
    if lost := [name for name in protecting if name not in matched]:
        notes.append(
            f"No alarm of this log matches {counted(len(lost), 'record')} with a safety class, the"
            f" top priority or a time to respond: {listed(lost, _MOST_NAMED)}. An alarm that is"
            " logged under another name lacks that protection."
        )
    if shared := [name for name in protecting if len(matched.get(name, ())) > 1]:
        named = [f"{name} ({listed(matched[name], 3)})" for name in shared]
        notes.append(
            f"Several alarms match {counted(len(shared), 'record')}, and all are protected:"
            f" {listed(named, _MOST_NAMED)}."
        )
    return notes


def _hash(fact: tuple[object, ...]) -> int:
    return int.from_bytes(hashlib.sha256(ascii(tuple(fact)).encode()).digest()[:16])


def _fact_of(record: AlarmRecord, matrix: PriorityMatrix) -> _Fact:
    return _Fact(
        record.name,
        record.area,
        record.alarm_class,
        record.priority,
        level_of(matrix.derived(record)),
        record.time_to_respond_s,
        record.on_delay_s,
        record.off_delay_s,
        record.status == APPROVED,
        record.limit,
        record.deadband,
    )


def _highest(levels: Iterable[Level | None]) -> Level | None:
    known: list[Level] = [level for level in levels if level]
    return max(known, key=LEVELS.index, default=None)


def _scale_of(alarms: Iterable[Alarm]) -> _Scale:
    """The level of each priority word in a log. Beside Urgent, High is the middle one."""
    ranked = {(a.priority, a.level) for a in alarms if a.priority and not a.may_be_top_priority}
    return {key_of(word): level for level in LEVELS for word, own in ranked if own == level}


def _with(alarm: Alarm, findings: dict[str, Any]) -> Alarm:
    if not findings:
        return alarm
    documented: dict[str, Any] = {"guard_level": alarm.level, **vars(alarm), **findings}
    return DocumentedAlarm(**documented)


def _protection(alarm: Alarm, matches: list[tuple[_Fact, Fit]], scale: _Scale) -> dict[str, Any]:
    settled = alarm.may_be_top_priority and any(
        fact.approved and fact.level(scale) and fit != Fit.AKIN for fact, fit in matches
    )
    logged = None if settled and alarm.level != "high" else alarm.level
    level = _highest([logged, *(fact.level(scale) for fact, _ in matches)])
    reasons = (_why_protected(alarm, fact, fit, scale, settled) for fact, fit in matches)
    why = next(filter(None, reasons), None)
    if not (why or settled) and level == alarm.level:
        return {}
    words = (fact.priority or (fact.derived or "").capitalize() for fact, _ in matches)
    return {
        "priority": alarm.priority or next(filter(None, words), ""),
        "may_be_top_priority": alarm.may_be_top_priority and not settled,
        "guard_level": level,
        "protected_because": why,
    }


def _why_protected(alarm: Alarm, fact: _Fact, fit: Fit, scale: _Scale, settled: bool) -> str | None:
    where = "in the alarm database" + ("" if fit == Fit.EXACT else f", as {fact.name}")
    level = fact.level(scale)
    if fact.alarm_class != alarm.alarm_class and speaks_of_safety(fact.alarm_class):
        return f"is of the class {quoted(fact.alarm_class)} {where}"
    if level == "high" and alarm.level != "high":
        return f"is of the top priority {where}"
    is_unranked = level is None and fact.priority not in ("", alarm.priority)
    if is_unranked and (settled or not protection(alarm)):
        return f"has the priority {quoted(fact.priority)} {where}, maybe the top one"
    return None


def _times(matches: list[tuple[_Fact, Fit]]) -> dict[str, Any]:
    """The least time to respond, and the nearest record's settings: in a tie, the longest timer."""
    found: dict[str, Any] = {}
    if allowed_s := [f.time_to_respond_s for f, _ in matches if f.time_to_respond_s is not None]:
        found["time_to_respond_s"] = min(allowed_s)
    for name in ("on_delay_s", "off_delay_s"):
        # A twin's timers say nothing of this alarm's.
        given = [
            (fit, -delay_s, not fact.approved)
            for fact, fit in matches
            if (delay_s := getattr(fact, name)) is not None and fit != Fit.AKIN
        ]
        if given:
            _, negated_s, unapproved = min(given)
            found[name] = abs(negated_s)
            found["timers_approved"] = found.get("timers_approved", True) and not unapproved
    for name in ("limit", "deadband"):
        values = [(fit, getattr(fact, name)) for fact, fit in matches if fit != Fit.AKIN]
        if known := [own for own in values if own[1] is not None]:
            found[name] = min(known)[1]
    return found
