"""The `alarmwise` command. Its commands import the library only when they run, so help is quick."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from analytics.errors import InputError
from cli import (
    backup,
    diagnose,
    filter,
    floods,
    import_,
    inspect,
    match,
    monitor,
    report,
    restore,
    segment,
    serve,
    users,
    worker,
)
from cli.output import tell

__all__ = ["main"]

_ANALYSES = (inspect, import_, report, floods, match, filter, segment, monitor, diagnose)
_COMMANDS = (serve, *_ANALYSES, users, worker, backup, restore)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="alarmwise",
        description="Alarm system analysis in which every recommendation is replayed on your data.",
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in _COMMANDS:
        name = module.__name__.removeprefix("cli.").rstrip("_")
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, is_analysis=module in _ANALYSES)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. Returns the exit code: 0, or 2 for bad input."""
    _lose_no_letter()
    parsed = build_parser().parse_args(arguments)
    try:
        _prepare(parsed)
        parsed.run(parsed)
        print(end="", flush=True)  # so that a closed pipe shows here
    except InputError as error:
        tell(f"alarmwise: {error}")
        return 2
    except MemoryError:
        tell("alarmwise: the computer ran out of memory. Use a shorter period.")
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as under `| head`; what is still unwritten must go somewhere
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0


def _lose_no_letter() -> None:
    """On Windows a pipe or a file gets a code page that lacks most letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")


def _prepare(parsed: argparse.Namespace) -> None:
    from cli.caches import place_caches

    place_caches()
    if parsed.is_analysis and sys.stderr and sys.stderr.isatty():
        from components import first_run

        first_run.watch()
