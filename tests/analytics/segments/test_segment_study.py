import json
from dataclasses import replace

import numpy as np
import pytest

from analytics.decimation import thinned
from analytics.errors import InputError
from analytics.segments.choices import FORMS, SegmentChoices, starting_signals
from analytics.segments.examples import autoregressive_noise, cascade, heating_loop, yu_example
from analytics.segments.spans import class_spans, opening_view, view_around, whole_view
from analytics.segments.study import SegmentStudy, group_name, search, settle

YU = yu_example(0).samples


def studied(samples, **chosen):
    choices = SegmentChoices(**chosen)
    found = settle(samples, search(samples, choices.for_search()), choices)
    return SegmentStudy.of(samples, choices, found)


def test_choices_survive_json_and_refuse_a_form_of_another_method():
    choices = SegmentChoices(signals=("A", "B"), method="slopes", form="v2", loop=("A", "B"))
    choices = choices.with_settings({"window": 60}).with_direction("A", "B", 1)
    choices = choices.with_direction("B", "A", None)
    assert (choices.slopes.window, choices.directions) == (60, (("B", "A", None),))
    assert SegmentChoices.from_data(json.loads(json.dumps(choices.to_data()))) == choices
    with pytest.raises(InputError, match="no form of regimes"):
        SegmentChoices(method="regimes", form="v2")


def test_a_small_file_starts_with_its_analogue_signals_and_a_large_one_with_a_loop():
    ranges = {"TI1": (3, 9), "Flag": (0, 1), "Flat": (5, 5), "FT_2": (0, 80), "FV_2": (0, 100)}
    for count, names in ((1000, ("TI1", "FT_2", "FV_2")), (2_000_000, ("FT_2", "FV_2"))):
        summaries = {n: {"min": a, "max": b, "count": count} for n, (a, b) in ranges.items()}
        assert starting_signals(summaries) == names


@pytest.mark.parametrize(("method", "form"), [(m, f) for m, forms in FORMS.items() for f in forms])
def test_every_form_gives_records_in_order(method, form):
    records = studied(cascade(0).samples, method=method, form=form).records()
    ends = [row for record in records for row in (record["first_row"], record["last_row"] + 1)]
    assert ends == sorted(ends)
    assert ends[-1] - ends[0] > 900


def test_the_users_directions_and_count_apply_as_far_as_they_can():
    directions = (("x2", "x1", 1), ("x1", "gone", -1))
    study = studied(YU, directions=directions, rule="strict")
    assert [piece.kind[0] for piece in study.segments] == list("annaan")
    assert study.reason(0) == "Direction broken by x1 and x2."
    assert study.place_at(None) == 4
    assert [study.place_at(ms) for ms in (-5, 100_000, 10**9)] == [0, 1, 5]
    assert len(studied(YU, count=3).segments) == 3
    beyond = studied(YU, count=10**6)
    assert len(beyond.segments) == beyond.found.search.counts[-1]


def test_a_loop_of_other_signals_is_set_aside():
    samples = heating_loop(0).samples
    assert studied(samples, method="slopes", loop=("temperature", "gone")).found.pair
    turned = studied(samples, method="slopes", loop=("power", "temperature"))
    assert {piece.kind for piece in turned.segments} == {"normal"}


def test_export_rows_leave_no_row_between_resampled_neighbours():
    coarse = replace(YU, source_row=3 * np.arange(len(YU)))
    rows = studied(coarse).export_rows
    assert (rows[1:, 0] == rows[:-1, 1] + 1).all()
    assert rows[-1, 1] == 3 * (len(YU) - 1)


def test_groups_are_lettered():
    assert [group_name(number) for number in (0, 25, 26, 702)] == ["A", "Z", "AA", "AAA"]


def test_views_stay_within_the_data_and_marks_within_their_number():
    study = studied(YU, directions=(("x1", "x2", 1),), rule="strict")
    assert view_around(study, 0, 100_000) == (0, 100_000)
    assert opening_view(study, 0) == whole_view(study) == (0, 706_000)
    starts, ends = class_spans(study, "abnormal", whole_view(study))
    assert (starts.tolist(), ends.tolist()) == (
        study.spans_ms[[0, 3], 0].tolist(),
        study.spans_ms[[0, 4], 1].tolist(),
    )
    assert thinned(np.arange(1000), (0, 499), 5).tolist() == [0, 100, 200, 300, 400]


def test_a_long_slope_profile_opens_on_its_strongest_trend():
    samples = autoregressive_noise(0, 0, (20_000, 2))
    samples.values[:] += np.clip(np.arange(20_000) - 15_000, 0, 100)[:, None]
    first_ms, last_ms = opening_view(studied(samples, method="slopes"), 0)
    assert first_ms < 15_000_000 < 15_100_000 < last_ms == first_ms + 1_600_000
