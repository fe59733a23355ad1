"""Add exports to a dataset of a workspace, also while it is served."""

import argparse
from contextlib import suppress
from typing import TYPE_CHECKING

from cli.flags import add_plant_argument, add_workspace_argument, chosen_folder
from cli.inspect import Inspected, print_inspection
from cli.inspect import add_arguments as add_inspect_arguments
from cli.reading import existing_files, read_options

if TYPE_CHECKING:
    from workspace.datasets import Dataset
    from workspace.plant import Plant


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_inspect_arguments(parser)
    add_workspace_argument(parser)
    add_plant_argument(parser)
    parser.add_argument("--dataset", required=True, metavar="NAME", help="made if it is new")


def run(parsed: argparse.Namespace) -> None:
    from analytics.errors import InputError
    from usecases.importing_files import import_files
    from workspace.datasets import ChangedError
    from workspace.folder import Workspace
    from workspace.jobs import explain

    paths, options = existing_files(parsed.files), read_options(parsed)
    workspace = Workspace(chosen_folder(parsed))
    try:
        dataset = import_files(workspace, paths, options, parsed.dataset, parsed.plant)
    except OSError as error:
        raise InputError(explain(error)) from None
    plant, found = workspace.plants.get(dataset.plant), None
    while found is None:
        with suppress(ChangedError):  # by another import, whose files are then counted too
            found = _contents(plant, plant.dataset(dataset.id))
    print_inspection(
        found, parsed.json, dataset=dataset.name, dataset_id=dataset.id, plant=plant.label
    )


def _contents(plant: "Plant", dataset: "Dataset") -> list[Inspected]:
    found: list[Inspected] = []
    if reading := dataset.how_read("log"):
        found.append((plant.log(plant.scope(dataset)), reading))
    if reading := dataset.how_read("trends"):
        names = (*dataset.trends["signals"], *dataset.trends["texts"])
        found.append((plant.trends(dataset.id, names), reading))
    return found
