"""The master alarm database: one record an alarm, which outlives any dataset."""

import sqlite3
import threading
from collections.abc import Iterable, Sequence
from dataclasses import fields
from operator import attrgetter

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.rationalization import AlarmRecord, GuardFacts
from analytics.rationalization.catalogue import Catalogue
from analytics.rationalization.edits import RecordChange, reversal, seeded
from analytics.rationalization.matrix import PriorityMatrix
from analytics.wording import quoted
from workspace.alarm_history import AlarmHistory, Signature, note_edit, stored_matrix
from workspace.records import Records

_NAMES = [column.name for column in fields(AlarmRecord)]
_SELECT = (
    "SELECT " + ", ".join(f'"{name}"' for name in _NAMES) + " FROM alarm_records WHERE plant = ?"
)
_REPLACE = f"REPLACE INTO alarm_records VALUES (?, ?{', ?' * len(_NAMES)})"
_LAST_EDIT = "SELECT id, at FROM alarm_edits WHERE plant = ? ORDER BY id DESC LIMIT 1"
_row_of = attrgetter("key", *_NAMES)


class AlarmDatabase:
    """Each write is one transaction, and one edit in the history."""

    def __init__(self, records: Records, plant_id: str) -> None:
        self._transaction, self._plant = records.transaction, plant_id
        self.history = AlarmHistory(records, plant_id)
        self._lock = threading.Lock()
        self._catalogue = Catalogue((), PriorityMatrix())
        self._last_edit = 0, ""
        self._facts = self._catalogue, GuardFacts()

    def catalogue(self) -> Catalogue:
        """Up to date with every process's edits. Only what they changed is read again."""
        with self._lock, self._transaction() as database:
            database.execute("BEGIN")
            last = database.execute(_LAST_EDIT, [self._plant]).fetchone() or (0, "")
            if last != self._last_edit:
                self._catalogue, self._last_edit = self._caught_up(database), last
            return self._catalogue

    def all(self) -> list[AlarmRecord]:
        """By name."""
        return list(self.catalogue().records)

    def get(self, name: str) -> AlarmRecord:
        if record := self.catalogue().find(name):
            return record
        raise InputError(f"The alarm database has no record of {quoted(name)}.")

    def guard_facts(self) -> GuardFacts:
        now, (then, facts) = self.catalogue(), self._facts
        if now.places is not then.places:
            facts = GuardFacts.of(now.records, now.matrix)
        elif now is not then:
            pairs = zip(now.records, then.records, strict=True)
            facts = facts.edited([new for new, old in pairs if new is not old], now.matrix)
        self._facts = now, facts
        return facts

    def seed(self, alarms: Iterable[Alarm], signature: Signature) -> int:
        return self.apply(seeded(alarms, self.catalogue().places), signature, "Seeded")

    def apply(self, changes: Iterable[RecordChange], signature: Signature, kind: str) -> int:
        """All or nothing, and only if each record is still as `old`. Gives the number changed."""
        real = [change for change in changes if change.old != change.new]
        if real:
            self._write(real, signature, kind)
        return len(real)

    def set_matrix(self, old: PriorityMatrix, new: PriorityMatrix, signature: Signature) -> None:
        if old != new:
            self._write((), signature, "Matrix", (old, new))

    def undo(self, edit_id: int, who: str) -> list[str]:
        """As a new edit. Gives the alarms in which something was changed later, and so stays."""
        edit, catalogue = self.history.edit(edit_id), self.catalogue()
        if edit.undone_by:
            raise InputError(f"Change {edit_id} has already been undone.")
        changes, kept = [], []
        for entry in self.history.entries(edit_id):
            change, whole = reversal(entry.old, entry.new, catalogue.find(entry.alarm))
            changes += [change] if change.old != change.new else []
            kept += [] if whole else [entry.alarm]
        matrices = edit.matrices and edit.matrices[::-1]
        if not changes and not (matrices and matrices[0] == catalogue.matrix):
            raise InputError(
                f"Nothing is left of change {edit_id}: later ones replaced it. Undo those first."
            )
        why = f"Undoes change {edit_id}: {quoted(edit.why)}"
        self._write(changes, Signature(who, why), "Undo", matrices, edit_id)
        return kept

    def _write(
        self,
        changes: Sequence[RecordChange],
        signature: Signature,
        kind: str,
        matrices: tuple[PriorityMatrix, PriorityMatrix] | None = None,
        undoes: int | None = None,
    ) -> None:
        with self._transaction() as database:
            database.execute("BEGIN IMMEDIATE")
            if matrices and matrices[0] != (
                stored_matrix(database, self._plant) or PriorityMatrix()
            ):
                raise InputError("Someone else has changed the matrix. Reload the page to see it.")
            for change in changes:
                own = self._plant, change.record.key
                row = database.execute(f"{_SELECT} AND key = ?", own).fetchone()
                if (AlarmRecord(*row) if row else None) != change.old:
                    raise InputError(
                        f"Someone else has just changed {quoted(change.record.name)}, so nothing"
                        " was saved. Try again."
                    )
                if change.new:
                    database.execute(_REPLACE, (self._plant, *_row_of(change.new)))
                else:
                    database.execute("DELETE FROM alarm_records WHERE plant = ? AND key = ?", own)
            note_edit(database, self._plant, signature, kind, changes, matrices, undoes)

    def _caught_up(self, database: sqlite3.Connection) -> Catalogue:
        plant, (known, at) = self._plant, self._last_edit
        # The edit is gone if the plant was deleted, and another was made under its id.
        is_same_history = database.execute(
            "SELECT 1 FROM alarm_edits WHERE plant = ? AND id = ? AND at = ?", [plant, known, at]
        ).fetchone()
        if is_same_history and not stored_matrix(database, plant, known):
            since = "FROM alarm_changes WHERE plant = ? AND edit > ?"
            added_or_deleted = database.execute(
                f"SELECT 1 {since} AND (old IS NULL OR new IS NULL)", [plant, known]
            ).fetchone()
            if not added_or_deleted:
                rows = database.execute(
                    f"{_SELECT} AND key IN (SELECT key {since})", [plant, plant, known]
                )
                return self._catalogue.edited([AlarmRecord(*row) for row in rows])
        records = [AlarmRecord(*row) for row in database.execute(_SELECT, [plant])]
        return Catalogue(records, stored_matrix(database, plant) or PriorityMatrix())
