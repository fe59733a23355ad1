import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.filters import Design, FilterSettings, apply_design, design_filter
from analytics.filters.design import FILTER_NAMES
from analytics.samples import Samples

LABELS = (np.arange(12_000) % 2000 >= 1500).astype(np.int8)
NOISE = np.random.default_rng(0).standard_normal(len(LABELS))
SHIFTED = Samples.evenly(3 + 2 * LABELS + NOISE)
HIGH = FilterSettings("high", 4)
FEW = replace(HIGH, kinds=("moving_average", "median", "deadband"))


@pytest.fixture(scope="module")
def search():
    return design_filter(SHIFTED, LABELS, HIGH)


def noted(search, words):
    return any(words in note for note in search.notes)


def test_gaussian_noise_gets_one_linear_filter_at_the_present_limit(search):
    best = search.recommended
    assert best.name in ("Moving average", "Exponential filter")
    assert best is search.keeping_limit and not best.moves_limit
    assert (search.raw.replayed.far, search.raw.replayed.mar) == pytest.approx(
        [0.159] * 2, abs=0.02
    )
    assert max(best.held_out.far, best.held_out.mar) < 0.015
    assert best.cost > min(one.cost for one in search.designs), "a more complex one is a bit better"


def test_every_kind_is_in_the_table_under_its_own_name(search):
    names = [one.name for one in search.designs]
    assert len(set(names)) == len(names)
    assert {one.design.filter.kind for one in search.designs} == set(FILTER_NAMES)
    assert {"Deadband", "On-delay", "Off-delay", "On-delay + off-delay"} <= set(names)
    assert any(name.count("+") > 1 and "filter" in name for name in names)


def test_a_stored_design_replays_to_the_figures_in_the_table_and_on_its_curve(search):
    for one in search.designs:
        design = Design.from_data(json.loads(json.dumps(one.design.to_data())))
        assert design == one.design
        replay = apply_design(SHIFTED, LABELS, design, search.settings)
        assert (replay.replayed, replay.held_out) == (one.replayed, one.held_out)
        assert set(replay.objections) <= set(one.objections)
        at = one.curve.thresholds.index(design.threshold)
        assert one.curve.far[at] == one.replayed.far
        assert one.curve.mar[at] == pytest.approx(one.replayed.mar)
        assert list(one.curve.far) == sorted(one.curve.far, reverse=True)


def test_delay_grows_with_filter_length(search):
    for point in (point for point in search.delays if point.name == "Moving average"):
        assert point.predicted_s == pytest.approx((point.length_s - 1) / 2, abs=1)
        assert point.replayed_s == pytest.approx(point.predicted_s, abs=3)
    assert len({point.name for point in search.delays}) == 4


def test_the_result_is_small_and_repeatable_and_progress_only_rises(search):
    fractions = []
    again = design_filter(SHIFTED, LABELS, HIGH, lambda done, step: fractions.append(done))
    assert pickle.loads(pickle.dumps(search)) == again
    assert len(pickle.dumps(search)) < 150_000
    assert fractions == sorted(fractions) and (fractions[0], fractions[-1]) == (0, 1)


def test_a_low_alarm_mirrors_a_high_one(search):
    low = design_filter(Samples.evenly(-SHIFTED.values), LABELS, FilterSettings("low", -4))
    assert [one.replayed for one in low.designs] == [one.replayed for one in search.designs]


def test_held_out_rows_do_not_move_the_fitted_settings():
    values = SHIFTED.values[:, 0].copy()
    values[8000:] += 0.5 * LABELS[8000:]
    ratio = replace(HIGH, kinds=("likelihood_ratio",))
    tables = [
        {one.design.filter.scores for one in design_filter(samples, LABELS, ratio).designs}
        for samples in (SHIFTED, Samples.evenly(values))
    ]
    assert tables[0] == tables[1]


def test_outliers_call_for_a_median():
    shares = np.random.default_rng(1).random(len(LABELS))
    values = np.interp(shares, [0, 0.1, 0.9, 1], [-11, -1, 1, 11]) + 2 * LABELS
    found = design_filter(Samples.evenly(values), LABELS, replace(FEW, limit=1))
    assert found.recommended.name == "Median"


def test_a_clean_signal_is_left_alone():
    found = design_filter(Samples.evenly(3 + 2 * LABELS + NOISE / 20), LABELS, FEW)
    assert found.recommended is found.raw


def test_a_misplaced_limit_is_moved_and_the_best_without_moving_is_given():
    found = design_filter(SHIFTED, LABELS, replace(FEW, limit=3))
    assert found.recommended.moves_limit and noted(found, "needs review")
    assert found.recommended.design.threshold == pytest.approx(4, abs=0.3)
    assert found.keeping_limit.design.threshold == 3


def test_weights_trade_false_alarms_for_missed_ones():
    quiet, keen = (
        design_filter(SHIFTED, LABELS, FilterSettings(far_weight=weight, kinds=()))
        for weight in (9, 1 / 9)
    )
    # The optimum for these Gaussians is 4 ± ln(9) / 2.
    assert (quiet.settings.limit, keen.settings.limit) == pytest.approx((5.1, 2.9), abs=0.3)
    assert quiet.recommended.replayed.far < 0.03 and keen.recommended.replayed.mar < 0.03


def test_only_offered_kinds_are_used():
    found = design_filter(SHIFTED, LABELS, replace(HIGH, kinds=("off_delay",)))
    assert {one.design.name for one in found.designs} == {"No filter", "Off-delay"}


