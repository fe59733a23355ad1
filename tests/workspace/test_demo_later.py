from dataclasses import replace

import numpy as np
import pytest

from analytics.demo import simulate_plant
from analytics.demo.later import (
    CAME_BACK,
    CHANGED_ON,
    NEW_BAD_ACTOR,
    simulate_later,
    with_timers,
    with_treating,
)
from analytics.filters.design import Design, Filter
from analytics.plan import Policy, make_whole_plan
from analytics.plan.added_design import AddedDesign
from analytics.plan.drafts import Draft
from analytics.plan.filter_advice import design_row
from analytics.plan.plans import settle_plan
from analytics.plan.recommendation import Decision
from analytics.resampling import resample
from analytics.verification import compare_periods
from benchmarks.verification_accuracy import demo_comparison
from tests.logs import log_of
from workspace.demo_later import applied, record
from workspace.folder import Workspace
from workspace.owners import DEMO


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_observed_and_predicted_agree_and_the_planted_alarms_are_found(seed):
    result = demo_comparison(seed)
    held = [own for own in result.outcomes if own.decision.alarm != CAME_BACK]
    assert len(held) >= 8
    for own in held:
        if own.change == "On-delay 5 s":
            # Sampled every 2 s, the timer ends at the fourth sample; the replay waits for three.
            assert 0 < own.predicted_ratio - own.ratio.value < 0.15
            continue
        assert own.finding == "As predicted"
        assert own.ratio.value == pytest.approx(own.predicted_ratio, abs=0.03)
    found = {actor.alarm.name: actor.kind for actor in result.bad_actors}
    assert found == {NEW_BAD_ACTOR: "New", CAME_BACK: "Came back"}
    assert result.untouched.ratio.value == pytest.approx(1.1, abs=0.1)


def test_a_filter_agrees_too_and_a_timer_that_was_set_wrongly_does_not():
    plant, name = simulate_plant(), "FIC110.PVLO"
    design = Design("low", 25.0, 2.0, Filter("median", 11))
    added = AddedDesign("FIC110", "m³/h", name, design, 25.0, "")
    row = design_row(plant.log, added, resample(plant.trends(["FIC110"])), Policy())
    decisions = [
        Decision(name, row.kind, "accepted"),
        Decision("PI220.PVLO", "timer", "accepted", (0.0, 120.0)),
    ]
    plan = settle_plan(plant.log, Draft([], [row], None, None), Policy(), decisions)
    settings, made = applied(plan, "Demo")
    later = simulate_later(settings | {"PI220.PVLO": with_timers("PI220.PVLO", 0, 12)})
    result = compare_periods(plant.log, later, [replace(d, implemented=CHANGED_ON) for d in made])
    findings = {own.decision.alarm: own.finding for own in result.outcomes}
    assert findings == {name: "As predicted", "PI220.PVLO": "Less than predicted"}

    def since_start(log):
        return log.occurrences.of(log.number_of("FIC133.PVHI")).start_ms - log.first_ms

    assert len(np.intersect1d(since_start(plant.log), since_start(later))) < 20


def test_the_later_month_confirms_a_deadband_and_a_state_rule():
    plant = simulate_plant(every_cause=True)
    drafted = make_whole_plan(plant.log, None, plant.trends(["FIC110"]), plant.journal())
    [deadband] = [row for row in drafted.changes if row.action == "filter"]
    [rule] = [row for row in drafted.recommendations if "P510" in str(row.change)]
    accepted = [Decision(rule.alarm.name, rule.kind, "accepted")]
    plan = settle_plan(plant.log, Draft([], [deadband, rule], None, None), Policy(), accepted)
    settings, made = applied(plan, "Demo")
    later, _ = with_treating(simulate_later(settings), rule.change.alarms, 120)
    result = compare_periods(plant.log, later, [replace(d, implemented=CHANGED_ON) for d in made])
    assert str(deadband.change).startswith("Deadband") and len(rule.change.alarms) == 3
    for own in result.outcomes:
        assert own.finding == "As predicted" and own.predicted_ratio < 0.1
        assert own.ratio.value == pytest.approx(own.predicted_ratio, abs=0.02)
    assert len(result.outcomes) == 2


def test_recording_keeps_who_accepted_and_can_be_repeated(tmp_path):
    workspace = Workspace(tmp_path)
    demo = workspace.datasets.add("Demo", log_of({"A": [(0, 9)]}, simulated=True), None).id
    mine, proposed = (Decision(alarm, "timer", "accepted", (0.0, 60.0)) for alarm in "AB")
    workspace.plants.get(DEMO).decisions.decide([mine], "ann")
    for _ in range(2):
        record(workspace.plants.of(demo), [mine, proposed], "bo")
        stored = [
            (d.alarm, d.by, d.implemented) for d in workspace.plants.get(DEMO).decisions.all()
        ]
        assert stored == [("A", "ann", CHANGED_ON), ("B", "bo", CHANGED_ON)]
