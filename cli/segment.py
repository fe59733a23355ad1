"""Split trends into segments, and class them as normal or abnormal."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.errors import InputError
from cli.flags import add_set_argument, signal_names
from cli.output import add_json_argument, print_json, print_lines, print_table, tell_notes
from cli.reading import add_reading_arguments, add_resampling_arguments, read_samples

if TYPE_CHECKING:
    from analytics.samples import Samples
    from analytics.segments.choices import SegmentChoices
    from analytics.segments.study import Found

_ONLY_FOR = {"expect": "ktp", "rule": "ktp", "loop": "slopes"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trends", type=Path, metavar="TRENDS")
    parser.add_argument("--signals", metavar="A,B", help="default: all that vary")
    parser.add_argument(
        "--method",
        choices=("ktp", "regimes", "slopes"),
        default="ktp",
        help="key turning points (the default), regimes or slope profiles",
    )
    parser.add_argument(
        "--expect",
        action="append",
        metavar="A:B=+",
        help="a pair's normal direction: +, - or 0; may be repeated; default: a suggestion",
    )
    parser.add_argument(
        "--rule", choices=("moving", "strict", "opposite"), help="what breaks an expectation"
    )
    parser.add_argument(
        "--loop", metavar="PV,OUTPUT", help="for slopes: a measurement and its controller's output"
    )
    parser.add_argument(
        "--form",
        default="default",
        help="a published form: published (ktp), bottom-up or sliding-window (regimes),"
        " v1 to v4 (slopes)",
    )
    add_set_argument(parser, "a setting of the method, such as count=6")
    add_json_argument(parser)
    add_reading_arguments(parser)
    add_resampling_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from analytics.segments.study import SegmentStudy

    choices = _choices(parsed)
    names = None if parsed.signals is None else signal_names(parsed.signals, "--signals")
    samples, _ = read_samples(parsed.trends, parsed, names)
    study = SegmentStudy.of(samples, choices, _find(samples, choices, parsed))
    tell_notes(note for note in study.found.notes if note not in samples.notes)
    rows = study.records()
    if parsed.json:
        about = {"method": choices.method, "form": choices.form, "signals": study.samples.names}
        return print_json({"segments": rows, **about, "notes": study.found.notes})
    print_lines(study.summary, "")
    shown = [
        key for key in rows[0] if key in ("first_row", "last_row") or any(r[key] for r in rows)
    ]
    header = [key.replace("_", " ").capitalize() for key in shown]
    return print_table([header, *(["" if r[k] is None else r[k] for k in shown] for r in rows)])


def _choices(parsed: argparse.Namespace) -> "SegmentChoices":
    from analytics.segments.choices import SegmentChoices

    for flag, method in _ONLY_FOR.items():
        if getattr(parsed, flag) is not None and parsed.method != method:
            raise InputError(f"--{flag} is for --method {method}.")
    return SegmentChoices(method=parsed.method, form=parsed.form).with_settings(dict(parsed.set))


def _find(samples: "Samples", choices: "SegmentChoices", parsed: argparse.Namespace) -> "Found":
    """Unlike the page's saved choices, a flag that does not fit the signals is refused."""
    from analytics.segments import Expectation, find_slopes, find_turning_points
    from analytics.segments.study import search

    if choices.method == "ktp":
        expected = parsed.expect and [Expectation.parse(e, samples.names) for e in parsed.expect]
        published = choices.form == "published"
        return find_turning_points(
            samples, choices.ktp, expected=expected, rule=parsed.rule, published=published
        )
    if parsed.loop is None:
        return search(samples, choices)
    loop = signal_names(parsed.loop, "--loop")
    if len(loop) != 2:
        raise InputError("--loop needs two signals: a measurement and its controller's output.")
    return find_slopes(samples, choices.slopes, variant=parsed.form, loop=(loop[0], loop[1]))
