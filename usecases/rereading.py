"""Reading a dataset again from the exports that it keeps: with corrections, or without a file."""

from dataclasses import dataclass, fields, replace

from analytics.errors import InputError
from analytics.readers import ReadOptions
from analytics.readers.preview import Preview
from analytics.wording import quoted
from usecases.importing import (
    PART_OF_KIND,
    Trial,
    read_exports,
    turn_at,
    with_shared_meanings,
    without_data,
)
from workspace.datasets import Part
from workspace.exports import Export, Origin
from workspace.jobs import Context

_KIND_OF_PART = {part: kind for kind, part in PART_OF_KIND.items()}


@dataclass(frozen=True)
class Rereading:
    dataset: str
    part: Part
    content: str
    """The part's version when this was asked for, since the files are known by their places."""
    without: tuple[int, str] | None = None
    """The export to be taken out, and its member if only one file of an archive is meant."""
    options: ReadOptions | None = None
    """With none, as they were."""


def preview_again(context: Context, asked: Rereading) -> list[Trial]:
    """Try the reading. Where no file is left, the preview has neither a reading nor a problem."""
    files, _, options = _exports(context, asked)
    found = read_exports(context, files) if files else Preview([], _KIND_OF_PART[asked.part])
    return [Trial(without_data(found), options)]


def read_again(context: Context, asked: Rereading) -> tuple[str, bool]:
    """Replace the dataset's part by the new reading. Returns as `import_uploads` does."""
    with turn_at(context, asked.dataset):
        return _read_again(context, asked)


def _read_again(context: Context, asked: Rereading) -> tuple[str, bool]:
    datasets = context.workspace.datasets
    files, taken_out, _ = _exports(context, asked)
    if not files:
        return datasets.remove_part(asked.dataset, asked.part).id, False
    found = read_exports(context.during(0, 0.7), files)
    content, reading = found.result()
    if PART_OF_KIND[found.kind] != asked.part:
        raise InputError(
            "These files now read as the other kind. Drop them again as a new dataset."
        )
    context.progress(0.7, "Storing the dataset")
    origin = Origin(files, found.last_names, found.rows_aside, taken_out)
    return datasets.complete(asked.dataset, content, reading, origin, None, found.journal).id, False


def _exports(context: Context, asked: Rereading) -> tuple[list[Export], list[Export], ReadOptions]:
    """The exports to be read, those taken out, and the options as the form shows them."""
    datasets = context.workspace.datasets
    dataset = datasets.get(asked.dataset)
    kept = datasets.exports(dataset, asked.part)
    if not kept:
        raise InputError(f"{quoted(dataset.name)} keeps no exports that could be read again.")
    if dataset.facts(asked.part)["content"] != asked.content:
        raise InputError(f"{quoted(dataset.name)} has just changed. Reload the page.")
    files, taken_out = with_shared_meanings(kept), []
    before = replace(files[-1].options, skipped_members=())
    options = asked.options or before
    # What was not corrected stays each file's own, such as its encoding.
    corrected = {
        own.name: getattr(options, own.name)
        for own in fields(ReadOptions)
        if getattr(options, own.name) != getattr(before, own.name)
    }
    files = [file.with_options(**corrected) for file in files]
    if asked.without and asked.without[1]:
        at, member = asked.without
        files[at] = files[at].with_options(
            skipped_members=(*files[at].options.skipped_members, member)
        )
    elif asked.without:
        taken_out = [files.pop(asked.without[0])]
    datasets.check_exports(dataset, asked.part, files)
    return files, taken_out, options
