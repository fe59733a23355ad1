"""The work behind the Data page. It runs in worker processes, so it imports no Dash."""

from dataclasses import replace

from analytics.alarm_log import AlarmLog
from analytics.readers import ReadOptions
from analytics.readers.preview import Preview, try_reading
from workspace import demo
from workspace.jobs import Context


def _read_uploads(context: Context, uploads: tuple[str, ...], options: ReadOptions) -> Preview:
    arrived = [context.workspace.uploads.finished(upload) for upload in uploads]
    return try_reading(arrived, options, context.progress)


def preview(context: Context, uploads: tuple[str, ...], options: ReadOptions) -> Preview:
    """Without the log or the trends, which the server has no use for."""
    return replace(context.result_of(_read_uploads, uploads, options), content=None)


def import_uploads(
    context: Context, uploads: tuple[str, ...], options: ReadOptions, name: str, into: str | None
) -> tuple[str, bool]:
    """Into a new dataset, or to complete one. Returns its id, and whether a log came in."""
    for upload in uploads:
        context.workspace.uploads.finished(upload)  # refuses what an earlier click has imported
    content, reading = context.during(0, 0.7).result_of(_read_uploads, uploads, options).result()
    context.progress(0.7, "Storing the dataset")
    datasets = context.workspace.datasets
    dataset = (
        datasets.complete(into, content, reading) if into else datasets.add(name, content, reading)
    )
    for upload in uploads:
        context.workspace.uploads.discard(upload)
    return dataset.id, isinstance(content, AlarmLog)


def add_demo(context: Context) -> demo.StoredDemo:
    context.progress(0.1, "Simulating the demo plant")
    return demo.store_demo(context.workspace.datasets)
