"""Which plant is meant, where a person has not said so or may not have noticed."""

from collections.abc import Sequence
from pathlib import Path

from analytics.errors import InputError
from analytics.wording import listed, quoted
from usecases.given_files import options_if_held
from workspace.plant import UNNAMED, Plant
from workspace.plants import Plants


def plant_meant(
    plants: Plants, name: str | None, dataset: str | None, files: Sequence[Path] = ()
) -> Plant | None:
    """The plant of this `name`, or else the only one that has the `dataset`.

    With neither it is the only real plant, or the only one that holds the `files`, and None in a
    workspace with no real plant. Raises `InputError` where several could be meant.
    """
    if name is not None:
        return plants.named(name)
    found = plants.real()
    if dataset is not None:
        found = [plant for plant in plants.all() if plant.datasets_named(dataset)]
        if not found:
            names = [quoted(one.name) for plant in plants.all() for one in plant.datasets()]
            known = listed(names, 20) or "none"
            raise InputError(f"There is no dataset {quoted(dataset)}. The workspace has: {known}.")
    elif len(found) > 1 and files:
        found = [plant for plant in found if _holds(plant, files)] or found
    if len(found) > 1:
        labels = listed([quoted(plant.label) for plant in found], 20)
        raise InputError(f"Say which plant is meant (--plant): {labels}.")
    return found[0] if found else None


def _holds(plant: Plant, files: Sequence[Path]) -> bool:
    return any(options_if_held(plant, dataset, files) for dataset in plant.datasets())


def new_plant(plants: Plants, name: str) -> Plant:
    """Add a plant for an import. One of that name that is still bare, as a failed import leaves
    it, is used again."""
    plant = plants.find(name.strip() or UNNAMED)
    is_bare = plant and not (plant.is_demo or plant.datasets() or len(plant.alarms.catalogue()))
    return plant if plant and is_bare else plants.add(name)
