"""The datasets of a workspace, a folder each, with an alarm log, trends, or both."""

import math
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal, NoReturn, TypeVar

from analytics.alarm_log import Alarm, AlarmLog
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.journal import Journal
from analytics.readers.reading import Reading
from analytics.trends import Trends
from analytics.wording import quoted
from workspace import damage, exports, journal_files, log_files, owners, storage, trend_files, turns
from workspace.damage import Fault
from workspace.dataset_record import is_well_formed
from workspace.exports import Export, Origin
from workspace.part_files import BadFileError, PartFiles, checksums

Part = Literal["log", "trends"]
PART_NAMES: dict[Part, str] = {"log": "an alarm log", "trends": "trends"}
_RECORD = "dataset.json"
_LONGEST_NAME = 120
_PATIENCE_S = 10
JUST_CHANGED = "The dataset has just changed. Try again."
_Read = TypeVar("_Read")


class NoDatasetError(InputError):
    def __init__(self, dataset_id: str) -> None:
        super().__init__(f"There is no dataset {quoted(dataset_id)}. It may have been deleted.")


class ChangedError(InputError):
    """The version that a scope names has been replaced. A new scope will do."""

    def __init__(self) -> None:
        super().__init__(JUST_CHANGED)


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
    def has_journal(self) -> bool:
        """False for trends alone, and for a log that format 1 stored with its alarms only."""
        return bool(self.log.get("has_journal"))

    @property
    def content(self) -> str:
        """Marks that are new with each version of the stored data, the log's first."""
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


def _give_up_soon(waited_s: float) -> None:
    if waited_s >= _PATIENCE_S:
        raise InputError("An import is changing this dataset. Try again when it has finished.")


