"""Who changed the alarm database, when, from what, to what and why."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from datetime import UTC, datetime
from typing import Any

from analytics.errors import InputError
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.rationalization.fields import LONGEST_TEXT, cleaned
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import key_of
from workspace.records import Records

_DEFAULTS = {column.name: column.default for column in fields(AlarmRecord)}
_EDITS = (
    "SELECT e.id, e.at, e.who, e.why, e.kind, e.records, u.id, e.old_matrix, e.new_matrix"
    " FROM alarm_edits e LEFT JOIN alarm_edits u ON u.plant = e.plant AND u.undoes = e.id"
    " WHERE e.plant = ?"
)


@dataclass(frozen=True)
class Signature:
    who: str
    why: str


@dataclass(frozen=True)
class Edit:
    """One save, bulk edit, import or undo."""

    id: int
    at: datetime
    who: str
    why: str
    kind: str
    records: int
    undone_by: int | None
    matrices: tuple[PriorityMatrix, PriorityMatrix] | None


@dataclass(frozen=True)
class Entry:
    """The fields that an edit changed in one record. None stands for no record."""

    alarm: str
    old: dict[str, Any] | None
    new: dict[str, Any] | None


class AlarmHistory:
    def __init__(self, records: Records, plant_id: str) -> None:
        self._transaction, self._plant = records.transaction, plant_id

    def edits(self, most: int, before: int | None = None) -> list[Edit]:
        """Newest first."""
        with self._transaction() as database:
            rows = database.execute(
                f"{_EDITS} AND e.id < coalesce(?, 1e18) ORDER BY e.id DESC LIMIT ?",
                [self._plant, before, most],
            )
            return [_edit(*row) for row in rows]

    def edit(self, edit_id: int) -> Edit:
        found = self.edits(1, before=edit_id + 1)
        if not found or found[0].id != edit_id:
            raise InputError(f"The history has no change {edit_id}.")
        return found[0]

    def entries(self, edit_id: int, most: int = -1) -> list[Entry]:
        with self._transaction() as database:
            rows = database.execute(
                "SELECT name, old, new FROM alarm_changes WHERE plant = ? AND edit = ?"
                " ORDER BY key LIMIT ?",
                [self._plant, edit_id, most],
            )
            return [_entry(*row) for row in rows]

    def of_alarm(self, name: str, most: int) -> list[tuple[Edit, Entry]]:
        """Newest first."""
        with self._transaction() as database:
            rows = database.execute(
                f"SELECT c.name, c.old, c.new, e.* FROM alarm_changes c JOIN ({_EDITS}) e"
                " ON e.id = c.edit WHERE c.plant = ? AND c.key = ? ORDER BY c.edit DESC LIMIT ?",
                [self._plant, self._plant, key_of(name), most],
            )
            return [(_edit(*row[3:]), _entry(*row[:3])) for row in rows]


def note_edit(
    database: sqlite3.Connection,
    plant_id: str,
    signature: Signature,
    kind: str,
    changes: Sequence[RecordChange],
    matrices: tuple[PriorityMatrix, PriorityMatrix] | None,
    undoes: int | None,
) -> None:
    why = cleaned(signature.why)
    if not 0 < len(why) <= LONGEST_TEXT:
        raise InputError(f"Give the reason for the change, in up to {LONGEST_TEXT:,} characters.")
    old, new = (json.dumps(asdict(matrix)) for matrix in matrices) if matrices else (None, None)
    [edit_id] = database.execute(
        "SELECT coalesce(max(id), 0) + 1 FROM alarm_edits WHERE plant = ?", [plant_id]
    ).fetchone()
    at = datetime.now(UTC).isoformat()
    database.execute(
        "INSERT INTO alarm_edits VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [plant_id, edit_id, at, signature.who, why, kind, len(changes), undoes, old, new],
    )
    database.executemany(
        "INSERT INTO alarm_changes VALUES (?, ?, ?, ?, ?, ?)",
        (
            (
                plant_id,
                edit_id,
                c.record.key,
                c.record.name,
                _unlike(c.old, c.new),
                _unlike(c.new, c.old),
            )
            for c in changes
        ),
    )


def stored_matrix(
    database: sqlite3.Connection, plant_id: str, after_edit: int = 0
) -> PriorityMatrix | None:
    """The latest in the history is the one in force."""
    row = database.execute(
        "SELECT new_matrix FROM alarm_edits WHERE plant = ? AND id > ? AND new_matrix IS NOT NULL"
        " ORDER BY id DESC LIMIT 1",
        [plant_id, after_edit],
    ).fetchone()
    return _matrix(row[0]) if row else None


def _unlike(record: AlarmRecord | None, other: AlarmRecord | None) -> str | None:
    if record is None:
        return None
    values = ((name, getattr(record, name)) for name in _DEFAULTS)
    return json.dumps({n: own for n, own in values if own != getattr(other, n, _DEFAULTS[n])})


def _matrix(text: str) -> PriorityMatrix:
    return PriorityMatrix.of(**json.loads(text))


def _edit(*row: Any) -> Edit:
    edit_id, at, who, why, kind, records, undone_by, old, new = row
    matrices = (_matrix(old), _matrix(new)) if new else None
    return Edit(edit_id, datetime.fromisoformat(at), who, why, kind, records, undone_by, matrices)


def _entry(name: str, old: str | None, new: str | None) -> Entry:
    return Entry(name, json.loads(old) if old else None, json.loads(new) if new else None)
