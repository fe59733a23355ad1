"""A failed request gets a plain sentence: as a page, or as JSON for `assets/access.js`."""

from dash.exceptions import DependencyException
from flask import Flask, g, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from analytics.errors import InputError
from components.access.limits import NotAllowedError
from components.access.plain_pages import plain_page
from workspace.jobs import explain


def install(server: Flask) -> None:
    server.register_error_handler(Exception, _refuse)


def wants_page() -> bool:
    """The routes that scripts call start with an underscore."""
    return not request.path.startswith("/_")


def _refuse(error: Exception) -> ResponseReturnValue:
    if isinstance(error, HTTPException):
        message, status = error.description, error.code or 500
        g.reason = message if status == 403 else ""
    elif isinstance(error, DependencyException):
        message, status = "There is no such script.", 404
    elif isinstance(error, InputError):
        message, status = str(error), 403 if isinstance(error, NotAllowedError) else 400
    else:
        message, status = explain(error), 500
    if wants_page():
        return plain_page("page", "That did not work", problem=message), status
    return {"problem": message}, status
