"""The work of `alarmwise serve`. What is slow to import comes after the first words."""

import signal
import socket
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytics.errors import InputError
from cli.output import tell
from components.access.site import Site

if TYPE_CHECKING:
    from dash import Dash

    from workspace.accounts import Accounts
    from workspace.folder import Workspace

_LARGEST_REQUEST_BYTES = 64 * 1024**2  # uploads come in smaller chunks


def serve(
    site: Site, port: int | None, folder: Path, open_browser: bool, redis_url: str | None
) -> None:
    tell("Starting Alarmwise ...")
    from components import first_run
    from components.services import Services
    from workspace import logs
    from workspace.folder import Workspace

    accounts = _accounts(site, folder)
    with site.listen(port) as listener:
        logs.start(with_messages=accounts is None)
        first_run.watch()
        workspace = Workspace(folder)
        tell(f"Workspace: {workspace.root}")
        with Services(workspace, redis_url) as services:
            _furnish(workspace)
            from components.shell.assembly import assemble
            from pages import PAGES

            server = _web_server(assemble(PAGES, services, site, accounts), site, listener)
            url = _announce(site, listener.getsockname()[1], has_logins=accounts is not None)
            if open_browser:
                webbrowser.open(url)
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            server.run()


def _furnish(workspace: "Workspace") -> None:
    """Give an empty workspace the demo, and warn of what is wrong but need not stop the start."""
    from workspace import storage
    from workspace.demo import add_demo
    from workspace.demo_records import fill_database
    from workspace.jobs import explain

    problems = workspace.datasets.problems()
    try:
        if storage.is_disk_full(workspace.root):
            raise storage.DiskFullError
        if not (workspace.datasets.all() or problems):
            tell("Simulating the demo plant ...")
            add_demo(workspace)
        for plant in workspace.plants.all():
            if plant.is_demo and not plant.alarms.history.edits(1):  # as in format 1
                fill_database(plant.alarms)
    except (storage.DiskFullError, OSError) as error:
        problems.append(explain(error))
    for problem in problems:
        tell(f"Warning: {problem}")


def _accounts(site: Site, folder: Path) -> "Accounts | None":
    """A workspace that has accounts asks for a login however it is served."""
    from workspace.accounts import Accounts

    accounts = Accounts(folder.resolve())
    if accounts.all():
        return accounts
    if site.is_private:
        return None
    raise InputError(
        "Without accounts Alarmwise serves this computer only. Add the first with:"
        f' alarmwise users add NAME --role administrator --workspace "{folder}"'
    )


def _web_server(app: "Dash", site: Site, listener: socket.socket) -> Any:
    import waitress

    trust = {"trusted_proxy": site.proxy, "trusted_proxy_headers": "x-forwarded-for"}
    return waitress.create_server(
        app.server,
        sockets=[listener],
        threads=8,
        connection_limit=400,  # a browser keeps six open, and Windows selects among 512
        ident="Alarmwise",
        url_prefix=site.prefix,
        max_request_body_size=_LARGEST_REQUEST_BYTES,
        clear_untrusted_proxy_headers=not site.is_private,  # which sees them, and refuses
        **(trust if site.proxy else {}),
    )


def _announce(site: Site, port: int, has_logins: bool) -> str:
    own = site.own_url(port)
    url = f"{site.origin}{site.prefix}/" if site.origin else own
    if not site.is_private and not site.is_encrypted:
        tell("Warning: without TLS, passwords and data cross the network readable by others.")
    if has_logins:
        tell("Everyone must log in. `alarmwise users` manages the accounts.")
    else:
        tell("There is no login. Put no proxy or tunnel in front: it cannot always be detected.")
    behind = f", through a proxy to {own}" if site.origin else ""
    tell(f"Alarmwise is at {url}{behind} (Ctrl+C stops it)")
    return url
