from functools import partial

import numpy as np
import pytest
from playwright.sync_api import expect

from analytics.clock import Clock
from analytics.faults.examples import related_signals
from analytics.labels import LabelRange
from tests.browser.test_segments import export, unfolds_expert_settings
from tests.browser.test_segments import imports as imports_for
from workspace.records import Records
from workspace.saved import ALL_SIGNALS, Saved

LEAD, FOCUS, CHART = "#fault-lead", "#fault-focus", "#fault-chart"
imports = partial(imports_for, title="Faults")
A_DRAWING_ASKED_FOR_EARLIER = (
    "plot => Plotly.react(plot, plot.data, {...plot.layout, dragmode: 'zoom'}).then(() => {})"
)


def types(user, **fields):
    for label, text in fields.items():
        user.page.get_by_label(label.replace("_", " "), exact=True).fill(text)


def drags(user, start, end):
    area = user.page.locator(f"{CHART} .nsewdrag").first
    area.evaluate("area => area.scrollIntoView({block: 'center'})")
    box, mouse = area.bounding_box(), user.page.mouse
    mouse.move(box["x"] + start * box["width"], box["y"] + 30)
    mouse.down()
    mouse.move(box["x"] + end * box["width"], box["y"] + 32, steps=4)
    mouse.up()


def shows_less_than(user, hours, more_than=0):
    user.page.wait_for_function(
        """([hours, least]) => {
            const axis = document.querySelector('#fault-chart .js-plotly-plot')?._fullLayout?.xaxis;
            if (axis?.type !== 'date') return false;
            const shown = axis.r2l(axis.range[1]) - axis.r2l(axis.range[0]);
            return shown > least * 3.6e6 && shown < hours * 3.6e6;
        }""",
        arg=[hours, more_than],
    )


def deletes(user, what):
    user.press(f"Delete the {what}")
    expect(user.page.get_by_role("button", name=f"Delete the {what}")).to_have_count(0)
    user.sees("Deleted the", "#undo-bar")


def test_the_demo_finds_the_pump_trips_and_names_one_after_another(user):
    page = user.page
    user.open_demo("/faults")
    user.sees("activations in the log", LEAD)
    user.sees("The first quarter of the data is taken to be normal", "#fault-cautions")
    user.sees("Learned instead")
    user.sees("II104.PVLO, and stands for", FOCUS)
    expect(page.locator("#fault-periods .ag-row-selected").first).to_contain_text("03-26 22:03")
    user.sees("The library has no run of these signals yet")
    user.sees("Reconstructed", CHART)
    traces = page.locator(f"{CHART} .js-plotly-plot").evaluate("chart => chart.data")
    [blame] = [trace["z"] for trace in traces if trace["type"] == "heatmap"]
    assert np.shape(blame) == (6, 400)
    assert max(len(trace["x"]) for trace in traces) < 5000

    user.press("Save the period to the library")
    user.sees("Give it a name")
    types(user, Name_of_the_fault="<b>Pump trip</b>")
    user.press("Save the period to the library")
    user.sees("This period matches “<b>Pump trip</b>”", "#fault-verdict")
    user.press("Save the period to the library")
    user.sees("The library already has")

    first = page.locator(FOCUS).locator("h2").inner_text()
    page.locator("#fault-periods .ag-row", has_text="2025-03-24 11:0").click()
    user.sees("from 2025-03-24 11:0", FOCUS)
    assert "period=2025-03-24T11" in page.url
    user.sees("The window that ends at 2025-03-24")
    user.sees("matches “<b>Pump trip</b>”", "#fault-verdict")
    expect(page.locator("#fault-locus-0 .point")).not_to_have_count(0)
    page.get_by_role("tab", name="normal").click()
    user.sees("Best fit", "#fault-locus-1")
    user.press("Zoom to the period")
    shows_less_than(user, 2)
    page.go_back()
    user.sees(first, FOCUS)
    expect(page.locator("#fault-periods .ag-row-selected")).to_contain_text(first[-19:])

    user.press("Show all")
    shows_less_than(user, 721, more_than=700)
    user.clicks_chart("fault-chart", 0.12, 0.5)
    user.sees("Period 1:", FOCUS)
    user.sees("Unknown: no saved fault fits", "#fault-verdict")
    drags(user, 0.2, 0.3)
    shows_less_than(user, 80)
    page.get_by_text("Select a range", exact=True).click()
    plot = page.locator(f"{CHART} .js-plotly-plot")
    page.wait_for_function("plot => plot.layout.dragmode === 'select'", arg=plot.element_handle())
    plot.evaluate(A_DRAWING_ASKED_FOR_EARLIER)
    drags(user, 0.5, 0.6)
    expect(page.locator("#fault-to")).not_to_have_value("")
    types(user, Name_of_the_range="Quiet night")
    user.press("Save the range to the library")
    user.sees("Quiet night", "#fault-library")
    user.press("Zoom to it")
    shows_less_than(user, 9)
    user.choose("Signals to draw", "PI102")
    user.sees("PI102 (bar)", CHART)
    page.keyboard.press("Escape")
    assert b"Earlier by (s)" in user.downloads("Download CSV")[1]
    deletes(user, "reference Quiet night")
    deletes(user, "reference <b>Pump trip</b>")
    user.sees("The library has no run of these signals yet")


