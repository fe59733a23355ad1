from dataclasses import replace
from datetime import date

import pytest

from analytics.alarm_log import Alarm
from analytics.alarms.timers import Price
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.floods.suppression import SuppressionRule
from analytics.plan import Policy, Recommendation
from analytics.plan.changes import Remove, Suppress, Timer
from analytics.plan.decisions import editable_values, with_decisions
from analytics.plan.drafts import draft_plan
from analytics.plan.evidence import evidence_of
from analytics.plan.implemented import checked_day
from analytics.plan.plans import settle_plan
from analytics.plan.recommendation import Decision, kind_for
from analytics.rationalization import AlarmRecord, GuardFacts
from tests.logs import log_of, pulses, timers_in

DAY_S = 86_400
UPSET = [(100_000, 100_900)]
BLIPS = [(2000 * n + 900 * (n % 2), 2000 * n + 900 * (n % 2) + 4) for n in range(30)]


def chatter(first_s=0, gap_s=8, lasting_s=2):
    starts = [
        first_s + 9000 * k + (gap_s + lasting_s) * n - n % 3 for k in (1, 2, 3) for n in range(5)
    ]
    return [(start, start + lasting_s) for start in starts]


def settled(log, *decisions, policy=None):
    policy = policy or Policy()
    return settle_plan(log, draft_plan(log, policy), policy, decisions)


def decided(log, row=None, verdict="accepted", **more):
    row = row or settled(log).recommendations[0]
    evidence = evidence_of(row, log.covered_ms(), "March", Policy())
    return Decision(
        row.alarm.name, row.kind, verdict, editable_values(row.change), evidence, **more
    )


def later_log(spans, **settings):
    return log_of(spans, last_s=20 * DAY_S, **settings).during(10_000 * DAY_S, 20_000 * DAY_S)


def row_of(alarm, change, substance, price=None):
    kind, price = kind_for(change, substance), price or Price(occurrences_hidden=5)
    return Recommendation(Alarm(alarm), kind, change, 9, 4, "", price, "", ("Needs a person.",))


MARCH = log_of({"A": chatter()})
MADE = decided(MARCH, implemented=date(1970, 1, 5))


def test_an_acceptance_keeps_its_values_where_new_data_suggests_others():
    april = log_of({"A": chatter(gap_s=10) + chatter(50_000, gap_s=50)})
    assert settled(april).changes[0].change == Timer(0, 60)
    [row] = settled(april, decided(MARCH)).changes
    assert (row.change, row.state, row.edited) == (Timer(0, 15), "Accepted", False)
    assert "alone would give: off-delay 60 s" in row.cautions


def test_an_acceptance_without_values_accepts_no_timer():
    plan = settled(MARCH, Decision("A", "timer", "accepted"))
    assert [row.standing for row in plan.changes] == ["Proposed"]


def test_an_acceptance_is_marked_once_it_gains_nothing():
    plan = settled(log_of({"A": BLIPS}), decided(MARCH))
    [row] = plan.in_doubt
    assert (row.state, row.doubts) == (
        "Accepted, not supported by this data",
        ("It gains nothing on this data.",),
    )
    assert "does not support 1 earlier decision" in plan.gain_summary


def test_only_an_objection_that_the_person_has_not_seen_raises_a_doubt():
    trip = Alarm("P1", "HH")
    march = log_of({trip: BLIPS + UPSET})
    accepted = decided(march)
    assert accepted.evidence.objections
    assert not settled(log_of({trip: BLIPS[5:] + UPSET}), accepted).in_doubt
    hidden_upset = pulses(200_000, 100, 6, 4)
    [row] = settled(log_of({trip: BLIPS + UPSET + hidden_upset}), accepted).in_doubt
    assert "A sustained episode is never shown" in row.cautions
    assert settled(march, replace(accepted, evidence=None)).in_doubt


