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


def add(workspace, simulated=False):
    return workspace.datasets.add("Log", log_of({"A": [(0, 9)]}, simulated=simulated), None).id


def test_decisions_outlive_their_dataset_with_who_when_and_evidence(workspace):
    first = add(workspace)
    workspace.decisions.decide(first, [TIMER], "ann")
    workspace.delete_dataset(first)
    [kept] = Workspace(workspace.root).decisions.of(add(workspace))
    assert kept == TIMER
    assert kept.signature == f"Accepted by ann on {date.fromisoformat(kept.at[:10])}."


def test_the_demo_and_the_real_plant_share_no_decision(workspace):
    real, demo = add(workspace), add(workspace, simulated=True)
    workspace.decisions.decide(demo, [TIMER])
    assert workspace.decisions.of(real) == ()
    workspace.decisions.decide(real, [replace(TIMER, verdict="rejected")])
    assert workspace.decisions.of(demo) == (TIMER,)


def test_a_further_decision_stands_beside_the_implemented_one(workspace):
    store, dataset = workspace.decisions, add(workspace)
    store.decide(dataset, [TIMER], "ann")
    store.implement(dataset, [replace(TIMER, evidence=replace(SEEN, after=99))], DAY, "bo")
    further = Decision("A", "timer", "accepted", (0.0, 30.0))
    store.decide(dataset, [further])
    made = replace(TIMER, implemented=DAY)
    assert store.of(dataset) == (further, made)
    assert store.of(dataset)[1].signature.endswith("marked implemented by bo.")
    with pytest.raises(InputError, match="Undo that first"):
        store.reopen(dataset, [made])
    store.decide(dataset, [Decision("A", "timer", None)])
    assert store.of(dataset) == (made,)
    store.reopen(dataset, [made])
    assert store.of(dataset) == (TIMER,)


@pytest.mark.parametrize("meanwhile", [{"verdict": "rejected"}, {"values": (30.0, 0.0)}])
def test_nothing_is_implemented_if_someone_changed_one_decision(workspace, meanwhile):
    store, dataset, other = workspace.decisions, add(workspace), replace(TIMER, alarm="B")
    store.decide(dataset, [TIMER, replace(other, **meanwhile)])
    with pytest.raises(InputError, match="“B” is no longer accepted"):
        store.implement(dataset, [TIMER, other], DAY)
    assert not any(decision.implemented for decision in store.of(dataset))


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
    store = Workspace(workspace.root).decisions
    rejected = Decision("A", "timer", "rejected", (0.0, 60.0))
    assert store.of(march) == (rejected, Decision("B", "shelve", "accepted"))
    assert store.of(march)[0].signature == "Rejected on 2025-05-02."
    assert store.of(demo) == (Decision("A", "timer", "accepted", (9.0, 0.0)),)
    store.decide(march, [Decision("B", "shelve", None)])
    assert Workspace(workspace.root).decisions.of(april) == (rejected,)
    with closing(sqlite3.connect(workspace.root / "decisions.sqlite")) as database:
        assert database.execute("SELECT * FROM dataset_decisions").fetchall() == old