def test_side_and_limit_are_suggested():
    found = design_filter(Samples.evenly(-SHIFTED.values), LABELS, FilterSettings(kinds=()))
    assert (found.settings.side, found.settings.limit) == ("low", pytest.approx(-4, abs=0.2))
    assert found.limit_suggested and found.recommended.moves_limit and not found.keeping_limit


def test_guessed_labels_are_marked():
    found = design_filter(SHIFTED, None, FEW)
    assert found.labels_guessed and noted(found, "first guess")
    assert found.raw.replayed.stretches == 6


def test_the_weakest_stretch_sets_the_limit():
    samples = Samples.evenly(np.repeat([6, 1, 6, 6, 6, 6], 2000) * LABELS + NOISE)
    found = design_filter(samples, LABELS, FilterSettings("high", 3, kinds=("moving_average",)))
    assert noted(found, "the worst of them")
    assert found.recommended.design.threshold == pytest.approx(0.5, abs=0.2)
    assert found.raw.replayed.worst_mar > 0.9 and found.recommended.replayed.worst_mar < 0.1


def test_a_brief_held_out_upset_is_not_filtered_away():
    values, labels = SHIFTED.values[:, 0].copy(), LABELS.copy()
    values[10_980:11_000], values[11_000:11_003], labels[11_000:11_003] = 2, 4.5, 1
    found = design_filter(Samples.evenly(values), labels, HIGH)
    assert found.recommended.replayed.missed_stretches == 0
    assert noted(found, "Under 20 samples")


def test_an_alarm_that_never_returns_is_not_rewarded_by_a_final_upset():
    labels = np.repeat([0, 1], 6000).astype(np.int8)
    offered = replace(HIGH, kinds=("deadband", "on_delay", "off_delay"))
    design = design_filter(
        Samples.evenly(3 + 2 * labels + NOISE), labels, offered
    ).recommended.design
    recovery = apply_design(Samples.evenly(5 - 2 * labels + NOISE), 1 - labels, design)
    assert recovery.replayed.far < 0.02


def test_a_low_alarm_is_not_made_to_sound_on_high_values():
    found = design_filter(SHIFTED, LABELS, FilterSettings("low", 1, kinds=("likelihood_ratio",)))
    assert not found.recommended.design.filter.gives_score
    assert "Check the labels and the side" in found.summary


def test_normal_data_alone_is_designed_for_a_false_alarm_rate():
    found = design_filter(Samples.evenly(3 + NOISE), LABELS * 0, replace(HIGH, target_far=0.002))
    best = found.recommended
    assert best.replayed.far <= 0.002 and not best.moves_limit and best.design.lag_s <= 30
    assert best.replayed.mar is best.predicted.mar is best.curve.mar is None
    assert noted(found, "MAR and the delay on a real upset are unknown")


def test_an_upset_labelled_normal_is_pointed_out():
    found = design_filter(Samples.evenly(NOISE + 9 * LABELS), LABELS * 0, replace(HIGH, kinds=()))
    assert noted(found, "mark it abnormal")


@pytest.mark.parametrize(
    ("values", "labels", "message"),
    [
        (np.full(200, 7.0), np.repeat([0, 1], 100), "constant at 7"),
        (np.full(200, 7.0), None, "constant at 7"),
        (np.full(200, np.nan), np.repeat([0, 1], 100), "no good values"),
        (np.empty(0), None, "no good values"),
        (NOISE[:200], np.ones(200), "Every labelled sample is abnormal"),
        (NOISE[:200], np.full(200, -1), "Nothing is labelled"),
        (NOISE[:200], np.repeat([0, 1], [197, 3]), "abnormal data of x1 has only 3 good samples"),
        (NOISE[:3], None, "only 3 good samples"),
        (NOISE[:200], np.zeros(100), "100 labels for 200 samples"),
        (NOISE[:200], np.full(200, 2), "Each label must be"),
        (NOISE[:200].reshape(100, 2), np.zeros(100), "one signal, not 2"),
    ],
)
def test_what_cannot_be_designed_for_gets_a_clear_message(values, labels, message):
    with pytest.raises(InputError, match=message):
        design_filter(Samples.evenly(values), labels)


@settings(max_examples=6)
@given(st.integers(0, 10_000), st.sampled_from([0, 3, 10]), st.sampled_from([0, 2]))
def test_the_recommendation_shows_in_time_whatever_the_raw_limit_shows(seed, limit_s, decimals):
    random = np.random.default_rng(seed)
    lengths = np.column_stack((random.integers(50, 300, 5), random.integers(5, 90, 5))).ravel()
    labels = np.repeat([0, 1] * 5, lengths).astype(np.int8)
    values = np.repeat(random.uniform(0, 4, 10), lengths) * labels
    values = (values + random.standard_t(4, len(labels))).round(decimals)
    values[random.integers(0, lengths[0] - 9, 3)] = np.nan
    samples = Samples.evenly(values)
    found = design_filter(samples, labels, FilterSettings("high", 2, longest_delay_s=limit_s))
    ends = np.cumsum(lengths)
    for one in (found.recommended, found.keeping_limit):
        state = apply_design(samples, labels, one.design).in_alarm
        for first, end in zip(ends[::2], ends[1::2], strict=True):
            if (raw := values[first:end] > 2).any():
                allowed = limit_s + (raw.argmax() if raw.argmax() > limit_s else 0)
                assert state[first:end][: allowed + 1].any()
