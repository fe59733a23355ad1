"""The master alarm database: one record an alarm, which outlives any dataset."""

from workspace.records import Records


class AlarmDatabase:
    def __init__(self, records: Records) -> None:
        self._transaction = records.transaction
