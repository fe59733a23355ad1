"""`/health`, for a monitor. It needs no login, so it gives counts only."""

import sqlite3

from flask.typing import ResponseReturnValue

from components.services import services, workspace


def health() -> ResponseReturnValue:
    jobs, is_readable = services().runner.health(), _is_readable()
    is_well = bool(jobs["ok"]) and is_readable
    return {"ok": is_well, "workspace": is_readable, "jobs": jobs}, 200 if is_well else 503


def _is_readable() -> bool:
    try:
        with workspace().records.transaction() as database:
            database.execute("SELECT 1 FROM saved LIMIT 1")
    except (sqlite3.Error, OSError):
        return False
    return (workspace().root / "datasets").is_dir()
