"""The `alarmwise` command. Its commands import the library only when they run, so help is quick."""

import argparse
import io
import sys
from collections.abc import Sequence

from analytics.errors import InputError
from cli import (
    backup,
    diagnose,
    filter,
    floods,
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

_COMMANDS = (
    *(serve, inspect, report, floods, match, filter, segment, monitor, diagnose),
    *(users, worker, backup, restore),
)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="alarmwise",
        description="Alarm system analysis in which every recommendation is replayed on your data.",
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in _COMMANDS:
        name = module.__name__.removeprefix("cli.")
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. Returns the exit code: 0, or 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows pipe has a narrow code page
    parsed = build_parser().parse_args(arguments)
    try:
        parsed.run(parsed)
    except InputError as error:
        tell(f"alarmwise: {error}")
        return 2
    except MemoryError:
        tell("alarmwise: the computer ran out of memory. Use a shorter period.")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
