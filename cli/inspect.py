"""Say what a file holds and how it is read."""

import argparse
from pathlib import Path

from cli.output import add_json_argument, print_json, print_table, tell_notes
from cli.reading import add_reading_arguments, read_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    add_json_argument(parser)
    add_reading_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from analytics.progress import silent
    from analytics.readers.preview import try_reading
    from reports.json_reports import inspection_json

    files = [(parsed.file, parsed.file.name)]
    content, reading = try_reading(files, read_options(parsed), silent).result()
    tell_notes(reading.all_notes)
    found = inspection_json(content, reading)
    if parsed.json:
        print_json(found)
        return
    plain = [(k.replace("_", " "), v) for k, v in found.items() if isinstance(v, str | int)]
    columns = [(f"{role} column", name) for role, name in reading.columns.items()]
    print_table([*plain, ("read as", reading.layout), *columns])
    if signals := [(name, *own.values()) for name, own in found.get("signals", {}).items()]:
        print()
        print_table([("Signal", "Good", "Lowest", "Highest", "Bad"), *signals])
