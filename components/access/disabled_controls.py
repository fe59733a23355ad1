"""Disables, in what callbacks answer, the controls that the account may not use.

They follow from `permissions.py`, so a page need not know who looks at it. This only spares a
wasted click: `gate.py` and `limits.py` do the refusing.
"""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from flask import Flask, Response, request

from components.access import permissions
from components.access.actions import CALLBACK_ROUTE, Callbacks, callback_name
from components.access.permissions import ControlId
from components.identity import current_account
from workspace.accounts import Role

_ORDERS = {"n_clicks", "value", "checked", "cellValueChanged", "cellRendererData"}
_FIELDS = {"value", "checked"}
_BULKY = {"figure", "rowData", "data"}  # they hold no control


def install(server: Flask, callbacks: Callbacks) -> None:
    @cache
    def barred(role: Role) -> list[ControlId]:
        return barred_controls(callbacks, role)

    @server.after_request
    def disable_controls(response: Response) -> Response:
        is_answer = request.path == CALLBACK_ROUTE and response.status_code == 200
        account = current_account() if is_answer else None
        if account and barred(account.role) and b'"props"' in response.get_data():
            answer = json.loads(response.get_data())
            if disable(answer, barred(account.role)):
                response.set_data(json.dumps(answer, separators=(",", ":")))
        return response


def barred_controls(callbacks: Callbacks, role: Role) -> list[ControlId]:
    """What starts a callback above the role, and the fields that only such callbacks read."""
    orders: list[ControlId] = []
    fields: list[ControlId] = []
    usable: list[ControlId] = []
    for one in callbacks.values():
        name = callback_name(one["callback"]) if "callback" in one else None
        if name and permissions.NEEDED.get(name, Role.ADMINISTRATOR) > role:
            orders += _ids(one["inputs"], _ORDERS)
            fields += _ids(one["state"], _FIELDS)
        else:
            usable += _ids([*one["inputs"], *one["state"]], _FIELDS)
    named = [own for needed, ids in permissions.CONTROLS.items() if needed > role for own in ids]
    return [*orders, *(own for own in fields if own not in usable), *named]


def disable(answer: Any, barred: list[ControlId]) -> bool:
    """Change the components in place. Returns whether there was one to disable."""
    found = [own for own in _components(answer) if _is_among(own["props"].get("id"), barred)]
    for component in found:
        props = component["props"]
        if component["type"] != "AgGrid":
            props["disabled"] = True
        for column in props.get("columnDefs", ()):
            column |= {"editable": False, "cellClassRules": {}} if column.get("editable") else {}
            column["cellRendererParams"] = column.get("cellRendererParams", {}) | {"disabled": True}
    return bool(found)


def _ids(dependencies: list[dict[str, str]], properties: set[str]) -> list[ControlId]:
    ids = (own["id"] for own in dependencies if own["property"] in properties)
    return [json.loads(own) if own.startswith("{") else own for own in ids]


def _components(node: Any) -> Iterator[dict[str, Any]]:
    if isinstance(node, list):
        for child in node:
            yield from _components(child)
    elif isinstance(node, dict):
        if "namespace" in node and isinstance(node.get("props"), dict):
            yield node
        for key in node.keys() - _BULKY:
            yield from _components(node[key])


def _is_among(given: ControlId | None, barred: list[ControlId]) -> bool:
    if not isinstance(given, dict):
        return given in barred
    return any(
        isinstance(pattern, dict)
        and pattern.keys() == given.keys()
        and all(isinstance(part, list) or part == given[key] for key, part in pattern.items())
        for pattern in barred
    )