def test_a_rejection_stays_and_is_marked_when_the_alarm_comes_far_more_often():
    rejected = decided(log_of({"A": chatter()}, last_s=DAY_S), verdict="rejected")
    more = log_of({"A": sorted(s for n in range(4) for s in chatter(1000 * n))}, last_s=DAY_S)
    assert not settled(MARCH, rejected).in_doubt
    [row] = settled(more, rejected).in_doubt
    assert (row.state, row.in_plan) == ("Rejected, not supported by this data", False)


def test_rejected_delays_are_not_proposed_again_once_they_pass_the_guards():
    rejected = decided(log_of({"A": BLIPS}), verdict="rejected")
    april = log_of({"A": BLIPS + UPSET})
    assert (rejected.kind, settled(april).changes[0].kind) == ("bolder_timer", "timer")
    assert [row.standing for row in timers_in(settled(april, rejected))] == ["Rejected"]


def test_an_acceptance_passes_neither_to_another_rule_nor_to_another_shelving_time():
    log = log_of({"A": [(0, None)]}, last_s=9 * DAY_S)
    plan = settled(log, decided(log), policy=Policy(stale_h=1))
    assert sorted((r.standing, r.in_plan, bool(r.doubts)) for r in plan.recommendations) == [
        ("Accepted", False, True),
        ("Review", False, False),
    ]
    [stale] = plan.in_doubt
    assert stale.out_of_date and "stands over from 24 to 1 h" in stale.cautions
    old, new = (SuppressionRule("A", followers, 60) for followers in (("B",), ("B", "C")))
    accepted = decided(log, row_of("A", Suppress(old), old))
    rows = with_decisions(log, [row_of("A", Suppress(new), new)], [accepted], Policy())
    assert [(row.standing, row.in_plan) for row in rows] == [("Review", False), ("Accepted", False)]
    assert "1 follower" in str(rows[1].change)


def test_a_decision_on_an_alarm_that_does_not_come_is_kept_apart():
    plan = settled(log_of({"B": UPSET}), decided(MARCH))
    assert plan.recommendations == []
    assert [row.doubts for row in plan.absent] == [("The alarm does not come in this data.",)]


def test_a_timer_is_not_replayed_on_a_log_without_returns():
    log = log_of({"A": [(start, None) for start, _ in chatter()]}, has_returns=False)
    [row] = settled(log, decided(MARCH)).in_doubt
    assert (row.replayed, row.in_plan) == (False, False)


def test_an_implemented_change_is_replayed_on_data_from_before_it():
    [row] = settled(MARCH, MADE).changes
    assert (row.state, row.before, row.after) == ("Implemented on 1970-01-05", 15, 3)


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (log_of({"A": chatter(0, 8, 12)}, last_s=20 * DAY_S), "judge it on one from 1970-01-05 on"),
        (log_of({"A": chatter()}, clock=Clock(has_dates=False)), "may be from before"),
    ],
    ids=["across the date", "no dates"],
)
def test_it_is_never_replayed_again_and_a_further_timer_needs_data_from_after_it(log, words):
    plan = settled(log, MADE)
    further, made = plan.recommendations
    assert (made.standing, made.replayed, made.doubts) == ("Implemented", False, ())
    assert (further.standing, plan.activations_after) == ("Review", plan.activations)
    assert words in further.cautions


@pytest.mark.parametrize("name", ["A", "Crude/a"])
def test_a_further_timer_takes_the_place_of_the_implemented_one_within_the_policy(name):
    log = later_log({name: chatter(11 * DAY_S, 8, 16)})
    [further] = settled(log, MADE).changes
    assert (further.change, further.off_delay_s) == (Timer(0, 30), 15)
    assert "off-delay 15 s (as implemented)" in further.present_text
    assert not settled(log, MADE, policy=Policy(max_off_delay_s=15)).changes


