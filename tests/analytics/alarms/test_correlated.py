import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.alarms.correlated import (
    CorrelationSettings,
    _compare,
    _events_with,
    _partners,
    find_correlated,
)
from analytics.demo import simulate_plant
from analytics.errors import InputError
from tests.logs import log_of, pulses

MONTH_S = 30 * 86_400


def at_random(seed, count=40, within_s=MONTH_S):
    return np.unique(np.random.default_rng(seed).integers(0, within_s, count))


def spans(times_s, lasting_s=1):
    return [(time_s, None if lasting_s is None else time_s + lasting_s) for time_s in times_s]


TIMES_S = at_random(0)


def test_a_copy_is_found_with_its_lag_and_its_price():
    copy_s = np.append(TIMES_S + 7, MONTH_S + 999)
    found = find_correlated(log_of({"B": spans(copy_s), "A": spans(TIMES_S), "C": spans([5])}))
    (pair,) = found.pairs
    assert (pair.leader, pair.follower, pair.lag_s, pair.together) == ("A", "B", 7, 40)
    assert pair.by_chance < 2
    assert pair.p_value < 1e-30
    (advice,) = found.redundancies
    assert (advice.alarm, advice.kept, advice.occurrences, advice.events_alone) == ("B", "A", 41, 1)
    assert found.groups == (("B", "A"),)
    assert "Not tested: 1 alarm " in found.notes[0]
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    "other", [spans(TIMES_S[::2] + 7), spans(TIMES_S + 7, 500)], ids=["rarer", "returns later"]
)
def test_a_pair_that_differs_is_correlated_but_not_redundant(other):
    found = find_correlated(log_of({"A": spans(TIMES_S), "B": other}))
    assert [pair.redundant for pair in found.pairs] == [False]
    assert found.redundancies == ()


@pytest.mark.parametrize(
    ("leader", "follower", "expected"),
    [
        (Alarm("A"), Alarm("B", "PVHH"), [("A", 7)]),
        (Alarm("A", level="low"), Alarm("B", level="medium"), [("A", 7)]),
        (Alarm("A", level="high"), Alarm("B", level="low"), [("B", 0)]),
        (Alarm("A", level="high"), Alarm("B", level="high"), []),
        (Alarm("A", area="North"), Alarm("B", area="South"), []),
    ],
)
def test_only_the_lesser_unprotected_alarm_is_offered(leader, follower, expected):
    found = find_correlated(log_of({leader: spans(TIMES_S), follower: spans(TIMES_S + 7)}))
    assert found.pairs[0].redundant
    assert [(advice.alarm, advice.later_s) for advice in found.redundancies] == expected


def test_of_a_group_the_earliest_stays_also_without_returns():
    alarms = {name: spans(TIMES_S + lag_s, None) for name, lag_s in (("B", 3), ("C", 9), ("A", 0))}
    found = find_correlated(log_of(alarms, has_returns=False))
    assert {(advice.alarm, advice.kept) for advice in found.redundancies} == {
        ("B", "A"),
        ("C", "A"),
    }
    assert found.pairs[0].returned_together is None
    assert "no returns" in found.notes[0]


def test_alarms_that_are_only_busy_on_the_same_day_are_no_pair():
    busy = {f"A{n}": spans(at_random(n, 300, 86_400), 0) for n in range(30)}
    assert find_correlated(log_of(busy, last_s=12 * MONTH_S)).pairs == ()


def test_two_clocks_of_one_period_are_not_called_redundant():
    found = find_correlated(log_of({"A": pulses(0, 500, 600, 1), "B": pulses(70, 500, 600, 1)}))
    assert [(pair.periodic, pair.redundant) for pair in found.pairs] == [(True, False)]


def test_an_empty_log_and_bad_settings():
    assert find_correlated(log_of({}, last_s=10)).pairs == ()
    with pytest.raises(InputError, match="window"):
        CorrelationSettings(window_s=0)


apart = st.lists(st.integers(11, 60), min_size=1, max_size=15).map(np.cumsum)


@given(apart, apart)
def test_the_kernels_equal_plain_loops(own, other):
    alarms = np.arange(len(other)) % 3
    assert _events_with(own, other, alarms, 3, 10).tolist() == [
        sum(any(abs(other[alarms == alarm] - time) <= 10) for time in own) for alarm in range(3)
    ]
    expected = []
    for time in own:
        near = [n for n in range(len(other)) if abs(other[n] - time) <= 10 and n not in expected]
        expected.append(min(near, key=lambda n: abs(other[n] - time), default=-1))
    assert _partners(own, other, 10).tolist() == expected

    together, chance = _compare(own, np.array([0]), other, np.array([0, len(other)]), 10, 0, 900, 1)
    around = [range(max(time - 300, 0), min(time + 300, 900) + 1) for time in own]
    plain = [min(sum(int(time) in span for time in other) * 21 / len(span), 1) for span in around]
    assert together[0] == sum(partner >= 0 for partner in expected)
    assert chance[0] == pytest.approx(np.mean(plain))


@pytest.mark.parametrize("seed", range(3))
def test_the_demos_redundant_pairs_are_found_and_no_others(seed):
    plant = simulate_plant(seed)
    found = {
        (own.kept, own.alarm): own.pair.lag_s for own in find_correlated(plant.log).redundancies
    }
    planted = {(pair.leader, pair.follower): pair.lag_s for pair in plant.truth.redundant}
    assert found == pytest.approx(planted, abs=10)
