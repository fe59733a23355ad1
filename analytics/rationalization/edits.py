"""Changes to records: from a form, in bulk, from a log, and taken back."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.rationalization.fields import FIELDS, LONGEST_TEXT, Value, cleaned
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import AlarmRecord, key_of, level_of

AS_DERIVED = "As derived"


@dataclass(frozen=True, slots=True)
class RecordChange:
    """Without `old` the record is added, and without `new` it is deleted."""

    old: AlarmRecord | None
    new: AlarmRecord | None

    @property
    def record(self) -> AlarmRecord:
        record = self.new or self.old
        assert record is not None
        return record


def with_values(record: AlarmRecord, values: Mapping[str, Any]) -> AlarmRecord:
    return replace(record, **values)


def texts_of(record: AlarmRecord) -> dict[str, str]:
    return {name: field.text(getattr(record, name)) for name, field in FIELDS.items()}


@dataclass(frozen=True)
class Merge:
    """A form's edits laid over a record that others may have changed since it was opened."""

    record: AlarmRecord
    theirs: list[str]
    """The fields that others changed, but for those that the form changes alike."""
    clashes: list[str]
    """Those of them that the form changes too."""


def merge_form(opened: Mapping[str, str], typed: Mapping[str, str], stored: AlarmRecord) -> Merge:
    mine = {
        name: field.parse(typed[name])
        for name, field in FIELDS.items()
        if typed[name] != opened[name]
    }
    now = texts_of(stored)
    mine = {name: own for name, own in mine.items() if FIELDS[name].text(own) != opened[name]}
    agreed = {name for name, own in mine.items() if own == getattr(stored, name)}
    theirs = [name for name in FIELDS if now[name] != opened[name] and name not in agreed]
    return Merge(with_values(stored, mine), theirs, [name for name in theirs if name in mine])


def bulk_changes(
    records: Iterable[AlarmRecord], field: str, typed: str, matrix: PriorityMatrix
) -> list[RecordChange]:
    """`AS_DERIVED` gives each its own derived priority, and passes over those that have none."""
    if field not in FIELDS:
        raise InputError("Choose the field to change.")
    if (field, typed) == ("priority", AS_DERIVED):
        values: list[tuple[AlarmRecord, Value]] = [
            (record, matrix.derived(record)) for record in records if matrix.differs(record)
        ]
    else:
        value = FIELDS[field].parse(typed)
        values = [(record, value) for record in records if getattr(record, field) != value]
    return [RecordChange(record, with_values(record, {field: own})) for record, own in values]


def seeded(alarms: Iterable[Alarm], known_keys: Container[str]) -> list[RecordChange]:
    """A record for each alarm that has none. Those that exist stay as they are."""
    new = {key: alarm for alarm in alarms if (key := key_of(alarm.name)) not in known_keys}
    return [RecordChange(None, _record_of(alarm)) for alarm in new.values()]


def _record_of(alarm: Alarm) -> AlarmRecord:
    priority = alarm.priority
    if alarm.level and not alarm.may_be_top_priority and level_of(priority) != alarm.level:
        priority = alarm.level.capitalize()
    texts = {
        "description": alarm.description,
        "area": alarm.area,
        "alarm_class": alarm.alarm_class,
        "priority": priority,
    }
    return with_values(
        AlarmRecord(alarm.tag, alarm.identifier),
        {name: cleaned(text[:LONGEST_TEXT]) for name, text in texts.items()},
    )


def reversal(
    old: Mapping[str, Any] | None, new: Mapping[str, Any] | None, stored: AlarmRecord | None
) -> tuple[RecordChange, bool]:
    """What takes a change back without touching later ones, and whether that is all of it."""
    unchanged = RecordChange(stored, stored)
    if new is None:
        return (
            (unchanged, False) if stored else (RecordChange(None, AlarmRecord(**old or {})), True)
        )
    if stored is None:
        return unchanged, old is None
    if old is None:
        untouched = stored == AlarmRecord(**new)
        return (RecordChange(stored, None) if untouched else unchanged), untouched
    back = {name: old[name] for name in new if getattr(stored, name) in (new[name], old[name])}
    return RecordChange(stored, with_values(stored, back)), len(back) == len(new)
