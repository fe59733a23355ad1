from datetime import date

import numpy as np

from analytics.alarm_log import Alarm
from analytics.plan.first_steps import first_steps, why_no_step
from tests.analytics.plan.test_decisions_on_new_data import BLIPS, UPSET, decided, settled
from tests.logs import log_of


def chatter(count):
    """Uneven, or it would count as an oscillation."""
    starts = [20 * n + 12 * (n % 2) for n in range(count)]
    return [(start, start + 2) for start in starts]


def blips(count):
    starts = np.cumsum(700 + np.random.default_rng(0).exponential(900, count)).round().tolist()
    return [(start, start + 4) for start in starts]


def shown(plan):
    return [(step.row.alarm.name, step.safety) for step in first_steps(plan)]


FOUR = log_of({"A": chatter(20), "B": chatter(40), "C": chatter(30), "D": chatter(10)})
SAFE, REVIEW = "Passes every guard", "Needs review"


def test_the_three_largest_gains_come_with_their_share_of_the_load():
    steps = first_steps(settled(FOUR))
    assert [(s.row.alarm.name, s.share) for s in steps] == [("B", 0.39), ("C", 0.29), ("A", 0.19)]
    assert steps[0].gain_text == "40 → 1 occurrences (97.5 % fewer). That is 39 % of the load."


def test_the_largest_problem_comes_first_and_says_if_its_change_fails_a_guard():
    plan = settled(log_of({"PULSE": blips(60), "A": chatter(20)}))
    assert shown(plan) == [("PULSE", REVIEW), ("A", SAFE)]
    assert "pulse by design" in first_steps(plan)[0].row.cautions


def test_what_stopped_weeks_ago_is_no_first_step():
    lately = [(start + 30 * 86_400, end + 30 * 86_400) for start, end in chatter(20)]
    plan = settled(log_of({"OLD": [*chatter(300), (29 * 86_400, 29 * 86_400 + 5)], "NEW": lately}))
    assert [problem.course for problem in plan.problems] == ["stopped", "new"]
    assert shown(plan) == [("NEW", SAFE)]


def test_an_alarm_with_a_safe_timer_is_not_offered_its_bolder_rival():
    late = [(start + 4e5, end + 4e5) for start, end in chatter(80)]
    log = log_of({"A": blips(200) + late, "B": [(n * 700, n * 700 + 600) for n in range(580)]})
    plan = settled(log)
    assert {"timer", "bolder_timer"} <= {r.kind for r in plan.recommendations}
    assert [s.row.kind for s in first_steps(plan) if s.row.alarm.name == "A"] == ["timer"]


def test_accepting_does_not_make_a_change_safe():
    log = log_of({"PULSE": blips(60)})
    [step] = first_steps(settled(log, decided(log)))
    assert (step.is_safe, step.safety) == (False, "Accepted after review")


def test_rejected_and_implemented_changes_make_way_and_accepted_ones_stay():
    b, c, a, _ = settled(FOUR).recommendations
    decisions = (
        decided(FOUR, b, "rejected"),
        decided(FOUR, c, implemented=date(1990, 1, 1)),
        decided(FOUR, a),
    )
    assert shown(settled(FOUR, *decisions)) == [("A", "Accepted"), ("D", SAFE)]


def test_an_acceptance_that_a_guard_now_objects_to_comes_first():
    accepted = decided(log_of({"A": BLIPS + UPSET}))
    later = log_of({Alarm("A", priority="High", level="high"): BLIPS + UPSET, "B": chatter(90)})
    assert shown(settled(later, accepted)) == [("A", "Check it again"), ("B", SAFE)]


def test_a_log_without_returns_gets_repeat_windows():
    log = log_of({"A": [(start, None) for start, _ in chatter(40)]}, has_returns=False)
    [step] = first_steps(settled(log))
    assert step.row.action == "repeat_window"


def test_advice_that_removes_nothing_gives_its_reason_instead_of_a_gain():
    [step] = first_steps(settled(log_of({"A": [(0, 200_000)]})))
    assert (step.share, step.safety) == (0, REVIEW)
    assert step.gain_text.startswith("It went stale once")


def test_with_nothing_to_do_it_says_why():
    quiet = settled(log_of({"A": [(0, 500)]}))
    assert first_steps(quiet) == [] and "often enough" in why_no_step(quiet)
    log = log_of({"A": chatter(20)})
    done = settled(log, decided(log, verdict="rejected"))
    assert first_steps(done) == [] and "after 1 decision" in why_no_step(done)
