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
from analytics.journal import Journal
from analytics.readers.reading import Reading
from analytics.trends import Trends
from analytics.wording import quoted
from workspace import exports, journal_files, log_files, storage, trend_files
from workspace.exports import Export, Origin
from workspace.owners import read_owner, write_owner

Part = Literal["log", "trends"]
PART_NAMES: dict[Part, str] = {"log": "an alarm log", "trends": "trends"}
_RECORD = "dataset.json"
_LONGEST_NAME = 120


@dataclass(frozen=True)
class Dataset:
    id: str
    plant: str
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

    def within(self, first_ms: int, last_ms: int) -> tuple[int, int]:
        """The part of the data's span that lies in the period."""
        return (
            first_ms if self.first_ms is None else max(first_ms, self.first_ms),
            last_ms if self.last_ms is None else min(last_ms, self.last_ms),
        )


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
        # Each is kept under the content's hash, since another process may add files.
        self._logs = lru_cache(maxsize=2)(self._read_log)
        self._trends = lru_cache(maxsize=4)(self._read_trends)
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
        fields = storage.read_json(record)
        return Dataset(dataset_id, read_owner(record.parent, fields["simulated"]), **fields)

    def move(self, dataset_id: str, plant: str) -> None:
        write_owner(self._folder / self.get(dataset_id).id, plant)

    def add(
        self,
        name: str,
        content: AlarmLog | Trends,
        reading: Reading | None,
        origin: Origin | None = None,
        scratch: Path | None = None,
        journal: Journal | None = None,
        plant: str = "",
        **more: dict[str, Any],
    ) -> Dataset:
        """`more` gives the facts of a part that has no files. The work is done in `scratch`."""
        created = datetime.now(UTC).isoformat()
        dataset = Dataset(
            storage.new_id(), plant, checked_name(name), created, content.simulated, **more
        )
        part = _part_of(content)
        with _new_folder(self._folder / dataset.id, scratch) as folder:
            if plant:
                write_owner(folder, plant)
            (folder / part).mkdir()
            facts = _write_part(folder / part, content, reading, origin, journal)
            _write_record(folder, _with_facts(dataset, part, facts))
        return self.get(dataset.id)

    def complete(
        self,
        dataset_id: str,
        content: AlarmLog | Trends,
        reading: Reading,
        origin: Origin | None = None,
        scratch: Path | None = None,
        journal: Journal | None = None,
    ) -> Dataset:
        """Add trends to a dataset that has only a log, or the other way round. Or replace either
        by what was read from its own exports, with further ones or without some."""
        dataset, part = self.get(dataset_id), _part_of(content)
        self._check_room(dataset, part, origin)
        others = [own["clock"] for name, own in dataset.parts.items() if name != part]
        clocks = [content.clock, *map(log_files.clock_from, others)]
        if len({(clock.has_dates, bool(clock.offsets)) for clock in clocks}) > 1:
            raise InputError(
                f"These files and {quoted(dataset.name)} are on different clocks: one has dates or"
                " a time zone and the other has not. Read both with the same time zone."
            )
        folder, name = self._folder / dataset.id, f"{part}-{storage.new_id()}"
        with _new_folder(folder / name, scratch) as files:
            facts = _write_part(files, content, reading, origin, journal) | {"folder": name}
            dataset = self.get(dataset_id)  # as it is after the slow part
            self._check_room(dataset, part, origin)
        try:
            _write_record(folder, _with_facts(dataset, part, facts))
        finally:
            wanted = self.get(dataset_id).parts.get(part, {}).get("folder", part)
            for path in folder.glob(f"{part}*"):
                if path.name != wanted:
                    shutil.rmtree(path, ignore_errors=True)
        return self.get(dataset.id)

    def _check_room(self, dataset: Dataset, part: Part, origin: Origin | None) -> None:
        own = {export.path for export in self.exports(dataset, part)}
        given = (
            {export.path for export in (*origin.exports, *origin.taken_out)} if origin else set()
        )
        if part in dataset.parts and not own:
            raise InputError(f"{quoted(dataset.name)} already has {PART_NAMES[part]}.")
        if not own <= given:
            raise InputError(f"{quoted(dataset.name)} has just changed. Import the file again.")

    def remove_part(self, dataset_id: str, part: Part) -> Dataset:
        """Take the log or the trends, with their exports, out of a dataset that has both."""
        dataset = self.get(dataset_id)
        folder = self.folder(dataset, part)
        if len(dataset.parts) < 2:
            raise InputError(f"That is all that {quoted(dataset.name)} holds. Delete the dataset.")
        _write_record(folder.parent, _with_facts(dataset, part, {}))
        shutil.rmtree(folder, ignore_errors=True)
        return self.get(dataset_id)

    def folder(self, dataset: Dataset, part: Part) -> Path:
        name = str(dataset.facts(part).get("folder", part))
        if name != part and not storage.is_id(name.removeprefix(f"{part}-")):
            raise InputError(f"The record of {quoted(dataset.name)} is damaged.")
        return self._folder / dataset.id / name

    def exports(self, dataset: Dataset, part: Part) -> list[Export]:
        """Oldest first. None for a part that came from no files."""
        facts = dataset.parts.get(part)
        return exports.kept(self.folder(dataset, part), facts) if facts else []

    def rename(self, dataset_id: str, name: str) -> None:
        dataset = replace(self.get(dataset_id), name=checked_name(name))
        _write_record(self._folder / dataset.id, dataset)

    def delete(self, dataset_id: str) -> None:
        storage.remove_folder(self._folder / self.get(dataset_id).id)
        for kept in (self._logs, self.log, self._trends):
            kept.cache_clear()

    def whole_log(self, dataset_id: str) -> AlarmLog:
        return self._logs(dataset_id, self.get(dataset_id).facts("log")["content"])

    def journal(self, dataset_id: str) -> Journal:
        """Every event of the log's exports, read from disk as far as a query needs."""
        dataset = self.get(dataset_id)
        if not dataset.facts("log").get("has_journal"):
            raise InputError(
                f"{quoted(dataset.name)} was stored with its alarms only. Read it again on the"
                " Data page to keep its other events too."
            )
        return journal_files.StoredJournal(self.folder(dataset, "log"), dataset.name)

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        return self._trends(dataset_id, self.get(dataset_id).facts("trends")["content"], names)

    def _read_log(self, dataset_id: str, _content: str) -> AlarmLog:
        dataset = self.get(dataset_id)
        with _naming_damage(dataset):
            folder = self.folder(dataset, "log")
            return log_files.read_log(folder, dataset.facts("log"), dataset.simulated)

    def _scoped_log(self, scope: Scope) -> AlarmLog:
        return self.whole_log(scope.dataset).narrowed(scope.first_ms, scope.last_ms, scope.area)

    def _read_trends(self, dataset_id: str, _content: str, names: tuple[str, ...]) -> Trends:
        dataset = self.get(dataset_id)
        facts = dataset.facts("trends")
        for name in set(names) - facts["signals"].keys() - facts["texts"].keys():
            raise InputError(f"{quoted(dataset.name)} has no signal {quoted(name)}.")
        with _naming_damage(dataset):
            return trend_files.read_trends(self.folder(dataset, "trends"), facts, names)


