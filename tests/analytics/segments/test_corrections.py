import json
from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.labels import LabelRange, labels_from_ranges
from analytics.samples import Samples
from analytics.segments import Segment
from analytics.segments.corrections import (
    Corrections,
    Span,
    as_labels,
    correct,
    join,
    reshape,
    split,
)

# Rows 60 to 69 are bad, and a row is a second.
SAMPLES = Samples.evenly(np.where(np.arange(100) // 10 == 6, np.nan, 1.0))
FOUND = (Segment(0, 19, "normal"), Segment(20, 39, "abnormal"), Segment(40, 59), Segment(70, 99))


def after(*steps, **more):
    pieces = correct(SAMPLES, FOUND, Corrections(steps, **more))
    return [(piece.first_row, piece.last_row, piece.kind) for piece in pieces]


def test_without_corrections_the_segments_are_as_found():
    pieces = correct(SAMPLES, FOUND, Corrections())
    assert after() == [(s.first_row, s.last_row, s.kind) for s in FOUND]
    assert [(piece.source, piece.corrected) for piece in pieces] == [(n, False) for n in range(4)]


@pytest.mark.parametrize(
    ("first_s", "last_s", "edges"),
    [(25, 34, [(0, 24), (25, 34), (35, 59)]), (10, 49, [(0, 9), (10, 49), (50, 59)])],
)
def test_the_neighbours_follow_a_moved_end(first_s, last_s, edges):
    step = reshape(SAMPLES, FOUND, 1, Span(1000 * first_s, 1000 * last_s, "abnormal"))
    kinds = ("normal", "abnormal", None)
    assert after(step)[:3] == [(*ends, kind) for ends, kind in zip(edges, kinds, strict=True)]


def test_no_correction_crosses_bad_values():
    assert after((Span(50_000, 80_000, "abnormal"),))[2:] == [
        (40, 49, None),
        (50, 59, "abnormal"),
        (70, 80, "abnormal"),
        (81, 99, None),
    ]


def test_splitting_and_joining():
    halves = split(SAMPLES, FOUND[1], 30_000)
    assert after(halves)[1:3] == [(20, 29, "abnormal"), (30, 39, "abnormal")]
    assert after(halves, join(SAMPLES, FOUND, 0))[:2] == [(0, 39, "normal"), (40, 59, None)]


def test_a_split_fixes_no_class_and_a_join_holds_for_its_method_alone():
    whole = (Segment(0, 59),)
    assert after(split(SAMPLES, whole[0], 30_000))[:4] == [
        (0, 19, "normal"),
        (20, 29, "abnormal"),
        (30, 39, "abnormal"),
        (40, 59, None),
    ]
    marked = Corrections().then((Span(0, 5000, "abnormal"),))
    joined = marked.then(join(SAMPLES, FOUND, 0), only_for="regimes")
    assert (joined.for_method("ktp"), joined.for_method("regimes")) == (marked, joined)
    assert joined.then(join(SAMPLES, FOUND, 0), only_for="regimes") == joined


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: join(SAMPLES, FOUND, 2), "without a gap"),
        (lambda: join(SAMPLES, FOUND, 3), "without a gap"),
        (lambda: split(SAMPLES, FOUND[1], 20_000), "after the segment's first sample"),
        (lambda: reshape(SAMPLES, FOUND, 1, Span(30_000, 25_000, None)), "end after it starts"),
        (lambda: reshape(SAMPLES, FOUND, 1, Span(0, 19_000, None)), "leave nothing"),
        (lambda: as_labels(SAMPLES, FOUND[2:]), "No segment has a class"),
    ],
)
def test_what_cannot_be_done_is_refused(action, message):
    with pytest.raises(InputError, match=message):
        action()


def test_the_rest_can_count_as_normal_and_all_survives_json():
    assert [kind for *_, kind in after(rest_is_normal=True)].count("normal") == 3
    made = Corrections(rest_is_normal=True).then(split(SAMPLES, FOUND[0], 5000))
    assert Corrections.from_data(json.loads(json.dumps(made.to_data()))) == made


def test_labels_replace_the_earlier_ones_of_their_own_period_only():
    later = replace(SAMPLES, time_ms=SAMPLES.time_ms + 50_000)
    ranges = as_labels(later, FOUND, [LabelRange(0, 199_000, True)])
    labels = labels_from_ranges(Samples.evenly(np.zeros(200)), ranges)
    assert labels.tolist() == [1] * 50 + [0] * 20 + [1] * 20 + [-1] * 60 + [1] * 50
