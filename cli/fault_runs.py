"""What `monitor` and `diagnose` share: they read many files, each a run of the same signals."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytics.errors import InputError
from cli.flags import add_set_argument, signal_names
from cli.output import add_json_argument
from cli.reading import add_reading_arguments, add_resampling_arguments, read_samples

if TYPE_CHECKING:
    from analytics.samples import Samples


def add_run_arguments(parser: argparse.ArgumentParser, example: str) -> None:
    parser.add_argument("trends", nargs="+", metavar="TRENDS", help="each file is a run of its own")
    parser.add_argument("--signals", metavar="A,B", help="default: all that vary")
    add_set_argument(parser, f"a setting, such as {example}")
    add_json_argument(parser)
    add_reading_arguments(parser)
    add_resampling_arguments(parser)


def setting_values(parsed: argparse.Namespace, known: Sequence[str]) -> dict[str, Any]:
    for name, _ in parsed.set:
        if name not in known:
            raise InputError(f"“{name}” is no setting. Use: {', '.join(known)}.")
    return dict(parsed.set)


def read_first(file: str, parsed: argparse.Namespace) -> "Samples":
    """Where this file needs a grid, later ones get its step and not each their own."""
    names = None if parsed.signals is None else signal_names(parsed.signals, "--signals")
    with naming_file(file):
        samples = read_samples(Path(file), parsed, names)[0]
    if any(note.startswith("Resampled") for note in samples.notes):
        parsed.step = samples.step_s
    return samples


@contextmanager
def naming_file(file: str) -> Iterator[None]:
    """Of many files, a message must say which."""
    try:
        yield
    except InputError as error:
        if Path(file).name in str(error):
            raise
        raise InputError(f"{file}: {error}") from None
