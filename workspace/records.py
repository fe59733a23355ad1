"""The SQLite file that holds what people decide and save."""

import sqlite3
from contextlib import AbstractContextManager
from pathlib import Path

from workspace.sqlite_files import Migration, SqliteFile
from workspace.storage import FORMAT

FILE = "decisions.sqlite"
_LAST_RESORT = (
    "With no backup, move this file and workspace.json out of the folder: the datasets then open"
    " without decisions, alarm database and saved settings."
)


def schema_statements() -> list[str]:
    """Each file in `schema/` adds its tables where they are missing."""
    statements = [""]
    for path in sorted(Path(__file__).with_name("schema").glob("*.sql")):
        for line in path.read_text(encoding="utf-8").splitlines(keepends=True):
            statements[-1] += line
            if sqlite3.complete_statement(statements[-1]):
                statements.append("")
    return [*statements[:-1], f"PRAGMA user_version = {FORMAT};"]


def records_file(path: Path) -> SqliteFile:
    return SqliteFile(path, _LAST_RESORT)


class Records:
    def __init__(self, path: Path, migrate: Migration | None = None) -> None:
        """Makes the file if it is new. `migrate` brings one of an earlier format up to this one."""
        self._file = records_file(path)
        self._file.prepare(schema_statements(), migrate)

    def transaction(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._file.transaction()
