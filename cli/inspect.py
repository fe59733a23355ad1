"""Say what files hold and how they are read."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cli.output import add_json_argument, print_json, print_table, tell_notes
from cli.reading import add_reading_arguments, existing_files, read_options

if TYPE_CHECKING:
    from analytics.alarm_log import AlarmLog
    from analytics.readers.reading import Reading
    from analytics.trends import Trends

Inspected = tuple["AlarmLog | Trends", "Reading"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="read as one")
    add_json_argument(parser)
    add_reading_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from analytics.progress import silent
    from analytics.readers.preview import try_reading

    files = [(path, path.name) for path in existing_files(parsed.files)]
    print_inspection([try_reading(files, read_options(parsed), silent).result()], parsed.json)


def print_inspection(parts: Sequence[Inspected], as_json: bool, **more: str) -> None:
    """Print a log, trends, or a log and then its trends."""
    from reports.json_reports import inspection_json

    for _, reading in parts:
        tell_notes(reading.all_notes)
    found: list[dict[str, Any]] = [inspection_json(*part) for part in parts]
    found[0] |= more
    if as_json:
        print_json(found[0] | ({"trends": found[1]} if found[1:] else {}))
        return
    for own, (_, reading) in zip(found, parts, strict=True):
        plain = [(k.replace("_", " "), v) for k, v in own.items() if isinstance(v, str | int)]
        columns = [(f"{role} column", name) for role, name in reading.columns.items()]
        print_table([*plain, ("read as", reading.layout), *columns])
        if reading.account:
            print("", *reading.account, sep="\n")
        if signals := [(name, *facts.values()) for name, facts in own.get("signals", {}).items()]:
            print()
            print_table([("Signal", "Good", "Lowest", "Highest", "Bad"), *signals])
