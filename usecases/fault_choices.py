"""Saved work on faults: choices with a dataset, models and the library with the plant."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from analytics.demo.problems import FLOOD_CAUSES
from analytics.errors import InputError
from analytics.faults import Library, Model
from analytics.faults.choices import FaultChoices
from analytics.segments.choices import starting_signals
from analytics.wording import quoted
from usecases.signals import signal_labels
from workspace.datasets import Dataset
from workspace.plant import Plant
from workspace.saved import PLANT
from workspace.scopes import GuardedScope

CHOICES, MODELS, LIBRARY = "fault choices", "fault model", "fault library"
_LONGEST_NAME, _DEMO_SIGNALS = 60, 6


def choices(plant: Plant, scope: GuardedScope) -> FaultChoices:
    """The dataset's saved choices. Where none of its signals is in the area, it gets others."""
    dataset = plant.dataset(scope.dataset)
    data = plant.saved.get(CHOICES, dataset.id) or {"periods": starting_periods(dataset)}
    chosen = FaultChoices.from_data(data)
    offered = signal_labels(plant, dataset, scope.area)
    if offered.keys() & set(chosen.signals):
        return chosen
    return replace(chosen, signals=_starting_signals(dataset, list(offered)))


def starting_periods(dataset: Dataset) -> dict[str, int]:
    """A demo upset takes minutes to pass from signal to signal, and is one period all the same."""
    return {"join_within": 30} if "demo_seed" in dataset.trends else {}


def _starting_signals(dataset: Dataset, offered: list[str]) -> tuple[str, ...]:
    if "demo_seed" not in dataset.trends:
        return starting_signals({name: dataset.trends["signals"][name] for name in offered})
    # The signals that one of the planted upsets reaches first.
    groups = (
        [alarm.partition(".")[0] for alarm in flood.split()] for flood in FLOOD_CAUSES.values()
    )
    return tuple(next((tags for tags in groups if tags[0] in offered), offered)[:_DEMO_SIGNALS])


def change_choices(
    plant: Plant, scope: GuardedScope, change: Callable[[FaultChoices], FaultChoices]
) -> bool:
    """Save a change to the choices. Returns whether it is one."""
    before = choices(plant, scope)
    if changed := (after := change(before)) != before:
        plant.saved.put(CHOICES, after.to_data(), scope.dataset)
    return changed


def mark_used(plant: Plant, dataset: str) -> None:
    """From now on the dataset's report has the section."""
    plant.saved.change(CHOICES, lambda data: data or {}, dataset)


def checked_name(name: str | None) -> str:
    name = " ".join((name or "").split())
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"Give it a name of 1 to {_LONGEST_NAME} characters.")
    return name


def save_model(plant: Plant, name: str, model: Model) -> None:
    def add(before: Any) -> dict[str, Any]:
        if before is not None:
            raise InputError(f"There is a model {quoted(name)}. Delete it, or use another name.")
        return model.to_data()

    plant.saved.change(MODELS, add, PLANT, name)


def model_data(plant: Plant, name: str) -> Any:
    if (data := plant.saved.get(MODELS, PLANT, name)) is None:
        raise InputError(f"The model {quoted(name)} has been deleted. Choose another, or none.")
    return data


def library(plant: Plant) -> Library:
    return _library(plant.saved.get(LIBRARY))


def change_library(plant: Plant, change: Callable[[Library], Library]) -> None:
    plant.saved.change(LIBRARY, lambda data: change(_library(data)).to_data())


def _library(data: Any) -> Library:
    return Library() if data is None else Library.from_data(data)
