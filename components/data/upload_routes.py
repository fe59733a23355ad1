"""Files in and out that are too large for a callback. `assets/upload.js` sends the chunks."""

import codecs
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from flask import Blueprint, Response, request

from analytics.errors import InputError
from analytics.journal import EventQuery
from components.services import workspace
from reports.event_rows import event_rows
from workspace import exports
from workspace.datasets import PART_NAMES
from workspace.jobs import explain

routes = Blueprint("uploads", __name__)
_ROWS_ASIDE = "rows-set-aside.csv"


@routes.post("/_uploads")
def begin() -> dict[str, str]:
    size_bytes = request.args.get("size", -1, type=int)
    if size_bytes < 0:
        raise InputError("An upload must say how large it is.")
    return {"id": workspace().uploads.begin(request.args.get("name", ""), size_bytes)}


@routes.put("/_uploads/<upload_id>")
def append(upload_id: str) -> dict[str, str]:
    offset = request.args.get("offset", -1, type=int)
    workspace().uploads.append(upload_id, offset, request.content_length or 0, request.stream)
    return {}


@routes.delete("/_uploads/<upload_id>")
def discard(upload_id: str) -> dict[str, str]:
    workspace().uploads.discard(upload_id)
    return {}


@routes.get("/_uploads/<upload_id>/set-aside.csv")
def rows_aside_in_upload(upload_id: str) -> Response:
    return _csv(exports.rows_aside(workspace().uploads.folder(upload_id)), _ROWS_ASIDE)


@routes.get("/_datasets/<dataset_id>/<part>/set-aside.csv")
def rows_aside_in_dataset(dataset_id: str, part: str) -> Response:
    datasets = workspace().datasets
    for known in PART_NAMES:
        if known == part:
            dataset = workspace().plants.dataset(dataset_id)
            return _csv(datasets.rows_aside(dataset.id, known), _ROWS_ASIDE)
    raise InputError("A dataset has a log and trends, and no other part.")


@routes.get("/_datasets/<dataset_id>/not-annunciated.csv")
def activations_only_logged(dataset_id: str) -> Response:
    dataset = workspace().plants.dataset(dataset_id)
    events = workspace().datasets.journal(dataset.id).parts(EventQuery(only_logged=True))
    return _csv(event_rows(events, dataset.clock), "not-annunciated.csv")


def _csv(batches: Iterable[Iterable[Sequence[Any]]], file_name: str) -> Response:
    from reports.spreadsheets import csv_of

    def chunks() -> Iterator[bytes]:
        yield codecs.BOM_UTF8
        for rows in batches:
            yield csv_of(list(rows)).removeprefix(codecs.BOM_UTF8)

    disposition = {"Content-Disposition": f"attachment; filename={file_name}"}
    return Response(chunks(), mimetype="text/csv", headers=disposition)


@routes.errorhandler(InputError)
@routes.errorhandler(OSError)
def refuse(error: Exception) -> tuple[dict[str, str], int]:
    return {"problem": explain(error)}, 400
