"""From uploaded exports to a dataset: a trial reading first, and then the import."""

from collections.abc import Collection, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, fields, replace
from functools import reduce
from pathlib import Path

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.readers import ReadOptions
from analytics.readers.options import Kind
from analytics.readers.preview import Preview, try_reading
from analytics.readers.reading import Reading
from analytics.wording import quoted
from workspace import demo, exports
from workspace.datasets import Dataset, Datasets, Part
from workspace.exports import Export, Origin, shared_meanings
from workspace.jobs import Context
from workspace.owners import FIRST
from workspace.part_files import sha256_of

PART_OF_KIND: dict[Kind, Part] = {"alarms": "log", "trends": "trends"}


@dataclass(frozen=True)
class Selection:
    """Uploads that get one reading."""

    uploads: tuple[str, ...]
    options: ReadOptions | None = None
    """With none, those that were confirmed for the same columns before."""
    kind: Kind = "alarms"
    """What a trial reading found them to hold."""


@dataclass(frozen=True)
class Trial:
    preview: Preview
    """Without the log or the trends, which the server has no use for."""
    options: ReadOptions
    uploads: tuple[str, ...] = ()
    like: Dataset | None = None
    """The plant's newest dataset whose exports had the same columns."""
    is_remembered: bool = False
    """The options are those confirmed for that dataset."""
    alarms: tuple[str, ...] = ()
    """The names of those that were read."""

    @property
    def selection(self) -> Selection:
        return Selection(self.uploads, self.options, self.preview.kind)


def read_exports(context: Context, files: Sequence[Export]) -> Preview:
    options = [file.options for file in files]
    return try_reading([(file.path, file.name) for file in files], options, context.progress)


def without_data(found: Preview) -> Preview:
    return replace(found, content=None, journal=None, rows_aside=())


def _arrived(context: Context, uploads: Sequence[str], options: ReadOptions) -> list[Export]:
    return [Export(*context.workspace.uploads.finished(upload), options) for upload in uploads]


def preview(
    context: Context, selections: Sequence[Selection], plants: Collection[str] = (FIRST,)
) -> list[Trial]:
    """Try reading the uploads, with what was confirmed for their columns in these `plants`.

    A log and trends that came together get a trial each.
    """
    trials = []
    for selection in selections:
        trial = _trial(context, plants, selection)
        if len(set(trial.preview.kinds.values())) > 1:
            trials += [
                _trial(context, plants, *_of_kind(context, trial, kind)) for kind in PART_OF_KIND
            ]
        else:
            trials.append(trial)
    rows_aside = [rows for trial in trials for rows in trial.preview.rows_aside]
    exports.write_rows_aside(context.workspace.uploads.folder(trials[0].uploads[0]), rows_aside)
    return [replace(trial, preview=without_data(trial.preview)) for trial in trials]


def _of_kind(context: Context, mixed: Trial, kind: Kind) -> tuple[Selection, tuple[str, ...]]:
    """The uploads that hold files of one kind, and the members of those that hold the other."""
    kinds = mixed.preview.kinds
    uploads = tuple(upload for at, upload in enumerate(mixed.uploads) if kind in {
        own for (source, _), own in kinds.items() if source == at
    })  # fmt: skip
    others = tuple(
        member
        for (source, member), own in kinds.items()
        if own != kind and mixed.uploads[source] in uploads
    )
    return Selection(uploads), others


def _trial(
    context: Context, plants: Collection[str], selection: Selection, skipped: tuple[str, ...] = ()
) -> Trial:
    datasets, uploads, options = context.workspace.datasets, selection.uploads, selection.options
    known = [
        (dataset, facts["header"], datasets.exports(dataset, part)[-1].options)
        for dataset in datasets.all()
        if dataset.plant in plants
        for part, facts in dataset.parts.items()
        if "header" in facts
    ]
    plain = used = options or ReadOptions(skipped_members=skipped)
    found = read_exports(context, _arrived(context, uploads, used))
    like = next((own for own, mark, _ in known if mark == exports.header_mark(found.names)), None)
    for dataset, mark, confirmed in known if options is None else ():
        before = replace(confirmed, skipped_members=skipped)
        may_fit = (
            dataset is like if like else found.problem and (before.encoding or before.separator)
        )
        if may_fit and before != used and len(set(found.kinds.values())) < 2:
            again = read_exports(context, _arrived(context, uploads, before))
            if mark == exports.header_mark(again.names):
                found, used, like = again, before, dataset
                break
    alarms = found.content.alarms if isinstance(found.content, AlarmLog) else ()
    return Trial(found, used, uploads, like, used != plain, tuple(own.name for own in alarms))


def import_uploads(
    context: Context,
    selections: Sequence[Selection],
    name: str,
    into: str | None = None,
    plant: str = FIRST,
) -> tuple[str, bool]:
    """Store uploads as a new dataset of the `plant`, or add them to the dataset `into`.

    Returns the dataset's id, and whether a log came in. All is read before anything is stored.
    """
    with turn_at(context, into) if into else nullcontext():
        return _import(context, selections, name, into, plant)


