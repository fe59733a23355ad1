import csv
import io
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from analytics.labels import LabelRange
from analytics.segments.examples import heating_loop
from usecases.segment_labels import LABELS
from workspace.records import Records
from workspace.saved import Saved

LEAD, FOCUS, TRENDS = "#segment-lead", "#segment-focus", "#segment-trends"


def export(**signals):
    """A row a minute. NaN leaves the cell empty."""
    rows = zip(*signals.values(), strict=True)
    lines = [
        ",".join(
            [
                str(np.datetime64("2025-01-01T00:00:00") + 60 * number),
                *("" if np.isnan(value) else f"{value:.4f}" for value in row),
            ]
        )
        for number, row in enumerate(rows)
    ]
    return "\n".join([",".join(["Time", *signals]), *lines])


def imports(user, file, title="Segments"):
    user.drop(file)
    before = user.page.url
    user.finishes_import("Data")
    expect(user.page).not_to_have_url(before)
    user.sees("good value")
    user.go_to(title)


def unfolds_expert_settings(user):
    user.page.get_by_text("Settings", exact=True).click()
    user.page.get_by_text("Expert settings").click()


def picks(user, *names):
    field = user.page.get_by_label("Signals", exact=True).and_(user.page.locator("input"))
    user.page.get_by_label("Clear Signals").click()
    user.sees("Choose at least one signal")
    for name in names:
        field.fill(name)
        user.page.get_by_role("option", name=name).first.click()
    field.press("Escape")


def drawn(user, legend):
    expect(user.page.locator(f"{TRENDS} .legend")).to_contain_text(legend)
    return user.page.locator(f"{TRENDS} .js-plotly-plot").evaluate("chart => chart.data")


def row(user, grid, number):
    return user.page.locator(f"#{grid} .ag-row[row-index='{number}']")


def downloaded(user):
    name, content = user.downloads("Download the segments")
    assert name == "alarmwise-segments.csv"
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_the_demo_opens_on_a_loop_and_explains_each_segment(user):
    page = user.page
    user.open_demo("/segments")
    user.sees("do not move as they usually do", LEAD)
    user.sees("They should move together", FOCUS)
    expect(page.locator("#segment-scatter .point").first).to_be_visible()
    expect(page.locator("#segments .ag-row-selected")).to_contain_text("Abnormal")
    assert max(len(trace["x"]) for trace in drawn(user, "Linear fit")) < 5000
    user.sees(re.compile(r"Likely false alarms\s+None found"))

    user.clicks_chart("segment-trends", 0.583, 0.25)  # beside a mark that is a pixel wide
    user.sees(re.compile(r"Abnormal\s*From 2025-03-20"), FOCUS)
    user.clicks_chart("segment-trends", 0.515, 0.75)
    expect(page).to_have_url(re.compile(r"segment=17422\d{8}"))
    user.sees("From 2025-03-18", FOCUS)
    row(user, "likely-missed", 0).click()
    user.sees("From 2025-03-04", FOCUS)  # the valve is stuck
    user.press("Zoom to the segment")
    user.sees(re.compile("Showing .* h of 30 days"))
    drawn(user, "Turning point")
    page.go_back()
    user.sees("From 2025-03-18", FOCUS)
    user.press("Show all")
    expect(page.locator("#segment-in-view")).to_be_empty()

    area = page.locator(f"{TRENDS} .nsewdrag").nth(1)
    area.drag_to(
        area,
        source_position={"x": 100, "y": 9},
        target_position={"x": 200, "y": 9},
        force=True,
        steps=4,
    )
    user.sees(re.compile(r"Showing 3.\d days of 30 days"))

    user.clicks_chart("segment-curve", 0.1, 0.5)
    user.sees(re.compile(r"make \d{2,3} segments"), LEAD)
    user.sees(re.compile(r"^(9|1\d)\d segments"), "#segment-count-value")
    user.press("As found")
    user.sees(re.compile(r"7\d\d segments"), "#segment-count-value")

    user.choose("Method", "Regimes")
    user.sees("The process changes regime", LEAD)
    user.sees("What changed at its start", FOCUS)
    expect(page.locator("#segment-resemblance .hm")).to_have_count(1)
    user.press("Save as labels")
    user.sees("No segment has a class yet")
    page.get_by_label(re.compile(r"All \d+ of its group")).check()
    user.press("Mark abnormal")
    user.sees("1 correction")
    assert len({one["group"] for one in downloaded(user) if one["class"]}) == 1
    user.press("Drop the last")
    user.sees("0 corrections")

    user.choose("Method", "Slope profiles")
    user.sees(re.compile(r"point to a fault \d+ times, 0\.\d % of the time"), LEAD)
    drawn(user, "Outer thresholds")
    user.sees("Slope profile of FV107")
    user.choose("Method", "Key turning points")
    user.sees("The trends make", LEAD)
    user.choose("Area", "Utilities")
    user.sees("FIC403", FOCUS)


