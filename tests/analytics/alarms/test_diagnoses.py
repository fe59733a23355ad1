from itertools import pairwise
from statistics import mean, pstdev

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.alarms import Criteria, profile_alarms
from analytics.alarms.oscillation import find_oscillations, spread_of_gaps
from analytics.alarms.profiles import DIAGNOSES
from analytics.alarms.protection import protection
from analytics.demo import simulate_plant
from tests.logs import log_of, pulses


def diagnoses_of(spans, **settings):
    return profile_alarms(log_of({"A": spans}, **settings))[0].diagnoses


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_every_planted_problem_is_diagnosed_and_few_healthy_alarms_are(seed):
    plant = simulate_plant(seed)
    found = {profile.alarm.name: profile.diagnoses for profile in profile_alarms(plant.log)}
    for word in DIAGNOSES:
        planted = getattr(plant.truth, word)
        assert planted
        assert [name for name in planted if word not in found[name]] == []
    flagged = [name for name in plant.truth.healthy if found.get(name)]
    assert len(flagged) < 0.05 * len(plant.truth.healthy)


def test_chattering_is_three_activations_within_a_minute():
    assert diagnoses_of(pulses(0, 3, 30, 20)) == ("chattering",)
    assert diagnoses_of(pulses(0, 3, 31, 20)) == ()


def test_two_alarms_do_not_chatter_together():
    log = log_of({"A": pulses(0, 2, 10, 5), "B": pulses(20, 2, 10, 5)})
    assert [profile.diagnoses for profile in profile_alarms(log)] == [(), ()]


def test_chatter_index_is_the_mean_reciprocal_gap():
    [profile] = profile_alarms(log_of({"A": [(0, 0), (0, 1), (10, 11), (30, 31)]}))
    assert profile.chatter_index == pytest.approx((1 + 1 / 10 + 1 / 20) / 3)


def test_fleeting_is_brief_and_not_repeating():
    assert diagnoses_of([(0, 3), (500, 502), (4000, 4010)]) == ("fleeting",)
    assert diagnoses_of([(0, 3), (500, 502), (4000, 4011)]) == ()
    assert "fleeting" not in diagnoses_of(pulses(0, 5, 40, 2))


@given(st.lists(st.integers(1, 10**6), min_size=5, max_size=30))
def test_spread_is_formula_5_1(gaps):
    times = np.cumsum([0, *gaps])
    windows = [gaps[last - 5 : last] for last in range(5, len(gaps) + 1)]
    assert spread_of_gaps(times)[5:] == pytest.approx([pstdev(w) / mean(w) for w in windows])


def test_an_oscillation_keeps_four_alarms_and_one_standing_alarm():
    log = log_of({"A": [(0, 50), *pulses(5000, 20, 300, 100), (50_000, 50_050)]})
    found = find_oscillations(log, Criteria())
    assert (found.start_ms.tolist(), found.cycle_s.tolist()) == ([5_000_000], [300])
    assert (found.occurrences.tolist(), found.saved.tolist()) == ([20], [15])


def test_even_activations_with_uneven_returns_are_no_oscillation():
    assert diagnoses_of([(300 * n, 300 * n + (20, 280)[n % 2]) for n in range(20)]) == ()


def test_a_cycle_near_the_resolution_is_no_oscillation():
    assert diagnoses_of(pulses(0, 30, 40, 10), resolution_ms=10_000) == ()
    assert diagnoses_of(pulses(0, 30, 40, 15)) == ("oscillating",)


@pytest.mark.parametrize("count", [20, 100, 2000])
def test_randomly_timed_alarms_are_rarely_called_oscillating(count):
    random = np.random.default_rng(count)
    spans = {}
    for number in range(200):
        starts = np.cumsum(random.exponential(600, count + 1) + 1).round()
        spans[f"A{number}"] = [(a, min(a + 30, b)) for a, b in pairwise(starts)]
    flagged = [p for p in profile_alarms(log_of(spans)) if "oscillating" in p.diagnoses]
    assert len(flagged) <= 2


@pytest.mark.parametrize(
    "alarm",
    [
        *(
            Alarm("PI1", word)
            for word in ("HH", "LL", "PVHH", "PVLL", "HI_HI", "LOLO", "High High")
        ),
        *(Alarm(tag) for tag in ("PAHH101", "LSLL-20", "K1_TRIP", "CompTrip", "ESD12", "GasDet4")),
        Alarm("LIR100_lowlow_alarm"),
        *(Alarm("LI1", word) for word in ("HHALM", "LLA", "H-H", "BUSTRIP")),
        *(Alarm("4711", description=text) for text in ("LAHH-101 drum", "FALL 101", "PUMPTRIP")),
        Alarm("XA1", alarm_class="F&G"),
        Alarm("XA1", description="Fire in the pump house"),
        Alarm("XA1", description="Unit shut-down"),
        Alarm("XA1", level="high"),
        Alarm("XA1", priority="7", may_be_top_priority=True),
        Alarm("XA1", alarm_class="Safety"),
    ],
    ids=repr,
)
def test_protected_alarms(alarm):
    assert protection(alarm)


@pytest.mark.parametrize(
    "alarm",
    [
        Alarm("FIR123", "L", description="FLW COND CW LOW ALM"),
        Alarm("LIR117", "H", description="LVL STRIP HIGH ALM"),
        Alarm("TI1", description="Fired heater wall, small burner"),
        Alarm("LI1", "PVHI", description="Hot well full", level="medium"),
    ],
    ids=repr,
)
def test_ordinary_alarms(alarm):
    assert protection(alarm) is None
