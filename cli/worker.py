"""Run jobs for a server, on any machine that shares its workspace."""

import argparse

from analytics.errors import InputError
from cli.flags import add_workspace_argument, chosen_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_workspace_argument(parser)
    parser.add_argument("--redis", metavar="URL", help="default: ALARMWISE_REDIS_URL")


def run(parsed: argparse.Namespace) -> None:
    from workspace.cluster import chosen_url

    if not (url := chosen_url(parsed.redis)):
        raise InputError("A worker needs the server's Redis: give --redis or ALARMWISE_REDIS_URL.")

    from components.warm_up import warm_up
    from workspace import logs
    from workspace.cluster.worker import work

    logs.start(with_messages=False)
    work(chosen_folder(parsed).resolve(), url, warm_up)
