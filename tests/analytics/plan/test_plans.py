from dataclasses import replace

import numpy as np
import pytest

from analytics.alarm_log import Activations, Alarm
from analytics.errors import InputError
from analytics.plan import Policy, make_plan
from analytics.plan.changes import RepeatWindow, Timer
from analytics.plan.decisions import checked_delays
from analytics.plan.drafts import draft_plan
from analytics.plan.holdout import split_in_time
from analytics.plan.plans import settle_plan
from analytics.plan.recommendation import Decision
from analytics.plan.trying import try_delays
from tests.logs import log_of, pulses, timers_in

BLIPS = [(2000 * n + 900 * (n % 2), 2000 * n + 900 * (n % 2) + 4) for n in range(30)]
UPSET = [(100_000, 100_900)]
CHATTER = [(start + n * n, start + n * n + 2) for start in (0, 9000, 20_000) for n in range(2, 9)]


def settled(log, *decisions, policy=None):
    policy = policy or Policy()
    return settle_plan(log, draft_plan(log, policy), policy, decisions)


def objections(spans, alarm="A", on_s=5, off_s=0, **settings):
    log = log_of({alarm: spans}, **settings)
    return " ".join(try_delays(log, log.alarms[0].name, (on_s, off_s), Policy()).objections)


def test_the_shortest_timer_with_nearly_all_of_the_gain_is_proposed():
    [row] = timers_in(make_plan(log_of({"A": BLIPS + UPSET})))
    assert (row.change, row.status, row.before, row.after) == (Timer(5, 0), "proposed", 31, 1)
    assert (row.price.episodes_hidden, row.price.longest_wait_s) == (30, 5)
    assert "priority not checked" in row.cautions.lower()


def test_an_off_delay_comes_before_an_on_delay_that_adds_little():
    rows = make_plan(log_of({"A": CHATTER + UPSET})).recommendations
    assert [row.change for row in rows] == [Timer(0, 15)]


def test_guard_on_time_active_without_being_shown():
    assert objections(pulses(0, 30, 100, 4) + UPSET) == ""
    assert "active for 2.1 min without being shown" in objections(pulses(0, 31, 100, 4) + UPSET)
    shown_late = [*pulses(0, 31, 10, 4), (400, 470)]
    assert "without being shown" in objections(shown_late)


def test_guard_on_the_wait_for_a_sustained_episode():
    assert objections([(0, 1), (595, 1000)]) == ""
    assert "first shown after 10 min" in objections([(0, 1), (596, 1000)])
    assert objections([(0, 1), (596, 800)]) == ""


def test_guard_on_alarms_that_are_pulses():
    assert "never stood for 60 s" in objections([*BLIPS, (100_000, 100_059)])
    assert objections([*BLIPS, (100_000, 100_060)]) == ""


@pytest.mark.parametrize("alarm", [Alarm("P1", "HH"), Alarm("P1", priority="Urgent", level="high")])
def test_an_on_delay_on_a_protected_alarm_stays_out_of_the_headline(alarm):
    plan = make_plan(log_of({alarm: BLIPS + UPSET}))
    assert [(row.status, row.in_plan) for row in timers_in(plan)] == [("review", False)]
    assert plan.activations_after == plan.activations
    assert objections(CHATTER, alarm, on_s=0, off_s=60) == ""


def test_timers_beyond_the_policy_or_finer_than_the_log_need_review():
    assert "over the policy's 120 s" in objections(UPSET, on_s=0, off_s=121)
    assert "60 s apart" in objections(UPSET, resolution_ms=60_000)
    by_the_minute = log_of(
        {"A": [(60 * s, 60 * s) for s, _ in BLIPS] + [(6e6, 6e6 + 900)]}, resolution_ms=60_000
    )
    assert all(row.on_delay_s == 0 for row in make_plan(by_the_minute).recommendations)


def test_no_timer_gets_credit_for_repeats():
    log = log_of({"A": BLIPS + UPSET})
    times = np.array([2000, 100_500_000])
    plan = make_plan(replace(log, repeats=Activations(0 * times, times, times, 0 * times - 1)))
    assert (plan.activations, plan.activations_after, plan.occurrences_after) == (33, 3, 1)


def test_accepting_a_review_row_brings_it_in_and_rejecting_takes_a_proposal_out():
    log = log_of({Alarm("P1", "HH"): BLIPS + UPSET, "B": CHATTER})
    assert settled(log).activations_after == 31 + 3
    accepted = Decision("P1.HH", "bolder_timer", "accepted", (5.0, 0.0))
    assert settled(log, accepted).activations_after == 1 + 3
    assert settled(log, Decision("B", "timer", "rejected")).activations_after == 31 + 21


