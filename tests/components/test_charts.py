from dataclasses import replace

import pytest

from analytics.alarms import Criteria
from analytics.alarms.overview import survey
from analytics.clock import DAY_MS, HOUR_MS
from components.alarms.load_charts import day_by_hour_chart
from components.trends.charts import row_axis
from tests.logs import log_of


def test_the_heatmap_shades_just_the_hours_with_no_data():
    log = log_of({"A": [(0, 10), (5 * 86_400, 5 * 86_400 + 10)]})
    gap = log.first_ms + 18 * HOUR_MS, log.first_ms + 4 * DAY_MS + 6 * HOUR_MS
    shapes = day_by_hour_chart(survey(replace(log, gaps=(gap,)), Criteria()))["layout"]["shapes"]
    days = [(int(box["x0"][8:10]), int(box["x1"][8:10])) for box in shapes]
    hours = [(24 * (1 - box["y1"]), 24 * (1 - box["y0"])) for box in shapes]
    assert [last - first for first, last in days] == [1, 3, 1]
    assert hours == [pytest.approx(own) for own in ((18, 24), (0, 24), (0, 6))]


def test_long_names_that_differ_at_their_ends_stay_apart_on_an_axis():
    names = [f"Crude unit 2/Overhead drum/LIC2041.{kind}" for kind in ("HI", "LO")]
    assert [label[-3:] for label in row_axis(names)["ticktext"]] == [".HI", ".LO"]
