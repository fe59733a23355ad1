"""The format's version, and writing so that a crash leaves the old or the new but never a part."""

import json
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from analytics.errors import InputError

FORMAT = 1
_UNFINISHED = ".unfinished-"
_DAY_S = 86_400


def check_format(found: object, what: str) -> None:
    if found != FORMAT:
        raise InputError(
            f"{what} has format {found}, and this release reads format {FORMAT}."
            " It was left untouched. Open it with a newer Alarmwise."
        )


def new_id() -> str:
    return secrets.token_hex(8)


def is_id(text: object) -> bool:
    """Only what passes this may become part of a path."""
    return isinstance(text, str) and re.fullmatch(r"[0-9a-f]{16}", text) is not None


def unfinished_beside(path: Path) -> Path:
    return path.with_name(_UNFINISHED + new_id())


def write_json(path: Path, content: dict[str, Any]) -> None:
    draft = unfinished_beside(path)
    try:
        draft.write_text(json.dumps({"format": FORMAT, **content}, indent=1), encoding="utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def read_json(path: Path) -> dict[str, Any]:
    try:
        content = dict(json.loads(path.read_text(encoding="utf-8")))
    except (ValueError, TypeError):
        raise InputError(f"{path} is damaged. Restore it from a backup.") from None
    check_format(content.pop("format", None), str(path))
    return content


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """A folder to fill, which gets its name only once it is whole."""
    draft = unfinished_beside(path)
    draft.mkdir()
    try:
        yield draft
        draft.rename(path)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def remove_folder(path: Path) -> None:
    """Gone at once for every reader, even if deleting its files takes time or fails."""
    shutil.rmtree(path.rename(unfinished_beside(path)), ignore_errors=True)


def sweep(folder: Path, pattern: str = _UNFINISHED + "*") -> None:
    """Remove what a crash left. Anything recent may belong to another running server."""
    for path in folder.glob(pattern):
        if time.time() - path.stat().st_mtime > _DAY_S:
            shutil.rmtree(path, ignore_errors=True)
