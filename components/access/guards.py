"""Puts the checks in front of a server, in their order."""

from flask import Flask

from components.access import (
    account_routes,
    disabled_controls,
    gate,
    refusals,
    request_guard,
    request_log,
)
from components.access.actions import Callbacks
from components.access.logins import Logins
from components.access.site import Site
from components.services import Services
from workspace.accounts import Accounts


def install(
    server: Flask, callbacks: Callbacks, services: Services, site: Site, accounts: Accounts | None
) -> None:
    """Without `accounts` there is no login, which only a private site may do without."""
    if accounts is None and not site.is_private:
        raise ValueError("a site that others can reach needs accounts")
    refusals.install(server)
    request_log.install(server, callbacks, has_logins=accounts is not None)
    request_guard.install(server, site)
    if accounts is not None:
        Logins(accounts).attach(server, site)
        gate.install(server, services)
        disabled_controls.install(server, callbacks)
        server.register_blueprint(account_routes.routes)
