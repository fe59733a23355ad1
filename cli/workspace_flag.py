"""`--workspace`, for the commands that fall back on the user's own."""

import argparse
from pathlib import Path


def add_workspace_argument(parser: argparse.ArgumentParser, default: str | None = None) -> None:
    about = "default: in your user's data folder"
    parser.add_argument("--workspace", type=Path, metavar="DIR", default=default, help=about)


def chosen_folder(parsed: argparse.Namespace) -> Path:
    from workspace.folder import default_folder

    return Path(parsed.workspace or default_folder())
