"""The log is well formed and looks like that of an overloaded plant."""

from collections import Counter

import numpy as np

from analytics.clock import DAY_MS, HOUR_MS, NO_TIME


def test_occurrences_are_sorted_and_apart(plant):
    log, runs = plant.log, plant.log.occurrences
    assert log.simulated
    assert log.resolution_ms == np.gcd.reduce(np.r_[runs.start_ms, runs.end_ms]) == 1000
    assert np.all(np.diff(runs.alarm) >= 0)
    assert np.all((runs.start_ms[1:] > runs.end_ms[:-1])[np.diff(runs.alarm) == 0])
    assert np.all(runs.duration_ms > 0)
    assert log.first_ms <= runs.start_ms.min()
    assert np.array_equal(runs.returned, runs.end_ms < log.last_ms)
    assert not runs.returned.all()


def test_file_rows_rank_the_activations_in_time(plant):
    runs = plant.log.occurrences
    assert np.array_equal(np.sort(runs.file_row), np.arange(len(runs)))
    assert np.all(np.diff(runs.start_ms[np.argsort(runs.file_row)]) >= 0)


def test_the_month_is_overloaded_by_a_few_alarms(month):
    log = month.log
    assert log.clock.text(log.first_ms) == "2025-03-03 00:00:00"
    assert log.clock.text(log.last_ms) == "2025-04-01 23:59:59"
    assert (len(log.areas), len(log.alarms)) == (4, 253)
    assert 30_000 < log.counts.sum() < 60_000
    assert 0.6 < np.sort(log.counts)[-10:].sum() / log.counts.sum() < 0.85


def test_mornings_are_busier_than_nights(month):
    night, morning, *_ = np.bincount(month.log.occurrences.start_ms % DAY_MS // (6 * HOUR_MS))
    assert morning > 2 * night


def test_priorities_are_top_heavy_and_trips_are_safety_alarms(month):
    alarms = month.log.alarms
    levels = Counter(alarm.level for alarm in alarms)
    assert levels["low"] > levels["medium"] > levels["high"] > 0.05 * len(alarms)
    trips = [alarm for alarm in alarms if alarm.identifier in ("PVHH", "PVLL")]
    assert {(alarm.alarm_class, alarm.level) for alarm in trips} == {("Safety", "high")}


def test_operators_are_slower_in_floods(plant):
    runs = plant.log.occurrences
    runs = runs[runs.ack_ms != NO_TIME]
    wait_ms = runs.ack_ms - runs.start_ms
    assert wait_ms.min() > 0
    assert runs.ack_ms.max() <= plant.log.last_ms
    in_flood = np.zeros(len(runs), dtype=bool)
    for flood in plant.truth.floods:
        in_flood |= (runs.start_ms >= flood.start_ms) & (runs.start_ms <= flood.end_ms)
    assert np.median(wait_ms[in_flood]) > 3 * np.median(wait_ms[~in_flood])
