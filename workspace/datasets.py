"""The datasets of a workspace, a folder each."""

import hashlib
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.clock import Clock
from analytics.demo import simulate_plant
from analytics.errors import InputError
from analytics.readers.alarm_logs import Reading
from analytics.wording import quoted
from workspace import log_files, storage

DEMO_NAME = "Demo plant"
_RECORD = "dataset.json"
_LONGEST_NAME = 120


@dataclass(frozen=True)
class Dataset:
    id: str
    name: str
    created: str
    content: str
    """A hash of the stored data, which never changes."""
    simulated: bool
    log: dict[str, Any]
    reading: dict[str, Any] | None

    @property
    def clock(self) -> Clock:
        return log_files.clock_from(self.log["clock"])

    @property
    def how_read(self) -> Reading | None:
        return log_files.reading_from(self.reading) if self.reading else None


@dataclass(frozen=True)
class Scope:
    """A dataset, a period and an area: what the header chooses."""

    dataset: str
    content: str
    first_ms: int | None = None
    last_ms: int | None = None
    area: str | None = None


def checked_name(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"A dataset needs a name of 1 to {_LONGEST_NAME} characters.")
    return name


class Datasets:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        folder.mkdir(exist_ok=True)
        storage.sweep(folder)
        self._whole_log = lru_cache(maxsize=2)(self._read_log)
        self.log = lru_cache(maxsize=4)(self._scoped_log)

    def all(self) -> list[Dataset]:
        """Newest first, without those that `problems` names."""
        found = [entry for entry in self._entries() if isinstance(entry, Dataset)]
        return sorted(found, key=lambda dataset: dataset.created, reverse=True)

    def problems(self) -> list[str]:
        return [entry for entry in self._entries() if isinstance(entry, str)]

    def _entries(self) -> list[Dataset | str]:
        entries: list[Dataset | str] = []
        for path in self._folder.iterdir():
            try:
                entries += [self.get(path.name)] if storage.is_id(path.name) else []
            except InputError as error:
                entries.append(str(error))
        return entries

    def get(self, dataset_id: str) -> Dataset:
        record = self._folder / dataset_id / _RECORD if storage.is_id(dataset_id) else None
        if record is None or not record.is_file():
            raise InputError(f"There is no dataset {quoted(dataset_id)}. It may have been deleted.")
        return Dataset(id=dataset_id, **storage.read_json(record))

    def add(self, name: str, log: AlarmLog, reading: Reading | None) -> Dataset:
        name, dataset_id = checked_name(name), storage.new_id()
        with storage.new_folder(self._folder / dataset_id) as folder:
            facts = log_files.write_log(folder, log)
            content = hashlib.sha256(repr(facts).encode())
            for path in sorted(folder.iterdir()):
                content.update(path.read_bytes())
            created = datetime.now(UTC).isoformat()
            stored_reading = asdict(reading) if reading else None
            dataset = Dataset(
                dataset_id, name, created, content.hexdigest(), log.simulated, facts, stored_reading
            )
            _write_record(folder, dataset)
        return self.get(dataset_id)

    def add_demo(self) -> Dataset:
        return self.add(DEMO_NAME, simulate_plant().log, None)

    def rename(self, dataset_id: str, name: str) -> None:
        dataset = replace(self.get(dataset_id), name=checked_name(name))
        _write_record(self._folder / dataset.id, dataset)

    def delete(self, dataset_id: str) -> None:
        storage.remove_folder(self._folder / self.get(dataset_id).id)
        self._whole_log.cache_clear()
        self.log.cache_clear()

    def _read_log(self, dataset_id: str) -> AlarmLog:
        dataset = self.get(dataset_id)
        try:
            return log_files.read_log(self._folder / dataset.id, dataset.log, dataset.simulated)
        except (OSError, pa.ArrowException):
            raise InputError(
                f"The stored files of {quoted(dataset.name)} are damaged. Upload its log again."
            ) from None

    def _scoped_log(self, scope: Scope) -> AlarmLog:
        return self._whole_log(scope.dataset).narrowed(scope.first_ms, scope.last_ms, scope.area)


def _write_record(folder: Path, dataset: Dataset) -> None:
    record = asdict(dataset)
    del record["id"]
    storage.write_json(folder / _RECORD, record)
