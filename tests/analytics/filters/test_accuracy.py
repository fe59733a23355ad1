"""On the simulated plant and on real trends."""

import re

import pytest

from analytics.demo import simulate_plant
from analytics.filters import FilterSettings, design_filter
from benchmarks.filter_accuracy import demo_trial, flow_loop, machine_temperature, pronto


@pytest.fixture(scope="module")
def plant():
    return simulate_plant(3, days=12)


@pytest.mark.parametrize("which", [0, 2, 6])
def test_a_chattering_alarm_is_quiet_and_safe_on_days_that_the_search_never_saw(plant, which):
    trial = demo_trial(plant, plant.truth.chattering[which])
    assert trial.removed >= 0.8
    assert trial.after.stretches > 0 and trial.after.missed_stretches == 0
    assert trial.after.longest_delay_s <= 30


def test_slugging_keeps_its_alarm_with_far_fewer_activations(shared_data):
    found = design_filter(*pronto(shared_data, "riser.outlet.P"))
    before, after = found.raw.replayed, found.recommended.replayed
    assert found.settings.side == "low"
    assert after.far + after.mar < before.far + before.mar
    assert after.alarms < before.alarms / 5
    assert after.missed_stretches == 0 and after.longest_delay_s <= 30


def test_labels_that_start_before_the_temperature_falls_are_explained(shared_data):
    found = design_filter(*machine_temperature(shared_data), FilterSettings("low", 60))
    before, after = found.raw.replayed, found.recommended.replayed
    assert after.false_activations < before.false_activations / 2
    assert after.missed_stretches == 0
    assert after.longest_delay_s <= before.longest_delay_s + 1500
    assert any("counts from the raw alarm" in note for note in found.notes)


def test_an_unlabelled_flow_with_bad_values_is_designed_on_a_guess(shared_data):
    found = design_filter(flow_loop(shared_data))
    assert found.labels_guessed and found.settings.side == "high"
    assert 78 < found.recommended.design.threshold < 90
    assert sum(map(int, re.findall(r"(\d+) bad value", " ".join(found.notes)))) == 93
