"""From format 1 to plants. The workspaces here are copies of a committed one, with more in it."""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from analytics.demo.limits import ALARMS
from tests.compatibility import opening
from tests.compatibility.test_stored_workspaces import held_by, lost
from workspace.backup import back_up
from workspace.folder import Workspace
from workspace.owners import DEMO, FIRST
from workspace.restore import restore

STORED = opening.FORMAT_1 / "everything"
TRIED, RENAMED, DELETED = "FIC110.PVLO", "LI101.PVHI", "PI102.PVLO"


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copytree(STORED, tmp_path / "old"))


def opened(root):
    workspace = Workspace(root)
    workspace.results.close()
    return workspace


def seed_as_format_1(root, alarms):
    """One edit that adds these records, as "Add them from the log" wrote it."""
    with closing(sqlite3.connect(root / "decisions.sqlite")) as database, database:
        edit = database.execute(
            "INSERT INTO alarm_edits VALUES"
            " (NULL, '2025-05-01T08:00+00:00', 'ann', 'Seeded', 'Seeded', ?, NULL, NULL, NULL)",
            [len(alarms)],
        ).lastrowid
        for name, (began_as, now) in alarms.items():
            (tag, identifier), key = name.split("."), name.casefold()
            new = json.dumps({"tag": tag, "identifier": identifier, "description": began_as})
            database.execute(
                "INSERT INTO alarm_changes VALUES (?, ?, ?, NULL, ?)", [edit, key, name, new]
            )
            if now:
                database.execute(
                    "INSERT INTO alarm_records VALUES (?, ?, ?, ?, '', '', NULL, '', NULL, NULL,"
                    " NULL, '', '', '', 'Act', '', NULL, 'Approved', '')",
                    [key, tag, identifier, now],
                )


def change_saved(root, kind, change):
    with closing(sqlite3.connect(root / "decisions.sqlite")) as database, database:
        [[content]] = database.execute("SELECT content FROM saved WHERE kind = ?", [kind])
        change(data := json.loads(content))
        database.execute("UPDATE saved SET content = ? WHERE kind = ?", [json.dumps(data), kind])


def test_it_opens_as_one_plant_beside_the_demo(old):
    real, demo = opened(old).plants.all()
    assert (real.name, [one.name for one in real.datasets()]) == ("Werk Süd", ["Süd 北区"])
    assert (demo.name, [one.simulated for one in demo.datasets()]) == ("Demo plant", [True])
    assert [decision.alarm for decision in demo.decisions.all()] == ["FIC110.PVHI"]
    assert demo.saved.policy() == real.saved.policy()
    assert (demo.alarms.all(), demo.saved.flood_library().entries) == ([], ())
    assert demo.saved.all("fault model") == {}


def test_records_that_came_from_the_demo_go_to_the_demo_with_their_history(old):
    described = {name: ALARMS[name].description for name in (TRIED, RENAMED, DELETED)}
    seed_as_format_1(
        old,
        {
            TRIED: (described[TRIED], described[TRIED]),
            RENAMED: (described[RENAMED], "Our own tank"),
            DELETED: (described[DELETED], None),
            "PI103.PVHI": ("From our own list", "From our own list"),
        },
    )
    real, demo = opened(old).plants.all()
    assert [(record.name, record.operator_action) for record in demo.alarms.all()] == [
        (TRIED, "Act")
    ]
    names = {record.name for record in real.alarms.all()}
    assert {RENAMED, "PI103.PVHI"} <= names and TRIED not in names
    for plant, own in ((demo, [TRIED, DELETED]), (real, [RENAMED, "PI103.PVHI"])):
        [edit] = plant.alarms.history.edits(1)
        entries = plant.alarms.history.entries(edit.id)
        assert (edit.records, [entry.alarm for entry in entries]) == (2, own)
    assert demo.alarms.catalogue().matrix == real.alarms.catalogue().matrix


