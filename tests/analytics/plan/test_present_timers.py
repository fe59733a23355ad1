import csv
import io
import random
from dataclasses import replace

import pytest

from analytics.alarms.present_timers import present_timers
from analytics.plan import Policy, make_plan
from analytics.plan.changes import Timer
from analytics.plan.timer_study import study_alarm
from analytics.plan.trying import try_delays
from analytics.rationalization import AlarmRecord, GuardFacts
from analytics.readers import read_alarm_log
from reports.change_json import change_json
from reports.content import Report
from reports.spreadsheets import changes_csv
from tests.logs import log_of, pulses, timers_in
from tests.slow_timer import journal_behind, scan

BLIPS = [(t := 1500 * n + 700 * (n % 2), t + 1 + n % 3) for n in range(19)]
BROKEN_UPSET = pulses(30_000, 150, 12, 8)


def recorded(spans, **values):
    return GuardFacts.of([AlarmRecord("A", **values)]).over(log_of({"A": spans}))


def noise(seed, count=300, mean_gap_s=40, mean_lasting_s=25):
    chance, spans, now = random.Random(seed), [], 0
    for _ in range(count):
        now += 1 + int(chance.expovariate(1 / mean_gap_s))
        spans.append((now, now := now + 1 + int(chance.expovariate(1 / mean_lasting_s))))
    return spans


@pytest.mark.parametrize("values", [{"off_delay_s": 10.0}, {}, {"off_delay_s": 0.0}])
def test_no_on_delay_is_proposed_behind_an_off_delay(values):
    raw = BLIPS + BROKEN_UPSET
    [row] = timers_in(make_plan(recorded(journal_behind(raw, 0, 10), **values)))
    assert (row.change, row.status) == (Timer(15, 0), "review")
    assert "hides the gaps" in row.cautions and "may be higher" in row.price_text
    assert scan(raw, 15, 10)[2] == []


def test_only_an_approved_record_denies_what_the_log_betrays():
    log = recorded(journal_behind(BLIPS + BROKEN_UPSET, 0, 10), off_delay_s=0.0, status="Approved")
    assert [row.change for row in make_plan(log).changes] == [Timer(15, 0)]


def test_an_alarm_that_is_never_brief_gets_no_on_delay_until_its_off_delay_is_given():
    few = journal_behind(BLIPS[:6] + BROKEN_UPSET, 0, 10)
    [row] = timers_in(make_plan(log_of({"A": few})))
    assert row.status == "review" and "never brief" in row.cautions
    assert make_plan(recorded(few, off_delay_s=0.0)).changes


def test_a_present_on_delay_counts_toward_the_policy_and_the_time_to_respond():
    spans = [*BLIPS, (30_000, 30_400)]
    assert all(
        r.action != "timer" for r in make_plan(recorded(spans, on_delay_s=30.0)).recommendations
    )
    log = recorded(spans, on_delay_s=10.0, time_to_respond_s=120.0)
    [row] = timers_in(make_plan(log))
    assert (row.change, row.on_delay_s, row.status) == (Timer(15, 0), 5, "review")
    assert "up to 15 s late" in row.cautions
    assert "over the policy's 30 s" in try_delays(log, "A", (35, 0), Policy()).cautions
    assert (
        "less than the present on-delay of 10 s" in try_delays(log, "A", (5, 0), Policy()).cautions
    )


