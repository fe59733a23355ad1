import numpy as np
import pytest

from analytics.filters import FilterSettings, guess_labels
from analytics.samples import Samples

NOISE = np.random.default_rng(0).standard_normal(10_000)


@pytest.mark.parametrize("limit", [None, 1.5])
@pytest.mark.parametrize(("side", "sign"), [("high", 1), ("low", -1)])
@pytest.mark.parametrize("upset", [slice(3000, 3600), slice(5000, None)], ids=["pulse", "step"])
def test_a_shift_is_found_to_within_a_few_samples(upset, side, sign, limit):
    truth = np.zeros(len(NOISE), np.int8)
    truth[upset] = 1
    settings = FilterSettings(side, sign * limit) if limit else None
    guess = guess_labels(Samples.evenly(sign * (NOISE + 3 * truth)), settings)
    assert guess.side == side
    assert np.sum(guess.labels != truth) <= 10
    assert "first guess" in guess.note


def test_plain_noise_is_all_normal():
    assert not guess_labels(Samples.evenly(NOISE)).labels.any()


def test_a_brief_excursion_and_a_bad_value_stay_unlabelled():
    values = NOISE / 10
    values[1000:1045] = values[5000:5500] = 5
    values[5200] = np.nan
    guess = guess_labels(Samples.evenly(values), FilterSettings("high", 1))
    assert np.flatnonzero(guess.labels == -1).tolist() == [*range(1000, 1045), 5200]
    assert np.sum(guess.labels == 1) == 499
    assert "1 briefer excursion" in guess.note
