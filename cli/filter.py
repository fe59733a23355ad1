"""Design the limit, filter, deadband and timers of an alarm on an analogue signal."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytics.errors import InputError
from analytics.wording import duration, percent
from cli.output import add_json_argument, print_json, print_lines, print_table, tell_notes
from cli.reading import add_reading_arguments, add_resampling_arguments, read_samples

if TYPE_CHECKING:
    from analytics.filters import FilterSearch, FilterSettings
    from analytics.filters.figures import Figures
    from analytics.filters.results import JudgedDesign

_DESIGNS_SHOWN = 12
_NUMBERS = {
    "far_weight": ("--far-weight", "WEIGHT", "of false alarms; default: 1"),
    "mar_weight": ("--mar-weight", "WEIGHT", "of missed alarms; default: 1"),
    "longest_delay_s": ("--longest-delay", "SECONDS", "default: the longer of 30 s and 5 samples"),
    "longest_off_delay_s": (
        "--longest-off-delay",
        "SECONDS",
        "default: the longer of 120 s and 5 samples",
    ),
    "target_far": ("--target-far", "FRACTION", "with normal data alone; default: 0.001"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trends", type=Path, metavar="TRENDS")
    parser.add_argument("--signal", required=True, metavar="NAME")
    limit = parser.add_mutually_exclusive_group()
    for side in ("high", "low"):
        limit.add_argument(
            f"--{side}", type=float, metavar="LIMIT", help=f"the present {side} limit"
        )
    limit.add_argument("--side", choices=("high", "low"), help="where there is no limit yet")
    parser.add_argument(
        "--labels", metavar="COLUMN", help="tells normal from abnormal; default: a first guess"
    )
    parser.add_argument("--normal", metavar="VALUE", help="of that column; any other is abnormal")
    add_json_argument(parser)
    group = parser.add_argument_group("what to design for")
    for name, (flag, form, help_text) in _NUMBERS.items():
        group.add_argument(flag, dest=name, type=float, metavar=form, help=help_text)
    group.add_argument(
        "--kinds",
        metavar="A,B",
        help="what the control system offers, of moving_average, exponential, median,"
        " generalized_median, fir, likelihood_ratio, deadband, on_delay, off_delay; default: all",
    )
    add_reading_arguments(parser)
    add_resampling_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from analytics.filters import design_filter
    from analytics.labels import labels_from_column

    if (parsed.labels is None) != (parsed.normal is None):
        raise InputError("--labels and --normal go together: the column, and its normal value.")
    settings = _settings(parsed)
    samples, trends = read_samples(parsed.trends, parsed, [parsed.signal])
    labels = None
    if parsed.labels is not None:
        labels = labels_from_column(samples, trends.column(parsed.labels), parsed.normal)
    search = design_filter(samples, labels, settings)
    tell_notes(search.notes)
    if parsed.json:
        print_json(_as_json(search))
    else:
        _print(search)


def _settings(parsed: argparse.Namespace) -> "FilterSettings":
    from analytics.filters import FilterSettings

    given = {name: value for name in _NUMBERS if (value := getattr(parsed, name)) is not None}
    for side in ("high", "low"):
        if (limit := getattr(parsed, side)) is not None:
            given |= {"side": side, "limit": limit}
    if parsed.kinds is not None:
        given["kinds"] = tuple(parsed.kinds.replace("-", "_").replace(",", " ").split())
    return FilterSettings(**{"side": parsed.side, **given})


def _as_json(search: "FilterSearch") -> dict[str, Any]:
    return {
        "signal": search.signal,
        "unit": search.unit,
        "summary": search.summary,
        "settings": asdict(search.settings),
        "limit_suggested": search.limit_suggested,
        "labels_guessed": search.labels_guessed,
        "raw": _design_json(search.raw),
        "recommended": _design_json(search.recommended),
        "keeping_limit": search.keeping_limit and _design_json(search.keeping_limit),
        "designs": [_design_json(one) for one in search.designs],
        "notes": [*search.notes, *search.distributions.conclusions],
    }


def _design_json(judged: "JudgedDesign") -> dict[str, Any]:
    return {
        "name": judged.name,
        "threshold": judged.design.threshold,
        **asdict(judged.replayed),
        "held_out": asdict(judged.held_out),
        "predicted": asdict(judged.predicted),
        "description": judged.description,
        "design": judged.design.to_data(),
        "moves_limit": judged.moves_limit,
        "objections": judged.objections,
    }


def _print(search: "FilterSearch") -> None:
    marked = {search.raw.name: "raw", search.recommended.name: "recommended"}
    rows = [
        [
            one.name,
            f"{one.design.threshold:.12g}",
            *map("{} ({})".format, _cells(one.replayed), _cells(one.held_out)),
            marked.get(one.name, "ruled out" if one.objections else ""),
        ]
        for one in sorted(search.designs, key=lambda one: one.name not in marked)
    ]
    print_lines(search.summary, "", "Replayed on all labelled rows (and on those held out):")
    header = ["Design", "Threshold", "FAR", "MAR", "Delay", "Alarms", ""]
    print_table([header, *rows], _DESIGNS_SHOWN)


def _cells(figures: "Figures") -> list[str]:
    rates = ["-" if rate is None else percent(rate) for rate in (figures.far, figures.mar)]
    delay = "-" if figures.delay_s is None else duration(figures.delay_s)
    return [*rates, delay, f"{figures.alarms:,}"]
