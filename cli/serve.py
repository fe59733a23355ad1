"""Serve the dashboard on this computer."""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="a loopback address")
    parser.add_argument("--port", type=int, help="default: 8050, or the next that is free")
    parser.add_argument(
        "--workspace", type=Path, metavar="DIR", help="default: in your user's data folder"
    )
    parser.add_argument("--open", action="store_true", help="open the dashboard in the browser")


def run(parsed: argparse.Namespace) -> None:
    from app import serve

    serve(parsed.host, parsed.port, parsed.workspace, parsed.open)
