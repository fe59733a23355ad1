import io
import json
import sqlite3
from contextlib import closing
from dataclasses import fields

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.plan import Policy
from analytics.plan.recommendation import Decision
from analytics.readers import ReadOptions, read_alarm_log
from tests.logs import journal
from workspace import log_files
from workspace.datasets import Scope
from workspace.folder import Workspace
from workspace.results import MISSING


@pytest.fixture
def read(tmp_path):
    path = tmp_path / "log.csv"
    events = (
        "0 001 ALM,北区,1",
        "2 001 ALM,北区,1",
        "3 001 ACK,,",
        "5 001 RTN,,",
        "6 B ALM,Süd,3",
        "7 C RTN,,",
    )
    path.write_text(journal(*events, header="time,tag,state,area,priority"), encoding="utf-8")
    return read_alarm_log([path], ReadOptions(timezone="Europe/Berlin"))


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace")


def test_everything_outlives_a_restart(workspace, read):
    dataset = workspace.datasets.add("First", read.log, read.reading)
    decision = Decision("001'; DROP TABLE decisions", "timer", "accepted", (5.0, 0.0))
    workspace.plants.default().decisions.decide([decision])
    workspace.plants.default().saved.save_policy(Policy(max_off_delay_s=300))
    workspace.datasets.rename(dataset.id, "  ../Second ")

    again = Workspace(workspace.root)
    [stored] = again.datasets.all()
    log = again.datasets.log(Scope(stored.id, stored.content))
    assert (stored.name, stored.content, stored.how_read("log")) == (
        "../Second",
        dataset.content,
        read.reading,
    )
    assert (log.alarms, log.clock, log.last_ms) == (
        read.log.alarms,
        read.log.clock,
        read.log.last_ms,
    )
    for part, original in (
        (log.occurrences, read.log.occurrences),
        (log.repeats, read.log.repeats),
    ):
        assert len(part)
        assert all(
            np.array_equal(getattr(part, c.name), getattr(original, c.name)) for c in fields(part)
        )
    assert again.plants.default().decisions.all() == (decision,)
    assert again.plants.default().saved.policy() == Policy(max_off_delay_s=300)


def test_deleting_removes_the_data_its_decisions_and_cached_results(workspace, read):
    dataset = workspace.datasets.add("First", read.log, read.reading)
    workspace.plants.default().saved.put("note", "gone", dataset.id)
    workspace.results.put("key", "plant data")
    workspace.delete_dataset(dataset.id)
    assert list((workspace.root / "datasets").iterdir()) == []
    assert (
        workspace.plants.default().saved.all("note", dataset.id),
        workspace.results.get("key"),
    ) == ({}, MISSING)


def test_an_empty_decision_undoes_the_one_before(workspace):
    workspace.plants.default().decisions.decide([Decision("B", "timer", "rejected")])
    workspace.plants.default().decisions.decide([Decision("B", "timer", None)])
    assert workspace.plants.default().decisions.all() == ()


def test_a_failed_write_leaves_nothing(workspace, read, monkeypatch):
    def full_disk(path, table):
        path.write_bytes(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(log_files, "write_table", full_disk)
    with pytest.raises(OSError, match="No space"):
        workspace.datasets.add("First", read.log, read.reading)
    assert list((workspace.root / "datasets").iterdir()) == []


def test_a_newer_format_is_refused(workspace):
    with closing(sqlite3.connect(workspace.root / "decisions.sqlite")) as database:
        database.execute("PRAGMA user_version = 3")
    with pytest.raises(InputError, match=r"decisions.sqlite has format 3"):
        Workspace(workspace.root)
    (workspace.root / "workspace.json").write_text(json.dumps({"format": 3}))
    with pytest.raises(InputError, match=r"workspace.json has format 3"):
        Workspace(workspace.root)


def test_one_damaged_dataset_does_not_hide_the_others(workspace, read):
    broken, whole = (workspace.datasets.add(name, read.log, read.reading) for name in "ab")
    (workspace.root / "datasets" / broken.id / "dataset.json").write_text("{")
    assert workspace.datasets.all() == [whole]
    assert "damaged" in workspace.datasets.problems()[0]


@pytest.mark.parametrize("given", ["", "..", "../datasets", "0" * 16])
def test_ids_from_outside_never_become_paths(workspace, given):
    with pytest.raises(InputError, match="no dataset"):
        workspace.delete_dataset(given)
    workspace.uploads.discard(given)
    assert (workspace.root / "datasets").is_dir()
    assert (workspace.root / "incoming-uploads").is_dir()


def test_an_upload_arrives_in_order_and_whole(workspace):
    uploads = workspace.uploads
    upload = uploads.begin("../a.csv", 4)
    uploads.append(upload, 0, 2, io.BytesIO(b"ab"))
    with pytest.raises(InputError, match="did not arrive whole"):
        uploads.finished(upload)
    for offset, chunk in ((0, b"ab"), (2, b"cde")):
        with pytest.raises(InputError, match="out of order"):
            uploads.append(upload, offset, len(chunk), io.BytesIO(chunk))
    uploads.append(upload, 2, 2, io.BytesIO(b"cd"))
    path, name = uploads.finished(upload)
    assert (path.read_bytes(), name, path.parent.name) == (b"abcd", "../a.csv", upload)
