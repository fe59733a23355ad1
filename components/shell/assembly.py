"""Puts the frame, the guards and the routes around a set of pages."""

import mimetypes
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import dash
from flask import Flask

from components import health_route
from components.access import guards
from components.access.site import Site
from components.data import upload_routes
from components.page import Page
from components.services import Services
from components.shell import frame
from workspace.accounts import Accounts

# Python asks Windows's registry, which may call a script plain text. Browsers then refuse it.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def assemble(
    pages: Sequence[Page], services: Services, site: Site | None, accounts: Accounts | None
) -> dash.Dash:
    site = site or Site.of()
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    dash._dash_renderer._set_react_version("19.2.4")  # Mantine is blank on Dash's own React 18
    app = frame.App(
        "alarmwise",
        server=Flask("alarmwise", static_folder=None),  # type: ignore[arg-type]
        title="Alarmwise",
        update_title="",
        assets_folder=str(Path(__file__).parents[2] / "assets"),
        assets_ignore=r"^plain-page\.js$",
        routes_pathname_prefix="/",
        requests_pathname_prefix=f"{site.prefix}/",
        suppress_callback_exceptions=True,  # each page brings its own components
        shared_storage=None,
        enable_mcp=False,
        on_error=_pass_on,
        add_log_handler=False,
    )
    services.attach(app.server)
    guards.install(app.server, app.callback_map, services, site, accounts)
    app.server.register_blueprint(upload_routes.routes)
    app.server.add_url_rule("/health", view_func=health_route.health)
    frame.install(app, pages)
    return app


def _pass_on(error: Exception) -> NoReturn:
    """Without a handler Dash prints the message, which can quote the plant's data."""
    raise error
