"""Why one segment is what it is, by each method."""

from typing import Any

import numpy as np
from dash import html

from analytics.segments import Regimes, TurningPoints
from analytics.segments.study import SegmentStudy, group_name
from analytics.segments.turning_result import PairFinding
from analytics.wording import with_unit
from components import figures, widgets
from components.figures import plain
from reports.palette import ACCENT, ATTENTION

_MOST_DOTS, _MOST_PAIRS, _MOST_ALIKE = 1500, 30, 4


def evidence(study: SegmentStudy, place: int) -> list[Any]:
    piece, found, parts = study.segments[place], study.found, []
    if piece.source is None:
        return [widgets.hint("Made by hand, where the method found no segment.")]
    was = found.segments[piece.source]
    if (was.first_row, was.last_row, was.kind) != (piece.first_row, piece.last_row, piece.kind):
        clock, time_ms = study.samples.clock, study.samples.time_ms
        span = " to ".join(clock.text(time_ms[row]) for row in (was.first_row, was.last_row))
        parts.append(widgets.hint(f"As found, it was {was.kind or 'of no class'} from {span}:"))
    if isinstance(found, TurningPoints):
        return parts + _pairs(study, found, piece.source)
    if isinstance(found, Regimes):
        return parts + _regime(study, found, piece.source)
    if not found.pair:
        return [*parts, html.P(study.found_reason(piece.source))]
    calm = f"The trends of {' and '.join(found.pair)} point to no fault here."
    return [*parts, html.P(study.found_reason(piece.source) or calm)]


def pair_findings(found: TurningPoints, source: int) -> list[PairFinding]:
    """The broken pairs first, then the others of which something is expected."""
    findings = found.findings(source)
    return sorted(findings, key=lambda one: (not one.broken, one.expected is None))[:_MOST_PAIRS]


def _pairs(study: SegmentStudy, found: TurningPoints, source: int) -> list[Any]:
    findings = pair_findings(found, source)
    if not findings:
        first, last = found.fit_first[source, 0], found.fit_last[source, 0]
        name, unit = study.samples.names[0], study.samples.units[0]
        return [html.P(f"{name} goes from {first:.4g} to {last:.4g} {unit}".strip() + ".")]
    labels = {
        str(number): f"{one.first} and {one.second}" + " (broken)" * one.broken
        for number, one in enumerate(findings)
    }
    text, chart = pair_evidence(study, found, source, findings[0])
    return [
        html.Div(widgets.select("segment-pair", "Pair", labels, "0"), hidden=len(findings) == 1),
        html.P(text, id="segment-pair-text"),
        figures.graph("segment-scatter", chart, 220),
    ]


def pair_evidence(
    study: SegmentStudy, found: TurningPoints, source: int, pair: PairFinding
) -> tuple[str, figures.Figure]:
    samples, names = study.samples, (pair.first, pair.second)
    every = found.segments[source].row_count // _MOST_DOTS + 1
    x, y = (found.aligned(samples, source, name)[::every].tolist() for name in names)
    units = (samples.units[samples.names.index(name)] for name in names)
    across, up = (
        figures.axis(plain(with_unit(name, unit), 30))
        for name, unit in zip(names, units, strict=True)
    )
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": y,
        "marker": {"color": ATTENTION if pair.broken else ACCENT, "size": 4, "opacity": 0.55},
        "hovertemplate": "%{x}, %{y}<extra></extra>",
    }
    verdict = "" if pair.expected is not None else " Nothing is expected of this pair."
    text = f"{pair.text}{verdict}"
    return text, figures.figure([dots], across, up, margin={"l": 8, "r": 12, "t": 8, "b": 8})


def _regime(study: SegmentStudy, found: Regimes, source: int) -> list[Any]:
    changes = [c.text for b in found.boundaries if b.segment == source for c in b.changes]
    nearest = [int(other) for other in np.argsort(-found.similarity[source]) if other != source]
    clock, time_ms = study.samples.clock, study.samples.time_ms
    rows = [
        (
            clock.text(time_ms[found.segments[other].first_row]),
            group_name(int(found.groups[other])),
            f"{found.similarity[source, other]:.2f}",
            f"{found.krzanowski[source, other]:.2f}",
        )
        for other in nearest[:_MOST_ALIKE]
    ]
    header = ("Most like the regime from", "Group", "Overlap", "Same relations")
    return [
        html.B("What changed at its start" if changes else "It starts the data, or follows a gap."),
        widgets.notes(changes),
        widgets.table(header, rows, (2, 3)) if rows else None,
        widgets.hint("1 is alike. Overlap also counts level and spread.") if rows else None,
    ]
