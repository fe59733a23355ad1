"""Assembles the Dash app. `python app.py` serves it.

Each worker process imports this file again, so the app's own imports stay inside the functions.
"""

import ipaddress
import logging
import signal
import socket
import sys
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.errors import InputError

if TYPE_CHECKING:
    from dash import Dash

    from components.services import Services

_USUAL_PORTS = range(8050, 8070)


def create_app(services: "Services") -> "Dash":
    import dash

    from components import request_guard, shell, upload_routes
    from pages import PAGES

    dash._dash_renderer._set_react_version("19.2.4")  # Mantine is blank on Dash's own React 18
    app = dash.Dash(
        "alarmwise",
        title="Alarmwise",
        update_title="",
        assets_folder=str(Path(__file__).with_name("assets")),
        index_string=shell.INDEX,
        suppress_callback_exceptions=True,  # each page brings its own components
    )
    services.attach(app.server)
    request_guard.install(app.server)
    app.server.register_blueprint(upload_routes.routes)
    shell.install(app, PAGES)
    return app


def serve(host: str, port: int | None, folder: Path | None, open_browser: bool) -> None:
    import waitress

    from components.services import Services
    from workspace.demo import add_demo
    from workspace.folder import Workspace, default_folder

    with _listen(host, port) as listener:
        workspace = Workspace(folder or default_folder())
        print(f"Workspace: {workspace.root}", file=sys.stderr, flush=True)
        with Services(workspace) as services:
            if not workspace.datasets.all():
                print("Simulating the demo plant ...", file=sys.stderr, flush=True)
                add_demo(workspace)
            logging.getLogger("waitress.queue").setLevel(logging.ERROR)
            server = waitress.create_server(
                create_app(services).server, sockets=[listener], threads=8
            )
            address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
            print(f"Alarmwise is at {address} (Ctrl+C stops it)", file=sys.stderr, flush=True)
            if open_browser:
                webbrowser.open(address)
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            server.run()


def _listen(host: str, port: int | None) -> socket.socket:
    try:
        address = ipaddress.ip_address("127.0.0.1" if host == "localhost" else host)
    except ValueError:
        address = None
    if address is None or not address.is_loopback:
        raise InputError(
            f"Alarmwise has no logins, so it serves this computer only and not {host}."
            " Use --host 127.0.0.1."
        )
    family = socket.AF_INET6 if address.version == 6 else socket.AF_INET
    for number in _USUAL_PORTS if port is None else [port]:
        try:
            return socket.create_server((str(address), number), family=family)
        except (OSError, OverflowError):
            continue
    raise InputError(f"Port {number} is in use or not allowed. Choose another with --port.")


if __name__ == "__main__":
    from cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))
