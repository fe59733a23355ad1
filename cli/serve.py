"""Serve the dashboard on this computer, or to a site."""

import argparse

from cli.flags import add_workspace_argument, chosen_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on; any but loopback needs accounts",
    )
    parser.add_argument("--port", type=int, help="default: 8050, or the next that is free")
    add_workspace_argument(parser)
    parser.add_argument("--open", action="store_true", help="open the dashboard in the browser")
    parser.add_argument(
        "--public-url",
        metavar="URL",
        help="what users type to reach it through a proxy, with any path prefix; needs accounts",
    )
    parser.add_argument(
        "--proxy", metavar="ADDRESS", help="the proxy whose X-Forwarded-For is believed"
    )
    parser.add_argument(
        "--redis",
        metavar="URL",
        help="run jobs on `alarmwise worker`s; default: the ALARMWISE_REDIS_URL variable",
    )


def run(parsed: argparse.Namespace) -> None:
    from cli.serving import serve
    from components.access.site import Site

    site = Site.of(parsed.host, parsed.public_url, parsed.proxy)
    serve(site, parsed.port, chosen_folder(parsed), parsed.open, parsed.redis)
