"""A list held against the database: what an import would change, and what an audit finds."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple

from analytics.errors import InputError
from analytics.rationalization.catalogue import Catalogue
from analytics.rationalization.edits import RecordChange, with_values
from analytics.rationalization.fields import FIELDS, Value
from analytics.rationalization.lists import Sheet, unit_s_of
from analytics.rationalization.records import APPROVED, REMOVED, AlarmRecord
from analytics.rationalization.stamps import STAMP_HEADER, checksum, checksums_in
from analytics.wording import quoted

NEW, CHANGED = "New alarm", "Changed"
CLASH, EDITED_SINCE, UNAPPROVED = "Changed in both", "Edited since export", "Differs from approved"
MISSING, STILL_THERE = "Approved, not in list", "Removed, still in list"
HELD = (CLASH, EDITED_SINCE, UNAPPROVED)
"""Applied only on request."""
_OFF_AT_ZERO = ("deadband", "on_delay_s", "off_delay_s")
_SETTINGS = ("limit", "priority", *_OFF_AT_ZERO)
_LONGEST_NAME = 200


class Difference(NamedTuple):
    kind: str
    alarm: str
    row: int | None = None
    field: str = ""
    stored: Value = None
    listed: Value = None


@dataclass
class Comparison:
    differences: list[Difference] = field(default_factory=list)
    bad_rows: dict[int, str] = field(default_factory=dict)
    """Why each is left out, by its number in the file."""
    added: list[AlarmRecord] = field(default_factory=list)

    @property
    def digest(self) -> str:
        """Tells whether what is applied is what was shown."""
        return hashlib.sha256(ascii(self.differences).encode()).hexdigest()

    def changes(self, catalogue: Catalogue, held_too: bool) -> list[RecordChange]:
        values: dict[str, dict[str, Value]] = {}
        for found in self.differences:
            if found.kind == CHANGED or (held_too and found.kind in HELD):
                values.setdefault(found.alarm, {})[found.field] = found.listed
        return [RecordChange(None, record) for record in self.added] + [
            RecordChange(old, with_values(old, own))
            for name, own in values.items()
            if (old := catalogue.find(name))
        ]


def compare(
    sheet: Sheet,
    columns: Mapping[str, str],
    catalogue: Catalogue,
    priorities: Mapping[str, str] | None = None,
) -> Comparison:
    """`columns` gives each role's header, and `priorities` our word for each of the list's own."""
    if "tag" not in columns:
        raise InputError(f"{sheet.file_name} has no column that looks like a tag. Choose it below.")
    found = Comparison(bad_rows={n: f"{why.capitalize()}." for n, why in sheet.broken_rows.items()})
    reader, blank = _RowReader(sheet, columns, priorities or {}), [""] * len(sheet.row_numbers)
    tags, identifiers, stamps = (
        sheet.cells.get(header or "", blank)
        for header in (columns["tag"], columns.get("identifier"), STAMP_HEADER)
    )
    rows_of: dict[str, list[int]] = {}
    for index, (tag, identifier) in enumerate(zip(tags, identifiers, strict=True)):
        if tag and len(tag + identifier) <= _LONGEST_NAME:
            rows_of.setdefault(AlarmRecord(tag, identifier).key, []).append(index)
        elif tag and (stored := catalogue.find(AlarmRecord(tag, identifier).name)):
            rows_of.setdefault(stored.key, []).append(index)
        else:
            why = f"The name is over {_LONGEST_NAME} characters." if tag else "The tag is empty."
            found.bad_rows[sheet.row_numbers[index]] = why
    for key, (index, *again) in rows_of.items():
        row, fresh = sheet.row_numbers[index], AlarmRecord(tags[index], identifiers[index])
        stored = catalogue.find(key)
        try:
            if again:
                other = sheet.row_numbers[again[0]]
                raise InputError(f"It is listed more than once, as in rows {row} and {other}.")
            exported = checksums_in(stamps[index])
            values = reader.differing(index, stored or fresh, exported)
        except InputError as error:
            for own in (index, *again):
                found.bad_rows[sheet.row_numbers[own]] = f"{quoted(fresh.name)}: {error}"
            continue
        if stored is None:
            found.added.append(with_values(fresh, values))
            told = "; ".join(f"{FIELDS[n].label}: {FIELDS[n].text(v)}" for n, v in values.items())
            found.differences.append(Difference(NEW, fresh.name, row, listed=told))
        else:
            found.differences += _judged(stored, values, row, exported)
    if not sheet.is_export:
        found.differences += [
            Difference(MISSING, record.name)
            for key, record in zip(catalogue.places, catalogue.records, strict=True)
            if record.status == APPROVED and key not in rows_of
        ]
    return found


class _RowReader:
    def __init__(
        self, sheet: Sheet, columns: Mapping[str, str], priorities: Mapping[str, str]
    ) -> None:
        self._priorities = priorities
        self._columns = []
        for name, own in FIELDS.items():
            if header := columns.get(name):
                unit_s = unit_s_of(header) if own.kind == "seconds" else 1.0
                parse = cache(partial(own.parse, unit_s=unit_s))
                self._columns.append((name, sheet.cells[header], parse))

    def differing(
        self, index: int, record: AlarmRecord, exported: Mapping[str, int] | None
    ) -> dict[str, Value]:
        values: dict[str, Value] = {}
        for name, cells, parse in self._columns:
            cell, stored = cells[index], getattr(record, name)
            if name == "priority":
                cell = self._priorities.get(cell, cell)
                # An unranked word that came from a log is no fault of the person who edited.
                if cell != stored and exported and checksum(record.key, cell) == exported[name]:
                    values[name] = cell
                    continue
            if cell != stored and (value := parse(cell)) != stored:
                values[name] = value
        return values


def _judged(
    stored: AlarmRecord, values: Mapping[str, Value], row: int, exported: dict[str, int] | None
) -> list[Difference]:
    found = []
    if exported is None and stored.status == REMOVED:
        found.append(Difference(STILL_THERE, stored.name, row))
    for name, listed in values.items():
        own = getattr(stored, name)
        if exported is None:
            kind = _kind_in_list(stored, name, own, listed)
        elif checksum(stored.key, own) == exported[name]:
            kind = CHANGED
        else:
            kind = EDITED_SINCE if checksum(stored.key, listed) == exported[name] else CLASH
        if kind:
            found.append(Difference(kind, stored.name, row, name, own, listed))
    return found


def _kind_in_list(stored: AlarmRecord, name: str, own: Value, listed: Value) -> str | None:
    """A blank in a list erases nothing, but a blank for an approved setting is a finding."""
    if name == "priority" and str(own).casefold() == str(listed).casefold():
        return None
    is_blank = listed == getattr(AlarmRecord(""), name)
    if stored.status != APPROVED:
        return None if is_blank else CHANGED
    if (is_blank and name not in _SETTINGS) or (name in _OFF_AT_ZERO and not own and not listed):
        return None
    return UNAPPROVED