def turn_at(context: Context, dataset_id: str) -> AbstractContextManager[None]:
    """Wait for others who are changing the dataset, so that this change builds on theirs."""
    return context.workspace.datasets.turn(
        dataset_id, lambda _: context.progress(0, "Waiting for another import into this dataset")
    )


def _import(
    context: Context, selections: Sequence[Selection], name: str, into: str | None, plant: str
) -> tuple[str, bool]:
    before = context.workspace.datasets.get(into) if into else None
    zone = next((own.options.timezone for own in selections if own.options), None)
    read = []
    for kind in PART_OF_KIND:
        files = [
            file.with_options(timezone=file.options.timezone or zone)
            for own in selections
            if own.kind == kind
            for file in _arrived(context, own.uploads, own.options or ReadOptions())
        ]
        if files:
            read.append(_read_with_kept(context.during(0, 0.7), files, before, PART_OF_KIND[kind]))
    context.progress(0.7, "Storing the dataset")
    # Made beside the upload, so that what a cancel leaves goes with it.
    scratch = context.workspace.uploads.folder(selections[0].uploads[0])
    dataset_id = _store(context, read, name, into, plant, scratch)
    for upload in {upload for own in selections for upload in own.uploads}:
        context.workspace.uploads.discard(upload)
    return dataset_id, read[0][0].kind == "alarms"


def _read_with_kept(
    context: Context, files: list[Export], dataset: Dataset | None, part: Part
) -> tuple[Preview, Reading, Origin]:
    """Read new files together with those that the dataset keeps."""
    kept: list[Export] = []
    damaged: list[Export] = []
    if dataset and part in dataset.parts:
        kept, files, damaged = _mended(context.workspace.datasets, dataset, part, files)
    everything = with_shared_meanings([*kept, *files])
    found = read_exports(context, everything)
    _, reading = found.result()
    old, new = reading.sources[: len(kept)], reading.sources[len(kept) :]
    for source in new:
        if dataset and source.sha256 in (own.sha256 for own in old):
            raise InputError(f"{source.name} is already in {quoted(dataset.name)}.")
    return found, reading, Origin(everything, found.last_names, found.rows_aside, damaged)


def _mended(
    datasets: Datasets, dataset: Dataset, part: Part, files: list[Export]
) -> tuple[list[Export], list[Export], list[Export]]:
    """Put a new file in the place of its damaged copy, and refuse any other damaged copy.

    Returns the kept exports, the files that are still new, and the copies that were replaced.
    """
    kept, reading = datasets.exports(dataset, part), dataset.how_read(part)
    damaged = datasets.damaged_exports(dataset, part, kept)
    if not (damaged and reading):
        return kept, files, []
    hashes = {file.path: sha256_of(file.path) for file in files}
    for at, export in enumerate(kept):
        same = [file for file in files if hashes[file.path] == reading.sources[at].sha256]
        if export in damaged and same:
            kept[at] = replace(export, path=same[0].path)
            files = [file for file in files if file is not same[0]]
    datasets.check_exports(dataset, part, [own for own in kept if own in damaged])
    return kept, files, damaged


def with_shared_meanings(files: Sequence[Export]) -> list[Export]:
    """A word or a rule means the same in all of them, and the latest choice holds."""
    latest = reduce(
        lambda earlier, later: replace(later, **shared_meanings(earlier, later)),
        (file.options for file in files),
    )
    return [file.with_options(**shared_meanings(latest, latest)) for file in files]


def _store(
    context: Context,
    read: Sequence[tuple[Preview, Reading, Origin]],
    name: str,
    into: str | None,
    plant: str,
    scratch: Path,
) -> str:
    datasets, dataset_id = context.workspace.datasets, into
    try:
        for found, reading, origin in read:
            stored = found.result()[0], reading, origin, scratch, found.journal
            if dataset_id:
                datasets.complete(dataset_id, *stored)
            else:
                dataset_id = datasets.add(name, *stored, plant=plant).id
    except (InputError, OSError):
        if dataset_id and not into:  # half of what was dropped would pass for all of it
            datasets.delete(dataset_id)
        raise
    assert dataset_id, "there is always something to store"
    return dataset_id


def with_flags(confirmed: ReadOptions, flags: ReadOptions) -> ReadOptions:
    """The confirmed options, with whatever the flags say put over them."""
    given = {
        own.name: getattr(flags, own.name)
        for own in fields(ReadOptions)
        if getattr(flags, own.name) != getattr(ReadOptions(), own.name)
    }
    given |= shared_meanings(confirmed, flags) | {"columns": {**confirmed.columns, **flags.columns}}
    return replace(confirmed, **given)


def add_demo(context: Context) -> demo.StoredDemo:
    context.progress(0.1, "Simulating the demo plant")
    return demo.store_demo(context.workspace.datasets)
