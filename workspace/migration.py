"""From format 1, where all datasets shared one set of records, to format 2, which has plants.

The real datasets become the first plant and the simulated ones the demo, and no file of theirs
changes. All else is one SQLite transaction, so a kill leaves either format whole.
"""

import json
import sqlite3
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from analytics.errors import InputError
from analytics.rationalization.records import key_of
from workspace.datasets import Dataset, Datasets
from workspace.owners import DEMO, FIRST
from workspace.plant import DEMO_NAME
from workspace.records import schema_statements

_ALARM_TABLES = ("alarm_records", "alarm_edits", "alarm_changes")


def migrate(database: sqlite3.Connection, datasets: Datasets) -> None:
    """Does nothing to a new file, or to one that has plants."""
    if not _is_format_1(database):
        return
    database.execute("BEGIN IMMEDIATE")
    if _is_format_1(database):  # or another process came first
        has_records = "alarm_records" in _tables(database)
        if has_records:
            database.execute("DROP INDEX IF EXISTS alarm_changes_by_key")
            for table in _ALARM_TABLES:
                database.execute(f"ALTER TABLE {table} RENAME TO old_{table}")
        for statement in schema_statements():
            database.execute(statement)
        origins = _Origins(datasets)
        if has_records:
            _part_records(database, origins)
        _part_saved(database, origins)
        for old, new in (("real", FIRST), ("simulated", DEMO)):
            database.execute("UPDATE plant_decisions SET plant = ? WHERE plant = ?", [new, old])
        _name_plants(database, datasets)
    database.commit()


def _tables(database: sqlite3.Connection) -> set[str]:
    return {name for (name,) in database.execute("SELECT name FROM sqlite_schema")}


def _is_format_1(database: sqlite3.Connection) -> bool:
    tables = _tables(database)
    return bool(tables) and "plants" not in tables


class _Origins:
    """Tells what was made on the demo, which format 1 did not record. In doubt, it is real."""

    def __init__(self, datasets: Datasets) -> None:
        from analytics.demo.crude_unit import INSTRUMENTS
        from analytics.demo.limits import ALARMS

        self._datasets = datasets
        self._signals = INSTRUMENTS.keys()
        self.descriptions = {key_of(name): alarm.description for name, alarm in ALARMS.items()}

    def are_demo_alarms(self, names: Iterable[str]) -> bool:
        keys = {*map(key_of, names)}
        return bool(keys) and keys <= self.descriptions.keys() and not keys <= self._real_alarms

    def are_demo_signals(self, names: Iterable[str]) -> bool:
        own = {*names}
        real = (one.trends["signals"] for one in self._real() if one.trends)
        return bool(own) and own <= self._signals and not any(own <= {*known} for known in real)

    def _real(self) -> list[Dataset]:
        return [dataset for dataset in self._datasets.all() if not dataset.simulated]

    @cached_property
    def _real_alarms(self) -> set[str]:
        try:
            logs = (self._datasets.whole_log(one.id) for one in self._real() if one.log)
            found = {key_of(alarm.name) for log in logs for alarm in log.alarms}
        except InputError:
            return {*self.descriptions}  # a log that cannot be read may hold any
        return {*self.descriptions} if self._datasets.problems() else found


def _part_records(database: sqlite3.Connection, origins: _Origins) -> None:
    """Each record takes its history along. An edit of both plants' records is in both."""
    database.execute("CREATE TEMP TABLE demo_keys (key TEXT PRIMARY KEY)")
    database.executemany("INSERT INTO demo_keys VALUES (?)", zip(_demo_keys(database, origins)))
    owner = f"iif(key IN (SELECT key FROM demo_keys), '{DEMO}', '{FIRST}')"
    for table in ("alarm_records", "alarm_changes"):
        database.execute(f"INSERT INTO {table} SELECT {owner}, * FROM old_{table}")
    has_demo = database.execute("SELECT 1 FROM demo_keys").fetchone()
    for plant_id in (FIRST, DEMO) if has_demo else (FIRST,):
        database.execute(
            "INSERT INTO alarm_edits SELECT * FROM (SELECT :plant, id, at, who, why, kind,"
            " (SELECT count(*) FROM alarm_changes WHERE plant = :plant AND edit = id) AS changed,"
            " undoes, old_matrix, new_matrix FROM old_alarm_edits)"
            " WHERE changed OR new_matrix IS NOT NULL",
            {"plant": plant_id},
        )
    for table in (*(f"old_{name}" for name in _ALARM_TABLES), "demo_keys"):
        database.execute(f"DROP TABLE {table}")


