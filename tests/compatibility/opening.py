"""All that a workspace holds, as plain data, read by the calls that the pages make."""

import dataclasses
import hashlib
import json
import shutil
from collections import Counter
from collections.abc import Mapping
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path

import numpy as np

from analytics.faults import Model
from analytics.filters import FilterSettings
from usecases import fault_choices
from usecases import segments as segment_tasks
from usecases.causes import chosen_rules
from usecases.segment_labels import labels_of
from workspace.accounts import Accounts
from workspace.folder import Workspace
from workspace.owners import FIRST

FORMAT_1, FORMAT_2 = (Path(__file__).with_name(f"format-{number}") for number in (1, 2))
PASSWORD = "correct horse battery"


def _scope(plant, dataset):
    return plant.scope(plant.dataset(dataset))


def _as_saved(kind):
    return lambda plant, dataset, name: plant.saved.get(kind, dataset, name)


SAVED = {
    "design": lambda plant, dataset, _: plant.saved.added_designs(dataset),
    "fault choices": lambda plant, dataset, _: fault_choices.choices(plant, _scope(plant, dataset)),
    "fault library": lambda plant, *_: fault_choices.library(plant),
    "fault model": lambda plant, _, name: Model.from_data(fault_choices.model_data(plant, name)),
    "filter settings": lambda plant, own, _: FilterSettings(
        **plant.saved.get("filter settings", own)
    ),
    "flood choices": lambda plant, dataset, _: plant.saved.flood_choices(dataset),
    "flood library": lambda plant, *_: plant.saved.flood_library(),
    "labels": lambda plant, dataset, name: plant.saved.labels(dataset, name),
    "policy": lambda plant, *_: plant.saved.policy(),
    "resampling": lambda plant, dataset, _: plant.saved.resampling(dataset),
    "state rule": lambda plant, _, name: chosen_rules(plant)[name],
    "segment choices": lambda plant, dataset, _: segment_tasks.saved_choices(
        plant, _scope(plant, dataset)
    ),
    "segment corrections": lambda plant, dataset, name: segment_tasks.saved_corrections(
        plant, dataset, json.loads(name or "[]")
    ),
    "segment labels": labels_of,
    **{kind: _as_saved(kind) for kind in ("label column", "label source", "limit", "link")},
    **{kind: _as_saved(kind) for kind in ("alarm limit", "filter alarm")},
}


@contextmanager
def copy_of(original, root):
    """Opening may write, so the committed files are never opened themselves."""
    workspace = Workspace(Path(shutil.copytree(original, root)))
    with closing(workspace.results):
        yield workspace


def content(workspace):
    """The first plant's own things come at the top, where format 1 had the only ones."""
    plants, accounts = workspace.plants, Accounts(workspace.root)
    everything = {
        "problems": workspace.datasets.problems(),
        "datasets": {one.name: dataset_content(workspace, one) for one in workspace.datasets.all()},
        **_plant(workspace, plants.get(FIRST)),
        "plants": {p.label: _plant(workspace, p) for p in plants.all() if p.id != FIRST},
        "accounts": {a.name: accounts.verified(a.name, PASSWORD).role.word for a in accounts.all()},
        "plants of accounts": {a.name: a.plants and sorted(a.plants) for a in accounts.all()},
    }
    return _plain(everything)


def _plant(workspace, plant):
    owners, alarms = {plant.id: "", **{one.id: one.id for one in plant.datasets()}}, plant.alarms
    with workspace.records.transaction() as database:
        rows = database.execute("SELECT kind, dataset, name FROM saved ORDER BY 1, 2, 3").fetchall()
    keys = [(kind, owners[owner], name) for kind, owner, name in rows if owner in owners]
    return {
        "has": [one.name for one in plant.datasets()],
        "saved": {"site name//": plant.name}
        | {"/".join(key): SAVED[key[0]](plant, *key[1:]) for key in keys},
        "undo history": plant.saved.undo_steps(),
        "records": alarms.all(),
        "matrix": alarms.catalogue().matrix,
        "history": [(one, alarms.history.entries(one.id, 2)) for one in alarms.history.edits(99)],
    }


def dataset_content(workspace, dataset):
    datasets = workspace.datasets
    found = {
        "created": dataset.created,
        "decisions": workspace.plants.of(dataset.id).decisions.all(),
    }
    if dataset.log:
        log = datasets.whole_log(dataset.id)
        found["log"] = dataclasses.replace(log, alarms=log.alarms[:2])
        found["alarm names"] = " ".join(alarm.name for alarm in log.alarms)
    if dataset.log.get("has_journal"):
        events = datasets.journal(dataset.id).events()
        found["kinds of events"] = Counter(events["kind"].to_pylist())
        found["journal"] = {
            name: hashlib.sha256(ascii(column).encode()).hexdigest()[:16]
            for name, column in events.to_pydict().items()
        }
    if dataset.trends:
        names = (*dataset.trends["signals"], *dataset.trends["texts"])
        found["trends"] = datasets.trends(dataset.id, names)
    for part in dataset.parts:
        found[f"reading of {part}"] = dataset.how_read(part)
        found[f"exports of {part}"] = datasets.exports(dataset, part)
        found[f"set aside of {part}"] = list(datasets.rows_aside(dataset.id, part))
    return _plain(found)


def _plain(value):
    if dataclasses.is_dataclass(value):
        return {own.name: _plain(getattr(value, own.name)) for own in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.ndarray):
        return f"{value.shape} {_mark(value.ravel())}"
    if isinstance(value, Path):
        return hashlib.sha256(value.read_bytes()).hexdigest()
    return value.isoformat() if isinstance(value, date) else value


def _mark(numbers):
    """The demo's signals are simulated anew, and their last digits may differ with the machine."""
    if numbers.dtype.kind == "f":
        return f"{np.nansum(numbers * np.linspace(1, 2, numbers.size)):.9g}"
    return hashlib.sha256(numbers.astype("<i8").tobytes()).hexdigest()[:16]