def test_a_stored_timer_that_was_accepted_on_top_of_another_is_given_in_all():
    log = later_log({"A": chatter(11 * DAY_S, 8, 16)})
    seen = replace(MADE.evidence, objections=("In all: on-delay 5 s, off-delay 30 s.",))
    [row] = settled(log, MADE, Decision("A", "timer", "accepted", (0.0, 15.0), seen)).changes
    assert (row.change, row.standing, row.after) == (Timer(0, 30), "Accepted", 3)


def test_a_record_that_was_brought_up_to_date_is_not_taken_for_the_older_logs_timer():
    log = GuardFacts.of([AlarmRecord("A", off_delay_s=15.0)]).over(MARCH)
    [row] = settled(log, MADE).changes
    assert (row.state, row.after) == ("Implemented on 1970-01-05", 3)
    [row] = settled(log, decided(MARCH)).in_doubt
    assert (str(row.change), row.state) == ("Off-delay 15 s", "Accepted, out of date")
    assert "mark it implemented" in row.cautions


@pytest.mark.parametrize("log", [MARCH, log_of({"A": chatter(500)})], ids=["same", "other"])
def test_a_new_policy_is_named_as_the_reason_and_the_data_is_not_blamed(log):
    plan = settled(log, decided(MARCH), policy=Policy(max_off_delay_s=10, target_rate=2))
    [row] = plan.in_doubt
    assert row.state == "Accepted, out of date"
    assert row.doubts[0] == "The policy has changed since: longest off-delay from 120 to 10 s."
    assert "Out of date: 1 row" in plan.gain_summary and "not support" not in plan.gain_summary


def test_the_data_is_blamed_where_the_earlier_policy_would_object_too():
    [row] = settled(log_of({"A": BLIPS}), decided(MARCH), policy=Policy(least_gain=6)).in_doubt
    assert row.state == "Accepted, not supported by this data"


def test_a_new_record_is_named_as_the_reason():
    accepted = decided(log_of({"A": BLIPS + UPSET}))
    safety = GuardFacts.of([AlarmRecord("A", alarm_class="Safety")])
    [row] = settled(safety.over(log_of({"A": BLIPS[3:] + UPSET})), accepted).in_doubt
    assert row.out_of_date and "record in the alarm database has changed" in row.cautions


def test_an_off_delay_that_the_log_contradicts_is_marked():
    further, made = settled(later_log({"A": chatter(11 * DAY_S)}), MADE).recommendations
    assert "15 occurrences lasted less than half the off-delay" in made.cautions
    assert "is not in force" in further.cautions


def test_the_alarm_that_stands_in_for_a_removed_one_is_not_delayed_unreviewed():
    log = later_log({"A": [(10 * DAY_S + a, 10 * DAY_S + b) for a, b in BLIPS + UPSET]})
    assert [row.change for row in settled(log).changes] == [Timer(5, 0)]
    removed = decided(log, row_of("B", Remove("A"), "A"), implemented=date(1970, 1, 5))
    plan = settled(log, removed)
    assert not plan.changes
    assert "stands in for the removed B" in plan.recommendations[0].cautions


def test_two_alarms_cannot_each_be_removed_for_the_other():
    log = log_of({"A": UPSET, "B": UPSET})
    earlier, now = row_of("B", Remove("A"), "A"), row_of("A", Remove("B"), "B")
    rows = with_decisions(log, [now], [decided(log, earlier), decided(log, now)], Policy())
    assert [(row.standing, row.in_plan) for row in rows] == [
        ("Blocked", False),
        ("Accepted", False),
    ]


@pytest.mark.parametrize("text", [None, "", "soon", "2025-02-30", "2025-04-09", "0025-04-01"])
def test_the_day_of_a_change_is_a_date_that_has_come(text):
    assert checked_day("2025-04-02", date(2025, 4, 2)) == date(2025, 4, 2)
    with pytest.raises(InputError):
        checked_day(text, date(2025, 4, 2))
