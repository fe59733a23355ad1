import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from analytics.labels import LabelRange
from workspace.folder import Workspace
from workspace.saved import ALL_SIGNALS

LEAD, VERDICT, FAILURE = "#filter-result .lead", "#filter-verdict", "#filter-problem"


@pytest.fixture
def workspace(server):
    workspace = Workspace(server.workspace)
    yield workspace
    workspace.results.close()


def imports_trends(user, file):
    user.drop(file)
    user.finishes_import("Data")
    name = Path(file[0] if isinstance(file, tuple) else file).stem
    expect(user.page.locator("#header-dataset")).to_have_value(re.compile(name))
    expect(user.page.get_by_role("heading", name="Trends")).to_be_visible()
    user.go_to("Filter design")


def field(user, label):
    return user.page.get_by_label(label).and_(user.page.locator("input"))


def types(user, label, text):
    field(user, label).fill(text)
    field(user, label).press("Enter")


def marks(user, first, last, word):
    field(user, "Range from").fill(first)
    field(user, "Range to").fill(last)
    user.press(f"Mark {word}")


def drags(user, first, last):
    """Between two fractions of the trend's width."""
    area = user.page.locator("#filter-trend .nsewdrag[data-subplot=xy]")
    area.evaluate("area => area.scrollIntoView({block: 'center'})")
    box, mouse = area.bounding_box(), user.page.mouse
    mouse.move(box["x"] + first * box["width"], box["y"] + 60)
    mouse.down()
    mouse.move(box["x"] + last * box["width"], box["y"] + 62, steps=5)
    mouse.up()


def trend(user, expression):
    return user.page.locator("#filter-trend .js-plotly-plot").evaluate(f"plot => {expression}")


def test_a_demo_alarm_is_designed_relabelled_and_added_to_the_plan(user, workspace):
    saved, demo = workspace.plants.of(user.server.demo).saved, user.server.demo
    user.open_demo("/filter-design", "&signal=FIC110&alarm=FIC110.PVLO")
    user.sees("low limit 25 m³/h", LEAD)
    user.sees("Needs review An episode is active for 7.5 min", VERDICT)
    user.sees("Design's alarms", "#filter-trend")
    assert trend(user, "plot.data[0].x.length") < 2100, "of 1.3 million samples"

    user.press("Add to plan")
    user.sees("In the plan for FIC110.PVLO", "#filter-added")
    [added] = saved.added_designs(demo)
    assert (added.alarm, added.limit, added.design.threshold) == ("FIC110.PVLO", 25, 25)
    assert not added.objections and "ranges marked on the trend" in added.evidence

    user.page.get_by_role("slider", name="Move the threshold").press("ArrowLeft")
    user.sees("low limit 24.9 m³/h", VERDICT)
    types(user, "Threshold (m³/h)", "12")
    user.sees("It misses", VERDICT)
    user.sees("It moves the limit", VERDICT)
    user.press("Add to plan")
    user.sees("low limit 12 m³/h", "#filter-added")
    [added] = saved.added_designs(demo)
    assert added.design.threshold == 12 and "It misses" in added.objections[0]
    user.press("Take back")
    expect(user.page.locator("#filter-added")).to_be_empty()
    assert saved.added_designs(demo) == ()

    user.page.locator("#filter-designs [row-id='No filter'] [col-id=name]").click()
    user.sees("No filter: low limit 25", VERDICT)
    user.sees("for FIC110.PVLO Passes", VERDICT)
    types(user, "Threshold (m³/h)", "24")
    user.sees("No filter: low limit 24", VERDICT)
    user.page.reload()
    user.sees("No filter: low limit 24", VERDICT)

    before = saved.labels(demo, "FIC110")
    user.page.get_by_text("Select a range", exact=True).click()
    drags(user, 0.5, 0.6)
    expect(field(user, "Range to")).not_to_be_empty()
    user.press("Mark normal")
    user.sees(f"{len(before) + 1} marked ranges")
    dragged, dataset = saved.labels(demo, "FIC110")[-1], workspace.datasets.get(demo)
    ends = np.array([dragged.first_ms, dragged.last_ms]) - dataset.first_ms
    assert ends / (dataset.last_ms - dataset.first_ms) == pytest.approx([0.5, 0.6], abs=0.005)
    assert not dragged.abnormal
    user.page.locator("#filter-range-count").click()
    user.page.get_by_role("button", name="Remove the").last.click()
    user.sees(f"{len(before)} marked ranges")
    assert saved.labels(demo, "FIC110") == before
    user.go_to("Data")


