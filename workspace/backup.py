"""A backup: one ZIP file of the datasets and the SQLite files, with a manifest of their hashes."""

import hashlib
import json
import shutil
import sqlite3
import zipfile
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from analytics.errors import InputError
from workspace import storage
from workspace.datasets import Datasets
from workspace.folder import DATASETS, MARKER, check_records, is_workspace

MANIFEST = "alarmwise-backup.json"
_MOST_TRIES = 10


@dataclass(frozen=True)
class Entry:
    size_bytes: int
    sha256: str

    @classmethod
    def of(cls, path: Path) -> "Entry":
        with path.open("rb") as file:
            return cls(path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest())


@dataclass(frozen=True)
class Manifest:
    created: str
    files: dict[str, Entry]
    damage: list[str] = field(default_factory=list)
    """What was found wrong with the files, each with its cure."""

    @property
    def datasets(self) -> int:
        return len({name.split("/")[1] for name in self.files if name.startswith(f"{DATASETS}/")})

    @property
    def size_bytes(self) -> int:
        return sum(entry.size_bytes for entry in self.files.values())


def back_up(root: Path, target: Path) -> Manifest:
    """Safe beside a running server. The file gets its name only once it is whole.

    Damaged records stop it. A damaged dataset is copied as it is and named in the manifest, so
    that it does not leave the others without a backup.
    """
    try:
        if not is_workspace(root):
            raise InputError(f"{root} is not a workspace: it has no {MARKER}.")
        if target.exists():
            raise InputError(f"{target} exists already. Give the name of a new file.")
        if target.resolve().is_relative_to((root / DATASETS).resolve()):
            raise InputError("A backup cannot be put among the datasets.")
        check_records(root)
        with storage.scratch_beside(target, mode=0o700) as scratch:
            draft = scratch / "backup.zip"
            draft.touch(0o600)  # it holds the plant's data and the accounts
            manifest = _write(root, draft, scratch / "stage")
            storage.publish(draft, target)
        return manifest
    except OSError as error:
        raise InputError(f"No backup could be made at {target}: {error.strerror}.") from None


def _write(root: Path, draft: Path, stage: Path) -> Manifest:
    manifest = Manifest(datetime.now(UTC).isoformat(timespec="seconds"), {})
    with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in _staged(root, stage, manifest.damage):
            name = path.relative_to(stage).as_posix()
            manifest.files[name] = Entry.of(path)
            archive.write(path, name, zipfile.ZIP_STORED if path.suffix == ".parquet" else None)
            path.unlink()
        content = {"format": storage.FORMAT, **asdict(manifest)}
        archive.writestr(MANIFEST, json.dumps(content, indent=1))
    return manifest


def _staged(root: Path, stage: Path, damage: list[str]) -> Iterator[Path]:
    """Records first: a dataset is stored before any record names it, so none will be missing."""
    stage.mkdir()
    yield Path(shutil.copyfile(root / MARKER, stage / MARKER))
    for path in sorted(root.glob("*.sqlite")):
        yield _copy_database(path, stage / path.name)
    copies = Datasets(stage / DATASETS)
    for folder in sorted((root / DATASETS).iterdir()):
        if storage.is_id(folder.name):
            paths = _copy_dataset(folder, stage / DATASETS / folder.name)
            damage += copies.damage(folder.name)
            yield from paths


def _copy_database(path: Path, copy: Path) -> Path:
    try:
        with (
            closing(sqlite3.connect(path, timeout=60)) as source,
            closing(sqlite3.connect(copy)) as database,
        ):
            source.backup(database)
            [[verdict], *_] = database.execute("PRAGMA integrity_check")
    except sqlite3.DatabaseError as error:
        verdict = error
    if verdict != "ok":
        raise InputError(f"{path} cannot be backed up: {verdict}. Keep your earlier backups.")
    return copy


def _copy_dataset(folder: Path, copy: Path) -> list[Path]:
    """As it was at one moment: a copy counts if nothing changed while it was made."""
    for _ in range(_MOST_TRIES):
        shutil.rmtree(copy, ignore_errors=True)
        with suppress(FileNotFoundError):
            before = _listing(folder)
            copy.mkdir()
            for name in before:
                (copy / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder / name, copy / name)
            if _listing(folder) == before:
                return [copy / name for name in before]
        if not folder.exists():
            shutil.rmtree(copy, ignore_errors=True)
            return []
    raise InputError(f"{folder} kept changing while it was copied. Try again.")


def _listing(folder: Path) -> dict[Path, tuple[int, ...]]:
    """Unlike a glob, this fails on a folder that it cannot read."""
    found: dict[Path, tuple[int, ...]] = {}
    for path in sorted(folder.iterdir()):
        if path.name.startswith(storage.UNFINISHED):
            continue
        if path.is_dir():
            found |= {path.name / name: marks for name, marks in _listing(path).items()}
        else:
            facts = path.stat()
            found[Path(path.name)] = facts.st_ino, facts.st_size, facts.st_mtime_ns
    return found
