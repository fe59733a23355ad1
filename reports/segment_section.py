"""The report's section on segments: when operation was abnormal, and what the alarms did then."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analytics.decimation import ViewMs, outline
from analytics.segments import TurningPoints
from analytics.segments.alarm_overlay import AlarmOverlay
from analytics.segments.spans import class_spans, whole_view
from analytics.segments.study import SegmentStudy
from analytics.wording import duration, listed
from reports.charts import as_uri, new_figure, short_label, show_dates
from reports.palette import ACCENT, ATTENTION, QUIET
from reports.sections import Block, Chart, Heading, Section, Table, note_on_rest

TITLE = "Segments"
_MOST_ROWS, _MOST_SIGNALS, _MOST_BOUNDARIES = 15, 4, 100
_DIRECTIONS = {1: "Move together", -1: "Move oppositely", 0: "Unrelated"}


def segment_section(study: SegmentStudy, overlay: AlarmOverlay | None) -> Section:
    blocks: list[Block] = [
        study.summary,
        f"{study.choices.in_words}, on {listed(list(study.samples.names))}.",
        _trends(study),
        *_longest(study),
        *_directions(study),
    ]
    blocks += _alarms(study, overlay) if overlay else []
    notes = [*study.found.notes, *(overlay.notes if overlay else ())]
    return Section(TITLE, [*blocks, Heading("Notes on segments"), *notes] if notes else blocks)


def _trends(study: SegmentStudy) -> Chart:
    names, view_ms = study.telling_signals(_MOST_SIGNALS), whole_view(study)
    with new_figure(0.7 + 1.05 * len(names)) as figure:
        panels = figure.subplots(len(names), sharex=True, squeeze=False)[:, 0]
        for axes, name in zip(panels, names, strict=True):
            _trend(axes, study, name, view_ms)
        show_dates(panels[-1])
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
        return Chart(as_uri(figure), f"The trends of {listed(names)} with their segments")


def _trend(axes: Axes, study: SegmentStudy, name: str, view_ms: ViewMs) -> None:
    samples, column = study.samples, study.samples.names.index(name)
    dates = samples.clock.datetimes
    gap_ms = 1500 * samples.step_s
    time_ms, values = outline(samples.time_ms, samples.values[:, column], view_ms, gap_ms)
    axes.plot(dates(time_ms), values, color=QUIET, lw=0.6, label="Measured")
    if 1 < len(study.segments) <= _MOST_BOUNDARIES:
        starts, across = dates(study.spans_ms[1:, 0]), axes.get_xaxis_transform()
        axes.vlines(starts, 0, 1, color=ACCENT, ls=":", lw=0.7, label="Boundary", transform=across)
    first_ms, end_ms = class_spans(study, "abnormal", view_ms)
    for start, end in zip(dates(first_ms), dates(end_ms), strict=True):
        axes.axvspan(start, end, color=ATTENTION, alpha=0.3, lw=0.5, hatch="///")
    if len(first_ms):  # in grey, a narrow band would pass for a spike
        mark: Any = {"color": "black", "ms": 3, "transform": axes.get_xaxis_transform()}
        middles = dates((first_ms + end_ms) // 2)
        axes.plot(middles, np.full(len(middles), 0.97), "v", label="Abnormal", **mark)
    axes.set_title(short_label(name), loc="left", fontsize=8.5, pad=2)
    axes.set(ylabel=short_label(samples.units[column]), xlim=dates(np.array(view_ms)))


def _longest(study: SegmentStudy) -> list[Block]:
    pieces, clock = study.segments, study.samples.clock
    abnormal = [place for place, piece in enumerate(pieces) if piece.kind == "abnormal"]
    places = sorted(abnormal or range(len(pieces)), key=lambda place: -pieces[place].row_count)
    rows = [
        (
            f"{place + 1:,}",
            clock.text(study.spans_ms[place, 0]),
            duration(pieces[place].row_count * study.samples.step_s),
            pieces[place].kind or (study.group(place) and f"group {study.group(place)}") or "none",
            study.reason(place),
        )
        for place in sorted(places[:_MOST_ROWS])
    ]
    things = "abnormal segments" if abnormal else "segments"
    table = Table(("Segment", "Start", "Lasts", "Class", "Why"), rows, (0, 2))
    return [Heading(f"The longest {things}"), table, *note_on_rest(_MOST_ROWS, len(places), things)]


def _directions(study: SegmentStudy) -> list[Block]:
    if not isinstance(study.found, TurningPoints) or not study.found.expected:
        return []
    own = [{first, second} for first, second, _ in study.choices.directions]
    rows = [
        (
            f"{one.first} and {one.second}",
            _DIRECTIONS[one.direction],
            "The user" if {one.first, one.second} in own else "Suggested by the data",
        )
        for one in study.found.expected
    ]
    table = Table(("Signals", "Expected", "Source"), rows[:_MOST_ROWS])
    return [Heading("Expected directions"), table, *note_on_rest(_MOST_ROWS, len(rows), "pairs")]


def _alarms(study: SegmentStudy, overlay: AlarmOverlay) -> list[Block]:
    samples = study.samples
    false = [(a.alarm, f"{a.in_normal:,}", f"{a.in_abnormal:,}") for a in overlay.likely_false]
    missed = [
        (
            samples.clock.text(samples.time_ms[upset.segment.first_row]),
            duration(upset.segment.row_count * samples.step_s),
            listed(list(upset.standing), 3) or "None",
        )
        for upset in overlay.likely_missed
    ]
    blocks: list[Block] = [
        Heading("Against the alarm log"),
        f"{overlay.summary} Both counts are only as good as the classes: an upset in which the"
        " signals keep their directions counts as normal.",
    ]
    for rows, header, numbers, things in (
        (false, ("Likely false", "In normal segments", "In abnormal ones"), (1, 2), "alarms"),
        (missed, ("Likely missed from", "Lasts", "Alarms that already stood"), (1,), "periods"),
    ):
        if rows:
            blocks += [
                Table(header, rows[:_MOST_ROWS], numbers),
                *note_on_rest(_MOST_ROWS, len(rows), things),
            ]
    return blocks
