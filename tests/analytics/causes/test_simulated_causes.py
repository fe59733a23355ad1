from dataclasses import replace
from itertools import pairwise
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.alarms.protection import DocumentedAlarm
from analytics.causes.finding import find_problems
from analytics.causes.journal_facts import JournalFacts, SettingChange, Values, read_facts
from analytics.causes.picture import picture_of
from analytics.causes.problem import Cause
from analytics.causes.settings_seen import least_left, roundest, settings_seen
from analytics.causes.states import State, states_of_trends
from analytics.demo import simulate_plant
from analytics.plan import Policy, make_plan, make_whole_plan
from analytics.plan.changes import CommonAlarm, StandingAlarm, StateRule, replay_changes
from analytics.plan.group_cures import state_rule
from analytics.plan.known_settings import disagreement
from analytics.readers import read_alarm_log
from analytics.trends import Signal, TextColumn, Trends
from benchmarks.causes_accuracy import relations_by_chance, wrong_causes
from tests.logs import journal, log_of, spans_in

DAY_S = 86_400
SPANS = st.lists(st.integers(0, 300), unique=True, max_size=20).map(
    lambda times: list(zip(sorted(times)[::2], sorted(times)[1::2], strict=False))
)


def at_random(seed, count, mean_gap_s, lasting_s):
    gaps_s = lasting_s + 61 + np.random.default_rng(seed).exponential(mean_gap_s, count)
    return [(start, start + lasting_s) for start in np.cumsum(gaps_s).round().tolist()]


def state_of(spans, name="P1 is STOPPED"):
    start_ms, end_ms = 1000 * np.array(spans, dtype=np.int64).reshape(-1, 2).T
    return State("P1", name, start_ms, end_ms)


@pytest.mark.parametrize("seed", range(10))
def test_the_demo_s_causes_are_found_and_none_by_chance(seed):
    plant = simulate_plant(seed, every_cause=True)
    assert {*plant.truth.causes.values()} == {*get_args(Cause)} - {"unexplained"}
    assert len(wrong_causes(plant)) <= len(plant.truth.causes) / 10
    assert relations_by_chance(plant.log, plant.journal(), seed) == []


def test_a_shared_cycle_has_its_period_and_leader_and_each_problem_a_picture():
    plant = simulate_plant(days=14, every_cause=True)
    problems = find_problems(plant.log, read_facts(plant.journal(), plant.log))
    [cycle] = [problem for problem in problems if "PI551.PVHI" in problem.alarms]
    assert (len(cycle.alarms), cycle.leader) == (3, "LIC550.PVHI") and 300 <= cycle.period_s <= 420
    for problem in problems:
        assert len(picture_of(plant.log, problem).lanes[bool(problem.state)].start_ms)


@given(st.lists(SPANS, min_size=1, max_size=3).filter(any), st.booleans(), st.integers(1, 3000))
@settings(max_examples=40)
def test_any_log_has_each_alarm_in_one_problem(alarms, has_returns, scale):
    spans = {f"A{n}": [(a * scale, b * scale) for a, b in own] for n, own in enumerate(alarms)}
    plan = make_plan(log_of(spans, has_returns=has_returns))
    names = sorted(name for problem in plan.problems for name in problem.alarms)
    assert names == [name for name, own in spans.items() if own]
    outlook = plan.outlook
    assert (
        outlook.today >= outlook.after_proposed >= outlook.after_all >= outlook.after_repairs >= 0
    )


@given(SPANS.filter(bool), SPANS.filter(bool), st.integers(0, 20))
def test_a_state_rule_agrees_with_a_control_system_that_scans(spans, spells, grace_s):
    shown, begun, is_shown = [], None, False
    for now in range(400):
        is_active = any(start <= now < end for start, end in spans)
        is_held = any(start <= now < end + grace_s for start, end in spells)
        was_shown, is_shown = is_shown, is_active and (is_shown or not is_held)
        begun = now if is_shown and not was_shown else begun
        shown += [(begun, now)] if was_shown and not is_shown else []
    rule = StateRule(("A",), state_of(spells), 1000 * grace_s)
    after = replay_changes(log_of({"A": spans}, last_s=400), [("A", rule)])
    assert spans_in(after).get("A", []) == shown


@given(SPANS.filter(bool), SPANS.filter(bool), st.integers(1, 40))
def test_a_standing_or_common_alarm_stands_until_all_is_clear_for_its_hold(one, other, hold_s):
    def scanned(spans):
        held = [any(a <= now < b + hold_s for a, b in spans) for now in range(-1, 400)]
        begins = {a for a, _ in spans if not any(b < a < end + hold_s for b, end in spans)}
        return len(
            {now for now in begins if not held[now] or any(b + hold_s == now for _, b in spans)}
        )

    log = log_of({"A": one, "B": other}, last_s=400)
    assert replay_changes(log, [("A", StandingAlarm(hold_s))]).counts[0] == scanned(one)
    common = replay_changes(log, [("A", CommonAlarm(("A", "B"), hold_s))])
    assert common.counts.sum() == scanned(one + other)


def test_a_state_rule_spares_protected_alarms_and_says_what_it_hides():
    spells = at_random(1, 20, 20_000, 3000)
    inside = [(start + 10, end) for start, end in spells]
    log = log_of(
        {
            "FI1": [*inside, (spells[-1][1] + 900, spells[-1][1] + 999)],
            Alarm("FI2", level="high"): inside,
        }
    )
    row = state_rule(log, state_of(spells), ["FI1", "FI2"], Policy())
    assert (row.change.alarms, row.before, row.after, row.status) == (("FI1",), 21, 1, "review")
    assert "hides 20 sustained episodes" in row.cautions and "left out: FI2" in row.cautions
    assert "sticks" in row.price_text and "hidden 1 more occurrence" in row.price_text
    assert state_rule(log, state_of(spells), ["FI2"], Policy()) is None


