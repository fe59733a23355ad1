"""The workspace as each role may use it. What a role may not change fails in the store itself,
whichever callback tries."""

import copy
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from flask import g

from analytics.errors import InputError
from components.services import Services
from workspace.accounts import Role
from workspace.folder import Workspace
from workspace.plant import Plant
from workspace.plants import Plants
from workspace.records import Records
from workspace.saved import POLICY, Saved
from workspace.undo_steps import UndoStep


class NotAllowedError(InputError):
    def __init__(self, needed: Role) -> None:
        super().__init__(f"That takes an {needed.word}'s account. Nothing was changed.")
        g.reason = str(self)  # for the log, even if a callback catches this and shows it


class _ReadOnlyRecords(Records):
    def __init__(self, records: Records) -> None:
        self._records = records

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        with self._records.transaction() as database:
            database.execute("PRAGMA query_only = ON")
            try:
                yield database
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode == sqlite3.SQLITE_READONLY:
                    raise NotAllowedError(Role.ENGINEER) from None
                raise


class _SavedButPolicy(Saved):
    def change(
        self, kind: str, change: Callable[[Any], Any], dataset: str = "", name: str = ""
    ) -> None:
        if kind == POLICY:  # here, so that an undo is refused too
            raise NotAllowedError(Role.ADMINISTRATOR)
        super().change(kind, change, dataset, name)


class _SavedForgetting(Saved):
    def change(
        self, kind: str, change: Callable[[Any], Any], dataset: str = "", name: str = ""
    ) -> None:
        pass

    @contextmanager
    def undoable(self, words: str, who: str) -> Iterator[UndoStep]:
        yield UndoStep(words, who)


class _Limited(Workspace):
    def __init__(self, whole: Workspace, records: Records, saved: type[Saved]) -> None:
        plants = Plants(records, whole.datasets, saved)
        vars(self).update(vars(whole), records=records, plants=plants)

    def delete_dataset(self, dataset_id: str) -> None:
        raise NotAllowedError(Role.ADMINISTRATOR)

    def move_dataset(self, dataset_id: str, plant: Plant) -> None:
        raise NotAllowedError(Role.ADMINISTRATOR)  # it changes who sees the data

    def delete_plant(self, plant: Plant) -> None:
        raise NotAllowedError(Role.ADMINISTRATOR)


def limited(services: Services, role: Role, forgetting: bool) -> Services:
    """`forgetting` drops a viewer's saved settings in silence instead of refusing them."""
    whole, own = services.workspace, copy.copy(services)
    if role is Role.VIEWER:
        saved = _SavedForgetting if forgetting else Saved
        own.workspace = _Limited(whole, _ReadOnlyRecords(whole.records), saved)
    elif role is Role.ENGINEER:
        own.workspace = _Limited(whole, whole.records, _SavedButPolicy)
    return own


def seeing_only(services: Services, plant_ids: frozenset[str]) -> Services:
    own = copy.copy(services)
    own.workspace = copy.copy(services.workspace)
    own.workspace.plants = services.workspace.plants.only(plant_ids)
    return own
