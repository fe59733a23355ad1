"""Segments and marks at the resolution of a screen."""

import numpy as np

from analytics.arrays import Ints
from analytics.decimation import COLUMNS, ViewMs, centred_on
from analytics.segments.segment import Kind
from analytics.segments.slopes import Slopes
from analytics.segments.study import SegmentStudy

_CROWDED_WINDOWS, _OPENING_WINDOWS = 400, 40


def whole_view(study: SegmentStudy) -> ViewMs:
    time_ms = study.samples.time_ms
    return int(time_ms[0]), max(int(time_ms[-1]), int(study.spans_ms[-1, 1]))


def view_around(study: SegmentStudy, place: int, width_ms: int | None = None) -> ViewMs:
    return centred_on(study.spans_ms[place], whole_view(study), study.samples.step_s, width_ms)


def opening_view(study: SegmentStudy, place: int) -> ViewMs:
    """All, unless a slope profile would be a solid band: then where something happens."""
    found, piece, time_ms = study.found, study.segments[place], study.samples.time_ms
    if not isinstance(found, Slopes) or len(time_ms) <= _CROWDED_WINDOWS * found.profile.window[0]:
        return whole_view(study)
    row, reach = piece.first_row, _OPENING_WINDOWS * int(found.profile.window[0]) // 2
    if piece.kind != "abnormal":
        strength = np.abs(found.profile.statistic[row : piece.last_row + 1]).sum(axis=1)
        row += int(np.nan_to_num(strength).argmax())
    return int(time_ms[max(row - reach, 0)]), int(time_ms[min(row + reach, len(time_ms) - 1)])


def in_view(spans_ms: Ints, view_ms: ViewMs) -> Ints:
    return np.flatnonzero((spans_ms[:, 1] > view_ms[0]) & (spans_ms[:, 0] < view_ms[1]))


def class_spans(study: SegmentStudy, kind: Kind, view_ms: ViewMs) -> tuple[Ints, Ints]:
    """Starts and ends of one class, with gaps too narrow to see closed."""
    places = [p for p in in_view(study.spans_ms, view_ms) if study.segments[p].kind == kind]
    starts, ends = study.spans_ms[places].T
    begins = np.ones(len(starts), dtype=np.bool_)
    begins[1:] = starts[1:] - ends[:-1] > (view_ms[1] - view_ms[0]) / (2 * COLUMNS)
    return starts[begins], ends[np.roll(begins, -1)]