@contextmanager
def _naming_damage(dataset: Dataset) -> Iterator[None]:
    try:
        yield
    except (OSError, pa.ArrowException):
        cure = "Delete it and add it anew" if dataset.simulated else "Upload its exports again"
        message = f"The stored files of {quoted(dataset.name)} are damaged. {cure}."
        raise InputError(message) from None


def _part_of(content: AlarmLog | Trends) -> Part:
    return "log" if isinstance(content, AlarmLog) else "trends"


@contextmanager
def _new_folder(path: Path, scratch: Path | None) -> Iterator[Path]:
    if scratch is None:
        with storage.new_folder(path) as folder:
            yield folder
        return
    whole = scratch / storage.new_id()
    with storage.new_folder(whole) as folder:
        yield folder
    storage.publish(whole, path)


def _write_part(
    folder: Path,
    content: AlarmLog | Trends,
    reading: Reading | None,
    origin: Origin | None,
    journal: Journal | None,
) -> dict[str, Any]:
    if isinstance(content, AlarmLog):
        facts = log_files.write_log(folder, content)
        facts |= journal_files.write_journal(folder, journal) if journal else {}
    else:
        facts = trend_files.write_trends(folder, content)
    digest = hashlib.sha256(repr(facts).encode())
    for path in sorted(folder.iterdir()):
        with path.open("rb") as file:
            hashlib.file_digest(file, lambda: digest)
    facts |= {"content": digest.hexdigest(), "reading": reading and asdict(reading)}
    return facts | (exports.keep(folder, origin) if origin else {})


def _with_facts(dataset: Dataset, part: Part, facts: dict[str, Any]) -> Dataset:
    return replace(dataset, log=facts) if part == "log" else replace(dataset, trends=facts)


def _write_record(folder: Path, dataset: Dataset) -> None:
    record = asdict(dataset)
    del record["id"], record["plant"]
    storage.write_json(folder / _RECORD, record)
