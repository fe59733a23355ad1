"""From a finished search to a moved threshold, the chart's spans and the plan."""

from dataclasses import replace

import numpy as np
import pytest

from analytics.alarm_log import Alarm
from analytics.filters import FilterSettings, apply_design, design_filter
from analytics.filters.bench import Bench, threshold_range
from analytics.filters.timeline import rows_where, spans_ms
from analytics.plan.from_design import added_design, fitting_alarm
from analytics.samples import Samples

LABELS = (np.arange(3000) % 500 >= 400).astype(np.int8)
SAMPLES = Samples.evenly(3 + 2 * LABELS + np.random.default_rng(0).standard_normal(len(LABELS)))


@pytest.fixture(scope="module")
def search():
    return design_filter(SAMPLES, LABELS, FilterSettings("high", 4, kinds=("moving_average",)))


@pytest.fixture(scope="module")
def bench(search):
    return Bench(SAMPLES, LABELS, search)


def test_a_moved_threshold_is_replayed_and_moving_it_back_restores_the_design(search, bench):
    best = search.recommended
    moved = bench.at_threshold(best, 4.2)
    replay = apply_design(SAMPLES, LABELS, best.design.with_threshold(4.2))
    assert (moved.replayed, moved.held_out) == (replay.replayed, replay.held_out)
    assert moved.moves_limit and "high limit 4.2" in moved.description
    assert bench.at_threshold(moved, best.design.threshold) == best


@pytest.mark.parametrize(("threshold", "words"), [(9, "It misses 6"), (2, "worse than the raw")])
def test_a_moved_threshold_carries_its_objections_into_the_plan(search, bench, threshold, words):
    added = added_design(
        search, bench.at_threshold(search.recommended, threshold), None, "a column"
    )
    assert (added.limit, added.design.threshold) == (4, threshold)
    assert words in " ".join(added.objections)


def test_the_evidence_gives_before_and_after_and_the_labels(search):
    added = added_design(search, search.recommended, "x1.HI", "the column “state”")
    before, after = (one.replayed.false_activations for one in (search.raw, search.recommended))
    assert f"false activations from {before} to {after}, FAR from" in added.evidence
    assert "held-out" in added.evidence and added.evidence.endswith("from the column “state”.")
    assert (added.alarm, added.objections) == ("x1.HI", ())


def test_a_guess_is_an_objection_and_a_suggested_limit_is_no_present_one(search):
    unsure = replace(search, labels_guessed=True, limit_suggested=True)
    added = added_design(unsure, search.recommended, None, "a first guess")
    assert added.limit is None and "first guess" in added.objections[0]


def test_the_slider_covers_both_classes_in_round_steps(search):
    reach = threshold_range(search.raw)
    assert reach.lowest < 1 and reach.highest > 7 and reach.step == 0.01
    assert reach.lowest == round(reach.lowest, 2)


def test_a_span_ends_with_its_last_sample_even_before_a_gap():
    samples = replace(Samples.evenly(np.zeros(4)), time_ms=np.array([0, 1000, 9000, 10_000]))
    spans = spans_ms(samples, rows_where(np.array([True, True, False, True])), (0, 11_000))
    assert np.array(spans).T.tolist() == [[0, 2000], [10_000, 11_000]]


@pytest.mark.parametrize(
    ("identifiers", "side", "fitting"),
    [
        ("PVHH PVHI PVLO", "high", "A.PVHI"),
        ("HIGH_HIGH HIHI High", "high", "A.High"),
        ("H LL LO_ALM", "low", "A.LO_ALM"),
        ("PVLL PVHI", "low", "A.PVLL"),
        ("DEVHI HOLD PVLO", "high", None),
        ("", "low", "A"),
    ],
)
def test_the_alarm_that_fits_a_side_is_the_inner_one(identifiers, side, fitting):
    assert fitting_alarm([Alarm("A", word) for word in identifiers.split(" ")], side) == fitting
