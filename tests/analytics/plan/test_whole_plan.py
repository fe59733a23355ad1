from dataclasses import replace

import numpy as np
import pytest

from analytics.alarm_log import Alarm
from analytics.alarms.protection import protection
from analytics.demo import simulate_plant
from analytics.filters import Design, Filter
from analytics.plan import Policy
from analytics.plan.added_design import AddedDesign
from analytics.plan.drafts import draft_plan
from analytics.plan.filter_advice import design_row, log_from_limits
from analytics.plan.plans import settle_plan
from analytics.plan.recommendation import Decision
from analytics.plan.trend_advice import inferred_limit
from analytics.plan.whole_plan import make_whole_plan
from analytics.resampling import resample
from tests.logs import log_of

NOISY = "FIC110.PVLO"


@pytest.fixture(scope="module")
def plant():
    return simulate_plant()


@pytest.fixture(scope="module")
def plan(plant):
    return make_whole_plan(plant.log)


@pytest.fixture(scope="module")
def samples(plant):
    return resample(plant.trends(["FIC110"]))


@pytest.fixture
def added():
    design = Design("low", 25.0, 2.0, Filter("median", 11))
    return AddedDesign("FIC110", "m³/h", NOISY, design, 25.0, "")


def settled(plant, rows, *decisions):
    draft = replace(
        draft_plan(plant.log.during(0, plant.log.first_ms), Policy()), recommendations=rows
    )
    return settle_plan(plant.log, draft, Policy(), decisions)


def accepting(row):
    return Decision(row.alarm.name, row.kind, "accepted")


def test_rules_and_redundant_alarms_join_the_plan_for_review(plant, plan):
    rules = [row for row in plan.recommendations if row.action == "suppress"]
    removals = [row for row in plan.recommendations if row.action == "remove_redundant"]
    assert rules
    assert {frozenset((r.alarm.name, r.change.kept)) for r in removals} == {
        frozenset((pair.leader, pair.follower)) for pair in plant.truth.redundant
    }
    assert all(row.status == "review" and not row.in_plan for row in rules + removals)
    followers = {name for row in rules for name in row.change.rule.followers}
    assert not any(protection(plant.log.alarms[plant.log.numbers[name]]) for name in followers)


@pytest.mark.parametrize("action", ["suppress", "remove_redundant"])
def test_once_accepted_they_bring_the_gain_that_their_row_shows(plant, plan, action):
    row = next(row for row in plan.recommendations if row.action == action)
    after = settled(plant, [row], accepting(row))
    assert after.occurrences - after.occurrences_after == row.before - row.after > 0
    assert after.price.occurrences_hidden == row.before - row.after


def test_a_redundant_alarm_stays_while_its_partner_is_delayed(plant, plan):
    row = next(row for row in plan.recommendations if row.action == "remove_redundant")
    timer = Decision(row.change.kept, "timer", "accepted", (30.0, 0.0))
    standings = {
        r.action: r.standing for r in settled(plant, [row], accepting(row), timer).recommendations
    }
    assert standings == {"remove_redundant": "Blocked", "timer": "Accepted"}


def test_a_design_takes_the_place_of_the_alarm_s_timer(plant, plan, added, samples):
    row = design_row(plant.log, added, samples, Policy())
    assert row.before == 9165
    assert row.after < 0.1 * row.before
    timer = next(r for r in plan.recommendations if r.alarm.name == NOISY and r.in_plan)
    both = settled(plant, [timer, row], accepting(row))
    assert [r.standing for r in both.recommendations] == ["Replaced", "Accepted"]
    assert both.occurrences - both.occurrences_after == row.before - row.after


def test_a_moved_limit_and_a_trend_that_disagrees_with_the_log_need_review(plant, added, samples):
    moved = replace(added, design=added.design.with_threshold(24))
    assert "moves the limit" in design_row(plant.log, moved, samples, Policy()).cautions
    wrong_limit = replace(moved, limit=24.0)
    assert (
        "where the log has 9,165" in design_row(plant.log, wrong_limit, samples, Policy()).cautions
    )


def test_a_design_leaves_the_log_alone_where_its_trend_has_no_data(plant, added, samples):
    first_day = samples.rows(slice(0, 43_200))
    row = design_row(plant.log, added, first_day, Policy())
    later = plant.log.occurrences.of(plant.log.numbers[NOISY]).start_ms > first_day.time_ms[-1]
    assert later.sum() <= row.after < row.before


def test_trends_alone_give_the_log_that_the_plant_gave(plant, added, samples):
    derived = log_from_limits([(added, samples)]).occurrences
    logged = plant.log.occurrences.of(plant.log.numbers[NOISY])
    assert derived.start_ms.tolist() == logged.start_ms.tolist()


def test_the_limit_is_inferred_from_where_the_alarms_came(plant, samples):
    found = inferred_limit(plant.log, NOISY, samples)
    assert (found.side, found.limit) == ("low", 25)


@pytest.mark.parametrize(
    ("other", "removed"),
    [("PI1.PVHH", []), ("PI1.PVHIHI", []), ("PI2.PVHH", []), ("PI2.PVHI", ["PI2.PVHI"])],
)
def test_a_high_alarm_is_not_removed_in_favour_of_a_high_high(other, removed):
    starts = np.cumsum(np.random.default_rng(1).integers(2000, 9000, 40)).tolist()
    high, high_high = ([(start + lag, start + 100) for start in starts] for lag in (0, 3))
    plan = make_whole_plan(
        log_of({Alarm("PI1", "PVHI"): high, Alarm(*other.split(".")): high_high})
    )
    assert [r.alarm.name for r in plan.recommendations if r.action == "remove_redundant"] == removed
