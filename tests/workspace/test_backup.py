import hashlib
import json
import shutil
import sqlite3
import threading
import zipfile
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.plan.recommendation import Decision
from analytics.readers import read_alarm_log
from cli import main
from tests.logs import journal
from workspace import storage
from workspace.backup import MANIFEST, back_up
from workspace.folder import Workspace
from workspace.restore import restore


def content(root):
    """All that is stored: SQLite by its rows, since a copy may lay them out anew."""
    found = {}
    for path in (root / "workspace.json", *root.glob("*.sqlite"), *root.glob("datasets/**/*")):
        if path.suffix == ".sqlite":
            with closing(sqlite3.connect(path)) as database:
                version = database.execute("PRAGMA user_version").fetchone()
                found[path.name] = version, list(database.iterdump())
        elif path.is_file():
            found[path.relative_to(root).as_posix()] = path.read_bytes()
    return found


def filled(folder):
    workspace, export = Workspace(folder / "workspace"), folder / "log.csv"
    export.write_text(journal("0 A ALM", "3 A RTN", "5 B ALM"))
    read = read_alarm_log([export])
    for name in ("北区", "Süd"):
        workspace.datasets.add(name, read.log, read.reading)
        workspace.plants.default().decisions.decide([Decision("A", "timer", "rejected")])
    workspace.plants.default().saved.put("note", "kept")
    with closing(sqlite3.connect(workspace.root / "other.sqlite")) as database:
        database.executescript("CREATE TABLE names (name); INSERT INTO names VALUES ('ann')")
    return workspace


@pytest.fixture
def workspace(tmp_path):
    return filled(tmp_path)


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    folder = tmp_path_factory.mktemp("backed up")
    back_up(filled(folder).root, folder / "backup.zip")
    return folder / "backup.zip"


