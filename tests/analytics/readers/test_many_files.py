"""Several exports as one log, the stretches between them, and clock changes."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from analytics.alarms import measure_kpis
from analytics.clock import DAY_MS
from tests.logs import spans_in

HEADER = "time,tag,state\n"


def rows_of_year():
    """An alarm every five hours that stands for four, so that most months end within one."""
    starts = [datetime(2023, 1, 1) + timedelta(hours=5 * n) for n in range(1752)]
    pairs = ((start, "ALM", start + timedelta(hours=4), "RTN") for start in starts)
    return [event for a, came, b, went in pairs for event in ((a, came), (b, went))]


def export(events):
    return HEADER + "".join(f"{time},A,{state}\n" for time, state in events)


def month(number, overlap=timedelta(0)):
    return export(
        (time, state)
        for time, state in rows_of_year()
        if (2023, number) in ((own.year, own.month) for own in (time, time + overlap))
    )


def test_twelve_overlapping_months_in_any_order_are_the_year(read):
    year = read(export(rows_of_year()))
    months = read(*(month(n, timedelta(days=2)) for n in (7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6)))
    assert spans_in(months.log) == spans_in(year.log)
    assert (months.reading.rows_used, months.log.gaps) == (year.reading.rows_read, ())
    assert {group.reason for group in months.reading.set_aside} == {"an exact copy of another row"}


def test_a_missing_month_is_named_and_left_out_of_the_rates(read):
    result, quiet = read(month(1), month(3)), read(month(1), month(3), silences="quiet")
    [(first_ms, end_ms)] = result.log.gaps
    assert (end_ms - first_ms) / DAY_MS == pytest.approx(28, abs=0.3)
    assert any("Nothing was logged from 2023-01-31" in note for note in result.reading.notes)
    one_in_five_hours = 1 / 30
    assert measure_kpis(result.log)[0].value == pytest.approx(one_in_five_hours, rel=0.01)
    assert measure_kpis(quiet.log)[0].value == pytest.approx(one_in_five_hours * 62 / 90, rel=0.01)
    assert measure_kpis(result.log.during(first_ms + 1, end_ms - 1))[0].verdict == "unknown"


def test_the_share_of_time_in_flood_leaves_it_out_too(read):
    flood = "".join(f"2023-01-05 08:01:{n:02},B{n},ALM\n" for n in range(20))
    kpis = {kpi.key: kpi.value for kpi in measure_kpis(read(month(1) + flood, month(3)).log)}
    assert kpis["time_in_flood"] == pytest.approx(1 / (62 * 144), rel=0.01)


def test_a_return_lost_in_a_gap_does_not_make_an_alarm_stand_for_weeks(read):
    later = "2023-03-10 08:00:00,B,ALM\n2023-03-10 08:00:05,B,RTN\n"
    log = read(month(1) + "2023-01-31 23:00:00,B,ALM\n", month(3) + later).log
    runs = log.occurrences.of(log.number_of("B"))
    assert (runs.duration_ms.tolist(), runs.returned.tolist()) == ([0, 5000], [False, True])


@pytest.mark.parametrize(("others", "returned"), [(0, True), (3, False)])
def test_a_return_after_a_gap_ends_only_an_alarm_that_seldom_comes(read, others, returned):
    usual = "".join(
        f"2023-01-0{n + 1} 08:00:00,B,ALM\n2023-01-0{n + 1} 09:00:00,B,RTN\n" for n in range(others)
    )
    before = month(1) + usual + "2023-01-31 22:00:00,B,ALM\n"
    log = read(before, month(3) + "2023-03-01 08:00:00,B,RTN\n").log
    runs = log.occurrences.of(log.number_of("B"))
    assert (runs.returned[-1], runs.duration_ms[-1] > 86_400_000) == (returned, returned)


@pytest.mark.parametrize("mean_hours", [0.5, 12, 100])
def test_a_quiet_plant_has_no_gaps(read, mean_hours):
    hours = np.random.default_rng(0).exponential(mean_hours, 400).cumsum()
    times = [datetime(2020, 1, 1) + timedelta(seconds=int(3600 * hour)) for hour in hours]
    assert read(export((time, "ALM") for time in times)).log.gaps == ()


def test_a_short_log_has_gaps_only_between_its_files(read):
    first, second = (export([(datetime(2023, 1, day), "ALM")]) for day in (1, 20))
    assert len(read(first, second).log.gaps) == 1
    assert read(first + second.removeprefix(HEADER)).log.gaps == ()


def night(*events):
    return HEADER + "".join(f"2024-10-27 {e[:5]}:00,{e[6]},{e[8:]}\n" for e in events)


def test_an_occurrence_across_the_clock_change_finds_its_return(read):
    rows = ("02:20 B ALM", "02:30 B RTN", "02:50 A ALM", "02:10 A RTN", "02:20 B ALM")
    result = read(night(*rows, "02:25 B RTN", "09:00 A ALM", "09:01 A RTN"))
    runs = result.log.occurrences
    assert (result.reading.set_aside, runs.returned.all()) == ((), True)
    assert (runs.of(0).duration_ms / 60_000).tolist() == [20, 1]
    assert len(runs.of(1)) == 2
    assert "repeated hour of a clock change begins at 2024-10-27 02:00" in result.reading.notes[0]


def test_overlapping_exports_pasted_into_one_file_are_no_clock_change(read):
    rows = night("12:20 B ALM", "12:30 B RTN", "12:20 B ALM", "12:30 B RTN", "13:00 B ALM")
    assert len(read(rows).log.activations) == 2
