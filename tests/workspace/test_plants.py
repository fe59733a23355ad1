import re
from contextlib import closing
from pathlib import Path

import pytest

from analytics.demo import treating
from analytics.demo.limits import ALARMS
from analytics.errors import InputError
from analytics.plan import Decision, Policy
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.rationalization.matrix import PriorityMatrix
from tests.logs import log_of
from usecases.reporting import sheets_of
from workspace.alarm_history import Signature
from workspace.demo_records import fill_database
from workspace.folder import Workspace

SIGNED = Signature("ann", "Review")


@pytest.fixture
def workspace(tmp_path):
    with closing((workspace := Workspace(tmp_path)).results):
        yield workspace


def furnished(workspace, name, off_delay_s):
    plant = workspace.plants.add(name)
    dataset = workspace.datasets.add(name, log_of({"A": [(0, 9)]}), None, plant=plant.id)
    plant.alarms.apply([RecordChange(None, AlarmRecord("A", cause=name))], SIGNED, "Edit")
    plant.decisions.decide([Decision("A", "timer", "rejected")], name)
    plant.saved.save_policy(Policy(max_off_delay_s=off_delay_s))
    plant.saved.put("link", name, dataset.id, "X")
    return plant, dataset


def own_things(plant):
    return (
        [dataset.name for dataset in plant.datasets()],
        [record.cause for record in plant.alarms.all()],
        [edit.id for edit in plant.alarms.history.edits(9)],
        [decision.by for decision in plant.decisions.all()],
        plant.saved.policy().max_off_delay_s,
        plant.alarms.catalogue().matrix,
    )


def test_undoing_in_one_plant_leaves_the_other(workspace):
    (north, _), (south, _) = furnished(workspace, "North", 30), furnished(workspace, "South", 90)
    north.decisions.decide([Decision("A", "timer", None)])
    north.alarms.undo(1, "ann")
    north.alarms.set_matrix(PriorityMatrix(), PriorityMatrix((1.0, 2.0, 3.0)), SIGNED)
    assert own_things(north)[:5] == (["North"], [], [3, 2, 1], [], 30)
    assert own_things(south) == (["South"], ["South"], [1], ["South"], 90, PriorityMatrix())
    assert south.alarms.history.edit(1).undone_by is None
    assert len(south.alarms.history.of_alarm("A", 9)) == 1


def test_a_dataset_moves_with_its_own_things_only(workspace):
    (north, moved), (south, _) = (
        furnished(workspace, "North", 30),
        furnished(workspace, "South", 90),
    )
    workspace.move_dataset(moved.id, south)
    assert own_things(north)[:4] == ([], ["North"], [1], ["North"])
    assert own_things(south)[:4] == (["South", "North"], ["South"], [1], ["South"])
    assert south.saved.get("link", moved.id, "X") == "North"
    with pytest.raises(InputError, match="no dataset"):
        north.dataset(moved.id)
    with pytest.raises(InputError, match="real data out of it"):
        workspace.move_dataset(moved.id, workspace.plants.demo())


def test_a_deleted_plant_leaves_no_trace_even_for_one_that_gets_its_id(workspace):
    (north, _), (south, _) = furnished(workspace, "North", 30), furnished(workspace, "South", 90)
    before = own_things(south), own_things(north)
    workspace.delete_plant(north)
    assert (workspace.plants.all(), own_things(south)) == ([south], before[0])
    with workspace.records.transaction() as database:
        assert "North" not in "".join(database.iterdump())
    workspace.delete_plant(south)
    again, _ = furnished(workspace, "West", 60)
    assert again.id == north.id
    assert own_things(again)[:5] == (["West"], ["West"], [1], ["West"], 60)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (" NORTH ", "is taken"),
        ("demo plant", "is taken"),
        ("", "Give the plant a name"),
        ("x" * 121, "at most"),
    ],
)
def test_names_tell_plants_apart(workspace, name, message):
    plants = workspace.plants
    *_, south = map(plants.add, ("", "North", "South"))
    for attempt in (lambda: plants.add(name), lambda: plants.rename(south, name)):
        with pytest.raises(InputError, match=message):
            attempt()
    assert [plant.label for plant in plants.all()] == ["My plant", "North", "South"]


def test_to_a_limited_account_other_plants_do_not_exist(workspace):
    (north, _), (south, hidden) = (
        furnished(workspace, "North", 30),
        furnished(workspace, "South", 90),
    )
    plants = workspace.plants.only({north.id})
    assert plants.all() == [north] and plants.find("South") is None
    for attempt, message in (
        (lambda: plants.get(south.id), "no such plant"),
        (lambda: plants.dataset(hidden.id), "may have been deleted"),
        (lambda: plants.add("South"), "Ask an administrator"),
        (plants.demo, "Ask an administrator"),
    ):
        with pytest.raises(InputError, match=message):
            attempt()


def test_the_demos_database_is_whole_and_its_sheets_say_that_they_are_simulated(workspace):
    demo, (real, _) = workspace.plants.demo(), furnished(workspace, "North", 30)
    for _ in range(2):
        fill_database(demo.alarms)
    catalogue = demo.alarms.catalogue()
    assert {record.name for record in catalogue.records} == {*ALARMS, *treating.ALARMS}
    assert len(demo.alarms.history.edits(9)) == 1
    assert not any(map(catalogue.flags, catalogue.records))
    sheets = sheets_of(demo, None)
    assert sheets.simulated and len(sheets.records) == sum(
        a.level != "low" for a in ALARMS.values()
    )
    assert not sheets_of(real, None).simulated and len(real.alarms.all()) == 1


def test_no_page_or_use_case_loads_a_log_without_its_protection():
    unguarded = re.compile(r"datasets\.(log|whole_log)\(|facts(\(\))?\.over\(")
    project = Path(__file__).parents[2]
    sources = [
        p
        for own in ("cli", "components", "pages", "usecases")
        for p in (project / own).rglob("*.py")
    ]
    assert unguarded.search((project / "workspace" / "scopes.py").read_text("utf-8"))
    assert [path.name for path in sources if unguarded.search(path.read_text("utf-8"))] == []
