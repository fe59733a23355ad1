"""Chunked uploads, which `assets/upload.js` sends. `dcc.Upload` fails on large files."""

from flask import Blueprint, request

from analytics.errors import InputError
from components.services import workspace
from workspace.jobs import explain

routes = Blueprint("uploads", __name__, url_prefix="/_uploads")


@routes.post("")
def begin() -> dict[str, str]:
    size_bytes = request.args.get("size", -1, type=int)
    if size_bytes < 0:
        raise InputError("An upload must say how large it is.")
    return {"id": workspace().uploads.begin(request.args.get("name", ""), size_bytes)}


@routes.put("/<upload_id>")
def append(upload_id: str) -> dict[str, str]:
    offset = request.args.get("offset", -1, type=int)
    workspace().uploads.append(upload_id, offset, request.content_length or 0, request.stream)
    return {}


@routes.delete("/<upload_id>")
def discard(upload_id: str) -> dict[str, str]:
    workspace().uploads.discard(upload_id)
    return {}


@routes.errorhandler(InputError)
@routes.errorhandler(OSError)
def refuse(error: Exception) -> tuple[dict[str, str], int]:
    return {"problem": explain(error)}, 400