def test_an_alarm_takes_one_timer_only():
    log = log_of({"A": CHATTER})
    plan = settled(log, Decision("A", "bolder_timer", "accepted", (3.0, 0.0)))
    assert [row.standing for row in plan.recommendations] == ["Replaced", "Accepted"]
    assert plan.activations_after == 0


def test_edited_delays_meet_the_guards_again():
    log = log_of({"A": CHATTER})
    [row] = settled(log, Decision("A", "timer", None, (10.0, 15.0))).recommendations
    assert (row.edited, row.status, row.in_plan, row.after) == (True, "review", False, 0)


def test_a_new_policy_does_not_move_accepted_delays():
    decision = Decision("A", "timer", "accepted", (0.0, 15.0))
    plan = settled(log_of({"A": CHATTER}), decision, policy=Policy(max_off_delay_s=5))
    assert [row.change for row in plan.changes] == [Timer(0, 15)]


def test_decisions_on_alarms_outside_the_view_are_passed_over():
    assert (
        settled(log_of({"A": UPSET}), Decision("gone", "timer", "accepted", (1.0, 1.0))).changes
        == []
    )


def test_shelving_and_a_standing_alarm_count_only_once_accepted():
    log = log_of({"stale": [(0, None)], "cycling": pulses(0, 20, 400, 150)}, last_s=3 * 86_400)
    before = settled(log)
    assert {row.action for row in before.to_review} == {"shelve", "standing_alarm", "repair"}
    after = settled(
        log,
        Decision("stale", "shelve", "accepted"),
        Decision("cycling", "standing_alarm", "accepted"),
    )
    stale = [
        next(k.value for k in plan.kpis_after if k.key == "stale_alarms")
        for plan in (before, after)
    ]
    assert (stale, after.activations_after) == ([1, 0], 1 + 1)
    assert after.price.unshown_s == 2 * 86_400


def test_the_holdout_shows_an_upset_that_the_earlier_part_did_not_foretell():
    later = pulses(200_000, 100, 10, 4)
    holdout = make_plan(log_of({"A": BLIPS + UPSET + later})).holdout
    assert holdout.fitted.failing == ()
    assert (holdout.later.failing, holdout.later.episodes_hidden) == (("A",), 1)
    assert holdout.later.longest_hidden_episode_s == 400
    assert holdout.is_disappointing


def test_a_log_without_returns_gets_a_repeat_window():
    log = log_of({"A": [(start, None) for start, _ in CHATTER]}, has_returns=False)
    [row] = make_plan(log).recommendations
    assert (row.change, row.after) == (RepeatWindow(90), 3)


def test_an_empty_period_gives_an_empty_plan():
    plan = make_plan(log_of({"A": BLIPS + UPSET}).during(70_000_000, 80_000_000))
    assert (plan.activations, plan.recommendations, plan.holdout) == (0, [], None)


@pytest.mark.parametrize("value", [-1, 601, float("nan"), "30", None, True])
def test_a_bad_setting_is_refused_by_name(value):
    with pytest.raises(InputError, match="Longest on-delay"):
        Policy(max_on_delay_s=value)


@pytest.mark.parametrize("value", [-1, 3601, None, "5"])
def test_a_bad_delay_is_refused(value):
    with pytest.raises(InputError, match="0 to 3600"):
        checked_delays([value])


def test_a_lost_return_does_not_prove_that_an_alarm_stands():
    assert "never stood" in objections([*BLIPS, (90_000, None)], last_s=99_000)
    log, came_again_ms = log_of({"A": BLIPS + UPSET}), np.array([100_897_000])
    log = replace(log, repeats=Activations(*(came_again_ms * factor for factor in (0, 1, 1, 0))))
    assert "never stood" in try_delays(log, "A", (5, 0), Policy()).cautions


def test_the_holdout_divides_the_time_with_data():
    log = log_of({"A": pulses(0, 10, 10, 1) + pulses(900, 10, 10, 1)}, 1000)
    fitted, later = split_in_time(replace(log, gaps=((100_000, 900_000),)))
    assert (fitted.covered_ms(), len(later.occurrences)) == (140_000, 5)


def test_an_off_delay_that_adds_next_to_nothing_to_an_on_delay_is_left_out():
    blips, pair = pulses(0, 36, 2000, 2), [(90_000, 90_400), (90_480, 90_900)]
    log = log_of({"A": [*blips, *pair, *pulses(100_000, 3, 5000, 400)]})
    [row] = make_plan(log, Policy(nearly_all_percent=100)).changes
    assert (row.change.on_delay_s > 0, row.change.off_delay_s) == (True, 0)
