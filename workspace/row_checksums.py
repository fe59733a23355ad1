"""Checksums of a SQLite file's rows. SQLite itself checks its structure, but not what a cell holds.

Triggers keep the sum of each table's rows' CRCs, in the transaction that changes the rows.
"""

import sqlite3
import zlib
from collections.abc import Iterable

_CREATE = "CREATE TABLE checksums (name TEXT PRIMARY KEY, layout INTEGER, total INTEGER)"
_CHANGES = {"insert": "+ {new}", "delete": "- {old}", "update": "+ {new} - {old}"}
_TRIGGERS = "SELECT name FROM sqlite_schema WHERE type = 'trigger' AND name GLOB 'checksum_*'"


def attach(database: sqlite3.Connection) -> None:
    """Every connection that writes needs this."""
    database.create_function("row_checksum", -1, _checksum, deterministic=True)
    database.execute("PRAGMA trusted_schema = ON")
    database.execute("PRAGMA recursive_triggers = ON")  # or REPLACE would delete a row unseen


def covered(database: sqlite3.Connection) -> set[str]:
    """The tables that have a checksum."""
    if not database.execute(_TRIGGERS).fetchone():
        return set()
    return {name for (name,) in database.execute("SELECT name FROM checksums")}


def remove(database: sqlite3.Connection) -> None:
    for (trigger,) in database.execute(_TRIGGERS).fetchall():
        database.execute(f"DROP TRIGGER {trigger}")
    database.execute("DROP TABLE IF EXISTS checksums")


def start(database: sqlite3.Connection, tables: Iterable[str]) -> None:
    """Take the tables as they are for right, and follow their changes from now on."""
    remove(database)
    database.execute(_CREATE)
    for table in tables:
        rows = {row: _call(database, table, row) for row in ("old", "new")}
        for event, change in _CHANGES.items():
            database.execute(
                f"CREATE TRIGGER checksum_{table}_{event} AFTER {event} ON {table} BEGIN UPDATE"
                f" checksums SET total = total {change.format(**rows)} WHERE name = '{table}'; END"
            )
        database.execute("INSERT INTO checksums VALUES (?, ?, ?)", _as_found(database, table))


def are_right(database: sqlite3.Connection) -> bool:
    """True too for a file that has none. Call it within a transaction."""
    if not covered(database):
        return True
    stored = database.execute("SELECT name, layout, total FROM checksums").fetchall()
    return all(row == _as_found(database, row[0]) for row in stored)


def _as_found(database: sqlite3.Connection, table: str) -> tuple[str, int, int]:
    layout = database.execute(
        "SELECT sql FROM sqlite_schema WHERE tbl_name = ? AND type != 'index' ORDER BY name",
        [table],
    ).fetchall()
    total = database.execute(f"SELECT sum({_call(database, table, table)}) FROM {table}")
    return table, _checksum(*layout), total.fetchone()[0] or 0


def _call(database: sqlite3.Connection, table: str, row: str) -> str:
    columns = database.execute("SELECT name FROM pragma_table_info(?)", [table])
    cells = ", ".join(f'{row}."{name}"' for (name,) in columns)
    return f"row_checksum({cells})"


def _checksum(*cells: object) -> int:
    # SQLite stores a whole float as an integer, and so loses the sign of a zero.
    alike = [cell + 0.0 if isinstance(cell, int | float) else cell for cell in cells]
    return zlib.crc32(ascii(alike).encode())
