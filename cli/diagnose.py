"""Name the fault in each run from a library of earlier runs."""

import argparse
import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytics.errors import InputError
from cli.fault_runs import add_run_arguments, naming_file, read_first, setting_values
from cli.output import print_json, print_table, tell_notes
from cli.reading import read_samples

if TYPE_CHECKING:
    from analytics.faults.matcher import Matcher

_NO_RUNS = (".md", ".pdf", ".docx", ".png", ".ini", ".db")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run_arguments(parser, "window=12")
    parser.add_argument(
        "--library",
        required=True,
        type=Path,
        metavar="DIR",
        help="a file a reference, named by its stem; `normal` is normal operation",
    )


def run(parsed: argparse.Namespace) -> None:
    matcher = _matcher(parsed)
    tell_notes(matcher.notes)
    files = [_diagnosed(file, parsed, matcher) for file in parsed.trends]
    if parsed.json:
        return print_json({"files": files, "signals": matcher.names, "notes": matcher.notes})
    rows = [
        (
            one["file"],
            one["label"] or f"({one['state']})",
            "" if one["onset_row"] is None else one["onset_row"],
            one["ranking"][0]["label"],
            f"{one['inseparability']:.2f}",
        )
        for one in files
    ]
    return print_table([("File", "Label", "Onset row", "Nearest", "Inseparability"), *rows], 100)


def _reference_files(folder: Path) -> list[Path]:
    """Normal operation first. Excel's lock files start with `~$`."""
    try:
        paths = [
            path
            for path in folder.iterdir()
            if path.is_file()
            and not path.name.startswith((".", "~$"))
            and path.suffix.lower() not in _NO_RUNS
        ]
    except OSError as error:
        raise InputError(f"The library {folder} is no readable folder: {error.strerror}.") from None
    if not paths:
        raise InputError(f"The library {folder} is empty. Put a file of each known fault in it.")
    return sorted(paths, key=lambda path: (path.stem.casefold() != "normal", path.name))


def _matcher(parsed: argparse.Namespace) -> "Matcher":
    from analytics.faults import Library, LocusSettings, Reference, prepare_library

    settings = LocusSettings(**setting_values(parsed, list(LocusSettings.specs())))
    first, *others = _reference_files(parsed.library)
    references = [Reference(first.stem, read_first(str(first), parsed))]
    names = references[0].samples.names if parsed.signals else None
    for path in others:
        with naming_file(str(path)):
            references.append(Reference(path.stem, read_samples(path, parsed, names)[0]))
    return prepare_library(Library(tuple(references)), settings, signals=names)


def _diagnosed(file: str, parsed: argparse.Namespace, matcher: "Matcher") -> dict[str, Any]:
    from analytics.faults import diagnose

    with naming_file(file):
        samples = read_samples(Path(file), parsed, matcher.names)[0]
        found = diagnose(samples, matcher)
    notes, row = [note for note in found.notes if note not in matcher.notes], found.onset_row
    tell_notes(f"{file}: {note}" for note in notes)
    ranking = [
        {
            "label": match.label,
            "difference": match.difference,
            "relative": match.relative,
            "coherence": match.coherence if math.isfinite(match.coherence) else None,
        }
        for match in found.ranking
    ]
    return {
        "file": file,
        "label": found.label,
        "state": found.state,
        "onset_row": None if row is None else int(samples.stored_rows[row]),
        "onset": None if row is None else samples.clock.iso(samples.time_ms[row]),
        "inseparability": found.inseparability,
        "ranking": ranking,
        "notes": notes,
    }
