"""Named things that people save: settings, libraries, labels, models. Plain JSON, never pickles."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from analytics.floods import FloodLibrary
from analytics.floods.study import FloodChoices
from analytics.plan import Policy
from workspace.records import Records

PLANT = ""
"""In place of a dataset's id, for what belongs to the plant and outlives any dataset."""


class Saved:
    def __init__(self, records: Records) -> None:
        self._transaction = records.transaction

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

    def all(self, kind: str, dataset: str = PLANT) -> dict[str, Any]:
        with self._transaction() as database:
            rows = database.execute(
                "SELECT name, content FROM saved WHERE kind = ? AND dataset = ? ORDER BY name",
                [kind, dataset],
            ).fetchall()
        return {name: json.loads(content) for name, content in rows}

    def get(self, kind: str, dataset: str = PLANT, name: str = "") -> Any:
        """None where nothing is saved."""
        return self.all(kind, dataset).get(name)

    def put(self, kind: str, content: Any, dataset: str = PLANT, name: str = "") -> None:
        """None deletes."""
        self.change(kind, lambda _: content, dataset, name)

    def change(
        self, kind: str, change: Callable[[Any], Any], dataset: str = PLANT, name: str = ""
    ) -> None:
        """Read and write in one transaction, so that neither of two edits is lost."""
        key, where = [kind, dataset, name], "WHERE kind = ? AND dataset = ? AND name = ?"
        with self._transaction() as database:
            database.execute("BEGIN IMMEDIATE")
            row = database.execute(f"SELECT content FROM saved {where}", key).fetchone()
            content = change(json.loads(row[0]) if row else None)
            if content is None:
                database.execute(f"DELETE FROM saved {where}", key)
            else:
                database.execute(
                    "REPLACE INTO saved VALUES (?, ?, ?, ?)", [*key, json.dumps(content)]
                )


def _library(data: Any) -> FloodLibrary:
    return FloodLibrary() if data is None else FloodLibrary.from_data(data)
