import csv
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.floods import (
    DetectionSettings,
    SimilaritySettings,
    align_floods,
    compare_floods,
    find_floods,
)
from analytics.floods.flood import AlarmSequence, Flood
from analytics.floods.time_in_alarm import jaccard, minutes_in_alarm, tanimoto
from analytics.readers import ReadOptions, read_alarm_log
from tests.analytics.floods.made_up import events, flooded, names, plain_score, sequence

PUBLISHED = SimilaritySettings.published()


def floods_of(*floods):
    return replace(
        find_floods(flooded([["A"]], every_s=1)),
        alarms=tuple(Alarm(str(number)) for number in range(50)),
        floods=tuple(Flood(str(n), "", 0, 0, len(f), sequence(f)) for n, f in enumerate(floods)),
    )


def test_the_timed_example_of_the_thesis():
    floods = floods_of(
        [(4, 0), (1, 3), (3, 5), (1, 7.5), (2, 8), (3, 13), (1, 20)],
        [(1, 0), (3, 1), (2, 4), (1, 4.2), (4, 7), (3, 9), (2, 12.5)],
    )
    aligned = align_floods(floods, "0", "1", PUBLISHED)
    assert aligned.first_to_second == pytest.approx(4.5015, abs=1e-4)
    assert aligned.second_to_first == pytest.approx(4.5840, abs=1e-4)
    assert [row.kind for row in aligned.rows] == [
        *("outside", "match", "match", "swap", "swap", "gap", "match", "outside", "outside")
    ]
    assert compare_floods(floods, PUBLISHED).matrix[0, 1] == pytest.approx(0.6549, abs=1e-4)


@pytest.mark.parametrize(
    ("pair", "there", "back", "published", "classic"),
    [
        (("24", "30"), 19.6240, 15.6, 0.6330, 0.4645),
        (("26", "36"), 8.6, 8.9944, 0.8177, 0.7818),
        (("1", "14"), 9.2, 9.2, 0.92, 0.92),
    ],
)
def test_the_refinery_pairs(shared_data, tmp_path, pair, there, back, published, classic):
    with (shared_data / "published" / "refinery_floods.csv").open() as file:
        lines = [
            f"2020-01-{int(row['flood']) % 28:02} {row['time']},{row['tag']},{row['identifier']},"
            f"{row['flood']}"
            for row in csv.DictReader(file)
        ]
    path = tmp_path / "floods.csv"
    path.write_text("\n".join(["time,tag,identifier,flood", *lines]))
    log = read_alarm_log([path], ReadOptions(columns={"episode": "flood"})).log
    floods = find_floods(log, DetectionSettings.published())
    aligned = align_floods(floods, *pair, PUBLISHED)
    assert (aligned.first_to_second, aligned.second_to_first) == pytest.approx(
        (there, back), abs=1e-4
    )
    cell = tuple(map(floods.place_of, pair))
    for settings, expected in ((PUBLISHED, published), (SimilaritySettings("classic"), classic)):
        assert compare_floods(floods, settings).matrix[cell] == pytest.approx(expected, abs=3e-4)


@given(events, events)
def test_an_alignment_shows_both_floods_whole_and_adds_up_to_its_score(first, second):
    aligned = align_floods(floods_of(first, second), "0", "1", PUBLISHED)
    scores = plain_score(first, second, 2), plain_score(second, first, 2)
    assert (aligned.first_to_second, aligned.second_to_first) == pytest.approx(scores)
    assert sum(row.score for row in aligned.rows) == pytest.approx(max(scores))
    assert [(int(r.first.alarm), r.first.after_s) for r in aligned.rows if r.first] == first
    assert [(int(r.second.alarm), r.second.after_s) for r in aligned.rows if r.second] == second


@given(st.lists(events, min_size=1, max_size=5), st.sampled_from(["combined", "published"]))
def test_the_matrix_is_symmetric_and_one_for_equal_floods(floods, method):
    matrix = compare_floods(floods_of(*floods, floods[0]), SimilaritySettings(method)).matrix
    np.testing.assert_allclose(matrix, matrix.T, atol=1e-6)
    assert 0 <= matrix.min() <= matrix.max() <= 1
    assert matrix[0, -1] == pytest.approx(1)


@given(
    st.lists(st.tuples(st.integers(0, 400), st.integers(0, 200), st.integers(0, 2)), max_size=10),
    st.integers(1, 700),
)
def test_time_in_alarm_equals_counting_seconds(spans, before_s):
    spans = sorted(spans)
    expected = np.zeros((3, 700))
    for start_s, lasting_s, alarm in spans:
        expected[alarm, start_s:] = 0
        expected[alarm, start_s : start_s + max(lasting_s, 60)] = 1
    start_s, lasting_s, alarm = np.array(spans, dtype=np.int64).reshape(-1, 3).T
    flood = AlarmSequence(alarm, start_s * 1000, (start_s + lasting_s) * 1000)
    found = minutes_in_alarm([flood, flood], 3, before_s * 1000).toarray()
    np.testing.assert_allclose(found * 60, [expected[:, :before_s].sum(axis=1)] * 2)


@given(st.lists(st.lists(st.integers(0, 3), min_size=4, max_size=4), min_size=1, max_size=5))
def test_jaccard_and_tanimoto_equal_their_formulas(rows):
    rows = np.array(rows, dtype=float)
    table = csr_array(rows)
    plain = [[np.minimum(a, b).sum() / (np.maximum(a, b).sum() or 1) for b in rows] for a in rows]
    np.testing.assert_allclose(jaccard(table), plain, atol=1e-6)
    plain = [[a @ b / (a @ a + b @ b - a @ b or 1) for b in rows] for a in rows]
    np.testing.assert_allclose(tanimoto(table, table), plain)


def test_a_short_flood_inside_a_long_one_is_the_same_only_as_published():
    floods = find_floods(flooded([names("A", 12), names("A", 60), names("B")]))
    assert compare_floods(floods, PUBLISHED).matrix[0].tolist() == [1, 1, 0]
    assert 0.1 < compare_floods(floods).matrix[0, 1] < 0.25


def test_limits_are_stated():
    floods = floods_of([(place % 50, place) for place in range(50_000)], [(1, 0), (2, 1)])
    assert "first 2,000 alarms" in compare_floods(floods).notes[0]
    assert "the longest has 50,000" in align_floods(floods, "0", "1").notes[0]
    by_minute = replace(floods_of([(1, 0)]), resolution_ms=60_000)
    assert "Try 120 s" in compare_floods(by_minute, PUBLISHED).notes[0]
    with pytest.raises(InputError, match="at most 10,000"):
        compare_floods(replace(floods, floods=floods.floods[1:] * 10_001))
