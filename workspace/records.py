"""The SQLite file that holds what people decide and save."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from analytics.errors import InputError
from workspace.storage import FORMAT, check_format


def schema_statements() -> list[str]:
    """Each file in `schema/` adds its tables where they are missing."""
    statements = [""]
    for path in sorted(Path(__file__).with_name("schema").glob("*.sql")):
        for line in path.read_text(encoding="utf-8").splitlines(keepends=True):
            statements[-1] += line
            if sqlite3.complete_statement(statements[-1]):
                statements.append("")
    return [*statements[:-1], f"PRAGMA user_version = {FORMAT};"]


class Records:
    def __init__(
        self, path: Path, migrate: Callable[[sqlite3.Connection], None] | None = None
    ) -> None:
        """`migrate` brings a file of an earlier format up to this one."""
        self._path = path
        try:
            with self.transaction() as database:
                has_format(database, str(path))
                if migrate:
                    migrate(database)
                database.executescript(f"BEGIN IMMEDIATE; {''.join(schema_statements())} COMMIT;")
        except sqlite3.DatabaseError as error:
            raise InputError(f"{path} cannot be opened: {error}.") from None

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path, timeout=30)) as database:
            database.execute("PRAGMA synchronous = EXTRA")  # a commit outlasts a power cut
            with database:
                yield database


def refuse_newer(path: Path) -> None:
    """Looks without locking, recovering or making any file. Damage is left for the opener."""
    address = f"{path.resolve().as_uri()}?mode=ro&immutable=1"
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(address, uri=True)) as database:
        has_format(database, str(path))


def has_format(database: sqlite3.Connection, name: str) -> bool:
    """False for a new file. One from a newer release is refused."""
    if found := database.execute("PRAGMA user_version").fetchone()[0]:
        check_format(found, name)
    return bool(found)
