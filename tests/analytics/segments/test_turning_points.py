from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.samples import Samples
from analytics.segments import Expectation, TurningPointSettings, find_turning_points, to_labels
from analytics.segments.examples import autoregressive_noise, yu_example
from analytics.segments.turning_points import revise_turning_points

TOGETHER = (Expectation("x1", "x2", 1),)


def kinds(result):
    return "".join((segment.kind or "-")[0] for segment in result.segments)


def through(*corners):
    """Noisy signals through the given values, 100 rows apart."""
    rows = np.arange(100 * (len(corners[0]) - 1))
    values = np.column_stack([np.interp(rows / 100, range(len(c)), c) for c in corners])
    return Samples.evenly(values + np.random.default_rng(1).normal(0, 0.02, values.shape))


def test_example_1_without_the_number_of_segments():
    counts, wrong = [], []
    for example in map(yu_example, range(100)):
        found = find_turning_points(example.samples, expected=TOGETHER, rule="strict")
        counts.append(len(found.segments))
        wrong.append(np.mean(to_labels(found.segments, 706) != example.labels))
        assert not found.search.delays.any()
    assert counts.count(6) >= 95
    assert np.median(wrong) <= 0.0186


def test_the_delay_of_example_1_is_recovered():
    found = [find_turning_points(yu_example(seed, 50).samples) for seed in range(100)]
    assert sum(np.abs(r.search.delays - [0, 50]).max() <= 3 for r in found) >= 95
    assert any("x2 by" in note for note in found[0].notes)


def test_delays_of_three_signals_count_from_the_earliest():
    long = through(*[[0, 2, 1, 3, 0, 1, -1, 2, 0]] * 3).values
    samples = Samples.evenly(np.column_stack([long[20:-20, 0], long[40:, 1], -long[:-40, 2]]))
    found = find_turning_points(samples)
    assert found.search.delays.tolist() == [20, 0, 40]
    assert (
        np.corrcoef(found.aligned(samples, 1, "x2"), found.aligned(samples, 1, "x3"))[0, 1] < -0.9
    )
    rows, values = found.fit("x3")
    assert np.allclose(values, samples.values[rows, 2], atol=0.1)


def test_the_published_form_stops_early_unless_given_the_number():
    settings, samples = TurningPointSettings(longest_delay=0), yu_example(0).samples
    assert len(find_turning_points(samples, settings, published=True).segments) < 6
    six = find_turning_points(samples, replace(settings, count=6), published=True)
    assert np.allclose(six.turning_rows, yu_example(0).changes, atol=30)
    assert six.correlations.direction[[0, 1, 2, 3, 5], 0].tolist() == [-1, 1, 1, -1, 1]


def test_the_published_delay_search_works_without_noise():
    signal = np.interp(np.arange(420), [0, 100, 200, 300, 420], [0, 3, 1, 4, 0])
    samples = Samples.evenly(np.column_stack([signal[12:], signal[:-12]]))
    settings = TurningPointSettings(count=4, longest_delay=20)
    assert find_turning_points(samples, settings, published=True).search.delays.tolist() == [0, 12]


def test_the_rules_differ_on_steady_and_on_lone_signals():
    # Together, both steady, one alone, opposite.
    samples = through([0, 2, 2, 0, 2], [0, 2, 2, 2, 0])
    settings = TurningPointSettings(longest_delay=0, significance_percent=0.1)
    found = find_turning_points(samples, settings, expected=TOGETHER)
    assert kinds(found) == "nnaa"
    assert kinds(revise_turning_points(samples, found, rule="strict")) == "naaa"
    assert kinds(revise_turning_points(samples, found, rule="opposite")) == "nnna"
    unrelated = [Expectation("x2", "x1", 0)]
    assert kinds(revise_turning_points(samples, found, expected=unrelated)) == "anna"
    assert kinds(revise_turning_points(samples, found, expected=[])) == "----"
    (finding,) = found.findings(3)
    assert (finding.broken, finding.direction, finding.expected) == (True, -1, 1)
    assert finding.text.startswith("x1 rises and x2 falls")


def test_a_step_in_one_signal_is_abnormal_and_in_both_is_not():
    values = np.repeat([[0.0, 0], [1, 1], [0, 1]], 200, axis=0)
    samples = Samples.evenly(values + np.random.default_rng(0).normal(0, 0.02, values.shape))
    assert kinds(find_turning_points(samples, expected=TOGETHER)) == "nnnan"


def test_a_suggestion_is_marked_as_one():
    found = find_turning_points(yu_example(0).samples)
    assert (found.expected, found.expected_is_suggestion) == (TOGETHER, True)
    assert "as they usually do" in found.summary
    assert not find_turning_points(yu_example(0).samples, expected=TOGETHER).expected_is_suggestion


def test_moving_k_follows_the_curve():
    samples = yu_example(0).samples
    found = find_turning_points(samples)
    assert (np.diff(found.search.errors) <= 0).all()
    for count in (1, 4, 6, 15):
        moved = revise_turning_points(samples, found, count=count)
        fit = [np.interp(range(706), *(a.ravel() for a in moved.fit(n))) for n in samples.names]
        off = (samples.values - np.transpose(fit)) / samples.values.std(axis=0)
        assert (len(moved.segments), moved.expected) == (count, TOGETHER)
        assert np.sqrt(np.square(off).sum() / 706) == pytest.approx(found.search.errors[count - 1])
    assert revise_turning_points(samples, moved, count=6).segments == found.segments
    with pytest.raises(InputError, match="Choose from 1 to"):
        revise_turning_points(samples, found, count=700)


def test_a_cap_on_the_points_is_noted():
    found = find_turning_points(yu_example(0).samples, TurningPointSettings(most_points=2))
    assert len(found.turning_rows) <= 2
    assert any("strongest" in note for note in found.notes)


@pytest.mark.parametrize("coefficient", [0, 0.7])
def test_noise_is_one_segment(coefficient):
    assert kinds(find_turning_points(autoregressive_noise(0, coefficient, (5000, 2)))) == "-"


def test_expectations_are_parsed_and_checked():
    assert Expectation.parse("U1:FI:PV=-", ["U1:FI", "PV"]) == Expectation("U1:FI", "PV", -1)
    for text in ("x1:x2", "x1:x9=+", "x1=+", "x1:x2=up", "x1:x1=+"):
        with pytest.raises(InputError):
            Expectation.parse(text, ["x1", "x2"])
    for other, message in (("x9", "not among"), ("x2", "two different")):
        with pytest.raises(InputError, match=message):
            find_turning_points(
                yu_example(0).samples, expected=[*TOGETHER, Expectation(other, "x1", -1)]
            )
