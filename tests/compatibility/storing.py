"""Makes a workspace with one of everything, by the calls that the pages make.

    python -m tests.compatibility.storing NAME

adds it to `format-2/`, in place of any of that name. Do that when a new kind of thing is stored,
and never replace one that was part of a release.
"""

import json
import shutil
import sys
import tempfile
import zipfile
from dataclasses import asdict, astuple, replace
from datetime import date
from pathlib import Path

from analytics.faults import Reference, fit_model
from analytics.faults.choices import FaultChoices
from analytics.filters import Design, Filter
from analytics.floods import find_floods
from analytics.floods.study import FloodChoices
from analytics.labels import LabelRange
from analytics.plan import Policy
from analytics.plan.added_design import AddedDesign
from analytics.plan.recommendation import Decision, Evidence
from analytics.progress import silent
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.rationalization.matrix import PriorityMatrix
from analytics.readers import ReadOptions, read_alarm_log
from analytics.resampling import Resampling, resample
from analytics.segments.choices import SegmentChoices
from analytics.segments.corrections import Corrections, Cut, Span
from tests.compatibility import opening, plant
from usecases import fault_choices
from usecases import importing as import_tasks
from usecases.causes import choose_state
from usecases.filter_choices import FilterChoices, Target
from usecases.segments import change_corrections
from usecases.undo import undo
from workspace import demo
from workspace.accounts import Accounts, Role
from workspace.alarm_history import Signature
from workspace.folder import Workspace
from workspace.jobs import Context
from workspace.owners import FIRST

SIGNALS = ("FI101", "Valve", "TI102")


def upload(workspace, path):
    upload_id = workspace.uploads.begin(path.name, path.stat().st_size)
    with path.open("rb") as file:
        workspace.uploads.append(upload_id, 0, path.stat().st_size, file)
    return upload_id


def import_plant(workspace, folder, plant_id=FIRST):
    """A log that a later export was added to, with a gap between them, and trends."""

    def imports(path, options, into=None, kind="alarms"):
        context, uploads = Context(workspace, silent), (upload(workspace, path),)
        selection = import_tasks.Selection(uploads, options, kind)
        return import_tasks.import_uploads(context, [selection], "Süd 北区", into, plant_id)[0]

    zoned = ReadOptions(timezone="Europe/Berlin", encoding="cp1252")
    mapped = replace(
        zoned, columns={"episode": "Upset"}, states={"ALM": "activation"}, silences="missing"
    )
    mapped = replace(mapped, leave_out=[("Tag", "PI211")])
    dataset = imports(plant.write_log(folder / "march.csv", range(10)), mapped)
    imports(plant.write_log(folder / "april.csv", range(22, 35)), mapped, dataset)
    imports(plant.write_trends(folder / "trends.csv"), zoned, dataset, "trends")
    return workspace.datasets.get(dataset)


def import_journal(workspace, folder, plant_id):
    """An archive with one file left out, read with the site's own words and a rule."""
    with zipfile.ZipFile(archive := folder / "journals.zip", "w") as zipped:
        for name, days in (("june.csv", range(80, 83)), ("trial.csv", [90])):
            zipped.write(plant.write_journal(folder / name, days), name)
    options = ReadOptions(
        states={"Change": "operator_change", "Stopped": "state_change", "Remark": "other"},
        priorities={"Diary": "journal"},
        priority_order=("Red", "Amber", "Green"),
        leave_out=[("Tag", "TEST*")],
        skipped_members=["journals.zip, trial.csv"],
    )
    selection = import_tasks.Selection((upload(workspace, archive),), options)
    context = Context(workspace, silent)
    return import_tasks.import_uploads(context, [selection], "Journal", None, plant_id)[0]


def _add_demo(workspace):
    """Its first hours and first signals, to stay small."""
    datasets = workspace.datasets
    workspace.plants.demo()
    whole = demo.store_demo(datasets).dataset
    log = datasets.whole_log(whole.id).narrowed(None, whole.first_ms + 7_200_000, None)
    trends = whole.trends | {"signals": dict(list(whole.trends["signals"].items())[:3])}
    datasets.delete(whole.id)
    return datasets.add(demo.NAME, log, None, trends=trends)


def _decide(workspace, dataset, simulated):
    seen = Evidence("Off-delay 10 s", ("FI101.PVHI",), 138, 23, 23.0, "March", "Süd", ("Why.",))
    timer = Decision("FI101.PVHI", "timer", "accepted", (0.0, 10.0), seen)
    decisions = workspace.plants.of(dataset.id).decisions
    decisions.decide([timer, Decision("TI102.PVLO", "shelve", "rejected")], "enzo")
    decisions.implement([timer], date(2025, 4, 1), "ada")
    decisions.decide([Decision("FI101.PVHI", "timer", None, (2.0, 20.0))], "enzo")
    workspace.plants.of(simulated.id).decisions.decide(
        [Decision("FIC110.PVHI", "timer", "rejected")], "enzo"
    )


def rationalize(workspace, dataset):
    alarms, signed = workspace.plants.of(dataset.id).alarms, Signature("enzo", "Review of 1 April")
    alarms.seed(workspace.datasets.whole_log(dataset.id).alarms, signed)
    old = alarms.get("TI102.PVLO")
    numbers = {"limit": 170.0, "deadband": 1.5, "on_delay_s": 2.0, "off_delay_s": 5.0}
    new = replace(old, **numbers, units="°C", alarm_class="Process", notes="See the HAZOP")
    new = replace(new, cause="Burner out", consequence="Off spec", operator_action="Relight")
    new = replace(new, severity="Major", time_to_respond_s=600.0, status="Approved")
    alarms.apply([RecordChange(old, new)], signed, "Edit")
    alarms.apply([RecordChange(alarms.get("VI211.PVHI"), None)], signed, "Edit")
    alarms.undo(3, "ada")
    alarms.set_matrix(PriorityMatrix(), PriorityMatrix((3.0, 10.0, 60.0)), signed)


