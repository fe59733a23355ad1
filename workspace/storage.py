"""The format's version, and writing so that a crash leaves the old or the new but never a part."""

import json
import os
import re
import secrets
import shutil
import time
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


def check_format(found: object, what: str) -> None:
    if found not in _READABLE:
        raise InputError(
            f"{what} has format {found}, and this release reads formats up to {FORMAT}."
            " It was left untouched. Open it with a newer Alarmwise."
        )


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


def write_json(path: Path, content: dict[str, Any]) -> None:
    write_bytes(path, json.dumps({"format": FORMAT, **content}, indent=1).encode())


def read_json(path: Path) -> dict[str, Any]:
    try:
        content = dict(json.loads(_patiently(path.read_bytes)))
    except (ValueError, TypeError):
        raise InputError(f"{path} is damaged. Restore it from a backup.") from None
    check_format(content.pop("format", None), str(path))
    return content


def mark_format(path: Path) -> None:
    """Give a JSON file this release's format, so that an earlier release refuses it."""
    if json.loads(_patiently(path.read_bytes))["format"] != FORMAT:
        write_json(path, read_json(path))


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
