import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest

from analytics.errors import InputError
from analytics.plan.recommendation import Decision, Evidence
from tests.logs import log_of
from workspace.folder import Workspace

DAY = date(2025, 4, 2)
SEEN = Evidence("Off-delay 60 s", ("A",), 100, 10, 30.0, "March", objections=("Why.",))
TIMER = Decision("A", "timer", "accepted", (0.0, 60.0), SEEN)


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def store(workspace):
    return workspace.plants.default().decisions


def add(workspace, simulated=False):
    return workspace.datasets.add("Log", log_of({"A": [(0, 9)]}, simulated=simulated), None).id


def test_decisions_outlive_their_dataset_with_who_when_and_evidence(workspace):
    first = add(workspace)
    workspace.plants.of(first).decisions.decide([TIMER], "ann")
    workspace.delete_dataset(first)
    [kept] = Workspace(workspace.root).plants.of(add(workspace)).decisions.all()
    assert kept == TIMER
    assert kept.signature == f"Accepted by ann on {date.fromisoformat(kept.at[:10])}."


def test_the_demo_and_the_real_plant_share_no_decision(workspace):
    real, demo = add(workspace), add(workspace, simulated=True)
    workspace.plants.of(demo).decisions.decide([TIMER])
    assert workspace.plants.of(real).decisions.all() == ()
    workspace.plants.of(real).decisions.decide([replace(TIMER, verdict="rejected")])
    assert workspace.plants.of(demo).decisions.all() == (TIMER,)


def test_a_further_decision_stands_beside_the_implemented_one(store):
    store.decide([TIMER], "ann")
    store.implement([replace(TIMER, evidence=replace(SEEN, after=99))], DAY, "bo")
    further = Decision("A", "timer", "accepted", (0.0, 30.0))
    store.decide([further])
    made = replace(TIMER, implemented=DAY)
    assert store.all() == (further, made)
    assert store.all()[1].signature.endswith("marked implemented by bo.")
    with pytest.raises(InputError, match="Undo that first"):
        store.reopen([made])
    store.decide([Decision("A", "timer", None)])
    assert store.all() == (made,)
    store.reopen([made])
    assert store.all() == (TIMER,)


@pytest.mark.parametrize("meanwhile", [{"verdict": "rejected"}, {"values": (30.0, 0.0)}])
def test_nothing_is_implemented_if_someone_changed_one_decision(store, meanwhile):
    other = replace(TIMER, alarm="B")
    store.decide([TIMER, replace(other, **meanwhile)])
    with pytest.raises(InputError, match="“B” is no longer accepted"):
        store.implement([TIMER, other], DAY)
    assert not any(decision.implemented for decision in store.all())


def test_decisions_kept_by_dataset_are_carried_over_once(workspace):
    march, april, demo = add(workspace), add(workspace), add(workspace, simulated=True)
    old = [
        (april, "A", "timer", "rejected", "[0.0, 60.0]", "2025-05-02T08:00:00+00:00"),
        (march, "A", "timer", "accepted", "[5.0, 0.0]", "2025-04-02T08:00:00+00:00"),
        (march, "B", "shelve", "accepted", "[]", "2025-04-02T08:00:00+00:00"),
        (demo, "A", "timer", "accepted", "[9.0, 0.0]", "2025-06-02T08:00:00+00:00"),
        ("0" * 16, "C", "timer", "accepted", "[9.0, 0.0]", "2025-06-02T08:00:00+00:00"),
    ]
    with workspace.records.transaction() as database:
        database.execute(
            "CREATE TABLE decisions (dataset, alarm, kind, verdict, decided_values, decided_at)"
        )
        database.executemany("INSERT INTO decisions VALUES (?, ?, ?, ?, ?, ?)", old)
    plants = Workspace(workspace.root).plants
    store = plants.of(march).decisions
    rejected = Decision("A", "timer", "rejected", (0.0, 60.0))
    assert store.all() == (rejected, Decision("B", "shelve", "accepted"))
    assert store.all()[0].signature == "Rejected on 2025-05-02."
    assert plants.of(demo).decisions.all() == (Decision("A", "timer", "accepted", (9.0, 0.0)),)
    store.decide([Decision("B", "shelve", None)])
    assert Workspace(workspace.root).plants.of(april).decisions.all() == (rejected,)
    with closing(sqlite3.connect(workspace.root / "decisions.sqlite")) as database:
        assert database.execute("SELECT * FROM dataset_decisions").fetchall() == old
