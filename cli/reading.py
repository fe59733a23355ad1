"""The flags of every command that reads a file."""

import argparse
import glob
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.errors import InputError
from cli.flags import assignment
from cli.output import tell_notes

if TYPE_CHECKING:
    from analytics.readers import ReadOptions, ReadResult
    from analytics.samples import Samples
    from analytics.trends import Trends


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading, where detection is not enough")
    for flag, form, help_text in (
        (
            "--column",
            "ROLE=NAME",
            "roles: time, date, milliseconds, end, end_date,"
            " acknowledged, tag, identifier, state, priority,"
            " class, area, description, episode, event, value, quality, unit, series,"
            " user;"
            " no NAME means that no column has the role",
        ),
        ("--state", "WORD=MEANING", "activation, return, acknowledgement, other, ignore, …"),
        ("--priority", "WORD=LEVEL", "low, medium, high, journal, or a name of --priority-order"),
        ("--leave-out", "COLUMN=PATTERN", "sets rows aside; the pattern may hold * and ?"),
    ):
        group.add_argument(
            flag, action="append", default=[], type=assignment, metavar=form, help=help_text
        )
    group.add_argument(
        "--priority-order", default="", metavar="A,B,C", help="the site's 3 to 5, most urgent first"
    )
    group.add_argument(
        "--most-urgent", choices=("lowest", "highest"), help="the top end of numbered priorities"
    )
    group.add_argument("--kind", choices=("alarms", "trends"), help="what the file holds")
    order = group.add_mutually_exclusive_group()
    for flag, value, example in (
        ("--day-first", True, "1 February"),
        ("--month-first", False, "2 January"),
    ):
        order.add_argument(
            flag, dest="day_first", action="store_const", const=value, help=f"01/02 is {example}"
        )
    group.add_argument("--timezone", metavar="ZONE", help="the plant's, such as Europe/Berlin")
    group.add_argument("--utc", action="store_true", help="the stamps are UTC, not ZONE's time")
    group.add_argument("--time-unit", metavar="UNIT", help="excel, wincc, ns, us, ms, s, min or h")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    group.add_argument("--separator", metavar="CHARACTER", help="between cells")
    group.add_argument(
        "--decimal-mark", choices=(".", ","), metavar="MARK", help=". or , where 1,234 is unclear"
    )
    group.add_argument(
        "--conflicts",
        choices=("first", "last", "both"),
        help="which file holds where trends disagree",
    )
    group.add_argument("--good-quality", metavar="CODE", help="that marks a good value")
    group.add_argument(
        "--silences", choices=("missing", "quiet"), help="what a very long silence is"
    )


def existing_files(paths: list[Path]) -> list[Path]:
    """Windows and its Task Scheduler leave wildcards to the program."""
    found = []
    for path in paths:
        is_pattern = {"*", "?"} & set(str(path)) and not os.path.exists(path)  # noqa: PTH110
        matches = glob.glob(str(path).replace("[", "[[]")) if is_pattern else [str(path)]  # noqa: PTH207
        if not matches:
            raise InputError(f"No file matches {path}.")
        found += sorted(map(Path, matches))
    return found


def read_options(parsed: argparse.Namespace, **more_columns: str | None) -> "ReadOptions":
    from analytics.readers import ReadOptions

    named = {role: column for role, column in more_columns.items() if column}
    return ReadOptions(
        kind=parsed.kind,
        columns=dict(parsed.column) | named,
        states=dict(parsed.state),
        priorities=dict(parsed.priority),
        priority_order=[own.strip() for own in parsed.priority_order.split(",") if own.strip()],
        leave_out=parsed.leave_out,
        most_urgent=parsed.most_urgent,
        day_first=parsed.day_first,
        timezone=parsed.timezone,
        time_unit=parsed.time_unit,
        encoding=parsed.encoding,
        separator="\t" if parsed.separator == r"\t" else parsed.separator,
        good_quality=parsed.good_quality,
        utc=parsed.utc,
        silences=parsed.silences,
        decimal_mark=parsed.decimal_mark,
        conflicts=parsed.conflicts,
    )


def trend_options(options: "ReadOptions") -> "ReadOptions":
    """What of a log's options also holds for the trends that come with it."""
    from analytics.readers import ReadOptions

    return ReadOptions(
        day_first=options.day_first,
        timezone=options.timezone,
        utc=options.utc,
        encoding=options.encoding,
        decimal_mark=options.decimal_mark,
        good_quality=options.good_quality,
        conflicts=options.conflicts,
    )


def read_logs(paths: Sequence[Path], options: "ReadOptions") -> "ReadResult":
    from analytics.readers import read_alarm_log

    result = read_alarm_log(paths, options)
    tell_notes(result.reading.all_notes)
    return result


def add_resampling_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("resampling, for trends that are not evenly spaced")
    group.add_argument("--resample", choices=("hold", "linear"), help="default: hold")
    group.add_argument("--step", type=float, metavar="SECONDS", help="default: the usual interval")
    group.add_argument("--longest-gap", type=float, metavar="SECONDS", help="that a value spans")


def read_samples(
    path: Path, parsed: argparse.Namespace, names: Sequence[str] | None
) -> tuple["Samples", "Trends"]:
    """The named signals, or all, and the file's trends."""
    from analytics.readers import read_trends
    from analytics.resampling import Resampling, resample

    result = read_trends([path], read_options(parsed))
    rule = Resampling(rule=parsed.resample, step_s=parsed.step, longest_gap_s=parsed.longest_gap)
    samples = resample(result.trends.only(names) if names else result.trends, rule)
    tell_notes([*result.reading.all_notes, *samples.notes])
    return samples, result.trends
