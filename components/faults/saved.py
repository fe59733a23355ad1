"""What the Faults page keeps: choices with a dataset, models and the library with the plant."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from analytics.demo.problems import FLOOD_CAUSES
from analytics.errors import InputError
from analytics.faults import Library, Model
from analytics.faults.choices import FaultChoices
from analytics.segments.choices import starting_signals
from analytics.wording import quoted
from components.trends import data as trend_data
from workspace.datasets import Dataset, Scope
from workspace.folder import Workspace
from workspace.saved import PLANT

CHOICES, MODELS, LIBRARY = "fault choices", "fault model", "fault library"
_LONGEST_NAME, _DEMO_SIGNALS = 60, 6


def choices(workspace: Workspace, scope: Scope) -> FaultChoices:
    """With signals to start with, where none of those chosen is in the area."""
    dataset = workspace.datasets.get(scope.dataset)
    data = workspace.saved.get(CHOICES, dataset.id) or {"periods": starting_periods(dataset)}
    chosen = FaultChoices.from_data(data)
    offered = trend_data.signal_labels(workspace, dataset, scope.area)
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
    workspace: Workspace, scope: Scope, change: Callable[[FaultChoices], FaultChoices]
) -> bool:
    """Whether anything changed."""
    before = choices(workspace, scope)
    if changed := (after := change(before)) != before:
        workspace.saved.put(CHOICES, after.to_data(), scope.dataset)
    return changed


def mark_used(workspace: Workspace, dataset: str) -> None:
    """From now on the dataset's report has the section."""
    workspace.saved.change(CHOICES, lambda data: data or {}, dataset)


def checked_name(name: str | None) -> str:
    name = " ".join((name or "").split())
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"Give it a name of 1 to {_LONGEST_NAME} characters.")
    return name


def save_model(workspace: Workspace, name: str, model: Model) -> None:
    def add(before: Any) -> dict[str, Any]:
        if before is not None:
            raise InputError(f"There is a model {quoted(name)}. Delete it, or use another name.")
        return model.to_data()

    workspace.saved.change(MODELS, add, PLANT, name)


def model_data(workspace: Workspace, name: str) -> Any:
    if (data := workspace.saved.get(MODELS, PLANT, name)) is None:
        raise InputError(f"The model {quoted(name)} has been deleted. Choose another, or none.")
    return data


def library(workspace: Workspace) -> Library:
    return _library(workspace.saved.get(LIBRARY))


def change_library(workspace: Workspace, change: Callable[[Library], Library]) -> None:
    workspace.saved.change(LIBRARY, lambda data: change(_library(data)).to_data())


def _library(data: Any) -> Library:
    return Library() if data is None else Library.from_data(data)
