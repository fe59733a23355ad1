from dataclasses import replace

import pytest

from analytics.alarm_log import Alarm
from analytics.alarms.protection import protection
from analytics.demo import simulate_plant
from analytics.plan import Policy
from analytics.plan.cause_advice import CauseAdvice
from analytics.plan.changes import Remove, Suppress
from analytics.plan.drafts import draft_for_alarm
from analytics.plan.trying import try_delays
from analytics.plan.whole_plan import plan_everything
from analytics.rationalization import AlarmRecord, GuardFacts
from analytics.rationalization.edits import RecordChange
from analytics.rationalization.matrix import PriorityMatrix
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
    printed = plan_everything(log, Policy(), None, inputs.scope.facts)
    assert not spared & set().union(*hidden_by(on_page))
    assert on_page.recommendations == printed.recommendations
    assert [kpi.text for kpi in on_page.kpis] == [kpi.text for kpi in free.kpis]
    name = min(hidden_by(free)[0])
    own = [row for row in on_page.recommendations if row.alarm.name == name]
    assert own and plan_tasks.advice_on_alarm(context, inputs, name) == own
    assert draft_for_alarm(log, "not logged", Policy(), CauseAdvice()).recommendations == []


@pytest.mark.parametrize(
    ("logged", "recorded", "area"),
    [
        ("Crude/FI101.PVHI", "FI101.PVHI", ""),
        ("FI101.PVHI", "Old area/FI101.PVHI", "New area"),
        ("Crude/FI101.PVHI", "CDU/FI101.PVHI", "CDU"),
        ("edge:Pump1/Fault.Alarm", "Pump1/Fault.Alarm", ""),
        ("Pump1/Fault.Alarm", "edge:Pump1/Fault.Alarm", ""),
        ("Crude/edge:Pump1/Fault.Alarm", "edge:pump1/fault.alarm", ""),
        ("K\u00fchler1.HI", "KU\u0308HLER1.HI", ""),
        ("FI-101.PV HI", "FI_101\u200b.PVHIGH", ""),
        ("FI101.BAD PV", "FI101_BADPV", ""),
        ("FI101", "FI101.PVHI", ""),
        ("Crude/FI101.PVHI", "FI101", ""),
    ],
)
def test_protection_follows_an_alarm_through_every_spelling(logged, recorded, area):
    alarm = Alarm(logged, area="Crude")
    known = GuardFacts.of([AlarmRecord(recorded, area=area, alarm_class="Safety")])
    for own in (known, known.telling([alarm])):
        assert "“Safety” in the alarm database" in protection(own.over_alarm(alarm))


@pytest.mark.parametrize(
    ("logged", "recorded"),
    [
        ("FI101.PVHI", "FI101.PVLO"),
        ("FI101.PVHI", "FI101.PVHIHI"),
        ("FI101.PVHI", "FI1011.PVHI"),
        ("P1_11.HI", "P11_1.HI"),
        ("Pump1/Fault.Alarm", "Pump2/Fault.Alarm"),
        ("FIC101:PV.HI", "FIC102:PV.HI"),
    ],
)
def test_another_alarm_is_not_protected(logged, recorded):
    known = GuardFacts.of([AlarmRecord(recorded, alarm_class="Safety")])
    assert protection(known.over_alarm(Alarm(logged))) is None


def test_a_twin_is_protected_until_its_own_record_is_approved_and_never_takes_timers():
    twin = Alarm("B/PI101", area="B")
    other = AlarmRecord("A/PI101", area="A", alarm_class="Safety", on_delay_s=30.0)
    own = AlarmRecord("B/PI101", area="B", alarm_class="Process")
    documented = GuardFacts.of([other, own]).over_alarm(twin)
    assert "as A/PI101" in protection(documented) and documented.on_delay_s is None
    assert not protection(GuardFacts.of([other, replace(own, status="Approved")]).over_alarm(twin))
    doubtful = replace(twin, priority="3", may_be_top_priority=True)
    lowered = replace(other, alarm_class="", priority="Low", status="Approved")
    assert protection(GuardFacts.of([lowered]).over_alarm(doubtful))


def test_records_that_match_no_alarm_or_several_are_named():
    log = log_of({Alarm(f"{area}/FI101", area=area): FLEETING for area in ("CDU", "Crude")})
    records = [AlarmRecord(tag, alarm_class="Safety") for tag in ("FI101", "FI999")]
    known = GuardFacts.of([*records, AlarmRecord("TI5", priority="Low")])
    notes = " ".join(plan_everything(log, Policy(), None, known).caveats)
    assert "matches 1 record with a safety class" in notes and "respond: FI999." in notes
    assert "FI101 (CDU/FI101, Crude/FI101)" in notes


def test_a_records_priority_is_read_on_the_logs_scale():
    words = {"Urgent": "high", "High": "medium", "Low": "low"}
    log = log_of({Alarm(w, priority=w, level=level): FLEETING for w, level in words.items()})
    known = GuardFacts.of([AlarmRecord(tag, priority="HIGH", status="Approved") for tag in words])
    for own in (known, known.telling(log.alarms)):
        assert [bool(protection(alarm)) for alarm in own.over(log).alarms] == [True, False, False]
    derived = AlarmRecord("High", priority="High", severity="Severe", time_to_respond_s=60)
    assert protection(GuardFacts.of([derived]).over(log).alarms[1])


def test_an_edit_reaches_the_alarm_also_where_the_record_said_nothing_before():
    known = GuardFacts.of([AlarmRecord("a"), AlarmRecord("b", priority="Low")])
    for name in "ABA":
        assert not protection(known.over_alarm(Alarm(name)))
        safe = known.edited([AlarmRecord(name, alarm_class="Safety")], PriorityMatrix())
        assert protection(safe.over_alarm(Alarm(name)))
        known = safe.edited([AlarmRecord(name)], PriorityMatrix())
