"""What people decide about recommendations."""

import json
from collections.abc import Iterable
from datetime import UTC, datetime

from analytics.plan.recommendation import Decision
from workspace.records import Records


class Decisions:
    def __init__(self, records: Records) -> None:
        self._transaction = records.transaction

    def of(self, dataset_id: str) -> tuple[Decision, ...]:
        with self._transaction() as database:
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
        with self._transaction() as database:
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
        with self._transaction() as database:
            database.execute("DELETE FROM decisions WHERE dataset = ?", [dataset_id])
