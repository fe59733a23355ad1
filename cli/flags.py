"""Flags that several commands have, and the forms of their values."""

import argparse
from pathlib import Path

from analytics.errors import InputError


def assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"'{text}' needs an = between name and value")
    return name.strip(), value.strip()


def add_set_argument(parser: argparse.ArgumentParser, about: str) -> None:
    parser.add_argument(
        "--set", action="append", default=[], type=_setting, metavar="NAME=NUMBER", help=about
    )


def _setting(text: str) -> tuple[str, float | str]:
    """What is no number is left for the settings to refuse, with their range."""
    name, value = assignment(text)
    try:
        return name, float(value)
    except ValueError:
        return name, value


def signal_names(text: str, flag: str) -> list[str]:
    names = [name.strip() for name in text.split(",") if name.strip()]
    if not names:
        raise InputError(f"{flag} needs the names of signals, with commas between them.")
    return names


def add_workspace_argument(parser: argparse.ArgumentParser, default: str | None = None) -> None:
    about = "default: in your user's data folder"
    parser.add_argument("--workspace", type=Path, metavar="DIR", default=default, help=about)


def chosen_folder(parsed: argparse.Namespace) -> Path:
    from workspace.folder import default_folder

    return Path(parsed.workspace or default_folder())


def add_plant_argument(parser: argparse.ArgumentParser) -> None:
    about = "the workspace's plant; needed only where more than one could be meant"
    parser.add_argument("--plant", metavar="NAME", help=about)
