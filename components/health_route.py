"""`/health`, for a monitor. It needs no login, so it names no folder and no dataset."""

from functools import lru_cache
from pathlib import Path

from flask.typing import ResponseReturnValue

from analytics.errors import InputError
from components.services import services, workspace
from workspace import storage
from workspace.folder import DATASETS, check_records


def health() -> ResponseReturnValue:
    jobs, problem = services().runner.health(), _problem(workspace().root)
    is_well = bool(jobs["ok"]) and not problem
    facts = {"ok": is_well, "workspace": not problem, "jobs": jobs}
    return facts | ({"problem": problem} if problem else {}), 200 if is_well else 503


def _problem(root: Path) -> str | None:
    try:
        found = [(path.name, path.stat()) for path in sorted(root.glob("*.sqlite"))]
        _check_once(root, tuple((name, own.st_size, own.st_mtime_ns) for name, own in found))
        if (root / DATASETS).is_dir():
            return storage.DISK_FULL if storage.is_disk_full(root) else None
    except storage.DamageError as error:
        return str(error).replace(str(root), "").lstrip("/\\")
    except (InputError, OSError):
        pass
    return "The workspace cannot be read."


@lru_cache(maxsize=1)
def _check_once(root: Path, marks: object) -> None:
    """It reads every row, so a pass holds until the files' `marks` change."""
    check_records(root)
