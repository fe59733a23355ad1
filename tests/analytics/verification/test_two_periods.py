from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from analytics.clock import DAY_MS, Clock
from analytics.errors import InputError
from analytics.plan.recommendation import Decision, Evidence
from analytics.verification import compare_periods
from analytics.verification.periods import Span, default_periods
from tests.logs import log_of

DAY_S = 86_400
DAY_30 = date(1970, 1, 31)


def spans(*parts):
    """Each part is a first day, the day after the last, and a count."""
    random = np.random.default_rng(0)
    starts = np.concatenate([random.uniform(a * DAY_S, b * DAY_S, n) for a, b, n in parts])
    return [(start, start + 0.001) for start in np.sort(starts)]


def change(alarm="A", left=0.1, day=DAY_30, kind="timer", **more):
    evidence = Evidence("Some change", (alarm,), 600, round(600 * left), 30.0, **more)
    return Decision(alarm, kind, "accepted", (0.0, 60.0) * (kind == "timer"), evidence, day)


def compared(alarms, *decisions):
    log = log_of({name: spans(*parts) for name, parts in alarms.items()}, last_s=61 * DAY_S)
    before, after = log.during(0, 30 * DAY_MS - 1), log.during(30 * DAY_MS, 61 * DAY_MS)
    return compare_periods(before, after, decisions)


@pytest.mark.parametrize(
    ("before", "after", "finding"),
    [
        (600, 60, "As predicted"),
        (600, 8, "More than predicted"),
        (600, 300, "Less than predicted"),
        (600, 600, "No reduction"),
        (600, 1500, "Worse"),
        (600, 0, "Fell silent"),
        (5, 1, "Too few to tell"),
        (0, 0, "Not compared"),
    ],
)
def test_each_finding(before, after, finding):
    alarms = {"A": [(0, 30, before), (31, 61, after)], "B": [(0, 61, 9)]}
    [outcome] = compared(alarms, change()).outcomes
    assert outcome.finding == finding
    assert outcome.before.per_day == pytest.approx(before / 30)
    assert outcome.after.per_day == pytest.approx(after / 30)
    assert outcome.predicted_per_day == pytest.approx(before / 300)


def test_silence_is_no_success_even_where_it_was_predicted():
    result = compared({"A": [(0, 30, 600)], "B": [(0, 30, 99)]}, change(left=0))
    assert "0 worked, 1 needs a look" in result.summary
    assert any("no change on record: B." in caution for caution in result.cautions)


def test_a_removed_alarm_may_be_silent_while_its_partner_still_comes():
    removal = change(left=0, kind="remove_redundant 1", kept="B")
    for until_day, finding in ((61, "As predicted"), (30, "Fell silent")):
        alarms = {"A": [(0, 30, 600)], "B": [(0, until_day, 600)]}
        assert compared(alarms, removal).outcomes[0].finding == finding


def test_a_change_inside_the_period_after_is_judged_from_the_next_day():
    alarms = {"A": [(0, 41, 820), (41, 61, 40)]}
    [outcome] = compared(alarms, change(day=date(1970, 2, 10))).outcomes
    assert (outcome.finding, outcome.after.count, round(outcome.after.days)) == (
        "As predicted",
        40,
        20,
    )
    assert compared(alarms, change(day=date(1970, 6, 1))).outcomes[0].finding == "Not compared"


def test_two_changes_to_one_alarm_do_not_each_get_the_credit():
    both = change(left=0.5), change(left=0.5, kind="standing_alarm")
    for outcome in compared({"A": [(0, 30, 600), (31, 61, 150)]}, *both).outcomes:
        assert (outcome.finding, "shared with 1 other change" in outcome.why) == ("Fewer", True)


def test_new_bad_actors_are_those_that_rose_not_those_that_moved_up():
    steady = {f"S{n}": [(0, 61, 200)] for n in range(3)}
    mended = {f"M{n}": [(0, 30, 600), (31, 61, 5)] for n in range(10)}
    result = compared({**steady, **mended, "N": [(0, 30, 3), (31, 61, 300)]})
    assert [(actor.alarm.name, actor.kind) for actor in result.bad_actors] == [("N", "New")]


@pytest.mark.parametrize(
    ("parts", "day"),
    [
        ([(0, 30, 600), (31, 50, 38), (50, 61, 220)], DAY_30),
        ([(0, 30, 60), (30, 61, 600)], date(1969, 12, 1)),
    ],
    ids=["within the period after", "mended before both periods"],
)
def test_an_alarm_that_came_back(parts, day):
    result = compared({"A": parts}, change(day=day))
    assert [actor.kind for actor in result.bad_actors] == ["Came back"]


def test_what_cannot_be_compared_is_refused_or_cautioned():
    log = log_of({"A": spans((0, 2, 50))})
    with pytest.raises(InputError, match="simulated demo"):
        compare_periods(log, replace(log, simulated=True))
    with pytest.raises(InputError, match="period after covers no time"):
        compare_periods(log, log_of({"A": [(0, 0)]}))
    cautions = " ".join(compare_periods(log, log_of({"Z": spans((0, 9, 50))})).cautions)
    for words in ("shorter than a week", "differ in length", "does not begin after", "same plant"):
        assert words in cautions


def test_default_periods():
    def span(name, first, before, clock=None):
        return Span(name, clock or Clock(), first * DAY_MS, before * DAY_MS)

    a, b, c = span("a", 0, 30), span("b", 35, 65), span("c", 70, 100)
    assert default_periods(a, [], []) == (span("a", 0, 15), span("a", 15, 30))
    assert default_periods(a, [b], [date(1970, 1, 11)]) == (span("a", 0, 10), span("a", 11, 30))
    assert default_periods(a, [c, b], []) == (a, b)
    assert default_periods(b, [a, c], [date(1970, 2, 2)]) == (a, b)
    assert default_periods(b, [a, c], [date(1970, 3, 9)]) == (b, c)
    assert default_periods(c, [a, b], []) == (b, c)
    assert default_periods(b, [span("u", 0, 30, Clock(has_dates=False))], [])[0].dataset == "b"
