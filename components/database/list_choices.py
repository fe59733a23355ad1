"""Which column of an uploaded list is which, and what its own priority words mean."""

from collections.abc import Sequence
from typing import Any

from dash import ALL, html

from analytics.rationalization.fields import PRIORITIES
from analytics.rationalization.lists import ROLES, Sheet, columns_of, unranked_priorities
from analytics.wording import listed, quoted
from components import widgets
from components.job_view import Request

CHOICES = {"list-choice": ALL, "of": ALL}
_MOST_WORDS = 20


def choices_form(sheet: Sheet, request: Request, opened: bool) -> Any:
    columns, ranks = columns_of(sheet, request["column"]), request["priority"]
    words = [
        _select("priority", word, f"Priority {quoted(word, 20)} is", PRIORITIES, ranks.get(word))
        for word in unranked_priorities(sheet, columns)[:_MOST_WORDS]
    ]
    roles = [
        _select("column", role, label, list(sheet.cells), columns.get(role))
        for role, label in ROLES.items()
    ]
    unread = [quoted(header) for header in sheet.cells if header not in columns.values()]
    notes = [*sheet.notes, *([f"Columns that are not read: {listed(unread)}."] if unread else [])]
    return widgets.folded(
        "How the file is read",
        html.Div(words, className="fields narrow") if words else None,
        html.Div(roles, className="fields narrow"),
        widgets.notes(notes),
        opened=opened,
    )


def _select(kind: str, key: str, label: str, choices: Sequence[str], value: str | None) -> Any:
    own = {"list-choice": kind, "of": key}
    return widgets.select(own, label, {choice: choice for choice in choices}, value, "None")


def corrected(sheet: Sheet, request: Request, ids: list[Any], values: list[Any]) -> Request:
    """The request with what the user has chosen in the form since it was drawn."""
    shown = {"column": columns_of(sheet, request["column"]), "priority": request["priority"]}
    chosen = {kind: dict(request[kind]) for kind in shown}
    for own, value in zip(ids, values, strict=True):
        if value != shown[own["list-choice"]].get(own["of"]):
            chosen[own["list-choice"]][own["of"]] = value
    return request | chosen
