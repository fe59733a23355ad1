"""The format's version, and writing so that a crash leaves the old or the new but never a part."""

import json
import os
import re
import secrets
import shutil
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from analytics.errors import InputError

FORMAT = 2
_READABLE = (1, FORMAT)
"""Files of format 1 are read as they are. `migration.py` brings its records up to date."""
UNFINISHED = ".unfinished-"
_DAY_S = 86_400
_WAITS_S = (0.01, 0.05, 0.2, 0.5, 1, 2) if os.name == "nt" else ()
_Result = TypeVar("_Result")
RESTORE = "Restore the workspace from a backup, with `alarmwise restore`."
DISK_FULL = (
    "The workspace's disk is full, so nothing can be stored. Make room on it, or delete a dataset"
    " on the Data page."
)
_LEAST_ROOM_BYTES = 2**20


class DamageError(InputError):
    """A stored file is not as it was written. The message names it and the cure."""


class DiskFullError(InputError):
    def __init__(self, message: str = DISK_FULL) -> None:
        super().__init__(message)


def check_format(found: object, what: str) -> None:
    if found not in _READABLE:
        raise InputError(
            f"{what} has format {found}, and this release reads formats up to {FORMAT}."
            " It was left untouched. Open it with a newer Alarmwise. If none has written it, it is"
            " damaged: restore it from a backup."
        )


def is_disk_full(folder: Path) -> bool:
    return shutil.disk_usage(folder).free < _LEAST_ROOM_BYTES


def new_id() -> str:
    return secrets.token_hex(8)


def is_id(text: object) -> bool:
    """Only what passes this may become part of a path."""
    return isinstance(text, str) and re.fullmatch(r"[0-9a-f]{16}", text) is not None


def unfinished_beside(path: Path) -> Path:
    return path.with_name(UNFINISHED + new_id())


def private_folder(path: Path) -> Path:
    path.mkdir(mode=0o700, exist_ok=True)
    path.chmod(0o700)
    return path


def _patiently(action: Callable[[], _Result]) -> _Result:
    """Windows refuses to rename what a reader or a virus scanner has open for the moment."""
    for wait_s in _WAITS_S:
        with suppress(PermissionError):
            return action()
        time.sleep(wait_s)
    return action()


def _flush(path: Path) -> None:
    if not path.is_dir():
        with path.open("r+b") as file:
            os.fsync(file.fileno())
        return
    with suppress(OSError):  # Windows and some shares cannot flush a folder
        folder = os.open(path, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def publish(draft: Path, path: Path) -> None:
    """Give a file or a folder its name. Once this returns, it outlasts a power cut."""
    for written in (*draft.rglob("*"), draft):
        _flush(written)
    _patiently(lambda: draft.replace(path))
    _flush(path.parent)


def write_bytes(path: Path, content: bytes, durable: bool = True) -> None:
    draft = unfinished_beside(path)
    try:
        draft.write_bytes(content)
        if durable:
            publish(draft, path)
        else:
            _patiently(lambda: draft.replace(path))
    finally:
        draft.unlink(missing_ok=True)


def read_bytes(path: Path) -> bytes:
    return _patiently(path.read_bytes)


def write_json(path: Path, content: dict[str, Any]) -> None:
    content = {"format": FORMAT, **content}
    write_bytes(path, json.dumps(content | {"checksum": _checksum(content)}, indent=1).encode())


def read_json(path: Path) -> dict[str, Any]:
    return read_versioned_json(path)[1]


def read_versioned_json(path: Path) -> tuple[int, dict[str, Any]]:
    """The file's format and content. Format 1 has no checksum to hold the content to."""
    try:
        content = dict(json.loads(read_bytes(path)))
        found, checksum = content["format"], content.pop("checksum", None)
    except (ValueError, TypeError, KeyError):
        pass
    else:
        check_format(found, str(path))
        if (found, checksum) == (1, None) or checksum == _checksum(content):
            del content["format"]
            return found, content
    raise DamageError(f"{path} is damaged. Restore it from a backup.")


def _checksum(content: dict[str, Any]) -> str:
    """Of the values, so that another kind of line end is no damage."""
    return f"{zlib.crc32(json.dumps(content).encode()):08x}"


@contextmanager
def scratch_beside(path: Path, mode: int = 0o777) -> Iterator[Path]:
    """Not by `tempfile`, which on Windows tries name after name in a folder that it may not use."""
    scratch = unfinished_beside(path)
    scratch.mkdir(mode)
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """A folder to fill, which gets its name only once it is whole."""
    with scratch_beside(path) as draft:
        yield draft
        publish(draft, path)


def remove_folder(path: Path) -> None:
    """Gone at once for every reader, even if deleting its files takes time or fails."""
    gone = _patiently(lambda: path.rename(unfinished_beside(path)))
    _flush(path.parent)
    shutil.rmtree(gone, ignore_errors=True)


def sweep(folder: Path, pattern: str = UNFINISHED + "*", older_than_s: float = _DAY_S) -> None:
    """Remove what a crash left. Anything recent may belong to another running server."""
    for path in list(folder.glob(pattern)):
        with suppress(OSError):
            if older_than_s and time.time() - path.stat().st_mtime <= older_than_s:
                continue
            if path.is_dir():
                remove_folder(path)
            else:
                path.unlink()
