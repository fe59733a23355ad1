"""Tabs and commands add to, read and delete one dataset at once."""

import io
import json
import multiprocessing
import random
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing, redirect_stderr, redirect_stdout

import pytest

from analytics.errors import InputError
from analytics.progress import silent
from cli import main
from tests.compatibility.storing import upload
from tests.logs import journal
from usecases.importing import Selection, import_uploads
from workspace import turns
from workspace.folder import Workspace
from workspace.jobs import Context

ROUNDS = 100
GONE = "There is no dataset"


def export_of(folder, tag):
    path = folder / f"{tag}.csv"
    path.write_text(journal(f"0 {tag} ALM", f"9 {tag} RTN"), encoding="utf-8")
    return path


def by_command(root, export, name):
    """Returns the id of the dataset that took the file, or the refusal."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        where = ["--workspace", str(root), "--dataset", name, "--plant", "Works"]
        code = main(["import", str(export), *where, "--json"])
    return err.getvalue() if code else json.loads(out.getvalue())["dataset_id"]


def by_tab(workspace, export, name, into, plant):
    selection = Selection((upload(workspace, export),))
    try:
        return import_uploads(Context(workspace, silent), [selection], name, into, plant)[0]
    except InputError as error:
        return str(error)


def alarms_in(workspace, dataset):
    return {alarm.name for alarm in workspace.datasets.whole_log(dataset).alarms}


def read_on(workspace, dataset, writers):
    """Each reading must hold all that the one before held."""
    seen = set()
    try:
        while not all(writer.done() for writer in writers):
            assert seen <= (seen := alarms_in(workspace, dataset))
            assert workspace.datasets.damage(dataset) == []
            time.sleep(0.01)
    except InputError as error:
        assert GONE in str(error)


def test_every_import_that_reported_success_is_in_the_dataset(tmp_path):
    workspace, chance = Workspace(tmp_path / "workspace"), random.Random(17)
    plant = workspace.plants.add("Works").id
    exports = {tag: export_of(tmp_path, tag) for tag in ("FIRST", "T1", "T2", "C1", "C2")}
    processes = ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))
    with closing(workspace.results), processes, ThreadPoolExecutor(3) as threads:
        for number in range(ROUNDS):
            name, is_deleted = f"Unit {number}", number % 4 == 3
            dataset = by_tab(workspace, exports["FIRST"], name, None, plant)
            writers = {
                tag: processes.submit(by_command, workspace.root, exports[tag], name)
                for tag in ("C1", "C2")
            } | {
                tag: threads.submit(by_tab, workspace, exports[tag], name, dataset, plant)
                for tag in ("T1", "T2")
            }
            reader = threads.submit(read_on, workspace, dataset, writers.values())
            if is_deleted:
                time.sleep(chance.uniform(0, 0.2))
                workspace.delete_dataset(dataset)
            outcomes = {tag: writer.result() for tag, writer in writers.items()}
            reader.result()

            left = [own.id for own in workspace.datasets.all()]
            if is_deleted:  # a command that comes after the deletion makes the dataset anew
                assert dataset not in left and len(left) <= 1
                for tag, outcome in outcomes.items():
                    is_kept = outcome in left and tag in alarms_in(workspace, outcome)
                    assert is_kept or outcome == dataset or GONE in outcome
            else:
                assert {*outcomes.values(), *left} == {dataset}
                assert alarms_in(workspace, dataset) == exports.keys()
                assert len(workspace.datasets.exports(workspace.datasets.get(dataset), "log")) == 5
            for own in left:
                assert workspace.datasets.damage(own) == []
                workspace.delete_dataset(own)
            assert list((workspace.root / "datasets").iterdir()) == []


def test_a_turn_is_one_threads_and_may_be_nested(tmp_path):
    def give_up(_waited_s):
        raise TimeoutError

    def take():
        with turns.turn(tmp_path, "thing", give_up):
            return "had it"

    with ThreadPoolExecutor(1) as other:
        with turns.turn(tmp_path, "thing"):
            assert take() == "had it"
            with pytest.raises(TimeoutError):
                other.submit(take).result()
        assert other.submit(take).result() == "had it"
