"""The plants of a workspace: finding, adding and renaming them."""

import copy
import sqlite3
from collections.abc import Collection
from typing import Self

from analytics.errors import InputError
from analytics.wording import listed, quoted
from workspace import storage
from workspace.datasets import Dataset, Datasets
from workspace.owners import DEMO, FIRST, is_plant_id
from workspace.plant import DEMO_NAME, UNNAMED, Plant, no_dataset
from workspace.records import Records
from workspace.saved import Saved

LONGEST_NAME = 120
_NO_PLANT = "There is no such plant. It may have been deleted, or not be open to your account."


class Plants:
    def __init__(self, records: Records, datasets: Datasets, saved: type[Saved] = Saved) -> None:
        self._records, self._datasets, self._saved = records, datasets, saved
        self._opened: dict[str, Plant] = {}
        self._visible: Collection[str] | None = None

    def only(self, plant_ids: Collection[str]) -> Self:
        """As an account sees them: to it, any other plant and its datasets do not exist."""
        own = copy.copy(self)
        own._visible = plant_ids
        return own

    @property
    def are_all_visible(self) -> bool:
        return self._visible is None

    def all(self) -> list[Plant]:
        """By name, with the demo last.

        A dataset keeps its plant in the list, even if an import ended as the plant was deleted.
        """
        ids = {*self._names(), *self._owners()}
        plants = [self._open(plant_id) for plant_id in ids if self._may_see(plant_id)]
        return sorted(plants, key=lambda plant: (plant.is_demo, plant.label.casefold(), plant.id))

    def real(self) -> list[Plant]:
        return [plant for plant in self.all() if not plant.is_demo]

    def get(self, plant_id: str) -> Plant:
        if self._may_see(plant_id) and (plant_id in self._names() or plant_id in self._owners()):
            return self._open(plant_id)
        raise InputError(_NO_PLANT)

    def of(self, dataset_id: str) -> Plant:
        """The plant that owns a dataset."""
        if not self._may_see(plant_id := self._datasets.get(dataset_id).plant):
            raise no_dataset(dataset_id)
        return self._open(plant_id)

    def dataset(self, dataset_id: str) -> Dataset:
        """Of whichever plant, if that may be seen."""
        return self.of(dataset_id).dataset(dataset_id)

    def find(self, name: str) -> Plant | None:
        """Whatever the case of its letters."""
        return next((plant for plant in self.all() if _key(plant.label) == _key(name)), None)

    def named(self, name: str) -> Plant:
        if plant := self.find(name):
            return plant
        raise InputError(f"There is no plant {quoted(name)}. The workspace has: {self.listing()}.")

    def listing(self) -> str:
        return listed([quoted(plant.label) for plant in self.all()], 20) or "none"

    def default(self) -> Plant:
        """The one real plant, which is made if there is none. Of several, none is meant."""
        real = self.real()
        if len(real) > 1:
            raise InputError(f"Say which plant is meant (--plant): {self.listing()}.")
        return real[0] if real else self.add("")

    def demo(self) -> Plant:
        """It is made if it is not there."""
        self._check_may_add(DEMO)
        with self._records.transaction() as database:
            database.execute("INSERT OR IGNORE INTO plants VALUES (?, ?)", [DEMO, DEMO_NAME])
        return self._open(DEMO)

    def add(self, name: str) -> Plant:
        """One plant may go without a name."""
        plant_id = storage.new_id() if self.real() else FIRST
        self._check_may_add("")
        with self._records.transaction() as database:
            database.execute("BEGIN IMMEDIATE")
            name = _checked_name(database, "", name)
            if database.execute("SELECT 1 FROM plants WHERE id = ?", [plant_id]).fetchone():
                plant_id = storage.new_id()  # another process has just made the first
            database.execute("INSERT INTO plants VALUES (?, ?)", [plant_id, name])
        return self._open(plant_id)

    def rename(self, plant: Plant, name: str) -> None:
        with self._records.transaction() as database:
            database.execute("BEGIN IMMEDIATE")
            name = _checked_name(database, plant.id, name)
            database.execute("REPLACE INTO plants VALUES (?, ?)", [plant.id, name])

    def forget(self, plant: Plant) -> None:
        """Delete the plant with its rows in every table, once it has no dataset left."""
        owned = "SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE c.name = ?"
        with self._records.transaction() as database:
            database.execute("PRAGMA secure_delete = ON")
            database.execute("BEGIN IMMEDIATE")
            for (table,) in database.execute(owned, ["plant"]).fetchall():
                database.execute(f'DELETE FROM "{table}" WHERE plant = ?', [plant.id])
            database.execute("DELETE FROM saved WHERE dataset = ?", [plant.id])
            database.execute("DELETE FROM plants WHERE id = ?", [plant.id])

    def _may_see(self, plant_id: str) -> bool:
        return is_plant_id(plant_id) and (self._visible is None or plant_id in self._visible)

    def _check_may_add(self, plant_id: str) -> None:
        if self._visible is not None and plant_id not in self._visible:
            raise InputError("Your account sees only some plants. Ask an administrator to add one.")

    def _owners(self) -> set[str]:
        return {dataset.plant for dataset in self._datasets.all()}

    def _names(self) -> dict[str, str]:
        with self._records.transaction() as database:
            return dict(database.execute("SELECT id, name FROM plants"))

    def _open(self, plant_id: str) -> Plant:
        """Once, since a plant keeps its alarm database in memory."""
        if plant_id not in self._opened:
            self._opened[plant_id] = Plant(plant_id, self._records, self._datasets, self._saved)
        return self._opened[plant_id]


def _key(name: str) -> str:
    return " ".join(name.split()).casefold()


def _checked_name(database: sqlite3.Connection, plant_id: str, name: str) -> str:
    name = " ".join(name.split())
    if len(name) > LONGEST_NAME:
        raise InputError(f"A plant's name has at most {LONGEST_NAME} characters.")
    others = dict(database.execute("SELECT id, name FROM plants WHERE id != ?", [plant_id]))
    if plant_id != DEMO:
        others.setdefault(DEMO, DEMO_NAME)
    is_taken = _key(name or UNNAMED) in (_key(other or UNNAMED) for other in others.values())
    if not name and (is_taken or plant_id == DEMO):
        raise InputError("Give the plant a name, to tell it from the others.")
    if is_taken:
        raise InputError(f"The name {quoted(name)} is taken. Choose another.")
    return name
