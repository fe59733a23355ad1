"""What people decide, in SQLite."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from analytics.errors import InputError
from analytics.plan.recommendation import Decision
from workspace.storage import FORMAT, check_format

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS saved (
    kind TEXT NOT NULL, dataset TEXT NOT NULL, name TEXT NOT NULL, content TEXT NOT NULL,
    PRIMARY KEY (kind, dataset, name)
);
CREATE TABLE IF NOT EXISTS decisions (
    dataset TEXT NOT NULL, alarm TEXT NOT NULL, kind TEXT NOT NULL,
    verdict TEXT, decided_values TEXT NOT NULL, decided_at TEXT NOT NULL,
    PRIMARY KEY (dataset, alarm, kind)
);
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Records:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            with self.transaction() as database:
                if found := database.execute("PRAGMA user_version").fetchone()[0]:
                    check_format(found, str(path))
                else:
                    database.executescript(_SCHEMA)
        except sqlite3.DatabaseError as error:
            raise InputError(f"{path} cannot be opened: {error}.") from None

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path, timeout=30)) as database, database:
            yield database

    def decisions(self, dataset_id: str) -> tuple[Decision, ...]:
        with self.transaction() as database:
            rows = database.execute(
                "SELECT alarm, kind, verdict, decided_values FROM decisions"
                " WHERE dataset = ? ORDER BY alarm, kind",
                [dataset_id],
            ).fetchall()
        return tuple(
            Decision(alarm, kind, verdict, tuple(json.loads(values)))
            for alarm, kind, verdict, values in rows
        )

    def decide(self, dataset_id: str, decisions: Iterable[Decision]) -> None:
        """A decision with neither verdict nor values undoes the one before."""
        now = datetime.now(UTC).isoformat()
        with self.transaction() as database:
            database.executemany(
                "REPLACE INTO decisions VALUES (?, ?, ?, ?, ?, ?)",
                [
                    (dataset_id, d.alarm, d.kind, d.verdict, json.dumps(d.values), now)
                    for d in decisions
                ],
            )
            database.execute(
                "DELETE FROM decisions WHERE verdict IS NULL AND decided_values = '[]'"
            )

    def forget(self, dataset_id: str) -> None:
        with self.transaction() as database:
            database.execute("DELETE FROM decisions WHERE dataset = ?", [dataset_id])
            database.execute("DELETE FROM saved WHERE dataset = ?", [dataset_id])
