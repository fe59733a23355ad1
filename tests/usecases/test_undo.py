"""The undo history, and the saved work that must not take another's place."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from analytics.errors import InputError
from analytics.faults.choices import FaultChoices
from analytics.filters.design import Design
from analytics.floods import find_floods
from analytics.labels import LabelRange
from analytics.plan.added_design import AddedDesign
from analytics.progress import silent
from analytics.segments.choices import SegmentChoices
from analytics.segments.corrections import Corrections, Span
from tests import two_loops
from tests.analytics.floods.made_up import flooded, names
from usecases import decisions, designs, faults, segment_labels, segments
from usecases.filter_choices import FilterChoices, Target
from usecases.filters import Labelling
from usecases.flood_library import Texts, edit_entry, name_floods
from usecases.plan import PlanInputs, plan
from usecases.undo import history, undo
from workspace import undo_steps
from workspace.folder import Workspace
from workspace.jobs import Context
from workspace.saved import ALL_SIGNALS
from workspace.undo_steps import NewerWorkError

FLOODS = find_floods(flooded([names("P"), names("Q"), names("R")]))
LOW, LOW_LOW = Target("FT1.PVLO", "low"), Target("FT1.PVLL", "low")
PUMP = Texts("Pump", "No power", "Start B")


@pytest.fixture
def workspace(tmp_path):
    with closing((workspace := Workspace(tmp_path / "workspace")).results):
        yield workspace


@pytest.fixture
def plant(workspace):
    return workspace.plants.default()


@pytest.fixture
def loops(workspace, plant):
    return two_loops.add_to(workspace, plant).id


def does(plant, work, who="ann"):
    with plant.saved.undoable("", who) as step:
        step.words = work() or "Did it."
    return step.id


def puts(plant, content, dataset="", who="ann"):
    return does(plant, lambda: plant.saved.put("note", content, dataset), who)


def names_one(plant, place, texts, move=None):
    ids = [FLOODS.floods[place].id]
    return does(plant, lambda: name_floods(plant, FLOODS, ids, texts, Texts(), move))


def deletes(plant, label):
    return does(plant, lambda: plant.saved.change_flood_library(lambda own: own.without(label)))


def test_steps_are_undone_once_in_turn_and_redone(plant):
    first, second = puts(plant, 1), puts(plant, (2, 3))
    assert not puts(plant, [2, 3]), "it changed nothing"
    undo(plant, second, "bob")
    with pytest.raises(InputError, match="undone already"):
        undo(plant, second, "bob", anyway=True)
    last = undo(plant, first, "bob")
    assert (plant.saved.get("note"), last.text) == (None, "Undone: Did it.")
    assert undo(plant, last.id, "ann").text == "Redone: Did it."
    assert plant.saved.get("note") == 1


def test_an_undo_asks_before_it_overwrites_and_keeps_what_it_overwrote(plant):
    own = puts(plant, 1)
    plant.saved.put("note", 2)
    with pytest.raises(NewerWorkError, match=r"changed since\.$"):
        undo(plant, own, "ann")
    puts(plant, 3, who="bob")
    with pytest.raises(NewerWorkError, match="last by bob: Did it"):
        undo(plant, own, "ann")
    undo(plant, undo(plant, own, "ann", anyway=True).id, "bob")
    assert plant.saved.get("note") == 3


def test_a_step_that_fails_saves_nothing_and_steps_take_turns(plant):
    with pytest.raises(ZeroDivisionError):
        does(plant, lambda: plant.saved.put("note", 99) or 1 / 0)

    def count(_):
        does(plant, lambda: plant.saved.put("note", (plant.saved.get("note") or 0) + 1))

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(count, range(12)))
    assert plant.saved.get("note") == len(history(plant)) == 12


def test_no_step_crosses_to_another_plant_or_outlives_its_dataset(
    workspace, plant, loops, monkeypatch
):
    monkeypatch.setattr(undo_steps, "MOST_STEPS", 2)
    other = workspace.plants.add("Other")
    steps = [puts(plant, "oldest"), puts(plant, "own"), puts(plant, "moved", loops)]
    workspace.move_dataset(loops, other)
    for where, step in ((other, steps[1]), (other, steps[2]), (plant, steps[2]), (plant, steps[0])):
        with pytest.raises(InputError, match="no longer in this plant's"):
            undo(where, step, "ann", anyway=True)
    assert history(other) == []
    workspace.delete_dataset(loops)
    assert [step.id for step in plant.saved.undo_steps()] == [steps[1]]


def test_an_entry_comes_back_beside_those_added_since(plant):
    names_one(plant, 0, PUMP)
    deleted = deletes(plant, "Pump")
    names_one(plant, 1, Texts("Fan"))
    undo(plant, deleted, "ann")
    library = plant.saved.flood_library()
    assert (library.labels, Texts.of(library.entry("Pump"))) == (("Fan", "Pump"), PUMP)


@pytest.mark.parametrize(("place", "label"), [(0, "Fan"), (1, "PUMP")], ids=["flood", "name"])
def test_an_entry_does_not_come_back_over_one_with_its_name_or_flood(plant, place, label):
    names_one(plant, 0, PUMP)
    deleted = deletes(plant, "Pump")
    names_one(plant, place, Texts(label))
    with pytest.raises(NewerWorkError, match=f"as “{label}”"):
        undo(plant, deleted, "ann")


def test_a_name_in_use_gains_floods_and_keeps_its_texts(plant):
    names_one(plant, 0, PUMP)
    names_one(plant, 1, Texts(" pump"))
    assert not names_one(plant, 1, PUMP), "the same click twice"
    [entry] = plant.saved.flood_library().entries
    assert (Texts.of(entry), len(entry.examples)) == (PUMP, 2)


def test_a_stale_form_changes_only_what_was_edited_in_it(plant):
    names_one(plant, 0, PUMP)
    for edit in ({"cause": "Fuse"}, {"response": "Call"}):
        edit_entry(plant, replace(PUMP, **edit), PUMP)
    name_floods(plant, FLOODS, [FLOODS.floods[1].id], PUMP, PUMP)
    with pytest.raises(InputError, match="was changed to “Fuse” after"):
        edit_entry(plant, replace(PUMP, cause="Cable"), PUMP)
    assert Texts.of(plant.saved.flood_library().entry("Pump")) == Texts("Pump", "Fuse", "Call")


def studied(workspace, plant, loops, *signals):
    scope = plant.scope(plant.dataset(loops))
    request = segments.SegmentRequest.of(plant, scope, SegmentChoices(signals=signals))
    corrections = segments.saved_corrections(plant, loops, signals)
    return segments.study(Context(workspace, silent), request, corrections)


def test_faults_learns_only_where_every_signal_is_normal(workspace, plant, loops):
    def normal_rows(*signals):
        choices = FaultChoices(signals=signals, source="labels")
        ranges = faults.normal_ranges(plant, plant.scope(plant.dataset(loops)), choices)
        return {
            row
            for row in (100, 380, 880)
            if any(r.first_ms <= 60_000 * row <= r.last_ms and not r.abnormal for r in ranges)
        }

    assert (
        segment_labels.save_labels(plant, loops, studied(workspace, plant, loops, "FT1", "FV1"))
        == []
    )
    with pytest.raises(InputError, match="No labels are saved for TT2"):
        normal_rows("FT1", "TT2")
    assert (
        segment_labels.save_labels(plant, loops, studied(workspace, plant, loops, "TT2", "TV2"))
        == []
    )
    assert (normal_rows("FT1", "FV1"), normal_rows("FT1", "TT2")) == ({100, 880}, {100})


def test_labels_and_corrections_of_format_1_hold_for_signals_without_their_own(
    workspace, plant, loops
):
    labels, marked = (LabelRange(0, 10**6, True),), Corrections(((Span(0, 10**6, "abnormal"),),))
    plant.saved.save_labels(loops, ALL_SIGNALS, labels)
    plant.saved.put(segments.CORRECTIONS, {"steps": [[[0, 10**6, "abnormal"]]]}, loops)
    segments.change_corrections(plant, loops, ["TV2", "TT2"], lambda own: own.without(own.steps))
    study = studied(workspace, plant, loops, "TT2", "TV2")
    assert study.corrections == Corrections()
    assert segment_labels.save_labels(plant, loops, study) == ["TT2", "TV2"]
    assert segment_labels.labels_of(plant, loops, "FT1") == labels
    assert segments.saved_corrections(plant, loops, ["FT1", "FV1"]) == marked


def design(alarm, limit, **more):
    return AddedDesign("FT1", "", alarm, Design("low", limit, 60.0, **more), limit, "FAR 0.")


@pytest.mark.parametrize(("limit", "owner"), [(75.0, LOW_LOW), (79.0, LOW)])
def test_the_limit_and_design_of_format_1_stay_with_their_alarm(plant, loops, limit, owner):
    old, choices = design("FT1.PVLL", 75.0), FilterChoices(plant, loops, "FT1")
    plant.saved.put("design", old.to_data(), loops, "low FT1")
    plant.saved.put("limit", {"side": "low", "limit": limit}, loops, "FT1")
    for _ in range(2):
        assert choices.opening(None) == owner
        limits = {target: choices.limit(target) for target in (LOW, LOW_LOW)}
        assert limits == {LOW: None, LOW_LOW: None, owner: limit}
        choices.settle_signal_limit()
    new = design("FT1.PVLO", 79.0), design("FT1.PVLL", 75.0, deadband=1.0)
    for added in new:
        plant.saved.add_design(loops, added)
    assert {*plant.saved.added_designs(loops)} == {*new}


def test_alarm_side_and_limit_follow_each_other(plant, loops):
    choices, high = FilterChoices(plant, loops, "FT1"), Target("FT1.PVHI", "high")
    assert (
        choices.chosen(LOW_LOW, "FT1.PVLL", "high")
        == choices.chosen(LOW, "FT1.PVHI", "low")
        == high
    )
    assert choices.chosen(LOW, None, "low") == Target(None, "low")
    choices.set_limit(Target(), 79.0)
    assert [choices.limit_for(own.alarm, "low") for own in (LOW, LOW_LOW)] == [79, None]
    for before, after in ((Target(), LOW), (LOW, LOW_LOW), (LOW, high)):
        choices.carry_limit(before, after)
    assert [*map(choices.limit, (Target(), LOW, LOW_LOW, high))] == [None, 79, None, None]
    assert choices.set_limit(LOW, 78.0) == "Changed the present limit of FT1.PVLO from 79 to 78."


@pytest.mark.parametrize("alarm", ["FT1.PVLO", None])
def test_an_accepted_design_is_not_replaced_taken_back_or_undone(workspace, plant, loops, alarm):
    def adds(added):
        return does(plant, lambda: designs.add_design(plant, loops, added, Labelling("guess")))

    context, scope = Context(workspace, silent), plant.scope(plant.dataset(loops))
    step = adds(added := design(alarm, 79.0))
    rows = plan(context, PlanInputs.of(plant, scope)).recommendations
    [row] = (row for row in rows if row.kind.startswith("filter"))
    pick = decisions.Pick(row.alarm.name, row.kind, decisions.mark(row))
    decisions.decide(context, plant, scope, [pick], "accepted", "bob")
    before = plant.saved.added_designs(loops)
    for order in (
        lambda: adds(design(alarm, 78.0)),
        lambda: does(
            plant, lambda: designs.remove_design(plant, loops, designs.design_mark(added))
        ),
        lambda: undo(plant, step, "ann", anyway=True),
    ):
        with pytest.raises(InputError, match="is accepted"):
            order()
    assert plant.saved.added_designs(loops) == before
