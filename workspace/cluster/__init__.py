"""Jobs on other machines, through Celery and Redis, which are imported only when they are used.

Redis carries ids and progress as JSON. Jobs and results, being pickles, go through the workspace's
folder, so that whoever can write to Redis still cannot run code.
"""

import os
from importlib.util import find_spec
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from analytics.errors import InputError

if TYPE_CHECKING:
    from workspace.folder import Workspace
    from workspace.runner import Workers


def chosen_url(given: str | None) -> str | None:
    """The one given, or else the environment's. No message quotes it: it may hold a password."""
    url = given or os.environ.get("ALARMWISE_REDIS_URL")
    if not url:
        return None
    if not _is_redis_url(url):
        raise InputError(
            "The Redis URL must look like redis://:PASSWORD@HOST:PORT/0, or start with rediss://"
            " for TLS. In the password, write / as %2F, # as %23, ? as %3F and @ as %40."
        )
    if not all(map(find_spec, ("celery", "redis"))):
        raise InputError(
            "Workers on other machines need Celery and Redis's client, which are not installed."
            " Install Alarmwise with its extra [cluster], as docs/install.md shows."
        )
    return url


def _is_redis_url(url: str) -> bool:
    try:
        parts = urlsplit(url)
        options = [option for option in parts.query.split("&") if option]
        return (
            parts.scheme in ("redis", "rediss")
            and bool(parts.hostname)
            and parts.port != 0
            and (parts.path.strip("/") or "0").isdecimal()
            and "#" not in url
            and all(parts.scheme == "rediss" and option.startswith("ssl_") for option in options)
        )
    except ValueError:
        return False


def connect(workspace: "Workspace", url: str) -> "Workers":
    from workspace.cluster.remote_workers import RemoteWorkers

    workspace.share_results()
    return RemoteWorkers(workspace.root, url)
