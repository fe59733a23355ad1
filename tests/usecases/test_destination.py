"""Which plant gets an import, through the command, which asks by exiting."""

from contextlib import closing

import pytest

from analytics.errors import InputError
from analytics.readers import ReadOptions
from tests.logs import journal
from usecases.importing_files import import_files
from workspace.folder import Workspace

NORTH, SOUTH = ([f"{letter}{number}" for number in range(8)] for letter in "NS")


@pytest.fixture
def workspace(tmp_path):
    with closing((workspace := Workspace(tmp_path / "workspace")).results):
        yield workspace


@pytest.fixture
def imports(workspace, tmp_path):
    def imports(name, tags, plant=None, word="ALM", **flags):
        path = tmp_path / f"{name}.csv"
        path.write_text(journal(*(f"{n} {tag} {word}" for n, tag in enumerate(tags))), "utf-8")
        dataset = import_files(workspace, [path], ReadOptions(**flags), name, plant)
        return workspace.plants.get(dataset.plant).label, dataset.log["activations"]

    return imports


def test_a_file_that_shares_few_alarms_is_asked_about(workspace, imports):
    assert imports("March", NORTH) == ("My plant", 8)
    assert imports("April", NORTH[:2] + SOUTH[2:]) == ("My plant", 8)
    strangers = ["N0", *(f"W{number}" for number in range(7))]
    with pytest.raises(
        InputError, match=r"Of the 8 alarms, “My plant” has 1. Name it with --plant"
    ):
        imports("May", strangers)
    assert len(workspace.datasets.all()) == 2
    assert imports("May", strangers, "West") == ("West", 8)
    assert imports("June", strangers[1:]) == ("West", 7)


def test_plants_with_the_same_tags_and_dataset_names_are_never_guessed_between(imports):
    imports("March", NORTH, "North")
    imports("March", NORTH[1:], "South")
    for name in ("April", "March"):
        with pytest.raises(InputError, match="--plant"):
            imports(name, NORTH[2:])
    assert imports("April", NORTH[2:], "south") == ("South", 6)


def test_a_plant_remembers_its_own_rules_and_no_other_plants(imports):
    assert imports("March", NORTH, "North", leave_out=(("tag", "*0"),)) == ("North", 7)
    assert imports("First", SOUTH, "South") == ("South", 8)
    assert imports("April", NORTH[::-1]) == ("North", 7)
    assert imports("Second", SOUTH[::-1], "South") == ("South", 8)
    assert imports("May", NORTH, "North", timezone="UTC") == ("North", 7)
    assert imports("Third", SOUTH, timezone="UTC") == ("South", 8)


def test_a_failed_import_leaves_no_plant_and_the_demo_takes_none(workspace, imports):
    with pytest.raises(InputError):
        imports("March", NORTH, "North", word="puzzling")
    assert workspace.plants.all() == []
    workspace.plants.demo()
    with pytest.raises(InputError, match="simulated, and takes no files"):
        imports("March", NORTH, "demo plant")
