"""Run jobs for a server on this or another machine."""

import argparse
from pathlib import Path

from analytics.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--workspace",
        type=Path,
        metavar="DIR",
        help="the server's workspace, as this machine sees it; default: in your user's data folder",
    )
    parser.add_argument("--redis", metavar="URL", help="default: ALARMWISE_REDIS_URL")


def run(parsed: argparse.Namespace) -> None:
    from workspace.cluster import chosen_url

    if not (url := chosen_url(parsed.redis)):
        raise InputError("A worker needs the server's Redis: give --redis or ALARMWISE_REDIS_URL.")

    from components.tasks import warm_up
    from workspace import logs
    from workspace.cluster.worker import work
    from workspace.folder import default_folder

    logs.start(with_messages=False)
    work((parsed.workspace or default_folder()).resolve(), url, warm_up)
