"""Holds every request to the table in `permissions.py`."""

from functools import cache
from urllib.parse import quote, urlencode

from flask import Flask, abort, g, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.local import LocalProxy

from components.access import permissions
from components.access.actions import Action
from components.access.limits import NotAllowedError, limited, seeing_only
from components.access.refusals import wants_page
from components.identity import current_account
from components.services import Services
from workspace.accounts import Role


def install(server: Flask, services: Services) -> None:
    @cache
    def services_for(role: Role, forgetting: bool, plants: frozenset[str] | None) -> Services:
        if plants is not None:
            return seeing_only(services_for(role, forgetting, None), plants)
        return limited(services, role, forgetting)

    server.extensions["alarmwise"] = LocalProxy(lambda: g.services)

    @server.before_request
    def admit() -> ResponseReturnValue | None:
        action: Action = g.action
        account = current_account()
        role, plants = (account.role, account.plants) if account else (Role.VIEWER, frozenset())
        g.services = services_for(role, action.name in permissions.FORGETTING, plants)
        if action.name in permissions.PUBLIC:
            return None
        if account is None:
            return _to_login()
        if request.routing_exception:
            raise request.routing_exception
        needed = permissions.NEEDED.get(action.name)
        if needed is None:
            abort(403, "This has not been opened to any role.")
        if role >= needed:
            return None
        if action.is_wanted:
            abort(403, str(NotAllowedError(needed)))
        return "", 204


def _to_login() -> ResponseReturnValue:
    if not wants_page():
        abort(401, "Your session has ended. Log in again.")
    wanted = f"{quote(request.path)}?{request.query_string.decode('latin-1')}".rstrip("?")
    query = f"?{urlencode({'next': wanted})}" if request.method == "GET" and wanted != "/" else ""
    return redirect(f"{request.script_root}/login{query}", 303)
