from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarm_log import Activations, Alarm
from analytics.floods import (
    SuppressionRule,
    compare_floods,
    find_floods,
    link_floods,
    replay_rules,
    suggest_rules,
)
from analytics.floods.suppression import Withheld, rule_effect
from tests.analytics.floods.made_up import HOUR_S, flooded, names, spans_of
from tests.logs import log_of, pulses

A = names("A")
RULE = SuppressionRule("T", ("F",), 60)


def spans(log, name):
    runs = log.occurrences.of(log.number_of(name))
    return list(zip(runs.start_ms / 1000, runs.end_ms / 1000, strict=True))


def suggested(log):
    floods = find_floods(log)
    return suggest_rules(log, floods, link_floods(compare_floods(floods)).clusters())


def test_a_follower_is_hidden_or_shown_when_the_time_is_up():
    log = log_of({"T": [(100, 101)], "F": [(90, 95), (110, 130), (150, 400), (500, 510)]})
    repeats = Activations(*np.array([[1] * 3, [120_000, 155_000, 200_000], [7, 8, 9], [-1] * 3]))
    replay = replay_rules(replace(log, repeats=repeats), [RULE])
    assert spans(replay.log, "F") == [(90, 95), (160, 400), (500, 510)]
    assert replay.log.repeats.time_ms.tolist() == [200_000]
    assert replay.withheld == Withheld(1, 20, (("F", 1),), 1, 10)


def test_within_one_time_stamp_the_files_order_decides():
    assert replay_rules(log_of({"T": [(5, 6)], "F": [(5, 6)]}), [RULE]).withheld.hidden == 1
    assert replay_rules(log_of({"F": [(5, 6)], "T": [(5, 6)]}), [RULE]).withheld.hidden == 0


def test_protected_alarms_and_triggers_are_never_held_back_whatever_the_rule_says():
    alarms = ["T", Alarm("F", level="high"), Alarm("P", "PVHH"), "U"]
    log = log_of({alarm: [(10 + n, 20)] for n, alarm in enumerate(alarms)})
    rules = [
        SuppressionRule("T", ("F", "P.PVHH", "U", "gone"), 60),
        SuppressionRule("U", ("T",), 9),
    ]
    replay = replay_rules(log, rules)
    assert replay.log.occurrences.start_ms.tolist() == log.occurrences.start_ms.tolist()
    assert "F is not suppressed: it is of the top priority." in replay.notes
    assert "Not in this log: gone." in replay.notes


def test_an_unknown_end_is_never_taken_for_a_short_one():
    log = log_of({"T": [(0, 1)], "F": [(10, None), (20, None)]}, last_s=30)
    replay = replay_rules(log, [RULE])
    assert spans(replay.log, "F") == [(10, 10), (30, 30)]
    assert (replay.withheld.hidden, replay.withheld.delayed) == (0, 1)
    no_returns = log_of({"T": [(0, None)], "F": [(10, None)]}, has_returns=False)
    assert replay_rules(no_returns, [RULE]).withheld == Withheld(1, None, (("F", 1),), 0, 0)


occurrences = st.lists(st.integers(0, 200), unique=True, max_size=12).map(
    lambda times: list(zip(sorted(times)[::2], sorted(times)[1::2], strict=False))
)


@given(occurrences, occurrences, occurrences, st.integers(1, 60), st.integers(1, 60))
def test_replay_equals_walking_through_the_log(first, second, follower, first_s, second_s):
    expected = []
    for start, end in follower:
        releases = [
            came + hold_s
            for trigger, hold_s in ((first, first_s), (second, second_s))
            for came, _ in trigger
            if came <= start < came + hold_s
        ]
        if (shown := max(releases, default=start)) < end:
            expected.append((shown, end))
    log = log_of({"T": first, "U": second, "F": follower}, last_s=300)
    rules = [SuppressionRule("T", ("F",), first_s), SuppressionRule("U", ("F",), second_s)]
    replay = replay_rules(log, rules)
    assert (spans(replay.log, "F"), spans(replay.log, "T")) == (expected, first)
    assert replay.withheld.hidden == len(follower) - len(expected)


def test_a_rule_comes_with_what_it_hides_when_there_is_no_flood():
    planted = spans_of([[*A, Alarm("P", "PVLL")]] * 4)
    for name in A[1:5]:
        planted[name] += pulses(20 * HOUR_S + int(name[1:]) * HOUR_S, 2, 1500, 5)
    planted["A0"].append((30 * HOUR_S, 30 * HOUR_S + 5))
    planted["A7"].append((30 * HOUR_S + 30, 30 * HOUR_S + 72))
    log = log_of(planted)
    (found,) = suggested(log).rules
    assert found.rule == SuppressionRule("A0", tuple(A[1:]), 420)
    assert found.protected == (("P.PVLL", "is named like a safety alarm"),)
    effect = found.effect
    assert (effect.withheld.hidden, effect.triggers, effect.triggers_without_flood) == (45, 5, 1)
    assert effect.withheld_without_flood == Withheld(1, 42, (("A7", 1),), 0, 0)
    assert len(replay_rules(log, [found.rule]).log.occurrences) == len(log.occurrences) - 45


def test_an_alarm_that_comes_all_day_is_no_trigger():
    planted = spans_of([A] * 4)
    planted["A0"] += pulses(10 * HOUR_S, 100, 900, 5)
    assert suggested(log_of(planted)).rules[0].rule.trigger == "A1"


def test_a_flood_in_another_area_does_not_excuse_a_trigger():
    log = flooded(
        [
            [
                *(Alarm(name, area="N") for name in A[:6]),
                Alarm("T", area="S"),
                *(Alarm(name, area="N") for name in A[6:]),
            ]
        ]
    )
    assert rule_effect(log, find_floods(log), RULE).triggers_without_flood == 1


def test_no_rule_comes_with_a_reason():
    assert "came 3 times" in suggested(flooded([A, A])).notes[0]
    all_protected = suggested(flooded([[Alarm(name, level="high") for name in A]] * 3))
    assert all_protected.rules == ()
    assert "No rule for 1 cluster" in all_protected.notes[0]


def test_no_rule_holds_back_the_other_side_of_its_triggers_instrument():
    low, high = Alarm("LIC1", "PVLOW"), Alarm("LIC1", "PVHIGH")
    log = flooded([[low, high, *A]] * 3)
    [found] = suggested(log).rules
    assert (found.rule.trigger, found.protected[0][0]) == (low.name, high.name)
    assert high.name not in found.rule.followers
    assert not replay_rules(log, [SuppressionRule(low.name, (high.name,), 600)]).withheld.hidden
