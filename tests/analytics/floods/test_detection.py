from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarm_log import Activations, Alarm
from analytics.errors import InputError
from analytics.floods import (
    ClusterSettings,
    DetectionSettings,
    MatchSettings,
    RuleSettings,
    SimilaritySettings,
    find_floods,
)
from tests.analytics.floods.made_up import flooded, names, spans_of
from tests.logs import log_of, pulses


def test_a_flood_needs_more_than_ten_alarms_in_ten_minutes():
    assert len(find_floods(flooded([names("A", 11)], every_s=60))) == 0
    none = find_floods(flooded([names("A", 10)]))
    assert len(none) == 0
    assert "had 10 alarms" in none.notes[0]
    (flood,) = find_floods(flooded([names("A", 11)], every_s=59)).floods
    assert (flood.id, flood.start_ms, flood.end_ms) == ("1", 3_600_000, 4_190_000)
    assert flood.activations == 11


@pytest.mark.parametrize("every_s", [1, 30, 60, 61, 90])
def test_one_noisy_alarm_is_no_flood(every_s):
    assert len(find_floods(log_of({"A": pulses(0, 500, every_s, 0.5)}))) == 0


def test_chattering_counts_among_the_activations_and_once_in_the_sequence():
    found = find_floods(log_of({**spans_of([names("A")]), "B": pulses(3605, 20, 5, 2)}))
    (flood,) = found.floods
    assert (flood.activations, len(flood.sequence)) == (32, 13)
    assert (flood.sequence.time_ms[1], flood.sequence.until_ms[1]) == (5000, 102_000)
    assert "19 activations" in found.notes[-1]


def test_a_repeat_stands_as_long_as_its_occurrence():
    log = log_of({"B": [(0, 3700)], **spans_of([names("A")])})
    repeat = Activations(*np.array([[0], [3_605_000], [99], [-1]]))
    (flood,) = find_floods(replace(log, repeats=repeat)).floods
    assert (flood.sequence.alarm[1], flood.sequence.until_ms[1]) == (0, 100_000)


def test_areas_are_counted_apart():
    log = flooded([[Alarm(name, area="NS"[n % 2]) for n, name in enumerate(names("A", 21))]])
    assert [(f.area, f.activations) for f in find_floods(log).floods] == [("N", 11)]
    together = find_floods(log, DetectionSettings(by_area=False))
    assert [(f.area, f.activations) for f in together.floods] == [("", 21)]


def test_a_routine_alarm_does_not_start_a_flood_but_a_rare_one_does():
    burst = spans_of([names("A")])
    routine = find_floods(log_of({**burst, "R": pulses(3300, 20, 1800, 5)}))
    assert routine.floods[0].start_ms == 3_600_000
    assert any("Not taken as a flood's start: 1 " in note for note in routine.notes)
    assert find_floods(log_of({**burst, "R": [(3300, 3305)]})).floods[0].start_ms == 3_300_000


@given(st.lists(st.integers(0, 120), max_size=60), st.integers(1, 4), st.integers(0, 3))
def test_the_rule_equals_watching_the_count_all_the_time(times_s, end_below, more):
    times_s, expected, taken, start = sorted(times_s), [], 0, None
    for now in np.arange(0, 140, 0.5):
        window = [n for n, time_s in enumerate(times_s) if now - 10 < time_s <= now]
        if start is None and len(window) > end_below + more:
            start = max(window[0], taken)
        elif start is not None and len(window) < end_below:
            taken = sum(time_s < now for time_s in times_s)
            expected.append(list(range(start, taken)))
            start = None
    log = log_of({f"A{n}": [(time_s, time_s)] for n, time_s in enumerate(times_s)}, last_s=140)
    found = find_floods(log, DetectionSettings(10, end_below + more, end_below, trim_routine=False))
    assert [flood.sequence.alarm.tolist() for flood in found.floods] == expected


def test_the_files_episodes_are_the_floods_and_what_lies_outside_is_noted():
    log = log_of({"A": [(0, 20), (30, 40)], "B": [(10, 500)], "C": [(900, 901)]})
    runs = replace(log.occurrences, file_episode=np.array([1, 0, 1, -1]))
    log = replace(log, occurrences=runs, file_episodes=("late", "early", "empty"))
    found = find_floods(log)
    assert [(f.id, f.start_ms, f.end_ms, f.activations) for f in found.floods] == [
        ("early", 0, 30_000, 2),
        ("late", 30_000, 40_000, 1),
    ]
    assert "1 activation with no episode" in found.notes[1]
    assert "“empty”" in found.notes[2]
    assert len(find_floods(log, DetectionSettings(use_file_episodes=False))) == 0
    with pytest.raises(InputError, match="no flood “7”"):
        found.flood("7")


@pytest.mark.parametrize(
    ("kind", "bad"),
    [
        (DetectionSettings, {"window_s": 0}),
        (DetectionSettings, {"window_s": None}),
        (DetectionSettings, {"start_above": 10.5}),
        (DetectionSettings, {"end_below": 11}),
        (SimilaritySettings, {"method": "best"}),
        (SimilaritySettings, {"gap": 0.4}),
        (SimilaritySettings, {"sigma_s": float("nan")}),
        (ClusterSettings, {"linkage": "ward"}),
        (ClusterSettings, {"cut": 60}),
        (RuleSettings, {"fewest_floods": 1}),
        (MatchSettings, {"first_minutes": 0}),
    ],
)
def test_bad_settings_are_refused(kind, bad):
    with pytest.raises(InputError, match="must"):
        kind(**bad)
