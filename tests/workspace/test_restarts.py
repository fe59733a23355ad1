"""What a start finds: the remains of a killed server, or the workspace of a newer release."""

import io
import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from benchmarks.processes import PROJECT
from cli import main
from workspace import storage
from workspace.folder import Workspace
from workspace.server_lock import ServerLock

WRITER = """
import itertools, sys
from pathlib import Path
from workspace import storage
from workspace.records import Records
from workspace.saved import Saved

root = Path(sys.argv[1])
saved = Saved(Records(root / "decisions.sqlite"), "first")
for number in itertools.count():
    saved.put("count", "x" * 100_000, name=str(number))
    with storage.new_folder(root / "datasets" / str(number)) as folder:
        storage.write_json(folder / "part.json", {"number": number})
    print(number, flush=True)
"""


def test_every_acknowledged_write_outlasts_a_kill(tmp_path):
    root = Workspace(tmp_path).root
    command = [sys.executable, "-c", WRITER, root]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=PROJECT) as writer:
        acknowledged = [int(writer.stdout.readline()) for _ in range(20)]
        writer.kill()
        acknowledged += map(int, writer.stdout)
    workspace = Workspace(root)
    ServerLock(workspace).release()
    assert {*map(int, workspace.plants.default().saved.all("count"))} >= {*acknowledged}
    whole = {storage.read_json(path / "part.json")["number"] for path in root.glob("datasets/*")}
    assert whole >= {*acknowledged}


def test_content_reaches_the_disk_before_its_name_does(tmp_path, monkeypatch):
    flushed, path = [], tmp_path / "dataset"
    monkeypatch.setattr(
        os, "fsync", lambda at: flushed.append((os.fstat(at).st_ino, path.exists()))
    )
    with storage.new_folder(path) as folder:
        (folder / "part").write_text("data")
    assert ((path / "part").stat().st_ino, False) in flushed
    assert os.name == "nt" or flushed[-1] == (tmp_path.stat().st_ino, True)


def test_a_rename_waits_for_a_reader_as_it_must_on_windows(tmp_path, monkeypatch):
    replace, refusals = os.replace, [PermissionError(), PermissionError()]

    def replace_once_closed(*paths):
        if refusals:
            raise refusals.pop()
        replace(*paths)

    monkeypatch.setattr(storage, "_WAITS_S", (0, 0))
    monkeypatch.setattr(os, "replace", replace_once_closed)
    storage.write_json(tmp_path / "a.json", {"a": 1})
    assert (storage.read_json(tmp_path / "a.json"), refusals) == ({"a": 1}, [])


def test_remains_are_swept_unless_another_server_runs(tmp_path):
    workspace = Workspace(tmp_path)
    first = ServerLock(workspace)
    partial, whole = (workspace.uploads.begin("a.csv", size) for size in (4, 2))
    for upload in (partial, whole):
        workspace.uploads.append(upload, 0, 2, io.BytesIO(b"ab"))
    dataset = f"datasets/{'0' * 16}"
    names = (
        "datasets/.unfinished-1/log/a",
        f"{dataset}/.unfinished-2",
        f"shared-jobs/{whole}/order",
    )
    remains = [tmp_path / name for name in names]
    for path in remains:
        path.parent.mkdir(parents=True)
        path.touch()
    remains.append(tmp_path / "incoming-uploads" / partial)

    ServerLock(workspace).release()
    assert all(path.exists() for path in remains)
    first.release()
    ServerLock(workspace).release()
    assert not any(path.exists() for path in remains)
    assert workspace.uploads.finished(whole)[0].read_bytes() == b"ab"
    assert (tmp_path / dataset).is_dir()


def _marks(root):
    return {
        path: (path.stat().st_mtime_ns, path.stat().st_mode, path.is_file() and path.read_bytes())
        for path in (root, *root.rglob("*"))
    }


@pytest.mark.parametrize("newer", ["workspace.json", "decisions.sqlite", "accounts.sqlite"])
@pytest.mark.parametrize("command", ["serve", "backup", "worker"])
def test_a_newer_workspace_is_refused_untouched(request, tmp_path, capsys, newer, command):
    root = tmp_path / "newer"
    root.mkdir()
    if newer == "workspace.json":
        (root / newer).write_text('{"format": 3}')
    else:
        journal = "WAL" if newer == "decisions.sqlite" else "DELETE"  # to read WAL makes files
        with closing(sqlite3.connect(root / newer)) as database:
            database.executescript(f"PRAGMA user_version = 3; PRAGMA journal_mode = {journal}")
    os.utime(root, (0, 0))
    before = _marks(root)
    more = {"serve": ["--port", "0"], "backup": [str(tmp_path / "backup.zip")]}.get(command)
    more = more or ["--redis", request.getfixturevalue("redis").url]
    assert main([command, *more, "--workspace", str(root)]) == 2
    assert f"{newer} has format 3" in capsys.readouterr().err
    assert _marks(root) == before