def test_a_restored_backup_equals_the_original(workspace, tmp_path, capsys):
    file, copy = str(tmp_path / "backup.zip"), tmp_path / "new" / "copy"
    workspace.results.put("key", "not worth keeping")
    assert main(["backup", file, "--workspace", str(workspace.root), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["datasets"] == 2
    assert main(["restore", file, "--workspace", str(copy)]) == 0
    assert "2 datasets" in capsys.readouterr().out
    assert content(copy) == content(workspace.root)
    assert not (copy / "cached-results").exists()
    assert Workspace(copy).datasets.all() == workspace.datasets.all()
    assert not list(tmp_path.rglob(".unfinished-*"))


def test_a_backup_among_writes_holds_whole_transactions(workspace, tmp_path):
    stop = threading.Event()

    def write():
        while not stop.wait(0.001):
            with workspace.records.transaction() as database:
                mark = json.dumps(storage.new_id() * 100)
                rows = [(str(number), mark) for number in range(50)]
                database.executemany("REPLACE INTO saved VALUES ('mark', 'first', ?, ?)", rows)

    writer = threading.Thread(target=write)
    writer.start()
    try:
        while not workspace.plants.default().saved.all("mark"):
            pass
        for number in range(5):
            back_up(workspace.root, tmp_path / f"{number}.zip")
            restore(tmp_path / f"{number}.zip", tmp_path / str(number))
            marks = list(
                Workspace(tmp_path / str(number)).plants.default().saved.all("mark").values()
            )
            assert marks == marks[:1] * 50 != []
    finally:
        stop.set()
        writer.join()


def _replace_log(workspace, dataset):
    folder = workspace.root / "datasets" / dataset.id
    [old] = (path for path in folder.iterdir() if path.is_dir())
    shutil.copytree(old, folder / "log-new")
    workspace.datasets.rename(dataset.id, "Longer")
    storage.remove_folder(old)


@pytest.mark.parametrize(
    "change",
    [
        _replace_log,
        lambda workspace, dataset: workspace.datasets.rename(dataset.id, "Renamed"),
        lambda workspace, dataset: workspace.datasets.delete(dataset.id),
    ],
    ids=["replaced", "renamed", "deleted"],
)
def test_a_dataset_may_change_while_it_is_copied(workspace, tmp_path, monkeypatch, change):
    dataset, copyfile, pending = workspace.datasets.all()[0], shutil.copyfile, [change]

    def copy_then_change(source, target, **options):
        copied = copyfile(source, target, **options)
        if pending and dataset.id in str(source):
            pending.pop()(workspace, dataset)
        return copied

    monkeypatch.setattr(shutil, "copyfile", copy_then_change)
    back_up(workspace.root, tmp_path / "backup.zip")
    restore(tmp_path / "backup.zip", tmp_path / "copy")
    assert not pending
    assert content(tmp_path / "copy") == content(workspace.root)


def test_nothing_is_overwritten_and_no_workspace_is_invented(workspace, backup, tmp_path):
    before = content(workspace.root), backup.read_bytes()
    with pytest.raises(InputError, match="exists already"):
        back_up(workspace.root, backup)
    with pytest.raises(InputError, match="is not empty"):
        restore(backup, workspace.root)
    with pytest.raises(InputError, match="is not a workspace"):
        back_up(tmp_path / "typo", tmp_path / "backup.zip")
    assert (content(workspace.root), backup.read_bytes()) == before
    assert not (tmp_path / "typo").exists()


def test_damaged_records_are_not_backed_up_in_silence(workspace, tmp_path):
    (workspace.root / "other.sqlite").write_bytes(b"damaged" * 1000)
    with pytest.raises(InputError, match=r"other\.sqlite cannot be backed up"):
        back_up(workspace.root, tmp_path / "backup.zip")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["log.csv", "workspace"]


def altered(backup, path, files, listed=True, format=1):
    with zipfile.ZipFile(backup) as archive:
        members = {name: archive.read(name) for name in archive.namelist()} | files
    manifest = json.loads(members.pop(MANIFEST)) | {"format": format}
    for name, data in files.items() if listed else ():
        digest = hashlib.sha256(data).hexdigest()
        manifest["files"][name] = {"size_bytes": len(data), "sha256": digest}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in (members | {MANIFEST: json.dumps(manifest)}).items():
            if data is not None:
                archive.writestr(name, data)
    return path


INSIDE = f"datasets/{'0' * 16}"
OUTSIDE = ("../x.sqlite", "..\\x.sqlite", "C:x.sqlite", f"{INSIDE}/../../../x", f"{INSIDE}/nul.txt")


@pytest.mark.parametrize(
    ("alteration", "cause"),
    [
        ({"files": {}, "format": 3}, "has format 3"),
        ({"files": {"workspace.json": b'{"format": 3}'}}, "has format 3"),
        ({"files": {"workspace.json": b'{\n "format": 3\n}'}, "listed": False}, "is damaged"),
        ({"files": {"other.sqlite": None}, "listed": False}, "is damaged"),
        ({"files": {"more.sqlite": b""}, "listed": False}, "is damaged"),
        ({"files": {"cached-results/cache.db": b""}}, "has no place"),
        *(({"files": {name: b""}}, "has no place") for name in OUTSIDE),
    ],
)
def test_a_bad_backup_is_refused_and_leaves_nothing(backup, tmp_path, alteration, cause):
    bad = altered(backup, tmp_path / "bad.zip", **alteration)
    with pytest.raises(InputError, match=cause):
        restore(bad, tmp_path / "copy")
    assert list(tmp_path.iterdir()) == [bad]


@settings(max_examples=60)
@given(st.floats(0, 1, exclude_max=True), st.integers(0, 255))
def test_a_changed_or_cut_backup_is_refused_or_still_exact(backup, tmp_path_factory, share, bits):
    folder, data = tmp_path_factory.mktemp("changed"), bytearray(backup.read_bytes())
    place = int(share * len(data))
    data[place] ^= bits
    (folder / "backup.zip").write_bytes(data if bits else data[:place])
    try:
        restore(folder / "backup.zip", folder / "copy")
    except InputError:
        assert not (folder / "copy").exists()
    else:
        assert content(folder / "copy") == content(backup.with_name("workspace"))
