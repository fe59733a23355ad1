"""Results go to standard output, and all else to standard error."""

import argparse
import json
import sys
from collections.abc import Iterable, Sequence
from typing import Any


def add_json_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def _printable(text: str) -> str:
    """A file's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def tell(message: str) -> None:
    print(_printable(message), file=sys.stderr, flush=True)


def tell_notes(notes: Iterable[str]) -> None:
    for note in notes:
        tell(f"Note: {note}")


def print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def print_lines(*lines: str) -> None:
    print("\n".join(map(_printable, lines)))


def print_table(rows: Sequence[Sequence[object]], most: int = 25) -> None:
    cells = [[_printable(str(cell)) for cell in row] for row in rows[: most + 1]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    if len(rows) > len(cells):
        print(f"... and {len(rows) - len(cells):,} more; --json has them all")