@pytest.mark.thorough
def test_the_flow_loop_is_revised_corrected_and_handed_to_filter_design(user, shared_data):
    page = user.page
    imports(user, shared_data / "trends" / "flow_loop.csv")
    user.sees("make 36 segments. Abnormal: 11", LEAD)
    user.sees("Suggested", "#segment-directions")
    page.locator("#segment-directions .editable").click()
    page.locator("#segment-directions .editable").get_by_role("combobox").click()
    page.get_by_role("option", name="unknown").click()
    user.sees("no expected direction", LEAD)
    user.sees("Yours", "#segment-directions")
    user.press("Back to the suggestion")
    user.sees("Abnormal: 11", LEAD)
    user.choose("Abnormal is", "Only the opposite direction")
    expect(page.locator(LEAD)).not_to_contain_text("Abnormal: 11")
    user.choose("Abnormal is", "Another direction, while a signal moves")
    user.sees("Abnormal: 11", LEAD)
    page.get_by_role("slider").press("ArrowRight")
    user.sees("make 37 segments", LEAD)
    user.press("As found")
    user.sees("make 36 segments", LEAD)

    page.locator("#segments .ag-body-viewport, #segments .ag-grid-viewport").first.evaluate(
        "rows => rows.scrollTo(0, 0)"
    )
    row(user, "segments", 0).locator(".ag-cell").first.press("Space")
    user.sees("From 2024-11-21 00:00:00", FOCUS)
    user.press("Next")
    user.sees("Segment 2", FOCUS)
    user.press("Mark abnormal")
    user.sees("As found, it was normal", FOCUS)
    page.get_by_label("First sample").fill("soon")
    user.press("Move the ends")
    user.sees("“soon” is no time", FOCUS)
    page.get_by_label("First sample").fill("2024-11-21 10:00")
    user.press("Move the ends")
    user.sees("From 2024-11-21 10:00:00", FOCUS)
    user.press("Split")
    user.sees("As corrected: 37 segments", LEAD)
    user.sees("(90 samples)", FOCUS)
    user.press("Join with the next")
    user.sees("4 corrections")
    user.press("Drop the last")
    user.sees("3 corrections")
    page.reload()
    user.sees("As corrected: 37 segments", LEAD)
    user.sees("From 2024-11-21 10:00:00", FOCUS)
    first, second, *_ = downloaded(user)
    assert (first["last_row"], first["class"]) == ("599", "normal")
    assert (second["first_row"], second["class"]) == ("600", "abnormal")
    assert b"Corrected by the user" in user.downloads("Download report")[1]

    dataset = re.search("dataset=([0-9a-f]+)", page.url)[1]
    user.press("Design a filter")
    expect(page).to_have_url(re.compile(r"/filter-design\?.*signal=FT_211&labels=segments"))
    database = user.server.workspace / "decisions.sqlite"
    stored = Saved(Records(database), "any plant").get(LABELS, dataset, "FT_211")
    labels = [LabelRange(*span) for span in stored]
    assert [span.abnormal for span in labels[:3]] == [False, True, False]
    assert labels[1].first_ms - labels[0].first_ms == 600 * 60_000


@pytest.mark.thorough
def test_pronto_starts_with_its_analogue_signals_and_regimes_can_be_classed(user, shared_data):
    imports(user, shared_data / "trends" / "pronto_slugging.csv")
    user.sees("The trends make 63 segments", LEAD)
    user.sees("of the 17 signals used")
    before = user.page.locator("#segment-pair-text").inner_text()
    user.page.locator("#segment-pair").click()
    user.page.get_by_role("option").nth(1).click()
    expect(user.page.locator("#segment-pair-text")).not_to_have_text(before)
    user.choose("Method", "Regimes")
    user.sees("changes regime 22 times", LEAD)
    user.sees("rose from", "#segment-boundaries")
    user.press("Mark abnormal")
    user.sees("1 correction")
    user.page.get_by_label("Count those with no class as normal").click()
    user.sees("Normal", "#segments")
    user.press("Save as labels")
    user.sees("of the labelled time is abnormal")
    user.press("Drop all corrections")
    user.sees("0 corrections")
    unfolds_expert_settings(user)
    user.choose("Form", "Published: sliding window")
    expect(user.page.locator(LEAD)).not_to_contain_text("22 times")
    unfolds_expert_settings(user)
    user.page.get_by_label("Look back (samples)").fill("99")
    user.press("Apply")
    user.sees("must be a whole number from 0 to 10")


@pytest.mark.thorough
def test_a_failed_heater_a_single_signal_a_constant_one_and_gaps(user):
    temperature, power = heating_loop(0).samples.values.T
    gappy = np.where(np.arange(1440) // 100 == 3, np.nan, temperature)
    signals = {"<b>TI1": temperature, "Power": power, "Gappy": gappy, "Flat": 0 * power + 5}
    imports(user, ("heater.csv", export(**signals)))
    user.sees("100 rows with a bad value or a gap")
    user.sees("<b>TI1", "main")
    user.choose("Method", "Slope profiles")
    user.sees("The fault decision needs two signals")
    user.choose("Measurement", "<b>TI1")
    user.press("Decide")
    user.sees("Name two different signals")
    user.choose("Controller output", "Power")
    user.press("Decide")
    user.sees("Opposite trends of <b>TI1 and Power point to a fault once", LEAD)
    user.sees("From 2025-01-01 10:", FOCUS)
    unfolds_expert_settings(user)
    user.choose("Form", "Published: variant 1")
    user.sees(re.compile(r"point to a fault \d+ times"), LEAD)
    user.choose("Method", "Key turning points")
    user.sees("The trends make", LEAD)
    unfolds_expert_settings(user)
    user.choose("Form", "Published")
    user.sees("The published test stops too early")
    picks(user, "Flat")
    user.sees("nothing to segment (constant: Flat)")
    picks(user, "Power")
    user.sees("One signal has no correlation direction")
    user.sees("Power goes from", FOCUS)


@pytest.mark.thorough
def test_a_very_short_series_says_what_it_lacks(user):
    imports(user, ("short.csv", export(A=[1.5, 2.5, 4.0, 3.0], B=[2.0, 3.5, 7.0, 5.5])))
    user.sees("needs 5 good samples in a row, and the longest run has 4")
    user.choose("Method", "Slope profiles")
    user.sees("The window needs 40 good samples in a row")
