"""The master alarm database: one record an alarm, which outlives any dataset."""

from dataclasses import fields

from analytics.rationalization import AlarmRecord, GuardFacts
from workspace.records import Records

_COLUMNS = ", ".join(f'"{column.name}"' for column in fields(AlarmRecord))


class AlarmDatabase:
    def __init__(self, records: Records) -> None:
        self._transaction = records.transaction

    def all(self) -> list[AlarmRecord]:
        """By name."""
        with self._transaction() as database:
            rows = database.execute(f"SELECT {_COLUMNS} FROM alarm_records ORDER BY key")
            return [AlarmRecord(*row) for row in rows]

    def guard_facts(self) -> GuardFacts:
        return GuardFacts.of(self.all())
