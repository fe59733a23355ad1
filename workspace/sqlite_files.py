"""A SQLite file of the workspace, whose damage is found and named with its cure."""

import re
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from analytics.errors import InputError
from workspace import row_checksums
from workspace.storage import FORMAT, RESTORE, DamageError, DiskFullError, check_format

Migration = Callable[[sqlite3.Connection], None]
_MADE = re.compile(r"CREATE (?:UNIQUE )?(\w+) IF NOT EXISTS (\w+)")
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_NO_ACCESS = (
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_READONLY,
)


class SqliteFile:
    def __init__(self, path: Path, last_resort: str) -> None:
        """`last_resort` is the cure for somebody who has no backup."""
        self.path, self._last_resort = path, last_resort

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Refuses a missing or empty file, which SQLite would take for a new one."""
        if not self.path.exists():
            raise self._damage("missing")
        if not self.path.stat().st_size:
            raise self._damage("empty")
        with self._connected() as database:
            yield database

    def check(self) -> None:
        """Read the whole file. Raises `DamageError` unless its structure and its rows are right."""
        try:
            with self.transaction() as database:
                database.execute("BEGIN")
                is_sound = (
                    _has_format(database, self.path)
                    and database.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
                    and row_checksums.are_right(database)
                )
        except (sqlite3.Error, UnicodeError):
            is_sound = False
        if not is_sound:
            raise self._damage("damaged")

    def prepare(self, schema: Sequence[str], migrate: Migration | None = None) -> None:
        """Make the file, or what it lacks of the schema. If nothing is lacking, nothing is written.

        `migrate` first brings a file of an earlier format up to this one.
        """
        made = [found for statement in schema for found in _MADE.findall(statement)]
        tables = [name for kind, name in made if kind == "TABLE"]
        with self._connected() as database:
            if migrate:
                migrate(database)
            present = {name for (name,) in database.execute("SELECT name FROM sqlite_schema")}
            if {name for _, name in made} <= present and {*tables} <= row_checksums.covered(
                database
            ):
                return
            database.execute("BEGIN IMMEDIATE")
            for statement in (*schema, f"PRAGMA user_version = {FORMAT}"):
                database.execute(statement)
            row_checksums.start(database, tables)

    @contextmanager
    def _connected(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self.path, timeout=30)) as database:
                row_checksums.attach(database)
                database.execute("PRAGMA synchronous = EXTRA")  # a commit outlasts a power cut
                with database:
                    yield database
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in _DAMAGE:
                raise self._damage("damaged") from None
            if code == sqlite3.SQLITE_FULL:
                raise DiskFullError from None
            if code in _NO_ACCESS:
                raise InputError(f"{self.path} cannot be read or written: {error}.") from None
            raise

    def _damage(self, how: str) -> DamageError:
        return DamageError(f"{self.path} is {how}. {RESTORE} {self._last_resort}")


def refuse_newer(path: Path) -> None:
    """Looks without locking, recovering or making any file. Damage is left for the opener."""
    address = f"{path.resolve().as_uri()}?mode=ro&immutable=1"
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(address, uri=True)) as database:
        _has_format(database, path)


def _has_format(database: sqlite3.Connection, path: Path) -> bool:
    """False for a file that was never filled. One from a newer release is refused."""
    if found := database.execute("PRAGMA user_version").fetchone()[0]:
        check_format(found, str(path))
    return bool(found)