def test_a_longer_off_delay_is_given_as_typed_in_every_export():
    raw = noise(1, mean_lasting_s=200)
    log = recorded(journal_behind(raw, 5, 20), on_delay_s=5.0, off_delay_s=20.0)
    plan = make_plan(log, Policy(max_off_delay_s=60))
    [row] = plan.changes
    assert (str(row.change), row.setting_s, row.off_delay_s) == ("Off-delay 60 s", (5, 60), 40)
    assert row.present_text == "Now: on-delay 5 s, off-delay 20 s (alarm database)."
    assert 0.9 * row.after <= len(scan(raw, 5, 60)[2]) <= row.after == plan.occurrences_after
    data = change_json(row)
    assert data["setting"] == {"on_delay_s": 5, "off_delay_s": 60}
    assert data["present"]["off_delay"] == {"seconds": 20, "source": "record"}
    text = changes_csv(Report("Log", log, plan, None)).decode("utf-8-sig")
    cells = next(csv.DictReader(io.StringIO(text)))
    columns = "Present on-delay (s)", "Present off-delay (s)", "On-delay (s)", "Off-delay (s)"
    assert [cells[column] for column in columns] == ["5", "20", "5", "60"]
    curve = study_alarm(log, "A", Policy()).off_curve
    left = dict(zip(curve.delays_s, curve.left, strict=True))
    assert (min(left), left[20], left[60]) == (20, row.before, row.after)


def test_a_delay_that_is_only_inferred_is_never_given_to_be_typed_in():
    log = log_of({"A": journal_behind(noise(2, mean_lasting_s=200), 20, 0)})
    [row] = make_plan(log).changes
    assert "on-delay about 20 s" in row.present_text
    assert row.setting_s == (None, 120)


def test_a_row_says_where_the_present_timers_are_unknown():
    [row] = make_plan(log_of({"A": [*pulses(0, 30, 900, 4), (30_000, 30_400)]})).changes
    assert row.present_text == "Now: timers unknown, taken as none."
    assert "Check that it has no off-delay yet" in row.cautions
    assert change_json(row)["present"]["on_delay"] == {"seconds": None, "source": "unknown"}


def test_a_recorded_timer_that_the_log_contradicts_sends_its_change_to_review():
    row = make_plan(recorded(noise(3), off_delay_s=60.0)).recommendations[0]
    assert row.status == "review" and "off-delay of 60 s is not in force" in row.cautions


@pytest.mark.parametrize("timers_s", [(0, 0), (10, 0), (0, 15), (20, 30), (0, 60), (120, 0)])
def test_the_log_betrays_its_timers(timers_s):
    lasting_s = 10 * timers_s[0] or 25
    journals = (
        journal_behind(noise(seed, 900, 40 + timers_s[1], lasting_s), *timers_s)
        for seed in range(4)
    )
    found = [present_timers(log_of({"A": spans}), "A").seconds for spans in journals]
    assert found == [timers_s] * 4


def test_a_timer_that_was_set_on_the_way_is_found():
    later = [(start + 50_000, end + 50_000) for start, end in journal_behind(noise(5), 0, 15)]
    assert present_timers(log_of({"A": noise(4) + later}), "A").off.seconds == 15


def test_neither_a_cycle_nor_a_slow_scan_is_taken_for_a_timer():
    chance = random.Random(1)
    cycle = [(t := 200 * n + chance.gauss(0, 8), t + chance.gauss(70, 9)) for n in range(1, 900)]
    scanned = [(10 * start, 10 * end) for start, end in noise(6, 300, 3, 2)]
    for spans in (cycle, scanned):
        assert present_timers(log_of({"A": spans}), "A").seconds == (0, 0)
    by_the_minute = replace(log_of({"A": pulses(0, 50, 180, 60)}), resolution_ms=60_000)
    assert str(present_timers(by_the_minute, "A")) == "timers unknown, taken as none"


@pytest.mark.parametrize(
    ("name", "record"),
    [
        ("behind_off_delay", AlarmRecord("LI101", "HI", off_delay_s=10.0)),
        ("behind_on_delay", AlarmRecord("LI101", "HI", on_delay_s=30.0, time_to_respond_s=120.0)),
        ("renamed_area", AlarmRecord("FI101", "PVHI", alarm_class="Safety")),
    ],
)
def test_the_shared_cases_get_no_on_delay(shared_data, name, record):
    log = read_alarm_log([shared_data / "exports" / f"{name}.csv"]).log
    assert any(row.on_delay_s for row in make_plan(log).recommendations)
    assert not any(row.on_delay_s for row in make_plan(GuardFacts.of([record]).over(log)).changes)
