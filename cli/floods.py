"""Find the floods of a log and cluster them."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cli.output import add_json_argument, print_json, print_lines, print_table, tell_notes
from cli.reading import add_reading_arguments, read_logs, read_options

if TYPE_CHECKING:
    from analytics.alarm_log import AlarmLog
    from analytics.floods import DetectionSettings
    from analytics.floods.study import FloodStudy

_MATRIX_SHOWN = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", type=Path, metavar="LOG")
    add_flood_arguments(parser)
    parser.add_argument("--matrix", action="store_true", help="give the similarity matrix too")
    parser.add_argument(
        "--cut", type=float, help="join floods at least this similar, 0 to 1; default: found"
    )
    parser.add_argument("--linkage", choices=("single", "average", "complete"), default="single")
    add_json_argument(parser)
    add_reading_arguments(parser)


def add_flood_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--episodes", metavar="COLUMN", help="take this column's episodes as the floods"
    )
    parser.add_argument("--published", action="store_true", help="the thesis's method and settings")


def read_flood_log(
    path: Path, parsed: argparse.Namespace
) -> tuple["AlarmLog", "DetectionSettings"]:
    """The log, and how the flags say that its floods are to be found."""
    from analytics.floods import DetectionSettings

    log = read_logs([path], read_options(parsed, episode=parsed.episodes)).log
    return log, DetectionSettings.published() if parsed.published else DetectionSettings()


def run(parsed: argparse.Namespace) -> None:
    from analytics.floods import ClusterSettings
    from analytics.floods.study import FloodChoices, study_floods
    from analytics.floods.summary import headline

    choices = FloodChoices.published() if parsed.published else FloodChoices()
    cut = choices.clustering.cut if parsed.cut is None else parsed.cut
    clustering = ClusterSettings(parsed.linkage, cut)
    log, detection = read_flood_log(parsed.log, parsed)
    study = study_floods(log, FloodChoices(detection, choices.similarity, clustering))
    notes = [*study.floods.notes, *study.similarity.notes]
    tell_notes(notes)
    rows = _rows(study)
    if parsed.json:
        method = study.similarity.settings.method
        found = {"floods": rows, "method": method, "cut": study.tree.cut, "notes": notes}
        return _print_with_matrix(found, study) if parsed.matrix else print_json(found)
    print_lines(headline(study.floods, study.clusters, len(log.activations)))
    if rows:
        print_lines("")
        print_table([[key.title() for key in rows[0]], *(list(row.values()) for row in rows)])
    if rows and parsed.matrix:
        ids = [row["id"] for row in rows[:_MATRIX_SHOWN]]
        cells = ([f"{value:.2f}" for value in own[: len(ids)]] for own in study.similarity.matrix)
        lines = [[row["id"], *own] for row, own in zip(rows, cells, strict=True)]
        print_lines("")
        print_table([["Similarity", *ids], *lines], _MATRIX_SHOWN)
    return None


def _rows(study: "FloodStudy") -> list[dict[str, Any]]:
    clock = study.floods.clock
    return [
        {
            "id": flood.id,
            "start": clock.iso(flood.start_ms),
            "end": clock.iso(flood.end_ms),
            "activations": flood.activations,
            "cluster": cluster,
            "area": flood.area,
        }
        for flood, cluster in zip(study.floods.floods, study.clusters.numbers.tolist(), strict=True)
    ]


def _print_with_matrix(found: dict[str, Any], study: "FloodStudy") -> None:
    """Row by row: as one Python list, the matrix of 5,000 floods would take gigabytes."""
    print(json.dumps(found, indent=2).removesuffix("\n}") + ',\n  "similarity": [', end="")
    for place, row in enumerate(study.similarity.matrix):
        print(
            "," * (place > 0) + "\n    " + json.dumps(row.astype(float).round(5).tolist()), end=""
        )
    print("\n  ]\n}")
