"""The work behind the Data page. It runs in worker processes, so it imports no Dash."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analytics.errors import InputError
from analytics.readers import ReadOptions
from analytics.readers.preview import Preview, try_reading
from analytics.wording import quoted
from workspace import demo, exports
from workspace.datasets import Dataset, Part
from workspace.exports import Export, Origin
from workspace.jobs import Context

PART_OF_KIND: dict[str, Part] = {"alarms": "log", "trends": "trends"}


@dataclass(frozen=True)
class Trial:
    preview: Preview
    """Without the log or the trends, which the server has no use for."""
    options: ReadOptions
    like: Dataset | None
    """The newest dataset whose exports had the same columns."""
    is_remembered: bool
    """The options are those confirmed for that dataset."""


def _arrived(context: Context, uploads: Sequence[str], options: ReadOptions) -> list[Export]:
    return [Export(*context.workspace.uploads.finished(upload), options) for upload in uploads]


def _read(context: Context, files: Sequence[Export]) -> Preview:
    options = [file.options for file in files]
    return try_reading([(file.path, file.name) for file in files], options, context.progress)


def preview(context: Context, uploads: tuple[str, ...], options: ReadOptions | None) -> Trial:
    """With no options, those that were confirmed for the same columns before."""
    datasets = context.workspace.datasets
    known = [
        (dataset, facts["header"], datasets.exports(dataset, part)[-1].options)
        for dataset in datasets.all()
        for part, facts in dataset.parts.items()
        if "header" in facts
    ]
    used = options or ReadOptions()
    found = _read(context, _arrived(context, uploads, used))
    like = next((own for own, mark, _ in known if mark == exports.header_mark(found.names)), None)
    for dataset, mark, before in known if options is None else ():
        may_fit = (
            dataset is like if like else found.problem and (before.encoding or before.separator)
        )
        if may_fit and before != used:
            again = _read(context, _arrived(context, uploads, before))
            if mark == exports.header_mark(again.names):
                found, used, like = again, before, dataset
                break
    exports.write_rows_aside(context.workspace.uploads.folder(uploads[0]), found.rows_aside)
    is_remembered = options is None and used != ReadOptions()
    return Trial(replace(found, content=None, rows_aside=()), used, like, is_remembered)


def import_uploads(
    context: Context,
    uploads: tuple[str, ...],
    options: ReadOptions,
    name: str,
    into: tuple[str, Part] | None,
) -> tuple[str, bool]:
    """Into a new dataset, or a part of an old one. Returns its id, and whether a log came in."""
    datasets, files = context.workspace.datasets, _arrived(context, uploads, options)
    before = datasets.get(into[0]) if into else None
    if into and before and (old := datasets.exports(before, into[1])):
        files = [file.with_meanings_of(old[-1].options) for file in files]
    else:
        old = []
    found = _read(context.during(0, 0.7), [*files, *(o.with_meanings_of(options) for o in old)])
    content, reading = found.result()
    for source in reading.sources[: len(files)]:
        if before and source.sha256 in (own.sha256 for own in reading.sources[len(files) :]):
            raise InputError(f"{source.name} is already in {quoted(before.name)}.")
    context.progress(0.7, "Storing the dataset")
    origin = Origin([*old, *files], found.names, found.rows_aside)
    sources = (*reading.sources[len(files) :], *reading.sources[: len(files)])
    reading = replace(reading, sources=sources)
    # Made beside the upload, so that what a cancel leaves goes with it.
    scratch = context.workspace.uploads.folder(uploads[0])
    if before:
        dataset = datasets.complete(before.id, content, reading, origin, scratch)
    else:
        dataset = datasets.add(name, content, reading, origin, scratch)
    for upload in uploads:
        context.workspace.uploads.discard(upload)
    return dataset.id, found.kind == "alarms"


def add_demo(context: Context) -> demo.StoredDemo:
    context.progress(0.1, "Simulating the demo plant")
    return demo.store_demo(context.workspace.datasets)
