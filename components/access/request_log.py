"""One line for each change, refusal, failure and slow answer. URLs hold alarm names, so a line
names the route's pattern or the callback instead."""

import logging
import time

from flask import Flask, Response, g, request

from components.access import permissions
from components.access.actions import Action, Callbacks, requested
from components.identity import current_account
from workspace.accounts import Role
from workspace.logs import logger

_SLOW_S = 5


def install(server: Flask, callbacks: Callbacks, has_logins: bool) -> None:
    @server.before_request
    def name_action() -> None:
        g.began_s, g.action = time.monotonic(), requested(callbacks)

    if has_logins:
        server.after_request(_log)


def note(event: str) -> None:
    """`event` must hold no secret and nothing about the plant."""
    _write(logging.INFO, event)


def _write(level: int, event: str) -> None:
    account = current_account()
    address = "".join(filter(str.isprintable, request.remote_addr or "-"))[:45]
    logger.log(level, "%s %s %s", address, account.name if account else "-", event)


def _log(response: Response) -> Response:
    action: Action | None = g.get("action")
    if action is None:
        return response
    took_s, status = time.monotonic() - g.began_s, response.status_code
    line = f"{action.name} {status} {1000 * took_s:.0f} ms {g.get('reason', '')}".rstrip()
    is_change = action.is_wanted and permissions.NEEDED.get(action.name, Role.VIEWER) > Role.VIEWER
    if status >= 400 or "reason" in g or took_s > _SLOW_S:
        _write(logging.ERROR if status >= 500 else logging.WARNING, line)
    elif is_change and request.method in ("POST", "DELETE"):
        _write(logging.INFO, line)
    return response