def _demo_keys(database: sqlite3.Connection, origins: _Origins) -> list[str]:
    """Of records that began as a demo alarm, keep its description, and are in no real log."""
    began = database.execute(
        "SELECT c.key, c.new, r.description, max(c.edit) FROM old_alarm_changes c"
        " LEFT JOIN old_alarm_records r USING (key) WHERE c.old IS NULL GROUP BY c.key"
    )
    return [
        key
        for key, first, now, _ in began.fetchall()
        if (description := origins.descriptions.get(key))
        and json.loads(first).get("description") == description
        and now in (None, description)
        and origins.are_demo_alarms([key])
    ]


def _part_saved(database: sqlite3.Connection, origins: _Origins) -> None:
    """What belonged to no dataset. Both plants keep the policy, so that no plan changes."""

    def is_demo_flood(entry: Any) -> bool:
        return origins.are_demo_alarms(name for own in entry["examples"] for name in own["alarms"])

    def is_on_demo_signals(entry: Any) -> bool:
        return origins.are_demo_signals(entry["names"])

    rows = database.execute("SELECT kind, name, content FROM saved WHERE dataset = ''").fetchall()
    database.execute("DELETE FROM saved WHERE dataset = ''")
    for kind, name, content in rows:
        parts = {FIRST: content}
        try:
            if kind == "policy":
                parts[DEMO] = content
            elif kind == "flood library":
                parts = _parted(json.loads(content), "entries", is_demo_flood) or parts
            elif kind == "fault library":
                parts = _parted(json.loads(content), "references", is_on_demo_signals) or parts
            elif kind == "fault model" and is_on_demo_signals(json.loads(content)):
                parts = {DEMO: content}
        except (KeyError, TypeError, ValueError):
            pass  # it stays as it is, and its page says what is wrong with it
        for plant_id, own in parts.items():
            database.execute("INSERT INTO saved VALUES (?, ?, ?, ?)", [kind, plant_id, name, own])


def _parted(library: Any, key: str, is_demo: Callable[[Any], bool]) -> dict[str, str]:
    entries: dict[str, list[Any]] = {}
    for entry in library[key]:
        entries.setdefault(DEMO if is_demo(entry) else FIRST, []).append(entry)
    return {plant_id: json.dumps(library | {key: own}) for plant_id, own in entries.items()}


def _name_plants(database: sqlite3.Connection, datasets: Datasets) -> None:
    """Each exists if anything is its own. The site's name becomes the first plant's."""
    owners = database.execute(
        "SELECT plant FROM plant_decisions UNION SELECT plant FROM alarm_edits"
        " UNION SELECT dataset FROM saved WHERE kind != 'policy' OR dataset = ?",
        [FIRST],
    )
    used = {*(dataset.plant for dataset in datasets.all()), *(owner for (owner,) in owners)}
    row = database.execute("SELECT content FROM saved WHERE kind = 'site name'").fetchone()
    database.execute("DELETE FROM saved WHERE kind = 'site name'")
    site = json.loads(row[0]) if row else ""
    demo = f"{DEMO_NAME} (simulated)" if site.casefold() == DEMO_NAME.casefold() else DEMO_NAME
    for plant_id, name in ((FIRST, site), (DEMO, demo)):
        if plant_id in used:
            database.execute("INSERT INTO plants VALUES (?, ?)", [plant_id, name])