class Datasets:
    """Writers take turns. Readers do not wait: a part is replaced whole, and they read again."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        folder.mkdir(exist_ok=True)
        with suppress(OSError):  # now, since a full disk may have no room for it
            (folder.parent / turns.FOLDER).mkdir(exist_ok=True)
        storage.sweep(folder)
        # Each is kept under the content's mark, since another process may add files.
        self._logs = lru_cache(maxsize=2)(self._read_log)
        self._journals = lru_cache(maxsize=1)(self._read_journal)
        self._trends = lru_cache(maxsize=4)(self._read_trends)
        self.log = lru_cache(maxsize=4)(self._scoped_log)

    def turn(
        self, dataset_id: str, waiting: turns.Waiting = _give_up_soon
    ) -> AbstractContextManager[None]:
        """Hold it from reading what a change builds on until the change is stored."""
        if not self._exists(dataset_id):
            raise NoDatasetError(dataset_id)
        return turns.turn(self._folder.parent, dataset_id, waiting)

    def all(self) -> list[Dataset]:
        """Newest first, without those that `unlisted` names."""
        found = [entry for entry in self._entries().values() if isinstance(entry, Dataset)]
        return sorted(found, key=lambda dataset: dataset.created, reverse=True)

    def problems(self) -> list[str]:
        return list(self.unlisted().values())

    def unlisted(self) -> dict[str, str]:
        """By id, why a dataset cannot even be listed."""
        return {own: entry for own, entry in self._entries().items() if isinstance(entry, str)}

    def _entries(self) -> dict[str, Dataset | str]:
        entries: dict[str, Dataset | str] = {}
        for path in self._folder.iterdir():
            try:
                entries[path.name] = self.get(path.name)
            except NoDatasetError:
                continue
            except InputError as error:
                entries[path.name] = str(error)
        return entries

    def _exists(self, dataset_id: str) -> bool:
        return storage.is_id(dataset_id) and (self._folder / dataset_id).is_dir()

    def get(self, dataset_id: str) -> Dataset:
        if not self._exists(dataset_id):
            raise NoDatasetError(dataset_id)
        folder, file_name = self._folder / dataset_id, _RECORD
        try:
            version, fields = storage.read_versioned_json(folder / _RECORD)
            if version > 1 or is_well_formed(fields):
                file_name = owners.FILE
                if plant := owners.read_owner(folder, fields["simulated"], version == 1):
                    return Dataset(dataset_id, plant, **fields)
        except PermissionError as error:
            raise InputError(f"{folder / file_name} cannot be read: {error.strerror}.") from None
        except (OSError, storage.DamageError):
            pass
        if not self._exists(dataset_id):
            raise NoDatasetError(dataset_id)
        raise damage.of_record(dataset_id, file_name).error

    def move(self, dataset_id: str, plant: str) -> None:
        with self.turn(dataset_id):
            owners.write_owner(self._folder / self.get(dataset_id).id, plant)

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
            storage.new_id(),
            plant or owners.FIRST,
            checked_name(name),
            created,
            content.simulated,
            **more,
        )
        part = _part_of(content)
        with _new_folder(self._folder / dataset.id, scratch) as folder:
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
        with self.turn(dataset_id):
            dataset, part = self.get(dataset_id), _part_of(content)
            self._check_room(dataset, part, origin)
            _check_clock(dataset, part, content.clock)
            folder, name = self._folder / dataset.id, f"{part}-{storage.new_id()}"
            with _new_folder(folder / name, scratch) as files:
                facts = _write_part(files, content, reading, origin, journal) | {"folder": name}
            return self._set_part(dataset, part, facts)

    def _set_part(self, dataset: Dataset, part: Part, facts: dict[str, Any]) -> Dataset:
        """Within a turn. Whether or not it succeeds, only the folder that is recorded stays."""
        folder = self._folder / dataset.id
        try:
            _write_record(folder, _with_facts(dataset, part, facts))
        finally:
            dataset = self.get(dataset.id)
            wanted = self.folder(dataset, part) if part in dataset.parts else None
            for path in folder.glob(f"{part}*"):
                if path != wanted:
                    shutil.rmtree(path, ignore_errors=True)
        return dataset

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
        with self.turn(dataset_id):
            dataset = self.get(dataset_id)
            dataset.facts(part)
            if len(dataset.parts) < 2:
                raise InputError(
                    f"That is all that {quoted(dataset.name)} holds. Delete the dataset."
                )
            return self._set_part(dataset, part, {})

    def folder(self, dataset: Dataset, part: Part) -> Path:
        name = str(dataset.facts(part).get("folder", part))
        if name != part and not storage.is_id(name.removeprefix(f"{part}-")):
            raise damage.of_record(dataset.id, _RECORD).error
        return self._folder / dataset.id / name

    def exports(self, dataset: Dataset, part: Part) -> list[Export]:
        """Oldest first. None for a part that came from no files."""
        facts = dataset.parts.get(part)
        return exports.kept(self.folder(dataset, part), facts) if facts else []

    def check_exports(self, dataset: Dataset, part: Part, wanted: Sequence[Export]) -> None:
        """Before they are read again. Those that the dataset does not keep pass."""
        for export in self.damaged_exports(dataset, part, wanted):
            self._raise_unless_changed(dataset, part, BadFileError(export.path.name))

    def damaged_exports(
        self, dataset: Dataset, part: Part, among: Sequence[Export]
    ) -> list[Export]:
        files = self._files(dataset, part)
        kept = (export for export in among if export.path.parent == files.folder)
        return [export for export in kept if not files.is_sound(export.path.name)]

    def faults(self, dataset_id: str, budget_bytes: float = math.inf) -> dict[Part, list[Fault]]:
        """Check every file. Beyond `budget_bytes` of a part, they are judged by size alone."""
        while True:
            dataset, found = self.get(dataset_id), {}
            for part in dataset.parts:
                files = self._files(dataset, part)
                try:
                    bad = files.faults(budget_bytes)
                except PermissionError as error:  # Windows refuses what is being deleted
                    with suppress(ChangedError):
                        self._raise_unless_changed(dataset, part, error)
                    return self.faults(dataset_id, budget_bytes)
                if bad:
                    found[part] = [
                        damage.of_part(dataset.name, dataset.simulated, files, own) for own in bad
                    ]
            if not found or self.get(dataset_id).content == dataset.content:
                return found

    def damage(self, dataset_id: str) -> list[str]:
        """Read all of a dataset's files, and say what is wrong. Nothing for one that is gone."""
        try:
            return [own.message for found in self.faults(dataset_id).values() for own in found]
        except NoDatasetError:
            return []
        except InputError as error:
            return [str(error)]

    def rename(self, dataset_id: str, name: str) -> None:
        with self.turn(dataset_id):
            dataset = replace(self.get(dataset_id), name=checked_name(name))
            _write_record(self._folder / dataset.id, dataset)

    def delete(self, dataset_id: str) -> None:
        """Also one that is damaged. It takes no room on the disk."""
        with self.turn(dataset_id):
            if not self._exists(dataset_id):
                raise NoDatasetError(dataset_id)
            storage.remove_folder(self._folder / dataset_id)
        turns.forget(self._folder.parent, dataset_id)
        for kept in (self._logs, self._journals, self.log, self._trends):
            kept.cache_clear()

    def whole_log(self, dataset_id: str) -> AlarmLog:
        return self._newest(dataset_id, "log", lambda content: self._logs(dataset_id, content))

    def alarms(self, dataset_id: str) -> tuple[Alarm, ...]:
        """Those of the log, without loading the rest of it."""

        def read(content: str) -> tuple[Alarm, ...]:
            with self._reading(dataset_id, "log", content) as (_, files):
                return log_files.read_alarms(files)

        return self._newest(dataset_id, "log", read)

    def journal(self, dataset_id: str) -> Journal:
        """Every event of the log's exports, unpacked as far as a query needs."""
        return self._newest(dataset_id, "log", lambda content: self._journals(dataset_id, content))

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        return self._newest(dataset_id, "trends", lambda own: self._trends(dataset_id, own, names))

    def rows_aside(self, dataset_id: str, part: Part) -> Iterator[list[Sequence[Any]]]:
        def read(content: str) -> Iterator[list[Sequence[Any]]]:
            with self._reading(dataset_id, part, content) as (_, files):
                return exports.stored_rows_aside(files)

        return self._newest(dataset_id, part, read)

    def _newest(self, dataset_id: str, part: Part, read: Callable[[str], _Read]) -> _Read:
        while True:
            with suppress(ChangedError):
                return read(self.get(dataset_id).facts(part)["content"])

    def _files(self, dataset: Dataset, part: Part) -> PartFiles:
        return PartFiles(self.folder(dataset, part), dataset.facts(part))

    @contextmanager
    def _reading(
        self, dataset_id: str, part: Part, content: str
    ) -> Iterator[tuple[Dataset, PartFiles]]:
        """That version of the part and no other."""
        dataset = self.get(dataset_id)
        if dataset.facts(part)["content"] != content:
            raise ChangedError
        try:
            yield dataset, self._files(dataset, part)
        except (BadFileError, PermissionError) as error:  # Windows refuses what is being deleted
            self._raise_unless_changed(dataset, part, error)

    def _raise_unless_changed(self, dataset: Dataset, part: Part, error: Exception) -> NoReturn:
        if (
            self.get(dataset.id).parts.get(part, {}).get("content")
            != dataset.facts(part)["content"]
        ):
            raise ChangedError from None
        if not isinstance(error, BadFileError):
            raise error
        files = self._files(dataset, part)
        raise damage.of_part(dataset.name, dataset.simulated, files, error).error from None

    def _read_log(self, dataset_id: str, content: str) -> AlarmLog:
        with self._reading(dataset_id, "log", content) as (dataset, files):
            return log_files.read_log(files, dataset.simulated)

    def _read_journal(self, dataset_id: str, content: str) -> Journal:
        with self._reading(dataset_id, "log", content) as (dataset, files):
            if not dataset.has_journal:
                raise InputError(
                    f"{quoted(dataset.name)} was stored with its alarms only. Read it again on the"
                    " Data page to keep its other events too."
                )
            return journal_files.read_journal(files)

    def _scoped_log(self, scope: Scope) -> AlarmLog:
        whole = self._logs(scope.dataset, scope.content.partition(" ")[0])
        return whole.narrowed(scope.first_ms, scope.last_ms, scope.area)

    def _read_trends(self, dataset_id: str, content: str, names: tuple[str, ...]) -> Trends:
        with self._reading(dataset_id, "trends", content) as (dataset, files):
            files.check_format_1()
            for name in set(names) - files.facts["signals"].keys() - files.facts["texts"].keys():
                raise InputError(f"{quoted(dataset.name)} has no signal {quoted(name)}.")
            return trend_files.read_trends(files, names)


def _check_clock(dataset: Dataset, part: Part, clock: Clock) -> None:
    others = [own["clock"] for name, own in dataset.parts.items() if name != part]
    clocks = [clock, *map(log_files.clock_from, others)]
    if len({(own.has_dates, bool(own.offsets)) for own in clocks}) > 1:
        raise InputError(
            f"These files and {quoted(dataset.name)} are on different clocks: one has dates or"
            " a time zone and the other has not. Read both with the same time zone."
        )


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
    # Never the same twice, so that no result of another version can be cached under it.
    facts |= {"content": storage.new_id(), "reading": reading and asdict(reading)}
    return facts | (exports.keep(folder, origin) if origin else {}) | checksums(folder)


def _with_facts(dataset: Dataset, part: Part, facts: dict[str, Any]) -> Dataset:
    return replace(dataset, log=facts) if part == "log" else replace(dataset, trends=facts)


def _write_record(folder: Path, dataset: Dataset) -> None:
    if not (dataset.simulated or (folder / owners.FILE).exists()):
        owners.write_owner(folder, dataset.plant)
    record = asdict(dataset)
    del record["id"], record["plant"]
    storage.write_json(folder / _RECORD, record)