def test_a_record_stays_real_where_a_real_log_may_hold_its_alarm(old):
    seed_as_format_1(old, {TRIED: (ALARMS[TRIED].description,) * 2})
    next(old.glob("datasets/*/log-*/alarms.parquet")).write_bytes(b"damaged")
    assert opened(old).plants.get(FIRST).alarms.get(TRIED).operator_action == "Act"


def test_what_was_learned_on_the_demo_goes_to_its_libraries(old):
    def add_flood(library):
        [entry] = library["entries"]
        example = entry["examples"][0]
        example = example | {"alarms": list(ALARMS)[: len(example["alarms"])]}
        library["entries"].append(entry | {"label": "Tried", "examples": [example]})

    def add_run(library):
        names = ["FIC110", "FV110", "TI111"]
        library["references"].append(library["references"][0] | {"label": "Tried", "names": names})

    change_saved(old, "flood library", add_flood)
    change_saved(old, "fault library", add_run)
    change_saved(old, "fault model", lambda model: model.update(names=["FIC110", "FV110", "TI111"]))
    plants = opened(old).plants
    for plant_id, floods, runs, models in (
        (FIRST, ["Pump trip"], ["normal", "Leak"], []),
        (DEMO, ["Tried"], ["Tried"], ["March"]),
    ):
        saved = plants.get(plant_id).saved
        assert list(saved.flood_library().labels) == floods
        assert {run["label"] for run in saved.get("fault library")["references"]} == {*runs}
        assert list(saved.all("fault model")) == models


# A copy of the folder is what a kill at that moment leaves, but for the locks.
WATCHED = """
import os, shutil, sqlite3, sys
from pathlib import Path
from workspace.folder import Workspace

root, moments, last = Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])
connect, seen, count = sqlite3.connect, set(), [0]

def look(statement):
    count[0] += 1
    if count[0] == last:
        os._exit(9)
    state = tuple((p.name, p.read_bytes()) for p in sorted(root.iterdir()) if p.is_file())
    if not last and state not in seen:
        seen.add(state)
        shutil.copytree(root, moments / str(count[0]), ignore=shutil.ignore_patterns("cached-*"))

def watched(path, *arguments, **named):
    database = connect(path, *arguments, **named)
    if str(path).endswith("decisions.sqlite"):
        database.execute("PRAGMA cache_size = 1")  # so that half a migration reaches the disk
        database.set_trace_callback(look)
    return database

sqlite3.connect = watched
Workspace(root)
"""


@pytest.mark.parametrize("name", ["everything", "decisions-by-dataset"])
def test_a_kill_at_any_moment_leaves_a_workspace_that_opens_whole(tmp_path, name):
    def migrated(root, killed_at):
        shutil.copytree(opening.FORMAT_1 / name, root)
        command = [sys.executable, "-c", WATCHED, root, tmp_path / "moments", str(killed_at)]
        return subprocess.run(command, cwd=Path(__file__).parents[2], check=False).returncode

    assert migrated(tmp_path / "whole", 0) == 0
    whole, moments = dump(tmp_path / "whole"), list((tmp_path / "moments").iterdir())
    halfway = [root for root in moments if (root / "decisions.sqlite-journal").exists()]
    assert len(halfway) > 3
    assert migrated(tmp_path / "killed", sorted(int(root.name) for root in halfway)[-2]) == 9
    for root in (*moments, tmp_path / "killed"):
        assert dump(root) == whole, root.name
    workspace = opened(tmp_path / "killed")
    assert lost(held_by(opening.FORMAT_1 / name), opening.content(workspace)) == []


def dump(root):
    with opened(root).records.transaction() as database:
        return sorted(database.iterdump())


def test_a_backup_of_format_1_is_restored_and_then_opens(old, tmp_path):
    before = (old / "decisions.sqlite").read_bytes()
    back_up(old, tmp_path / "backup.zip")
    assert (old / "decisions.sqlite").read_bytes() == before
    restore(tmp_path / "backup.zip", tmp_path / "restored")
    assert lost(held_by(STORED), opening.content(opened(tmp_path / "restored"))) == []
