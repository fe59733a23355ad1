"""The two real plants from 2025-01-01, with the defaults, and one small export."""

import pytest

from analytics.alarms.protection import protection
from analytics.plan import make_whole_plan
from analytics.plan.evidence import counted_by
from analytics.plan.first_steps import first_steps
from analytics.readers import read_alarm_log
from benchmarks.causes_accuracy import real_plant, relations_by_chance, unexplained_share


@pytest.fixture(scope="module")
def plants(shared_data):
    read = {name: real_plant(name, shared_data / "journals") for name in "ab"}
    return {n: (log, j, make_whole_plan(log, journal=j)) for n, (log, j) in read.items()}


@pytest.mark.parametrize(
    ("name", "held", "held_later", "proposed", "reviewed"),
    [("a", 0.73, 0.64, 0.32, 0.5), ("b", 0.78, 0.67, 0.24, 0.6)],
)
def test_few_problems_hold_the_load(plants, name, held, held_later, proposed, reviewed):
    log, _, plan = plants[name]
    outlook, later = plan.outlook, plan.later
    assert outlook.in_largest / outlook.today >= held
    assert later.in_largest / later.today >= held_later
    assert unexplained_share(plan) <= 0.15
    assert 1 - outlook.after_proposed / outlook.today >= proposed
    assert 1 - outlook.after_all / outlook.today >= reviewed
    assert all(len(p.alarms) <= 20 or p.cause in ("state", "system_fault") for p in plan.problems)
    names = [alarm for problem in plan.problems for alarm in problem.alarms]
    assert len(names) == len(set(names))
    assert sum(problem.activations for problem in plan.problems) == plan.activations
    for row in plan.recommendations:
        assert row.status == "review" or row.action == "timer"
        if row.action in ("state_rule", "common_alarm", "demote", "remove_redundant"):
            assert not any(protection(log.alarms[log.number_of(n)]) for n in counted_by(row))


def test_the_known_examples(plants):
    a, b = plants["a"][2], plants["b"][2]
    assert a.problem_of("CI4002.BAD PV").cause == "instrument_fault"
    duplicates = a.problem_of("FT2714.BAD PV")
    assert duplicates.cause == "duplicate" and "FI2714.BAD PV" in duplicates.alarms
    cycle = b.problem_of("LIC_8404.PVLOW")
    assert cycle.cause == "cycling" and cycle is b.problem_of("PI_8402.PVHIHI")
    assert 240 <= cycle.period_s <= 420 and len(cycle.alarms) >= 9
    assert cycle.course == "stopped" and cycle not in [step.problem for step in first_steps(b)]
    routine = b.problem_of("PI_42203.PVHI")
    assert routine.cause == "limit_in_normal_range" and "PI_42203.PVHH" in routine.alarms
    assert routine.period_s == pytest.approx(720, rel=0.05)


@pytest.mark.parametrize(
    ("alarm", "limit", "deadband"),
    [
        ("PI_8402.PVHIHI", 50, 1.5),
        ("LIC_8404.PVLOW", 10, 1),
        ("LIC_8404.PVHIGH", 40, 1),
        ("TIC_8435.PVLOW", 30, 1),
        ("TI_8401.PVHIGH", 110, 1.5),
    ],
)
def test_the_journal_gives_the_settings_away(plants, alarm, limit, deadband):
    seen = plants["b"][2].settings_seen[alarm]
    assert seen.limit == pytest.approx(limit, rel=0.02)
    assert seen.deadband == pytest.approx(deadband, rel=0.1)


@pytest.mark.parametrize("name", "ab")
def test_shifted_times_show_no_relation(plants, name):
    assert [p for seed in (0, 1) for p in relations_by_chance(*plants[name][:2], seed)] == []


def test_a_high_with_its_high_high_is_a_ladder_and_keeps_the_high(shared_data):
    plan = make_whole_plan(
        read_alarm_log([shared_data / "exports" / "remove_high_keep_highhigh.csv"]).log
    )
    assert [(problem.cause, len(problem.alarms)) for problem in plan.problems] == [("ladder", 2)]
    assert [str(row.change) for row in plan.recommendations] == ["Move the limits apart"]
