"""Name the floods of a log from those of another, whose names are known."""

import argparse
from dataclasses import asdict, replace
from pathlib import Path

from cli.floods import add_flood_arguments, read_flood_log
from cli.output import add_json_argument, print_json, print_table, tell_notes
from cli.reading import add_reading_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", type=Path, metavar="LOG")
    parser.add_argument(
        "--library", required=True, type=Path, metavar="LOG", help="the log of the known floods"
    )
    parser.add_argument(
        "--labels",
        required=True,
        type=Path,
        metavar="CSV",
        help="the library's episodes or flood ids in the first column, their names in the second",
    )
    add_flood_arguments(parser)
    parser.add_argument(
        "--first-minutes", type=float, metavar="N", help="judge each flood by its first minutes"
    )
    add_json_argument(parser)
    add_reading_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from analytics.floods import MatchSettings, find_floods, match_floods
    from analytics.floods.labels import read_library
    from analytics.floods.summary import verdict

    settings = MatchSettings.published() if parsed.published else MatchSettings()
    settings = replace(settings, first_minutes=parsed.first_minutes)
    known = find_floods(*read_flood_log(parsed.library, parsed))
    library, library_notes = read_library(parsed.labels, known)
    floods = find_floods(*read_flood_log(parsed.log, parsed))
    found = match_floods(floods, library, settings)
    notes = [*library_notes, *floods.notes, *found.notes]
    tell_notes(notes)
    if parsed.json:
        matches = [
            {
                "id": match.flood_id,
                "label": match.label,
                "similarity": match.similarity,
                "tentative": match.tentative,
                "candidates": [asdict(candidate) for candidate in match.candidates],
            }
            for match in found.matches
        ]
        print_json({"matches": matches, "notes": notes})
        return
    rows = [(match.flood_id, verdict(match), f"{match.similarity:.2f}") for match in found.matches]
    print_table([("Id", "Label", "Similarity"), *rows])
