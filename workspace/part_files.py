"""The files of a dataset's log or trends, which are held to their checksums as they are read."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from workspace import storage

ROWS_ASIDE = "set-aside-*.parquet"
_DATA = re.compile(r"(alarms|occurrences|repeats|levels|journal|\d+)\.parquet")


class BadFileError(Exception):
    """A file is missing or not as it was written. Of several `names`, at least one is."""

    def __init__(self, *names: str) -> None:
        self.names = names


def checksums(folder: Path) -> dict[str, Any]:
    """Returns the facts that `PartFiles` needs beside the files."""
    paths = sorted(folder.iterdir())
    return {"files": {path.name: [path.stat().st_size, sha256_of(path)] for path in paths}}


@dataclass(frozen=True)
class PartFiles:
    folder: Path
    facts: dict[str, Any]

    def read(self, name: str) -> pa.BufferReader:
        """The whole file in memory, so that what was checked is used, and no file stays open."""
        if _DATA.fullmatch(name):
            self.check_format_1()
        elif name not in self._sums and not _is_parquet(self.folder / name):
            raise BadFileError(name)
        try:
            content = storage.read_bytes(self.folder / name)
        except PermissionError:  # no damage, and not to be answered with advice to delete
            raise
        except OSError:
            raise BadFileError(name) from None
        if (sums := self._sums.get(name)) and hashlib.sha256(content).hexdigest() != sums[1]:
            raise BadFileError(name)
        return pa.BufferReader(content)

    def names(self, pattern: str) -> list[str]:
        """In order, of those that were stored."""
        if "files" in self.facts:
            return sorted(name for name in self.facts["files"] if Path(name).match(pattern))
        return sorted(path.name for path in self.folder.glob(pattern))

    def is_sound(self, name: str, by_size: bool = False) -> bool:
        path = self.folder / name
        if name not in self._sums:
            return by_size or _is_parquet(path)
        size_bytes, sha256 = self._sums[name]
        try:
            return path.stat().st_size == size_bytes and (by_size or sha256_of(path) == sha256)
        except PermissionError:
            raise
        except OSError:
            return False

    def faults(self, budget_bytes: float) -> list[BadFileError]:
        """Check the data, then the exports. Files beyond the budget are judged by their size."""
        found = []
        sizes = dict.fromkeys(self.names(ROWS_ASIDE), 0) | {
            n: s for n, (s, _) in self._sums.items()
        }
        for name in sorted(sizes, key=lambda own: (own.startswith("export"), sizes[own])):
            budget_bytes -= sizes[name]
            if not self.is_sound(name, by_size=budget_bytes < 0):
                found.append(BadFileError(name))
        try:
            self.check_format_1()
        except BadFileError as fault:
            found.append(fault)
        return sorted(found, key=lambda fault: fault.names)

    def check_format_1(self) -> None:
        """Format 1 has one hash for a part's facts and all its data."""
        if "files" in self.facts or "demo_seed" in self.facts:
            return
        described = list(self.facts.items())[: list(self.facts).index("content")]
        paths = [self.folder / name for name in self._format_1_names()]
        try:
            marks = tuple((path, path.stat().st_size, path.stat().st_mtime_ns) for path in paths)
            if _format_1_hash(repr(_with_tuples(dict(described))), marks) == self.facts["content"]:
                return
        except PermissionError:
            raise
        except OSError:
            pass
        broken = [path.name for path in paths if not _is_parquet(path)]
        raise BadFileError(*broken[:1] or [*(path.name for path in paths), "../dataset.json"])

    def _format_1_names(self) -> list[str]:
        if "signals" in self.facts:
            columns = (self.facts["signals"] | self.facts["texts"]).values()
            return sorted({f"{where.get('file')}.parquet" for where in columns})
        further = [name for name in ("journal", "levels") if self.facts.get(f"has_{name}")]
        return sorted(f"{name}.parquet" for name in ("alarms", "occurrences", "repeats", *further))

    @cached_property
    def _sums(self) -> dict[str, Any]:
        """Each file's size and SHA-256. Format 1 has them for the exports only."""
        if "files" in self.facts:
            return dict(self.facts["files"])
        sources = self.facts["reading"]["sources"] if "exports" in self.facts else ()
        return {f"export-{n}": [own["size_bytes"], own["sha256"]] for n, own in enumerate(sources)}


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _is_parquet(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            for batch in pq.ParquetFile(file).iter_batches():
                batch.validate(full=True)
    except (OSError, ValueError, pa.ArrowException):
        return False
    return True


@lru_cache(maxsize=16)
def _format_1_hash(facts: str, marks: tuple[tuple[Path, int, int], ...]) -> str:
    """Once while the files look unchanged, since trends are read a few signals at a time."""
    digest = hashlib.sha256(facts.encode())
    for path, *_ in marks:
        with path.open("rb") as file:
            hashlib.file_digest(file, lambda: digest)
    return digest.hexdigest()


def _with_tuples(stored: Any) -> Any:
    """As the facts were when they were hashed, before JSON made lists of their tuples."""
    if isinstance(stored, dict):
        return {key: _with_tuples(own) for key, own in stored.items()}
    return tuple(map(_with_tuples, stored)) if isinstance(stored, list) else stored
