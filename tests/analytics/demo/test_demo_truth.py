"""What the truth claims can be seen in the log."""

from collections import Counter

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.clock import DAY_MS, MINUTE_MS, SECOND_MS


def runs_of(plant, name):
    return plant.log.occurrences.of(plant.log.number_of(name))


def chatters(runs):
    return np.any(runs.start_ms[2:] - runs.start_ms[:-2] <= MINUTE_MS)


def is_fleeting(runs):
    apart = np.r_[True, np.diff(runs.start_ms) > MINUTE_MS, True]
    brief = np.sum((runs.duration_ms <= 10 * SECOND_MS) & apart[:-1] & apart[1:])
    return brief >= max(3, len(runs) / 4)


def is_stale(runs):
    return np.any(runs.duration_ms > DAY_MS)


def oscillates(runs):
    if len(runs) < 9:
        return False
    gaps = sliding_window_view(np.diff([runs.start_ms, runs.end_ms]), 8, axis=1)
    return np.any(np.all(gaps.std(axis=2) < 0.1 * gaps.mean(axis=2), axis=0))


SYMPTOMS = {
    "chattering": chatters,
    "fleeting": is_fleeting,
    "stale": is_stale,
    "oscillating": oscillates,
}


def test_every_alarm_is_in_one_group(plant):
    truth = plant.truth
    names = [name for group in (*SYMPTOMS, "healthy") for name in getattr(truth, group)]
    names += [name for pair in truth.redundant for name in (pair.leader, pair.follower)]
    assert sorted(names) == sorted(plant.log.numbers) == sorted(plant.limits)


def test_each_planted_problem_shows(plant):
    for problem, shows in SYMPTOMS.items():
        planted = getattr(plant.truth, problem)
        assert len(planted) >= 4
        assert [name for name in planted if not shows(runs_of(plant, name))] == []


def test_healthy_alarms_show_no_problem(plant):
    for name in plant.truth.healthy:
        assert not any(shows(runs_of(plant, name)) for shows in SYMPTOMS.values()), name


def test_followers_come_their_lag_after_their_leaders(plant):
    assert len(plant.truth.redundant) == 4
    for pair in plant.truth.redundant:
        leader, follower = (runs_of(plant, name).start_ms for name in (pair.leader, pair.follower))
        errors_s = (follower[:, np.newaxis] - leader) / SECOND_MS - pair.lag_s
        misses_s = np.abs(errors_s).min(axis=0)
        assert np.median(misses_s) <= 10
        assert np.mean(misses_s <= 30) > 0.9


def test_floods_bring_many_distinct_alarms_to_one_area(plant):
    log = plant.log
    for flood in plant.truth.floods:
        assert len(set(flood.alarms)) >= 15
        assert flood.end_ms - flood.start_ms < 10 * MINUTE_MS
        came = log.in_area(flood.area).during(flood.start_ms, flood.end_ms).occurrences.alarm
        assert set(flood.alarms) <= {log.alarms[number].name for number in came}


def test_floods_recur_with_variations(month):
    floods = month.truth.floods
    causes = Counter(flood.cause for flood in floods)
    assert len(causes) == 5
    assert min(causes.values()) >= 6
    assert len({flood.alarms for flood in floods}) > 0.8 * len(floods)
    for one in floods:
        for other in floods:
            shared = len({*one.alarms} & {*other.alarms}) / len({*one.alarms, *other.alarms})
            assert (shared > 0.5) == (one.cause == other.cause)


def test_no_area_has_a_flood_of_distinct_alarms_that_was_not_planted(month):
    for area in month.log.areas:
        runs = month.log.in_area(area).occurrences
        runs = runs[np.argsort(runs.start_ms)]
        stops = np.searchsorted(runs.start_ms, runs.start_ms + 10 * MINUTE_MS)
        planted_ms = np.array([f.start_ms for f in month.truth.floods if f.area == area])
        for row, stop in enumerate(stops):
            if len(set(runs.alarm[row:stop].tolist())) > 10:
                assert np.abs(planted_ms - runs.start_ms[row]).min() < 10 * MINUTE_MS


def test_upsets_are_long_and_in_alarm_nearly_throughout(plant):
    for upset in plant.truth.upsets:
        runs = runs_of(plant, upset.alarm)
        starts, ends = np.clip([runs.start_ms, runs.end_ms], upset.start_ms, upset.end_ms)
        assert upset.end_ms - upset.start_ms >= 10 * MINUTE_MS
        assert np.sum(ends - starts) > 0.9 * (upset.end_ms - upset.start_ms)


def test_noisy_alarms_have_upsets_all_through_the_month(month):
    for name in month.truth.chattering + month.truth.fleeting:
        days = [(u.start_ms - month.log.first_ms) / DAY_MS for u in month.truth.upsets_of(name)]
        assert len(days) >= 8
        assert np.diff([0, *days, 30]).max() < 5