@pytest.mark.thorough
def test_the_real_rig_is_trained_on_its_first_normal_period(user, shared_data):
    imports(user, shared_data / "trends" / "pronto_slugging.csv")
    user.sees("Assumed normal", CHART)
    types(user, Normal_from="1970-01-01 00:25:59", Normal_to="1970-01-01 00:58:59")
    user.press("Learn from it")
    user.sees("and 5 more, learned from 1,981 samples between 1970-01-01 00:25:59 and")
    user.sees("too short to trust for signals that wander slowly", "#fault-cautions")
    expect(user.page.locator("#fault-cautions")).not_to_contain_text("Assumption")
    user.sees("The blame falls on", FOCUS)
    unfolds_expert_settings(user)
    user.choose("Method", "PCA")
    user.sees("SPE", CHART)
    user.sees("T²", CHART)
    expect(user.page.locator("#fault-periods .ag-row-selected")).to_be_visible()


@pytest.mark.thorough
def test_awkward_signals_give_a_result_and_a_saved_model_serves_other_data(user):
    page, (a, b, c, d) = user.page, related_signals(0, 1600, 4).T.copy()
    c[1200:1300] += 5
    d[[50, 700]] = np.nan
    imports(user, ("awkward.csv", export(A=a, Twin=a, B=b, C=c, D=d, Flat=0 * a + 3)))
    user.sees("the longest points at C", LEAD)
    user.sees("Copies of other signals, and held to that: “Twin”")
    user.sees("Judged without 2 missing values of “D”")
    user.choose("Signals", "Flat")
    page.keyboard.press("Escape")
    user.sees("Left out, being constant in normal operation: “Flat”")

    user.sees("Assumed normal", CHART)
    page.get_by_text("Select a range", exact=True).click()
    drags(user, 0.1, 0.6)
    expect(page.locator("#fault-to")).not_to_have_value("")
    user.press("Use as the normal period")
    user.sees("that were chosen as normal")
    types(user, Normal_from="2025-01-01 00:00", Normal_to="2025-01-01 00:09")
    user.press("Learn from it")
    user.sees("10 usable rows, which is too short")
    user.choose("Normal period", "The saved labels")
    user.sees("No saved label says what is normal")
    dataset, start_ms = page.url.split("dataset=")[1].split("&")[0], Clock().parse("2025-01-01")
    spans = [(0, 1599, False), (1150, 1349, True)]
    labels = [LabelRange(start_ms + 60_000 * i, start_ms + 60_000 * j, bad) for i, j, bad in spans]
    Saved(Records(user.server.workspace / "decisions.sqlite"), "any plant").save_labels(
        dataset, ALL_SIGNALS, labels
    )
    user.press("Try again")
    user.sees("learned from 1,400 samples")

    types(user, Name_of_the_model="Rig")
    user.press("Save the model")
    user.sees("Saved “Rig”, a model of 5 signals")
    page.get_by_text("Settings", exact=True).click()
    page.get_by_label("False alarm rate (%)").fill("50")
    user.press("Apply")
    user.sees("must be a number from 0.001 to 20 %")
    page.get_by_label("False alarm rate (%)").fill("0.5")
    page.get_by_text("Expert settings").click()
    page.get_by_label("Cleaning rounds").fill("1")
    user.press("Apply")
    user.sees("did not converge", "#fault-cautions")

    imports(
        user, ("later.csv", export(A=a[1000:], Twin=a[1000:], B=b[1000:], C=c[1000:], D=d[1000:]))
    )
    user.choose("Saved model", "Rig")
    user.sees("saved as “Rig”")
    user.sees("from 2025-01-01 03:20:00 The blame falls on C", FOCUS)
    imports(user, ("fewer.csv", export(A=a, B=b, C=c)))
    user.choose("Saved model", "Rig")
    user.sees("The model “Rig” needs “Twin”, “D”, which “fewer” lacks")
    user.choose("Saved model", "None: learn one")
    deletes(user, "model Rig")
