"""What people decide about recommendations. It belongs to the plant, not to a dataset."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime

from analytics.errors import InputError
from analytics.plan.recommendation import Decision, Evidence
from analytics.wording import quoted
from workspace.datasets import Datasets
from workspace.records import Records

_ONE = "plant = ? AND alarm = ? AND kind = ? AND implemented = ?"
_REPLACE = (
    "REPLACE INTO plant_decisions (plant, alarm, kind, implemented, verdict, decided_values,"
    " evidence, decided_by, decided_at) VALUES (?, ?, ?, '', ?, ?, ?, ?, ?)"
)
_HAS_OLD_TABLE = "SELECT 1 FROM sqlite_master WHERE name = 'decisions'"


def carry_over(records: Records, datasets: Datasets) -> None:
    """Give each plant the decisions that were kept by dataset. Of two, the later holds."""

    def plant(dataset_id: str) -> str:
        try:
            return datasets.get(dataset_id).plant
        except InputError:
            return f"dataset {dataset_id}"

    with records.transaction() as database:
        if not database.execute(_HAS_OLD_TABLE).fetchone():
            return
        database.execute("BEGIN IMMEDIATE")
        if not database.execute(_HAS_OLD_TABLE).fetchone():
            return  # another process came first
        rows = database.execute("SELECT * FROM decisions ORDER BY decided_at").fetchall()
        database.executemany(
            _REPLACE, [(plant(dataset), *rest, None, "", at) for dataset, *rest, at in rows]
        )
        database.execute("INSERT INTO dataset_decisions SELECT * FROM decisions")
        database.execute("DROP TABLE decisions")


class Decisions:
    def __init__(self, records: Records, plant_id: str) -> None:
        self._transaction, self._plant = records.transaction, plant_id

    def all(self) -> tuple[Decision, ...]:
        with self._transaction() as database:
            rows = database.execute(
                "SELECT alarm, kind, verdict, decided_values, evidence, implemented, decided_by,"
                " decided_at, implemented_by FROM plant_decisions WHERE plant = ?"
                " ORDER BY alarm, kind, implemented",
                [self._plant],
            ).fetchall()
        return tuple(
            Decision(
                alarm,
                kind,
                verdict,
                tuple(json.loads(values)),
                Evidence.from_data(json.loads(evidence)) if evidence else None,
                date.fromisoformat(implemented) if implemented else None,
                *signed,
            )
            for alarm, kind, verdict, values, evidence, implemented, *signed in rows
        )

    def decide(
        self,
        decisions: Iterable[Decision],
        by: str = "",
        seen: Mapping[tuple[str, str], str] | None = None,
    ) -> None:
        """Store decisions, all or none. One with neither verdict nor values undoes the one before.

        `seen` gives, by alarm and kind, the `at` of the verdict that the person had before them,
        or "" for none. Any other verdict is not overwritten. None of this touches an implemented
        change: a new decision stands beside it.
        """
        plant, now = self._plant, datetime.now(UTC).isoformat()
        with self._transaction() as database:
            database.execute("BEGIN IMMEDIATE")
            if seen is not None:
                decisions = [
                    d for d in decisions if self._is_new(database, d, seen[d.alarm, d.kind])
                ]
            database.executemany(
                _REPLACE,
                [
                    (plant, d.alarm, d.kind, d.verdict, _values(d), _evidence(d), by, now)
                    for d in decisions
                ],
            )
            database.execute(
                "DELETE FROM plant_decisions WHERE verdict IS NULL AND decided_values = '[]'"
            )

    def _is_new(self, database: sqlite3.Connection, decision: Decision, seen_at: str) -> bool:
        """False where someone has just decided the same. Raises if they decided otherwise."""
        rows = database.execute(
            "SELECT verdict, decided_values, decided_by, decided_at, implemented FROM"
            " plant_decisions WHERE plant = ? AND alarm = ? AND kind = ? AND verdict IS NOT NULL"
            " AND (implemented = '' OR decided_at = ?) ORDER BY implemented",
            [self._plant, decision.alarm, decision.kind, seen_at],
        ).fetchall()
        if not rows:
            if seen_at and (decision.verdict or decision.values):
                raise _overtaken(decision, "undone")
            return True
        verdict, values, who, at, implemented = rows[0]
        if implemented:
            raise _overtaken(decision, "marked implemented")
        if at != seen_at and (verdict, values) != (decision.verdict, _values(decision)):
            raise _overtaken(decision, f"{verdict} by {who}" if who else verdict)
        return bool(at == seen_at)

    def implement(self, decisions: Iterable[Decision], day: date, by: str = "") -> None:
        """All or none. Each must still be accepted with the values that it is given with.

        The evidence of the acceptance stays; that given here counts only where there is none.
        """
        plant, now = self._plant, datetime.now(UTC).isoformat()
        with self._transaction() as database:
            for d in decisions:
                marked = database.execute(
                    "UPDATE OR IGNORE plant_decisions SET implemented = ?, implemented_by = ?,"
                    f" marked_at = ?, evidence = coalesce(evidence, ?) WHERE {_ONE}"
                    " AND verdict = 'accepted' AND decided_values = ?",
                    [str(day), by, now, _evidence(d), plant, d.alarm, d.kind, "", _values(d)],
                )
                if not marked.rowcount:
                    raise InputError(
                        f"Nothing was marked: the change to {quoted(d.alarm)} is no longer accepted"
                        f" as shown, or one like it is already marked for {day}. Reload the page."
                    )

    def reopen(self, decisions: Iterable[Decision]) -> None:
        """From implemented back to accepted, all or none."""
        plant = self._plant
        with self._transaction() as database:
            for d in decisions:
                try:
                    database.execute(
                        "UPDATE plant_decisions SET implemented = '', implemented_by = '',"
                        f" marked_at = '' WHERE {_ONE}",
                        [plant, d.alarm, d.kind, str(d.implemented)],
                    )
                except sqlite3.IntegrityError:
                    raise InputError(
                        f"{quoted(d.alarm)} has a later decision of the same kind. Undo that first."
                    ) from None

    def forget(self, dataset_id: str) -> None:
        """Only what was the dataset's own. The plant's decisions stay."""
        with self._transaction() as database:
            database.execute("DELETE FROM dataset_decisions WHERE dataset = ?", [dataset_id])
            database.execute(
                "DELETE FROM plant_decisions WHERE plant = ?", [f"dataset {dataset_id}"]
            )


def _overtaken(decision: Decision, how: str) -> InputError:
    return InputError(
        f"Nothing was changed: the change to {quoted(decision.alarm)} was {how} after this page"
        " showed it."
    )


def _values(decision: Decision) -> str:
    return json.dumps([float(value) for value in decision.values])


def _evidence(decision: Decision) -> str | None:
    return json.dumps(decision.evidence.to_data()) if decision.evidence else None
