import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.alarms import Criteria, measure_kpis
from analytics.alarms.kpis import kpi_caveats
from analytics.alarms.load import measure_load
from analytics.alarms.overview import survey
from tests.logs import log_of, pulses

DAY = 86_400


def kpis_of(log, **criteria):
    return {kpi.key: kpi for kpi in measure_kpis(log, Criteria(**criteria))}


def log_with_counts(counts):
    spans = [
        span for period, count in enumerate(counts) for span in pulses(600 * period, count, 20, 15)
    ]
    return log_of({"A": spans}, last_s=600 * len(counts) - 1)


def test_load_kpis_of_a_log_counted_by_hand():
    kpis = kpis_of(log_with_counts([0, 10, 11, 5, 4, 9, 12, 0, 0, 0]))
    assert kpis["average_rate"].value == pytest.approx(5.1, abs=0.001)
    assert kpis["overloaded_periods"].value == 0.2
    assert kpis["peak_rate"].value == 12
    assert kpis["time_in_flood"].value == 0.3


@given(st.lists(st.integers(0, 14), min_size=1, max_size=40))
def test_a_flood_starts_above_ten_and_ends_below_five(counts):
    expected, flooding = [], False
    for count in counts:
        flooding = count > 10 or (flooding and count >= 5)
        expected.append(flooding)
    assert measure_load(log_with_counts(counts), Criteria()).in_flood.tolist() == expected


@pytest.mark.parametrize(("count", "verdict"), [(0, "meets"), (1, "acceptable"), (3, "misses")])
def test_the_average_rate_has_three_verdicts(count, verdict):
    assert kpis_of(log_with_counts([count] * 5 + [count + 1]))["average_rate"].verdict == verdict


@pytest.mark.parametrize(
    ("periods", "text", "verdict"),
    [(100, "1 %", "misses"), (104, "0.96 %", "meets"), (97, "1.03 %", "misses")],
)
def test_a_figure_is_not_rounded_onto_its_target(periods, text, verdict):
    kpi = kpis_of(log_with_counts([11] + [0] * (periods - 1)))["overloaded_periods"]
    assert (kpi.text, kpi.verdict) == (text, verdict)


def test_top_ten_share():
    log = log_of({f"A{n:02}": pulses(0, 3 if n < 10 else 1, 500, 100) for n in range(20)})
    assert kpis_of(log)["top_ten_share"].value == 0.75


def test_stale_alarms_are_counted_on_the_worst_day():
    log = log_of(
        {
            "early": [(0, 1.5 * DAY)],
            "long": [(0, None)],
            "late": [(3 * DAY, 4.5 * DAY)],
            "also late": [(3.2 * DAY, 4.3 * DAY)],
            "exactly a day": [(3.1 * DAY, 4.1 * DAY)],
        },
        last_s=6 * DAY,
    )
    assert kpis_of(log)["stale_alarms"].value == 3


def test_an_alarm_that_goes_stale_twice_on_one_day_counts_once():
    log = log_of({"A": [(0, 8000), (9000, 20_000)]})
    assert kpis_of(log, stale_h=1)["stale_alarms"].value == 1


def test_what_stood_before_the_period_is_stale_in_it_but_is_no_activation():
    log = log_of({"old": [(0, None)], "new": [(5 * DAY, 5 * DAY + 100)]}, last_s=6 * DAY)
    period = log.during(4 * DAY * 1000, log.last_ms)
    assert kpis_of(period)["stale_alarms"].value == 1
    assert len(period.activations) == 1
    [standing] = survey(period, Criteria()).standing
    assert (standing.alarm.name, standing.stood_s, standing.at_end) == ("old", 6 * DAY, True)


def test_priorities_are_shares_of_activations():
    counts = {"low": 80, "medium": 15, "high": 5}
    log = log_of({Alarm(word, level=word): pulses(0, n, 500, 100) for word, n in counts.items()})
    kpi = kpis_of(log)["high_priority_share"]
    assert (kpi.text, kpi.verdict) == ("80 / 15 / 5 %", "meets")


def test_what_a_log_cannot_tell_is_unknown_and_not_zero():
    kpis = kpis_of(log_of({"A": [(0, None), (3 * DAY, None)]}, has_returns=False))
    unknown = {key for key, kpi in kpis.items() if kpi.value is None}
    assert unknown == {"fleeting_alarms", "stale_alarms", "high_priority_share"}
    by_the_minute = log_of({"A": pulses(0, 9, 600, 0)}, resolution_ms=60_000)
    assert kpis_of(by_the_minute)["fleeting_alarms"].verdict == "unknown"


def test_caveats_name_a_short_log_and_several_areas():
    spans = {Alarm("A", area="North"): [(0, 5)], Alarm("B", area="South"): [(0, 5)]}
    short, areas = kpi_caveats(log_of(spans, last_s=3 * DAY))
    assert "3 days" in short
    assert "2 areas" in areas
    assert kpi_caveats(log_of(spans, last_s=30 * DAY).in_area("North")) == []


def test_the_heatmap_holds_each_activation_at_its_day_and_hour():
    overview = survey(log_of({"A": [(3600, 3700), (2 * DAY + 23 * 3600, 3 * DAY - 1)]}), Criteria())
    cells = overview.by_hour_and_day
    assert (cells.shape, cells.sum(), cells[1, 0], cells[23, 2]) == ((24, 3), 2, 1, 1)