def save_for_alarms(workspace, dataset):
    saved = workspace.plants.of(dataset.id).saved
    workspace.plants.rename(workspace.plants.of(dataset.id), "Werk Süd")
    saved.save_policy(Policy(max_off_delay_s=300))
    choose_state(workspace.plants.of(dataset.id), ("FI101.PVHI",), "P1 STATE is STOPPED")
    saved.save_flood_choices(dataset.id, FloodChoices.published())
    floods = find_floods(workspace.datasets.whole_log(dataset.id))
    saved.change_flood_library(
        lambda library: library.with_floods("Pump trip", floods, ["e0"], "No power", "Start B")
    )


def save_for_trends(workspace, dataset):
    saved, own = workspace.plants.of(dataset.id).saved, dataset.id
    samples = resample(workspace.datasets.trends(own, SIGNALS))
    first, upset, over = samples.time_ms[[0, 500, 599]].tolist()
    labels = [LabelRange(first, upset - 1, False), LabelRange(upset, over, True)]
    saved.put("resampling", asdict(Resampling(rule="linear", step_s=10.0)), own)
    saved.put("link", "FI101", own, "Valve")
    for signal in ("FI101", ""):
        saved.save_labels(own, signal, labels)

    saved.put("limit", {"side": "high", "limit": 100.0}, own, "FI101")
    saved.put("label source", "column", own, "FI101")
    saved.put("label column", ["Mode", "Normal"], own)
    saved.put("filter settings", {"kinds": ["median", "deadband"], "mar_weight": 2.0}, own)
    design = Design(
        side="high", threshold=104.0, step_s=10.0, filter=Filter("median", 3), deadband=1.0
    )
    added = AddedDesign("FI101", "t/h", "FI101.PVHI", design, 100.0, "Replayed.", ("A guess.",))
    saved.add_design(own, added)

    choices = SegmentChoices(signals=SIGNALS[:2], count=12, directions=(("FI101", "Valve", 1),))
    saved.put("segment choices", choices.to_data(), own)
    corrections = Corrections(((Span(upset, over, "abnormal"),),), rest_is_normal=True)
    saved.put("segment corrections", corrections.to_data(), own)

    _save_by_signal(workspace.plants.of(own), own, labels)

    normal = Reference.of_rows("normal", samples, 0, 499)
    fault_choices.save_model(workspace.plants.of(own), "March", fit_model(normal.samples).model)
    for rows in (("normal", samples, 0, 99), ("Leak", samples, 490, 589)):
        fault_choices.change_library(
            workspace.plants.of(own), lambda x, r=rows: x.adding(Reference.of_rows(*r))
        )
    chosen = FaultChoices(signals=SIGNALS, range_ms=(first, upset - 1), saved_model="March")
    saved.put("fault choices", replace(chosen, source="range").to_data(), own)


def _save_by_signal(plant, dataset, labels):
    """With a step that stands and one that was undone."""
    choices, target = FilterChoices(plant, dataset, "TI102"), Target("TI102.PVLO", "low")
    choices.remember(target)
    choices.choose_column("Mode", "Normal")
    for limit in (170.0, 160.0):
        with plant.saved.undoable("Changed the present limit.", "enzo") as step:
            choices.set_limit(target, limit)
    undo(plant, step.id, "ada")
    plant.saved.put("segment labels", [astuple(span) for span in labels], dataset, "TI102")
    cut = (Cut(labels[1].last_ms),)
    change_corrections(plant, dataset, ["TI102"], lambda own: own.then(cut, only_for="ktp"))


def _add_second_plant(workspace, folder):
    """It has the first one's tags, and a dataset that was moved to it."""
    second = workspace.plants.add("Werk Nord")
    read = read_alarm_log([plant.write_log(folder / "north.csv", range(70, 73))])
    workspace.move_dataset(workspace.datasets.add("Moved", read.log, read.reading).id, second)
    record = AlarmRecord("FI101", "PVHI", operator_action="Call the north gate")
    second.alarms.apply([RecordChange(None, record)], Signature("ada", "Review"), "Edit")
    second.decisions.decide([Decision("FI101.PVHI", "timer", "rejected")], "ada")
    second.saved.save_policy(Policy(max_off_delay_s=30))
    import_journal(workspace, folder, second.id)
    return second


def fill(root, folder):
    workspace = Workspace(root)
    simulated, dataset = _add_demo(workspace), import_plant(workspace, folder)
    _decide(workspace, dataset, simulated)
    for step in (rationalize, save_for_alarms, save_for_trends):
        step(workspace, dataset)
    for name, role in zip(("vera", "enzo", "ada"), Role, strict=True):
        Accounts(root).add(name, role, opening.PASSWORD)
    Accounts(root).set_plants("vera", [_add_second_plant(workspace, folder).id])
    workspace.results.close()
    for passing in ("cached-results", "incoming-uploads"):
        shutil.rmtree(root / passing)


def _note_content(root, folder):
    with opening.copy_of(root, folder / "copy") as workspace:
        content = json.dumps(opening.content(workspace), indent=1)
    root.with_suffix(".json").write_bytes(f"{content}\n".encode())


if __name__ == "__main__":
    if not sys.argv[1].replace("-", "").isalnum():
        sys.exit("The name takes letters, digits and hyphens.")
    root = opening.FORMAT_2 / sys.argv[1]
    shutil.rmtree(root, ignore_errors=True)
    root.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        fill(root, Path(scratch))
        _note_content(root, Path(scratch))