@pytest.mark.thorough
def test_slugging_is_designed_on_its_label_column(user, shared_data):
    imports_trends(user, shared_data / "trends" / "pronto_slugging.csv")
    expect(field(user, "Signal")).to_have_value("AirIn")  # the first that is not an alarm's state
    expect(field(user, "Normal value")).to_have_value("Normal")
    user.choose("Signal", "riser.outlet.P")
    user.sees("false activations from 99 to 12", LEAD)
    assert "signal=riser.outlet.P" in user.page.url
    user.sees("or sets a new one", VERDICT)
    user.page.get_by_text("Statistical tests of the data").click()
    user.sees("Successive", "#filter-data")
    assert b"Deadband: low limit 1.088" in user.downloads("Download CSV")[1]
    user.page.go_back()
    expect(field(user, "Signal")).to_have_value("AirIn")


@pytest.mark.thorough
def test_an_unlabelled_flow_is_designed_on_a_guess_that_says_so(user, shared_data, workspace):
    imports_trends(user, shared_data / "trends" / "flow_loop.csv")
    user.sees("First guess", "#filter-result")
    user.sees("Abnormal (guess)", "#filter-trend")
    drags(user, 0.25, 0.5)
    first_drawn = "document.querySelector('#filter-trend .js-plotly-plot').data[0].x[0]"
    user.page.wait_for_function(f"() => {first_drawn} > '2024-11-22'")
    user.press("Add to plan")
    user.sees("In the plan for FT_211", "#filter-added")
    newest = workspace.datasets.all()[0].id
    [added] = workspace.plants.of(newest).saved.added_designs(newest)
    assert added.alarm is None and added.limit is None
    assert any("first guess" in objection for objection in added.objections)


@pytest.mark.thorough
def test_a_temperature_is_designed_on_typed_ranges_and_settings(user, shared_data, workspace):
    imports_trends(user, shared_data / "trends" / "machine_temperature.csv")
    user.sees("First guess", "#filter-result")
    windows = [
        ("2013-12-10 06:25", "2013-12-12 05:35"),
        ("2013-12-15 17:50", "2013-12-17 17:00"),
        ("2014-01-27 14:20", "2014-01-29 13:30"),
        ("2014-02-07 14:55", "2014-02-09 14:05"),
    ]
    for count, window in enumerate(windows, 1):
        marks(user, *window, "abnormal")
        user.sees(f"{count} marked range")
    user.sees("Every labelled sample is abnormal", FAILURE)
    types(user, "Present limit", "60")
    user.press("Mark the rest normal")
    user.sees("false activations from 31 to 14", LEAD)

    user.page.get_by_text("Settings", exact=True).click()
    user.page.get_by_text("Expert settings").click()
    field(user, "Weight of missed alarms").fill("0")
    user.press("Apply")
    user.sees("must be a number above 0", "#filter-settings-problem")
    field(user, "Weight of missed alarms").fill("2")
    field(user, "Deadband").uncheck()
    user.press("Apply")
    expect(user.page.locator("#filter-designs")).not_to_contain_text("eadband")
    user.waits()
    found = user.page.locator(LEAD).inner_text()
    user.page.reload()
    user.sees(found, LEAD)
    expect(field(user, "Present limit")).to_have_value("60")

    dataset = workspace.datasets.all()[0]
    whole = LabelRange(dataset.first_ms, dataset.last_ms, abnormal=False)
    workspace.plants.of(dataset.id).saved.save_labels(dataset.id, ALL_SIGNALS, [whole])
    user.open(f"/filter-design?dataset={dataset.id}&labels=segments")
    expect(field(user, "Normal and abnormal from")).to_have_value("The segments")
    user.sees("MAR is unknown", VERDICT)


@pytest.mark.thorough
def test_data_that_allows_no_design_gets_a_clear_message(user):
    noise = np.random.default_rng(0).normal(size=300)
    rows = [
        f"2025-01-01 00:{n // 60:02}:{n % 60:02},{value:.3f},7,NaN,{n // 200}"
        for n, value in enumerate(noise)
    ]
    imports_trends(user, ("odd.csv", "\n".join(["time,noisy,stuck,dead,upset", *rows])))
    user.choose("Normal and abnormal from", "A column")
    user.sees("Choose the label column", FAILURE)
    user.choose("Label column", "upset")
    user.sees("(MAR) from", LEAD)

    user.press("Mark normal")
    user.sees("type both times", "#filter-range-problem")
    marks(user, "2025-01-01 00:00:00", "2025-01-01 00:04:59", "abnormal")
    user.sees("Every labelled sample is abnormal", FAILURE)
    expect(user.page.get_by_role("button", name="Add to plan")).to_be_hidden()
    marks(user, "2025-01-01 00:00:10", "2025-01-01 00:00:12", "normal")
    user.sees("has only 3 good samples", FAILURE)
    user.choose("Signal", "stuck")
    user.sees("stuck is constant at 7", FAILURE)
    user.choose("Signal", "dead")
    user.sees("dead has no good values", FAILURE)
