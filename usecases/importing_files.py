"""An import with no page: files from a folder into a dataset that is known by its name."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from analytics.errors import InputError
from analytics.progress import silent
from analytics.readers import ReadOptions
from analytics.wording import quoted
from usecases.importing import Selection, import_uploads, preview, with_flags
from workspace.datasets import Dataset, checked_name
from workspace.folder import Workspace
from workspace.jobs import Context
from workspace.uploads import Uploads


def import_files(
    workspace: Workspace, paths: Sequence[Path], flags: ReadOptions, name: str
) -> Dataset:
    """Add files to the dataset of that name, which is made if there is none.

    They are read with the corrections confirmed for their columns before, and `flags` over those.
    """
    name, context = checked_name(name), Context(workspace, silent)
    same = [own for own in workspace.datasets.all() if name in (own.name, own.id)]
    if len(same) > 1:
        raise InputError(
            f"{len(same)} datasets are named {quoted(name)}. Give the id from the page's address."
        )
    if same and same[0].simulated:
        raise InputError(f"{quoted(name)} is simulated, and takes no files. Choose another name.")
    uploads: list[str] = []
    try:
        for path in paths:
            uploads.append(_copied(workspace.uploads, path))
        selections = _selections(context, tuple(uploads), flags)
        dataset_id, _ = import_uploads(context, selections, name, same[0].id if same else None)
    finally:
        for upload in uploads:
            workspace.uploads.discard(upload)
    return workspace.datasets.get(dataset_id)


def _selections(context: Context, uploads: tuple[str, ...], flags: ReadOptions) -> list[Selection]:
    trials = preview(context, [Selection(uploads)])
    if flags == ReadOptions():
        return [trial.selection for trial in trials]
    if len(trials) == 1:  # the flags may change what the files are taken to hold
        corrected = Selection(uploads, with_flags(trials[0].options, flags))
        return [trial.selection for trial in preview(context, [corrected])]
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
