from dataclasses import replace

import pytest

from analytics.alarm_log import Alarm
from analytics.alarms.protection import protection
from analytics.demo import simulate_plant
from analytics.plan import Policy
from analytics.plan.changes import Remove, Suppress
from analytics.plan.decisions import try_delays
from analytics.plan.drafts import draft_for_alarm
from analytics.plan.whole_plan import plan_everything
from analytics.rationalization import AlarmRecord, GuardFacts
from analytics.rationalization.edits import RecordChange
from tests.logs import log_of, pulses
from usecases import plan as plan_tasks
from workspace.alarm_history import Signature
from workspace.folder import Workspace
from workspace.jobs import Context

LOW, HIGH = (Alarm("A", priority=word, level=word.lower()) for word in ("Low", "High"))
DOUBTFUL = Alarm("A", priority="3", level="low", may_be_top_priority=True)
FLEETING = [*pulses(0, 50, 3600, 4), (200_000, 200_500)]


def facts(**values):
    return GuardFacts.of([AlarmRecord("a", **values)])


@pytest.mark.parametrize(
    ("alarm", "values", "why"),
    [
        (LOW, {"alarm_class": "Safety"}, "class “Safety” in the alarm database"),
        (LOW, {"priority": "Critical"}, "top priority in the alarm database"),
        (LOW, {"priority": "Low", "severity": "Severe", "time_to_respond_s": 60}, "top priority"),
        (Alarm("A"), {"priority": "1"}, "maybe the top one"),
        (LOW, {"priority": "Medium", "alarm_class": "Process"}, None),
        (HIGH, {"priority": "Low", "status": "Approved"}, "top priority"),
        (replace(LOW, alarm_class="SIS"), {"alarm_class": "Process", "status": "Approved"}, "SIS"),
        (DOUBTFUL, {"priority": "Low"}, "may be the top one"),
        (DOUBTFUL, {"priority": "Low", "status": "Approved"}, None),
        (DOUBTFUL, {"priority": "3", "status": "Approved"}, "may be the top one"),
    ],
)
def test_the_database_adds_protection_and_settles_only_doubts(alarm, values, why):
    for known in (facts(**values), facts(**values).telling([alarm])):
        found = protection(known.over_alarm(alarm))
        assert why in found if why else found is None


@pytest.mark.parametrize(("seconds", "status"), [(50, "proposed"), (49, "review")])
def test_a_delay_that_eats_the_time_to_respond_is_for_review(seconds, status):
    log = facts(time_to_respond_s=seconds).over(log_of({LOW: FLEETING}))
    row = try_delays(log, "A", (5.0, 0.0), Policy())
    assert row.status == status
    assert ("over 10 % of the operator's 49 s" in row.cautions) == (status == "review")
    assert try_delays(log, "A", (0.0, 60.0), Policy()).status == "proposed"
    assert try_delays(log, "A", (5.0, 0.0), Policy(max_response_percent=20)).status == "proposed"


def test_only_what_the_guards_use_changes_the_cache_key():
    plain = facts(priority="Low")
    assert repr(plain) == repr(facts(priority="Low", notes="x", cause="y")) != repr(facts())
    assert hash(plain) == hash(facts(priority="Low")) and len(repr(plain)) < 60
    assert facts(priority="Low", status="Approved").telling([LOW]) == GuardFacts()
    assert facts(time_to_respond_s=9).telling([LOW], times=False) == GuardFacts()


def hidden_by(plan):
    """By each kind of advice: the alarms that it would hide or delay."""
    rows = plan.recommendations
    return (
        {r.alarm.name for r in rows if r.on_delay_s and r.status == "proposed"},
        {n for r in rows if isinstance(r.change, Suppress) for n in r.change.rule.followers},
        {r.alarm.name for r in rows if isinstance(r.change, Remove)},
    )


def test_page_and_command_line_spare_the_same_alarms_and_keep_the_logs_kpis(tmp_path):
    log, workspace = simulate_plant().log, Workspace(tmp_path)
    dataset = workspace.datasets.add("Demo", log, None)
    context, plant = Context(workspace, lambda *_: None), workspace.plants.of(dataset.id)
    free = plan_tasks.plan(context, plan_tasks.PlanInputs.of(plant, plant.scope(dataset)))
    assert all(hidden_by(free))
    spared = {min(names) for names in hidden_by(free)}
    records = [AlarmRecord(name, alarm_class="Safety", priority="High") for name in spared]
    plant.alarms.apply([RecordChange(None, r) for r in records], Signature("ann", "Why"), "Edit")

    inputs = plan_tasks.PlanInputs.of(plant, plant.scope(dataset))
    on_page = plan_tasks.plan(context, inputs)
    printed = plan_everything(log, Policy(), None, inputs.scope.facts)[0]
    assert not spared & set().union(*hidden_by(on_page))
    assert on_page.recommendations == printed.recommendations
    assert [kpi.text for kpi in on_page.kpis] == [kpi.text for kpi in free.kpis]
    name = min(hidden_by(free)[0])
    own = [row for row in on_page.recommendations if row.alarm.name == name]
    assert own and plan_tasks.advice_on_alarm(context, inputs, name) == own
    assert draft_for_alarm(log, "not logged", Policy()).recommendations == []
