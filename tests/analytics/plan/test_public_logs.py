"""The plan on public logs and the demo, its guards checked by code of the tests' own."""

from functools import cache

import pytest

from analytics.demo import simulate_plant
from analytics.plan import Policy, make_plan
from analytics.readers import read_alarm_log
from tests.slow_timer import first_shown


@cache
def log_at(path):
    return read_alarm_log([path]).log


def spans_of(log, name):
    runs = log.occurrences.of(log.number_of(name))
    return list(zip((runs.start_ms / 1000).tolist(), (runs.end_ms / 1000).tolist(), strict=True))


def check_guards(log, row):
    spans = spans_of(log, row.alarm.name)
    for episode, shown_s in first_shown(spans, row.on_delay_s, row.off_delay_s):
        until_s = episode[-1][1] if shown_s is None else shown_s
        assert sum(min(end, until_s) - start for start, end in episode if start < until_s) <= 120
        if sum(end - start for start, end in episode) >= 300:
            assert shown_s - episode[0][0] <= 600
    assert max(end - start for start, end in spans) >= 60
    assert row.alarm.identifier not in ("HH", "LL", "PVHH", "PVLL")
    assert row.alarm.level != "high"
    assert row.alarm.alarm_class != "Safety"


@pytest.mark.parametrize(
    ("name", "longest_off_s", "least_share"),
    [
        ("tennessee_eastman_1", 120, 0.56),
        ("tennessee_eastman_2", 120, 0.84),
        ("tennessee_eastman_3", 120, 0.68),
        ("telecom_microwave", 120, 0.33),
        ("telecom_wireless", 120, 0.15),
        *((f"tennessee_eastman_{run}", 300, 0.80) for run in (1, 2, 3)),
    ],
)
def test_guarded_timers_remove_their_share(shared_data, name, longest_off_s, least_share):
    log = log_at(shared_data / "alarms" / f"{name}.csv")
    plan = make_plan(log, Policy(max_off_delay_s=longest_off_s))
    removed = sum(row.before - row.after for row in plan.changes)
    assert removed >= least_share * len(log.occurrences)
    assert removed == plan.occurrences - plan.occurrences_after
    assert removed == plan.activations - plan.activations_after
    for row in plan.changes:
        assert (row.action, row.status) == ("timer", "proposed")
        assert row.on_delay_s <= 30
        assert row.off_delay_s <= longest_off_s
        if row.on_delay_s:
            check_guards(log, row)


@pytest.mark.parametrize(
    ("name", "activations", "occurrences"),
    [
        ("tennessee_eastman_1", 3577, 3577),
        ("telecom_microwave", 64_598, 61_821),
        ("telecom_wireless", 34_838, 29_725),
    ],
)
def test_published_counts(shared_data, name, activations, occurrences):
    log = log_at(shared_data / "alarms" / f"{name}.csv")
    assert (len(log.activations), len(log.occurrences)) == (activations, occurrences)


def test_no_planted_upset_is_hidden_on_the_demo():
    plant = simulate_plant()
    plan = make_plan(plant.log)
    upsets = 0
    for row in plan.changes:
        shown = row.change.apply(plant.log.occurrences.of(plant.log.number_of(row.alarm.name)))
        for upset in plant.truth.upsets_of(row.alarm.name):
            upsets += 1
            assert any(
                (shown.start_ms <= upset.start_ms + 60_000) & (shown.end_ms > upset.start_ms)
            )
        if row.on_delay_s:
            check_guards(plant.log, row)
    assert upsets > 100
    advised = {(row.alarm.name, row.action) for row in plan.to_review}
    assert {(name, "shelve") for name in plant.truth.stale} <= advised
    assert {(name, "standing_alarm") for name in plant.truth.oscillating} <= advised
