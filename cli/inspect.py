"""Say what a file holds and how it is read."""

import argparse
from pathlib import Path

from cli.output import add_json_argument, print_json, print_table
from cli.reading import add_reading_arguments, read_logs, read_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    add_json_argument(parser)
    add_reading_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from reports.json_reports import inspection_json

    result = read_logs([parsed.file], read_options(parsed))
    found = inspection_json(result)
    if parsed.json:
        print_json(found)
        return
    plain = [(k.replace("_", " "), v) for k, v in found.items() if isinstance(v, str | int)]
    columns = [(f"{role} column", name) for role, name in result.reading.columns.items()]
    print_table([*plain, ("read as", result.reading.layout), *columns])