def test_a_state_must_be_rare_and_hold_on_later_data():
    spells = at_random(2, 40, 40_000, 3000)
    inside = [(start + 10, start + 500) for start, _ in spells]

    def cause(spans, state):
        return find_problems(log_of({"FI100": spans}), JournalFacts(states=(state,)))[0].cause

    assert cause(inside, state_of(spells)) == "state"
    moved = [(start + 3500, end + 3500) for start, end in inside[-5:]]
    assert cause(inside[:-5] + moved, state_of(spells)) == "unexplained"
    nearly_always = [(a[0], b[0] - 600) for a, b in pairwise(spells)]
    assert cause(inside, state_of(nearly_always)) == "unexplained"


def test_a_state_can_come_from_a_trend():
    spells = at_random(3, 30, 20_000, 3000)
    time_ms = np.arange(0, 1000 * (spells[-1][1] + 5000), 10_000, dtype=np.int64)
    is_off = state_of(spells).spell_at(time_ms) >= 0
    speed = np.where(is_off, 0, 1450) + np.random.default_rng(0).normal(0, 3, len(time_ms))
    step = TextColumn("Step", time_ms, is_off * 1.0, words=("Fill", "Drain"))
    names = [
        own.name
        for own in states_of_trends(Trends((Signal("SI7", time_ms, speed),), texts=(step,)))
    ]
    assert names == ["Step is Fill", "Step is Drain", "SI7 is under 70"]
    log = log_of({"FI100": [(start + 20, end) for start, end in spells]})
    [row] = make_whole_plan(log, trends=Trends((Signal("SI7", time_ms, speed),))).recommendations
    assert "while SI7 is under 70" in str(row.change) and row.after == 0


def valued(came, back, identifier="PVHI", changes=()):
    spans = at_random(0, len(came), 3000, 30)
    log, name = log_of({Alarm("TI100", identifier): spans}), f"TI100.{identifier}"
    runs = log.occurrences
    values = (
        {name: Values(at, np.array(own))}
        for at, own in ((runs.start_ms, came), (runs.end_ms, back))
    )
    return log, JournalFacts(*values, {name: list(changes)}), name


@pytest.mark.parametrize(("identifier", "sign"), [("PVHI", 1), ("LO_ALM", -1)])
@pytest.mark.parametrize(("limit", "deadband"), [(80, 2), (0.35, 0.01), (-12.5, 0.5), (0, 1)])
def test_values_that_crowd_give_the_limit_and_the_deadband(identifier, sign, limit, deadband):
    beyond = sign * deadband * np.random.default_rng(4).exponential(0.4, (2, 200))
    seen = settings_seen(
        *valued(limit + beyond[0], limit - sign * deadband - beyond[1], identifier)
    )
    assert (seen.limit, seen.deadband) == (limit, deadband)


def test_a_fast_signal_gives_only_a_range_and_a_moved_limit_its_last_value():
    random = np.random.default_rng(5)
    seen = settings_seen(*valued(random.uniform(50, 90, 12), 48 - random.exponential(0.1, 12)))
    assert seen.limit is None and seen.limit_range[0] <= 50 <= seen.limit_range[1]
    for limits in ([50, 60], [60, 50]):
        at, beyond = np.repeat(limits, 100), random.exponential(0.3, (2, 200))
        log, facts, name = valued(at + beyond[0], at - 2 - beyond[1])
        seen = settings_seen(log, facts, name)
        assert (seen.limit, seen.deadband, seen.has_moved) == (limits[1], 2, True)
    assert least_left(log, facts, name, [49, 59, 99]) == [200, 100, 0]
    record = DocumentedAlarm("TI100", limit=60, deadband=2)
    assert (
        disagreement(record, seen)
        == "They disagree: the limit is 60 on record and 50 in the journal."
    )
    assert disagreement(replace(record, limit=50), seen) == ""
    change = SettingChange(log.last_ms, "limit", 70)
    assert settings_seen(log, replace(facts, setting_changes={name: [change]}), name).limit == 70


def test_values_writes_settings_and_states_come_from_the_journal(tmp_path):
    rows = (
        "0 TI100 PVHI,ALM,80.5", "9 TI100 PVHI,RTN,77", "20 TI100 daca.pvhialm.tp,CHANGE,85",
        "30 P1 devctla.gop,CHANGE,S0", "40 P1 devctla.gop,CHANGE,S1", "50 TI100 PVHI,ALM,bad",
    )  # fmt: skip
    (tmp_path / "log.csv").write_text(journal(*rows, header="time,tag,condition,state,value"))
    read = read_alarm_log([tmp_path / "log.csv"])
    facts = read_facts(read.journal, read.log)
    assert (facts.came["TI100.PVHI"].value, facts.returned["TI100.PVHI"].value) == (80.5, 77)
    assert [change.value for change in facts.setting_changes["TI100.PVHI"]] == [85]
    assert facts.writes_ms.keys() == {"T100", "P1"}
    assert [state.name for state in facts.states] == [
        "P1 devctla.gop is S0",
        "P1 devctla.gop is S1",
    ]


def test_a_broken_thermocouple_gets_a_repair_and_never_a_limit():
    log, facts, _ = valued([1370.0] * 40, np.random.default_rng(6).normal(300, 5, 40))
    [problem] = find_problems(log, facts)
    assert problem.cause == "instrument_fault" and "jumped straight to 1370" in problem.evidence


@given(st.floats(-1e6, 1e6), st.floats(0, 1e3))
def test_the_roundest_number_lies_in_its_range(low, width):
    assert low <= roundest(low, low + width) <= low + width
