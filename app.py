"""The Dash app. `python app.py` serves it.

Each worker process imports this file again, so the app's own imports stay inside the function.
"""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dash import Dash

    from components.access.site import Site
    from components.services import Services
    from workspace.accounts import Accounts


def create_app(
    services: "Services", site: "Site | None" = None, accounts: "Accounts | None" = None
) -> "Dash":
    """Assemble the app. Without `accounts` it has no login, and serves this computer only."""
    from components.shell.assembly import assemble
    from pages import PAGES

    return assemble(PAGES, services, site, accounts)


if __name__ == "__main__":
    from cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))
