"""The datasets of a workspace, a folder each, with an alarm log, trends, or both."""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.readers.reading import Reading
from analytics.trends import Trends
from analytics.wording import quoted
from workspace import log_files, storage, trend_files

Part = Literal["log", "trends"]
PART_NAMES: dict[Part, str] = {"log": "an alarm log", "trends": "trends"}
_RECORD = "dataset.json"
_LONGEST_NAME = 120


@dataclass(frozen=True)
class Dataset:
    id: str
    name: str
    created: str
    simulated: bool
    log: dict[str, Any] = field(default_factory=dict)
    trends: dict[str, Any] = field(default_factory=dict)
    """Facts about each part; empty where the dataset lacks it."""

    @property
    def parts(self) -> dict[Part, dict[str, Any]]:
        return {part: facts for part in PART_NAMES if (facts := getattr(self, part))}

    @property
    def content(self) -> str:
        """Hashes of the stored data."""
        return " ".join(facts["content"] for facts in self.parts.values())

    @property
    def clock(self) -> Clock:
        return log_files.clock_from((self.log or self.trends)["clock"])

    @property
    def first_ms(self) -> int:
        return int(min(facts["first_ms"] for facts in self.parts.values()))

    @property
    def last_ms(self) -> int:
        return int(max(facts["last_ms"] for facts in self.parts.values()))

    def how_read(self, part: Part) -> Reading | None:
        stored = self.parts.get(part, {}).get("reading")
        return log_files.reading_from(stored) if stored else None

    def facts(self, part: Part) -> dict[str, Any]:
        if part not in self.parts:
            raise InputError(
                f"This needs {PART_NAMES[part]}, which {quoted(self.name)} lacks. Choose another"
                " dataset above, or drop an export on the Data page and add it to this one."
            )
        return self.parts[part]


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
        self.whole_log = lru_cache(maxsize=2)(self._read_log)
        self.log = lru_cache(maxsize=4)(self._scoped_log)
        self.trends = lru_cache(maxsize=4)(self._read_trends)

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

    def add(
        self, name: str, content: AlarmLog | Trends, reading: Reading | None, **more: dict[str, Any]
    ) -> Dataset:
        """`more` gives the facts of a part that has no files."""
        created = datetime.now(UTC).isoformat()
        dataset = Dataset(storage.new_id(), checked_name(name), created, content.simulated, **more)
        with storage.new_folder(self._folder / dataset.id) as folder:
            _write_record(folder, _with_part(folder, dataset, content, reading))
        return self.get(dataset.id)

    def complete(self, dataset_id: str, content: AlarmLog | Trends, reading: Reading) -> Dataset:
        """Add trends to a dataset that has only a log, or the other way round."""
        dataset = self.get(dataset_id)
        if _part_of(content) in dataset.parts:
            raise InputError(f"{quoted(dataset.name)} already has {PART_NAMES[_part_of(content)]}.")
        clocks = [(c.has_dates, bool(c.offsets)) for c in (dataset.clock, content.clock)]
        if clocks[0] != clocks[1]:
            raise InputError(
                f"These files and {quoted(dataset.name)} are on different clocks: one has dates or"
                " a time zone and the other has not. Read both with the same time zone."
            )
        folder = self._folder / dataset.id
        completed = _with_part(folder, dataset, content, reading)
        _write_record(folder, replace(completed, name=self.get(dataset.id).name))
        return self.get(dataset.id)

    def rename(self, dataset_id: str, name: str) -> None:
        dataset = replace(self.get(dataset_id), name=checked_name(name))
        _write_record(self._folder / dataset.id, dataset)

    def delete(self, dataset_id: str) -> None:
        storage.remove_folder(self._folder / self.get(dataset_id).id)
        for kept in (self.whole_log, self.log, self.trends):
            kept.cache_clear()

    def _read_log(self, dataset_id: str) -> AlarmLog:
        dataset = self.get(dataset_id)
        with _naming_damage(dataset):
            folder = self._folder / dataset.id / "log"
            return log_files.read_log(folder, dataset.facts("log"), dataset.simulated)

    def _scoped_log(self, scope: Scope) -> AlarmLog:
        return self.whole_log(scope.dataset).narrowed(scope.first_ms, scope.last_ms, scope.area)

    def _read_trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        dataset = self.get(dataset_id)
        facts = dataset.facts("trends")
        for name in set(names) - facts["signals"].keys() - facts["texts"].keys():
            raise InputError(f"{quoted(dataset.name)} has no signal {quoted(name)}.")
        with _naming_damage(dataset):
            return trend_files.read_trends(self._folder / dataset.id / "trends", facts, names)


@contextmanager
def _naming_damage(dataset: Dataset) -> Iterator[None]:
    try:
        yield
    except (OSError, pa.ArrowException):
        raise InputError(
            f"The stored files of {quoted(dataset.name)} are damaged. Upload its exports again."
        ) from None


def _part_of(content: AlarmLog | Trends) -> Part:
    return "log" if isinstance(content, AlarmLog) else "trends"


def _with_part(
    folder: Path, dataset: Dataset, content: AlarmLog | Trends, reading: Reading | None
) -> Dataset:
    part = _part_of(content)
    shutil.rmtree(folder / part, ignore_errors=True)  # left by a crash before its record
    with storage.new_folder(folder / part) as files:
        if isinstance(content, AlarmLog):
            facts = log_files.write_log(files, content)
        else:
            facts = trend_files.write_trends(files, content)
        digest = hashlib.sha256(repr(facts).encode())
        for path in sorted(files.iterdir()):
            digest.update(path.read_bytes())
    facts |= {"content": digest.hexdigest(), "reading": reading and asdict(reading)}
    return replace(dataset, log=facts) if part == "log" else replace(dataset, trends=facts)


def _write_record(folder: Path, dataset: Dataset) -> None:
    record = asdict(dataset)
    del record["id"]
    storage.write_json(folder / _RECORD, record)
