from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.alarms import periodic, periods
from analytics.alarms.criteria import Criteria
from analytics.alarms.kpis import measure_kpis
from analytics.alarms.periodic import periodic_kpis
from analytics.clock import DAY_MS, HOUR_MS, Clock
from analytics.errors import InputError

ALARMS = (Alarm("A", area="North"), Alarm("B", area="South"), Alarm("C"), Alarm("D", area="North"))


def ms(text):
    return int(datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp() * 1000)


def log_at(events, **more):
    """From `(alarm, time_ms)`."""
    alarm, start = np.array(sorted(set(events)), dtype=np.int64).T
    runs = Occurrences.between(alarm, start, start)
    return AlarmLog(ALARMS, runs, int(start.min()), int(start.max()), **more)


def hourly(first, last, **more):
    return log_at([(0, at) for at in range(ms(first), ms(last) + 1, HOUR_MS)], **more)


def labels(log, every="week", last=None):
    return [period.label for period in periodic_kpis(log, every, Criteria(), last).periods]


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(0, 70 * 4)), min_size=1, max_size=40),
    st.sampled_from(["week", "month"]),
    st.integers(-2, 2),
)
def test_each_activation_counts_once_in_its_own_period_and_area(events, every, offset):
    events = {(alarm, ms("2024-12-01") + step * 6 * HOUR_MS) for alarm, step in events}
    log = log_at(events, clock=Clock(((0, offset * 6 * HOUR_MS),)))
    expected = Counter()
    for alarm, at in events:
        wall = datetime(1970, 1, 1) + timedelta(milliseconds=at, hours=6 * offset)
        name = wall.strftime("%G-W%V" if every == "week" else "%Y-%m")
        expected[name, None] += 1
        expected[name, ALARMS[alarm].area] += len({ALARMS[a].area for a, _ in events}) > 1
    study = periodic_kpis(log, every, Criteria())
    found = Counter()
    for area, series in {None: study.whole, **study.areas}.items():
        for period, measured in zip(study.periods, series, strict=True):
            found[period.name, area] = measured.activations
            if area:
                alone = measure_kpis(log.narrowed(period.first_ms, period.before_ms - 1, area))
                assert list(measured.kpis.values()) == alone
    assert found == expected


def test_partial_periods_are_marked_and_last_takes_full_ones():
    log = hourly("2024-12-19T12:00", "2025-01-15")
    assert labels(log) == [
        "2024-W51 (partial)",
        "2024-W52",
        "2025-W01",
        "2025-W02",
        "2025-W03 (partial)",
    ]
    assert labels(log, last=2) == ["2025-W01", "2025-W02"]
    study = periodic_kpis(log, "week", Criteria())
    assert study.summary.startswith("In 2025-W02, operators got 0.17 alarms")
    assert (study.most_frequent[0].activations, study.most_frequent[0].earlier) == (168, 168)
    assert "holds 3 full weeks, not 9" in periodic_kpis(log, "week", Criteria(), 9).notes[0]
    with pytest.raises(InputError, match="has no full month"):
        labels(log, "month", last=1)


def test_without_a_full_period_the_report_is_about_the_longest():
    study = periodic_kpis(hourly("2025-03-03", "2025-04-02"), "month", Criteria())
    assert study.summary.startswith("In 2025-03 (partial)")


def test_a_months_export_is_a_full_month_though_no_alarm_came_at_midnight():
    assert labels(hourly("2024-02-01T00:20", "2024-02-29T23:20"), "month", last=1) == ["2024-02"]


def test_the_week_in_which_the_clocks_change_is_full_and_an_hour_short():
    berlin = Clock(((0, HOUR_MS), (ms("2025-03-30T01:00"), 2 * HOUR_MS)))
    log = hourly("2025-03-20", "2025-04-02", clock=berlin)
    study = periodic_kpis(log, "week", Criteria(), last=1)
    assert [(p.label, p.covered_ms / HOUR_MS) for p in study.periods] == [("2025-W13", 167)]
    assert study.whole[0].activations == 167


def test_stretches_with_no_data_are_left_out():
    log = hourly("2025-03-03", "2025-03-30T23:00")
    gap, runs = (ms("2025-03-10"), ms("2025-03-20")), log.occurrences
    kept = (runs.start_ms < gap[0]) | (runs.start_ms >= gap[1])
    study = periodic_kpis(replace(log, occurrences=runs[kept], gaps=(gap,)), "week", Criteria())
    assert [p.label for p in study.periods] == ["2025-W10", "2025-W12 (partial)", "2025-W13"]
    assert study.periods[1].covered_ms == 4 * DAY_MS
    assert "Left out for want of data: 2025-W11." in study.notes
    assert study.whole[1].kpis["average_rate"].value == pytest.approx(1 / 6)


def test_a_log_without_dates_counts_from_day_one():
    log = hourly("1970-01-01", "1970-01-10", clock=Clock(has_dates=False))
    assert labels(log) == ["Days 1-7", "Days 8-14 (partial)"]


def test_too_many_periods_and_areas_are_cut_with_a_note(monkeypatch):
    monkeypatch.setattr(periods, "MOST_PERIODS", 2)
    monkeypatch.setattr(periodic, "MOST_AREAS", 2)
    log = log_at([(n % 4, ms("2025-03-03") + n * DAY_MS) for n in range(28)])
    study = periodic_kpis(log, "week", Criteria())
    assert [period.name for period in study.periods] == ["2025-W12", "2025-W13"]
    assert next(iter(study.areas)) == "North" and len(study.areas) == 2
    assert "last 2 of 4 weeks" in study.notes[0] and "2 of 3 areas" in study.notes[-1]
