import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.floods import SimilaritySettings
from analytics.floods.scores import ERROR_BOUND, LONGEST_ALIGNED, alignment_scores
from tests.analytics.floods.made_up import events, plain_score, sequence

PUBLISHED = SimilaritySettings.published()


def test_the_untimed_example_of_the_thesis():
    first, second = (
        [(alarm, 0) for alarm in own] for own in ([1, 2, 1, 4, 1], [1, 3, 2, 1, 1, 2, 3])
    )
    assert alignment_scores([sequence(first)], [sequence(second)], PUBLISHED, 0) == pytest.approx(
        3.2
    )


@given(
    st.lists(events, min_size=1, max_size=4),
    st.sampled_from([0, 0.5, 2, 30]),
    st.sampled_from([(-0.4, -0.6), (0, 0), (-10, -10), (-1 / 3, -0.123), (0, -7)]),
)
def test_the_kernel_equals_the_plain_version(floods, sigma_s, penalties):
    sequences = [sequence(flood) for flood in floods]
    settings = SimilaritySettings("published", *penalties)
    expected = [[plain_score(a, b, sigma_s, *penalties) for b in floods] for a in floods]
    found = alignment_scores(sequences, sequences, settings, sigma_s)
    np.testing.assert_allclose(found, expected, atol=0.003)


@pytest.mark.parametrize("length", [160, 327, 328])
def test_rounding_stays_within_its_bound_at_both_widths(length):
    rng = np.random.default_rng(length)
    first = list(zip(rng.integers(0, 9, length), np.arange(length) * 1.3, strict=True))
    second = first[::-1][:25]
    found = alignment_scores([sequence(first)], [sequence(second)], PUBLISHED, 2)[0, 0]
    assert found == pytest.approx(plain_score(first, second, 2), abs=25 * ERROR_BOUND)


@pytest.mark.parametrize("length", [1, 163, 326, 327, 328, LONGEST_ALIGNED, 50_000])
def test_no_length_overflows(length):
    floods = [sequence([(place % 50, place * 10) for place in range(length)])]
    assert alignment_scores(floods, floods, PUBLISHED, 2)[0, 0] == min(length, LONGEST_ALIGNED)


def test_many_blocks_on_threads_keep_each_flood_in_its_row():
    rng = np.random.default_rng(0)
    floods = [list(enumerate(range(rng.integers(1, 9)), rng.integers(0, 12))) for _ in range(100)]
    sequences = [sequence(flood) for flood in floods]
    fractions = []
    found = alignment_scores(
        sequences, sequences[:7], PUBLISHED, 2, lambda f, _: fractions.append(f)
    )
    expected = [[plain_score(a, b, 2) for b in floods[:7]] for a in floods]
    np.testing.assert_allclose(found, expected, atol=0.003)
    assert fractions == sorted(fractions)
    assert (len(fractions), fractions[-1]) == (4, 1)


def test_more_alarms_than_one_pass_holds_and_an_empty_flood():
    floods = [[(place * step % 7, place) for place in range(20)] for step in (1, 2, 3)] + [[]]
    sequences = [sequence(flood) for flood in floods]
    expected = [[plain_score(a, b, 2) for b in floods] * 1200 for a in floods]
    found = alignment_scores(sequences, sequences * 1200, PUBLISHED, 2)
    np.testing.assert_allclose(found, expected, atol=0.01)
