"""A plant's steps that replaced or removed something saved, each with what it takes to undo it."""

import json
import sqlite3
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import takewhile

from analytics.errors import InputError
from workspace.saved_edits import SavedEdit
from workspace.storage import new_id

MOST_STEPS = 200
_COLUMNS = "words, who, dataset, turns, id, at, is_undone"


@dataclass
class UndoStep:
    words: str
    """What was done, in whole sentences. A step without words is not kept."""
    who: str
    dataset: str = ""
    """Empty for a step on the plant's own things, such as a library."""
    turns: int = 0
    """1 for an undo, 2 for the undo of that, and so on."""
    id: str = ""
    """Empty until it is kept, which a step that changed nothing never is."""
    at: str = ""
    is_undone: bool = False
    edits: list[SavedEdit] = field(default_factory=list)

    @property
    def text(self) -> str:
        return ("Undone: " if self.turns % 2 else "Redone: " * bool(self.turns)) + self.words

    def note(self, edit: SavedEdit) -> None:
        """Of two edits of one item, the first knows what was there before."""
        first = next((own for own in self.edits if own.key == edit.key), edit)
        self.edits = [own for own in self.edits if own is not first]
        if first.before != edit.after:
            self.edits.append(SavedEdit(*edit.key, first.before, edit.after))


class NewerWorkError(InputError):
    """An undo would overwrite what was saved after its step."""


class UndoSteps:
    """Works within its caller's transaction."""

    def __init__(self, database: sqlite3.Connection, plant_id: str) -> None:
        self._database, self._plant = database, plant_id

    def keep(self, step: UndoStep) -> None:
        step.id, step.at = new_id(), datetime.now(UTC).isoformat(timespec="seconds")
        step.dataset = next((edit.dataset for edit in step.edits if edit.dataset), "")
        edits = json.dumps([vars(edit.trimmed()) for edit in step.edits])
        facts = step.words, step.who, step.dataset, step.turns, step.id, step.at
        self._database.execute(
            f"INSERT INTO undo_steps ({_COLUMNS}, plant, edits) VALUES (?, ?, ?, ?, ?, ?, 0, ?, ?)",
            [*facts, self._plant, edits],
        )
        self._database.execute(
            "DELETE FROM undo_steps WHERE rowid IN (SELECT rowid FROM undo_steps WHERE plant = ?"
            " ORDER BY rowid DESC LIMIT -1 OFFSET ?)",
            [self._plant, MOST_STEPS],
        )

    def all(self) -> list[UndoStep]:
        """Newest first, and without their edits."""
        rows = self._database.execute(
            f"SELECT {_COLUMNS} FROM undo_steps WHERE plant = ? ORDER BY rowid DESC", [self._plant]
        )
        return [UndoStep(*row) for row in rows]

    def get(self, step_id: str) -> UndoStep:
        row = self._database.execute(
            f"SELECT edits, {_COLUMNS} FROM undo_steps WHERE plant = ? AND id = ?",
            [self._plant, step_id],
        ).fetchone()
        if row is None:
            raise InputError("That step is no longer in this plant's undo history.")
        step = UndoStep(*row[1:])
        step.edits = [SavedEdit(**edit) for edit in json.loads(row[0])]
        return step

    def mark_undone(self, step: UndoStep) -> None:
        self._database.execute("UPDATE undo_steps SET is_undone = 1 WHERE id = ?", [step.id])

    def overtaking(self, step: UndoStep) -> UndoStep | None:
        """The last step that changed the same things after it. Not every write is a step."""
        for listed in takewhile(lambda own: own.id != step.id, self.all()):
            later = self.get(listed.id)
            if any(own.overlaps(edit) for own in step.edits for edit in later.edits):
                return later
        return None
