"""An import with no page: files from a folder into a dataset that is known by its name."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from analytics.errors import InputError
from analytics.progress import silent
from analytics.readers import ReadOptions
from analytics.wording import counted, quoted
from usecases.destination import NEW, Candidate, preview_for_plant
from usecases.importing import Selection, Trial, import_uploads, with_flags
from usecases.plants import plant_meant
from workspace import turns
from workspace.datasets import Dataset, checked_name
from workspace.folder import Workspace
from workspace.jobs import Context
from workspace.plant import Plant
from workspace.plants import Plants
from workspace.server_lock import ServerLock
from workspace.uploads import Uploads


def import_files(
    workspace: Workspace,
    paths: Sequence[Path],
    flags: ReadOptions,
    name: str,
    plant_name: str | None = None,
) -> Dataset:
    """Add files to the dataset of that name. It and the plant are made where there is none.

    They are read with the corrections that the plant has confirmed for their columns, and `flags`
    over those. With no `plant_name`, a new dataset goes to the one plant that its alarms fit.
    """
    name = checked_name(name)
    with ExitStack() as held:
        held.callback(ServerLock(workspace, sweep=False).release)
        plant, into = _named(workspace.plants, plant_name, name)
        if not into:  # two commands must not each make a dataset of this name
            held.enter_context(turns.turn(workspace.root, "new-dataset"))
            plant, into = _named(workspace.plants, plant_name, name)
        return _import(workspace, paths, flags, name, into, plant, plant_name)


def _import(
    workspace: Workspace,
    paths: Sequence[Path],
    flags: ReadOptions,
    name: str,
    into: str | None,
    plant: Plant | None,
    plant_name: str | None,
) -> Dataset:
    plants, uploads = workspace.plants, []
    chosen = plant.id if plant else None if plant_name is None else NEW
    context, made = Context(workspace, silent), None
    try:
        for path in paths:
            uploads.append(_copied(workspace.uploads, path))
        selections, plant_id = _placed(context, plants, tuple(uploads), flags, chosen)
        if plant_id == NEW:
            plant_id = (made := plants.add(plant_name or "")).id
        dataset_id, _ = import_uploads(context, selections, name, into, plant_id)
    finally:
        for upload in uploads:
            workspace.uploads.discard(upload)
        if made and not made.datasets():
            plants.forget(made)
    return workspace.datasets.get(dataset_id)


def _named(plants: Plants, plant_name: str | None, name: str) -> tuple[Plant | None, str | None]:
    """The plant and the dataset's id, as far as they exist."""
    if plant_name is not None:
        plant = plants.find(plant_name)
    elif any(own.datasets_named(name) for own in plants.all()):
        plant = plant_meant(plants, None, name)
    else:
        plant = None
    if plant and plant.is_demo:
        raise InputError(
            f"{quoted(plant_name or name)} is simulated, and takes no files. Choose another name."
        )
    return plant, plant.dataset_named(name).id if plant and plant.datasets_named(name) else None


def _placed(
    context: Context,
    plants: Plants,
    uploads: tuple[str, ...],
    flags: ReadOptions,
    chosen: str | None,
) -> tuple[list[Selection], str]:
    """How the uploads are to be read, and for which plant."""
    candidates = [Candidate.of(plant) for plant in plants.real()]
    trials, found = preview_for_plant(context, [Selection(uploads)], candidates, None, chosen)
    if flags != ReadOptions():  # they may change what the files are taken to hold
        lent = {trial.like.plant for trial in trials if trial.like and trial.is_remembered}
        corrected = _with_flags(trials, flags)
        trials, found = preview_for_plant(context, corrected, candidates, None, chosen)
        if found.plant and lent - {found.plant}:  # only the flags showed whose they are
            return _placed(context, plants, uploads, flags, found.plant)
    if found.plant:
        return [trial.selection for trial in trials], found.plant
    if problem := next(filter(None, (trial.preview.problem for trial in trials)), None):
        raise InputError(problem)
    shares = [f"{quoted(plant.label)} has {found.shared[plant.id]:,}" for plant in plants.real()]
    labels = ", ".join(quoted(plant.label) for plant in plants.real())
    counts = f" Of the {counted(found.alarms, 'alarm')}, {', '.join(shares)}." * bool(found.alarms)
    raise InputError(
        f"Which plant is this from?{counts} Name it with --plant: {labels}, or a new one."
    )


def _with_flags(trials: Sequence[Trial], flags: ReadOptions) -> list[Selection]:
    if len(trials) == 1:
        return [Selection(trials[0].uploads, with_flags(trials[0].options, flags))]
    of_log = ReadOptions(day_first=flags.day_first, timezone=flags.timezone, utc=flags.utc)
    return [
        replace(trial.selection, options=with_flags(trial.options, own))
        for trial, own in zip(trials, (flags, of_log), strict=True)
    ]


def _copied(uploads: Uploads, path: Path) -> str:
    """A copy, since the dataset keeps it and the file itself may be written to again."""
    try:
        size_bytes, file = path.stat().st_size, path.open("rb")
    except OSError as error:
        raise InputError(f"{path.name} cannot be opened: {error.strerror or error}.") from None
    with file:
        upload = uploads.begin(path.name, size_bytes)
        uploads.append(upload, 0, size_bytes, file)
    return upload
