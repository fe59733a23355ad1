import zipfile

import numpy as np
import pandas as pd
import pytest

from analytics.clock import DAY_MS, HOUR_MS, NO_TIME, Clock
from analytics.readers.silences import find_gaps


def rows(a_day, days=20, seed=0):
    return np.sort(np.random.default_rng(seed).integers(0, days * DAY_MS, round(a_day * days)))


def without(times_ms, *hours):
    for first, end in hours:
        times_ms = times_ms[(times_ms < first * HOUR_MS) | (times_ms >= end * HOUR_MS)]
    return times_ms


def in_hours(gaps):
    return [(round(first / HOUR_MS), round(end / HOUR_MS)) for first, end in gaps]


@pytest.mark.parametrize("a_day", [1000, 20_000])
def test_silent_hours_of_a_busy_log_are_gaps_however_it_is_split(a_day):
    holes = [(48, 52), (100, 103), (120, 143), (200, 205), (240, 264), (288, 312)]
    times_ms = without(rows(a_day), *holes)
    gaps = find_gaps([times_ms], [])
    assert in_hours(gaps) == holes
    shuffled = np.random.default_rng(1).permutation(times_ms)
    assert find_gaps([*np.array_split(shuffled, 7), times_ms[::-1], times_ms[:0]], []) == gaps


def test_a_lone_row_does_not_hide_a_missing_day():
    times_ms = np.append(without(rows(3000), (48, 72)), 60 * HOUR_MS)
    assert in_hours(find_gaps([times_ms], [])) == [(48, 60), (60, 72)]


def test_ends_show_that_the_log_was_running():
    ends_ms = np.append(np.arange(48 * HOUR_MS, 52 * HOUR_MS, HOUR_MS // 2), NO_TIME)
    assert find_gaps([without(rows(3000), (48, 52))], [ends_ms]) == ()


@pytest.mark.parametrize("a_day", [0.5, 5, 30, 100, 200, 400])
def test_chance_makes_no_gap(a_day):
    assert [find_gaps([rows(a_day, 365, seed)], []) for seed in range(5)] == [()] * 5


def test_nights_of_a_plant_that_works_by_day_are_no_gaps():
    times_ms = rows(5000)
    assert find_gaps([times_ms[times_ms % DAY_MS < 16 * HOUR_MS]], []) == ()


def test_quiet_days_of_a_busy_log_are_no_gaps():
    shutdown_ms = 100 * HOUR_MS + rows(15, 3)
    assert find_gaps([without(rows(5000, 60), (100, 172)), shutdown_ms], []) == ()


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        ("a", [("2025-01-06 23", 4), ("2025-01-20 23", 24)]),
        ("b", [("2024-11-28 00", 815), ("2025-02-04 23", 24)]),
    ],
)
def test_the_missing_days_of_the_real_journals(shared_data, plant, expected):
    with zipfile.ZipFile(shared_data / "journals" / f"plant_{plant}.zip") as archive:
        lines = [line for name in archive.namelist() for line in archive.read(name).splitlines()]
    minutes = {line.split(b",")[0][:-7].decode() for line in lines}
    stamps = pd.to_datetime(list(minutes), format="%m/%d/%Y %H:%M", errors="coerce").dropna()
    gaps = find_gaps([stamps.to_numpy("datetime64[ms]").astype(np.int64)], [])
    assert [(Clock().text(a)[:13], round((b - a) / HOUR_MS)) for a, b in gaps] == expected
