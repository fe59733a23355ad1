"""Every release must open the workspaces in `format-*/` whole. All their data is simulated.

Each has a JSON file of what it held when it was made. `decisions-by-dataset` is from before
decisions belonged to the plant and exports were kept.
"""

import ast
import importlib
import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from analytics.journal import KINDS
from analytics.progress import silent
from tests.compatibility import opening, plant, storing
from usecases import importing as import_tasks
from workspace.accounts import Accounts, Role
from workspace.backup import back_up
from workspace.folder import Workspace
from workspace.jobs import Context
from workspace.restore import restore

PROJECT = Path(__file__).parents[2]
STORED = sorted(path.with_suffix("") for path in Path(__file__).parent.glob("format-*/*.json"))
ADD_ONE = "Store one in storing.py, read it in opening.py, and add a workspace as storing.py says."


def lost(then, now, place=""):
    """What `now` lacks or has otherwise. It may have more keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        pairs = [(key, item, now.get(key, "nothing")) for key, item in then.items()]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        pairs = zip(range(len(then)), then, now, strict=True)
    else:
        return [] if then == now else [f"{place} was {then!r} and is {now!r}"]
    return [line for key, old, new in pairs for line in lost(old, new, f"{place}/{key}")]


def held_by(stored):
    return json.loads(stored.with_suffix(".json").read_bytes())


@pytest.mark.parametrize("stored", STORED, ids=lambda path: f"{path.parent.name} {path.name}")
def test_it_opens_whole_and_again_from_a_backup(stored, tmp_path):
    with opening.copy_of(stored, tmp_path / "copy") as workspace:
        assert lost(held_by(stored), opening.content(workspace)) == []
        back_up(workspace.root, tmp_path / "backup.zip")
    restore(tmp_path / "backup.zip", tmp_path / "restored")
    with closing((restored := Workspace(tmp_path / "restored")).results):
        assert lost(held_by(stored), opening.content(restored)) == []


def test_a_loss_would_be_noticed(tmp_path):
    stored = opening.FORMAT_1 / "everything"
    with opening.copy_of(stored, tmp_path / "copy") as workspace:
        workspace.plants.rename(workspace.plants.default(), "")
        Accounts(workspace.root).set_role("ada", Role.VIEWER)
        assert lost(held_by(stored), opening.content(workspace)) == [
            "/saved/site name// was 'Werk Süd' and is ''",
            "/accounts/ada was 'administrator' and is 'viewer'",
        ]


def test_the_stored_mapping_reads_the_next_export_into_the_stored_dataset(tmp_path):
    export = plant.write_log(tmp_path / "may.csv", range(35, 37))
    with opening.copy_of(opening.FORMAT_1 / "everything", tmp_path / "copy") as workspace:
        context, uploads = Context(workspace, silent), (storing.upload(workspace, export),)
        [trial] = import_tasks.preview(context, [import_tasks.Selection(uploads)])
        assert (trial.is_remembered, trial.options.timezone) == (True, "Europe/Berlin")
        import_tasks.import_uploads(context, [trial.selection], "", trial.like.id)
        longer = workspace.datasets.get(trial.like.id)
    assert longer.log["activations"] == trial.like.log["activations"] + 2 * 7 + 12 + 1


def test_format_2_holds_every_kind_of_event_and_an_alarm_at_two_levels():
    journal = held_by(opening.FORMAT_2 / "everything")["datasets"]["Journal"]
    assert journal["kinds of events"].keys() == set(KINDS)
    assert not journal["log"]["level_changes"]["level"].startswith("(0,)")


def _saved_kinds():
    """The first argument of each `put` and `change` on a `Saved`, anywhere in the source."""
    for package in ("cli", "components", "pages", "usecases", "workspace"):
        for path in (PROJECT / package).rglob("*.py"):
            module = ".".join(path.relative_to(PROJECT).with_suffix("").parts)
            owner = "self" if module == "workspace.saved" else r".*saved(\(\))?"
            for node in ast.walk(ast.parse(path.read_bytes())):
                called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
                if re.fullmatch(rf"{owner}\.(put|change)", called):
                    kind = ast.unparse(node.args[0])
                    if (module, kind) != ("workspace.saved", "kind"):
                        yield eval(kind, vars(importlib.import_module(module)))


def _kinds_in(workspace, only_filled):
    """Of files, of facts about a dataset, of columns in SQLite, and of saved items."""
    root, kinds = workspace.root, set()
    for path in (*root.glob("*.*"), *root.glob("datasets/**/*")):
        name = re.sub(r"-?[0-9a-f]{16}|\d+", "", path.relative_to(root).as_posix())
        kinds |= {f"file {name}"} if path.is_file() else set()
    for dataset in workspace.datasets.all():
        for part, facts in dataset.parts.items():
            kinds |= {f"{part} fact {key}" for key in facts if facts[key] or not only_filled}
    with workspace.records.transaction() as database:
        kinds |= {f"saved {kind}" for (kind,) in database.execute("SELECT kind FROM saved")}
    for path in root.glob("*.sqlite"):
        with closing(sqlite3.connect(path)) as database:
            kinds |= _columns_in(database, only_filled)
    return kinds


def _columns_in(database, only_filled):
    columns = "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c"
    return {
        f"column {table}.{column}"
        for table, column in database.execute(columns).fetchall()
        if not only_filled
        or database.execute(f"SELECT 1 FROM {table} WHERE \"{column}\" != ''").fetchone()
    }


def test_together_they_hold_one_of_everything_that_this_release_stores(tmp_path):
    fresh = Workspace(tmp_path / "fresh")
    with closing(fresh.results):
        storing.import_plant(fresh, tmp_path)
        Accounts(fresh.root).add("ada", Role.ADMINISTRATOR, opening.PASSWORD)
        storable = _kinds_in(fresh, only_filled=False)
    saved, held = set(_saved_kinds()), set()
    for number, stored in enumerate(STORED):
        with opening.copy_of(stored, tmp_path / str(number)) as workspace:
            held |= _kinds_in(workspace, only_filled=True)
    assert saved == opening.SAVED.keys(), ADD_ONE
    assert (storable | {f"saved {kind}" for kind in saved}) - held == set(), ADD_ONE
