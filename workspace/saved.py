"""Named things that people save: settings, libraries, labels, models. Plain JSON, never pickles."""

import json
import sqlite3
from collections.abc import Callable, Iterable
from dataclasses import asdict, astuple
from typing import Any

from analytics.floods import FloodLibrary
from analytics.floods.study import FloodChoices
from analytics.labels import LabelRange
from analytics.plan import Policy
from analytics.plan.added_design import AddedDesign
from analytics.resampling import Resampling
from workspace.records import Records

PLANT = ""
"""In place of a dataset's id, for what belongs to the plant and outlives any dataset."""
ALL_SIGNALS = ""
_BY_KEY = "WHERE kind = ? AND dataset = ? AND name = ?"


class Saved:
    def __init__(self, records: Records, plant_id: str) -> None:
        self._transaction, self._plant = records.transaction, plant_id

    def policy(self) -> Policy:
        return Policy.from_values(self.get("policy") or {})

    def save_policy(self, policy: Policy) -> None:
        self.put("policy", asdict(policy))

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
        """The signal's own ranges. Those under `ALL_SIGNALS` are about the process as a whole."""
        return tuple(LabelRange(*span) for span in self.get("labels", dataset, signal) or ())

    def save_labels(self, dataset: str, signal: str, ranges: Iterable[LabelRange]) -> None:
        self.put("labels", [astuple(span) for span in ranges] or None, dataset, signal)

    def added_designs(self, dataset: str) -> tuple[AddedDesign, ...]:
        return tuple(map(AddedDesign.from_data, self.all("design", dataset).values()))

    def add_design(self, dataset: str, added: AddedDesign) -> None:
        """It takes the place of any other for the same signal and side."""
        self.put("design", added.to_data(), dataset, f"{added.design.side} {added.signal}")

    def remove_design(self, dataset: str, signal: str, side: str) -> None:
        self.put("design", None, dataset, f"{side} {signal}")

    def forget(self, dataset: str) -> None:
        with self._transaction() as database:
            database.execute("DELETE FROM saved WHERE dataset = ?", [dataset])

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
            database.execute("BEGIN IMMEDIATE")
            content = change(_content(database, key))
            if content is None:
                database.execute(f"DELETE FROM saved {_BY_KEY}", key)
            else:
                database.execute(
                    "REPLACE INTO saved VALUES (?, ?, ?, ?)", [*key, json.dumps(content)]
                )


def _library(data: Any) -> FloodLibrary:
    return FloodLibrary() if data is None else FloodLibrary.from_data(data)


def _content(database: sqlite3.Connection, key: list[str]) -> Any:
    row = database.execute(f"SELECT content FROM saved {_BY_KEY}", key).fetchone()
    return json.loads(row[0]) if row else None
