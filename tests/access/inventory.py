"""Every route and server-side callback of the real app.

It is built in a process of its own, since Dash hands its callbacks to the first app that asks.
"""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace


@cache
def inventory():
    """`routes` as `METHOD /pattern`, and `callbacks` as names by Dash's key."""
    command = [sys.executable, "-m", __name__]
    listed = subprocess.check_output(command, cwd=Path(__file__).parents[2])
    return SimpleNamespace(**json.loads(listed))


def _list():
    from app import create_app
    from components.access.actions import callback_name, route_name
    from workspace.accounts import Accounts

    app = create_app(SimpleNamespace(attach=lambda _: None), accounts=Accounts(Path("unused")))
    with app.server.test_request_context():
        app._setup_server()
    rules = app.server.url_map.iter_rules()
    return {
        "routes": sorted({route_name(m, r.rule) for r in rules for m in r.methods - {"OPTIONS"}}),
        "callbacks": {
            key: callback_name(one["callback"])
            for key, one in app.callback_map.items()
            if "callback" in one
        },
    }


if __name__ == "__main__":
    print(json.dumps(_list()))
