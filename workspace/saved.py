"""Named things that people save: settings, libraries, labels, models. Plain JSON, never pickles."""

import json
import sqlite3
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, astuple
from typing import Any

from analytics.errors import InputError
from analytics.floods import FloodLibrary
from analytics.floods.study import FloodChoices
from analytics.labels import LabelRange
from analytics.plan import Policy
from analytics.plan.added_design import AddedDesign
from analytics.resampling import Resampling
from workspace.records import Records
from workspace.saved_edits import SavedEdit
from workspace.undo_steps import NewerWorkError, UndoStep, UndoSteps

PLANT = ""
"""In place of a dataset's id, for what belongs to the plant and outlives any dataset."""
ALL_SIGNALS = ""
POLICY = "policy"
_BY_KEY = "WHERE kind = ? AND dataset = ? AND name = ?"


class _OpenStep(threading.local):
    """The step that this thread is in the middle of."""

    database: sqlite3.Connection | None = None
    step: UndoStep | None = None


class Saved:
    def __init__(self, records: Records, plant_id: str) -> None:
        self._records, self._plant, self._open = records, plant_id, _OpenStep()

    def policy(self) -> Policy:
        return Policy.from_values(self.get(POLICY) or {})

    def save_policy(self, policy: Policy) -> None:
        self.put(POLICY, asdict(policy))

    def flood_choices(self, dataset: str) -> FloodChoices:
        return FloodChoices.from_data(self.get("flood choices", dataset) or {})

    def save_flood_choices(self, dataset: str, choices: FloodChoices) -> None:
        self.put("flood choices", choices.to_data(), dataset)

    def flood_library(self) -> FloodLibrary:
        return _library(self.get("flood library"))

    def change_flood_library(self, change: Callable[[FloodLibrary], FloodLibrary]) -> None:
        self.change("flood library", lambda data: change(_library(data)).to_data())

    def resampling(self, dataset: str) -> Resampling:
        return Resampling(**self.get("resampling", dataset) or {})

    def labels(self, dataset: str, signal: str) -> tuple[LabelRange, ...]:
        """The ranges marked on a signal. Format 1 has the segments' under `ALL_SIGNALS`."""
        return tuple(LabelRange(*span) for span in self.get("labels", dataset, signal) or ())

    def save_labels(self, dataset: str, signal: str, ranges: Iterable[LabelRange]) -> None:
        self.put("labels", [astuple(span) for span in ranges] or None, dataset, signal)

    def added_designs(self, dataset: str) -> tuple[AddedDesign, ...]:
        return tuple(self._designs(dataset).values())

    def add_design(self, dataset: str, added: AddedDesign) -> None:
        """It takes the place of any other for the same signal, alarm and side."""
        names = (name for name, own in self._designs(dataset).items() if own.place == added.place)
        self.put("design", added.to_data(), dataset, next(names, json.dumps(added.place)))

    def remove_design(self, dataset: str, added: AddedDesign) -> None:
        for name, own in self._designs(dataset).items():
            if own == added:
                self.put("design", None, dataset, name)

    def _designs(self, dataset: str) -> dict[str, AddedDesign]:
        """Format 1 names them by side and signal alone, so a name says nothing for sure."""
        return {key: AddedDesign.from_data(own) for key, own in self.all("design", dataset).items()}

    def forget(self, dataset: str) -> None:
        with self._transaction() as database:
            for table in ("saved", "undo_steps"):
                database.execute(f"DELETE FROM {table} WHERE dataset = ?", [dataset])

    def all(self, kind: str, dataset: str = PLANT) -> dict[str, Any]:
        with self._transaction() as database:
            rows = database.execute(
                "SELECT name, content FROM saved WHERE kind = ? AND dataset = ? ORDER BY name",
                [kind, dataset or self._plant],
            ).fetchall()
        return {name: json.loads(content) for name, content in rows}

    def get(self, kind: str, dataset: str = PLANT, name: str = "") -> Any:
        """None where nothing is saved."""
        with self._transaction() as database:
            return _content(database, [kind, dataset or self._plant, name])

    def put(self, kind: str, content: Any, dataset: str = PLANT, name: str = "") -> None:
        """None deletes."""
        self.change(kind, lambda _: content, dataset, name)

    def change(
        self, kind: str, change: Callable[[Any], Any], dataset: str = PLANT, name: str = ""
    ) -> None:
        """Read and write in one transaction, so that neither of two edits is lost."""
        key = [kind, dataset or self._plant, name]
        with self._transaction() as database:
            if step := self._open.step:
                before = _content(database, key)
            else:
                database.execute("BEGIN IMMEDIATE")
            content = change(_content(database, key))
            if content is None:
                database.execute(f"DELETE FROM saved {_BY_KEY}", key)
            else:
                database.execute(
                    "REPLACE INTO saved VALUES (?, ?, ?, ?)", [*key, json.dumps(content)]
                )
            if step:
                step.note(SavedEdit(kind, dataset, name, before, _content(database, key)))

    @contextmanager
    def undoable(self, words: str, who: str) -> Iterator[UndoStep]:
        """Make all that is saved within it one transaction, and one step that can be undone.

        The `words` say what is done. They can be set on the step until it ends.
        """
        step = UndoStep(words, who)
        with self._records.transaction() as database:
            database.execute("BEGIN IMMEDIATE")
            self._open.database, self._open.step = database, step
            try:
                yield step
            finally:
                self._open.database = self._open.step = None
            if step.words and step.edits:
                UndoSteps(database, self._plant).keep(step)

    def undo_steps(self) -> list[UndoStep]:
        """Newest first."""
        with self._transaction() as database:
            return UndoSteps(database, self._plant).all()

    def take_back(self, step_id: str, anyway: bool) -> None:
        """Bring back what a step replaced. Call it within `undoable`.

        Raises `NewerWorkError` where that would overwrite something newer, unless `anyway`.
        """
        with self._transaction() as database:
            steps = UndoSteps(database, self._plant)
            if (step := steps.get(step_id)).is_undone:
                raise InputError("That has been undone already.")
            if not anyway and not all(own.still_holds(self.get(*own.key)) for own in step.edits):
                later = steps.overtaking(step)
                by = f", last by {later.who}: {later.text}" if later else "."
                raise NewerWorkError(f"That has been changed since{by}")
            for edit in step.edits:
                kind, dataset, name = edit.key
                self.change(kind, edit.undone, dataset, name)
            steps.mark_undone(step)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        if self._open.database:
            yield self._open.database
        else:
            with self._records.transaction() as database:
                yield database


def _library(data: Any) -> FloodLibrary:
    return FloodLibrary() if data is None else FloodLibrary.from_data(data)


def _content(database: sqlite3.Connection, key: list[str]) -> Any:
    row = database.execute(f"SELECT content FROM saved {_BY_KEY}", key).fetchone()
    return json.loads(row[0]) if row else None
