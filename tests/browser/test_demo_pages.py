import re
import secrets

import pytest
from playwright.sync_api import expect

from tests.logs import journal


def test_the_header_is_in_the_url_and_every_page_obeys_it(user):
    user.open_demo()
    user.sees("Simulated data", "header")
    user.sees("covers 5 areas")
    user.choose("Area", "Utilities")
    expect(user.page).to_have_url(re.compile("area=Utilities"))
    expect(user.page.locator("main")).not_to_contain_text("covers 5 areas")
    user.waits()
    user.page.locator("#header-period").click()
    user.page.get_by_label("Up to").fill("2025-03-10T00:00")
    user.press("Show this period")
    user.sees("this covers 7 days")
    user.goes_to_all_changes()
    user.sees("PI421.PVLO")
    user.page.reload()
    user.sees("this covers 7 days")
    expect(user.page.locator("main")).not_to_contain_text("FIC110.PVLO")
    for _ in range(3):
        user.page.go_back()
    expect(user.page.locator("h1")).to_have_text("Overview")
    user.sees("(all)", "header")


@pytest.mark.thorough
def test_a_bare_address_gets_its_dataset_and_a_wrong_one_a_message(user):
    user.open("/")
    expect(user.page).to_have_url(re.compile("dataset=[0-9a-f]{16}"))
    user.open("/?dataset=gone")
    user.sees("It may have been deleted")
    user.open_demo(query="&from=2031-01-01")
    user.sees("The period lies outside the dataset")
    user.page.get_by_role("link", name="Show all of it").click()
    user.sees("(all)", "header")
    user.open_demo("/bad-actors", "&alarm=nope")
    user.sees("no alarm named “nope”")
    user.open("/nowhere")
    user.sees("No such page")


@pytest.mark.thorough
def test_the_overview_leads_to_the_alarms_behind_it(user):
    def back():
        user.page.go_back()
        user.sees("Time to acknowledge")

    user.open_demo()
    user.page.get_by_role("link", name="Chattering alarms").click()
    user.sees("Chattering: 8 of 278 alarms")
    back()
    user.clicks_chart("priorities", 0.1, 0.8)
    user.sees("Low priority:")
    back()
    for chart in ("rate", "day-by-hour"):
        user.clicks_chart(chart, 0.5, 0.5)
        expect(user.page).to_have_url(re.compile("bad-actors.*from=2025-03-1[78]"))
        user.sees("Pareto")
        back()
    user.page.locator("#standing").scroll_into_view_if_needed()
    user.page.get_by_role("link", name="FI229.PVLO").click()
    user.sees("FI229.PVLO", "#alarm-panel")
    user.sees("stale", "#alarm-panel h2")


def test_choosing_alarms_and_moving_timers(user):
    user.open_demo("/bad-actors")
    user.sees("Deadband", "#timer-plan")
    user.sees("is back within a minute", "#alarm-panel")
    user.page.get_by_role("slider", name="Off-delay").press("ArrowRight")
    user.sees("Passes every guard", "#timer-replay")
    user.page.get_by_role("slider", name="Off-delay").press("Home")
    user.sees("9,165 → 9,165", "#timer-replay")
    user.page.get_by_role("slider", name="On-delay").press("End")
    user.sees("Needs review", "#timer-replay")
    user.sees("On-delay: 60 s")
    user.clicks_chart("timer-map", 0.02, 0.98)
    user.sees("On-delay: 0 s")
    user.page.locator("#events").scroll_into_view_if_needed()
    user.sees("2025-04-01", "#events")

    user.page.get_by_role("gridcell", name="FIC133.PVHI").click()
    user.sees("one standing alarm for the rest would save", "#alarm-panel")
    user.sees("1,354 → 1,354", "#timer-replay")
    expect(user.page).to_have_url(re.compile("alarm=FIC133.PVHI"))
    user.clicks_chart("pareto", 0.05, 0.1)
    user.sees("PI220.PVLO", "#alarm-panel h2")
    user.page.go_back()
    user.sees("FIC133.PVHI", "#alarm-panel h2")
    user.sees("FIC133.PVHI", "#ranking .ag-row-selected")


def test_deciding_changes_the_plan_and_outlives_a_restart(user):
    def chatter(tag):
        return [
            f"{10 * n + lag} {tag} {state}"
            for n in range(12)
            for lag, state in ((0, "ALM"), (3, "RTN"))
        ]

    def row(alarm):
        return user.page.locator(f'#plan-grid .ag-center-cols-container [row-id="timer {alarm}"]')

    # Decisions belong to the plant, so no other journey, or run of this, may share these names.
    a, b = (f"{letter}{secrets.token_hex(3).upper()}" for letter in "AB")
    user.imports(("decide.csv", journal(*chatter(a), *chatter(b))))
    user.goes_to_all_changes()
    user.sees("2 changes would have cut 24 activations to 2")
    user.press(f"Reject {a}")
    user.sees("cut 24 activations to 13")
    user.press(f"Undo {a}")
    user.sees("cut 24 activations to 2")

    row(b).locator('[col-id="on"]').click()
    row(b).locator('[col-id="on"] input').fill("5")
    user.page.keyboard.press("Enter")
    user.sees("cut 24 activations to 13")
    expect(row(b)).to_contain_text("never stood for 60 s")

    user.press("Accept selected")
    user.sees("Tick the rows first")
    user.page.locator("#plan-grid .ag-header input[type=checkbox]:visible").first.click()
    expect(row(b).first).to_have_attribute("aria-selected", "true")
    user.press("Accept selected")
    user.sees("cut 24 activations to 1,")

    address = user.page.url
    user.page.goto("about:blank")
    user.server.stop()
    user.server.start()
    user.page.goto(address)
    user.sees("cut 24 activations to 1,")
    expect(row(b)).to_contain_text("Accepted")

    user.go_to("Bad actors")
    user.page.get_by_role("slider", name="Off-delay").press("Home")
    user.sees("Move a slider to try a timer", "#timer-replay")
    user.press("Accept into the plan")
    user.sees("Set a timer first")
    user.page.get_by_role("slider", name="Off-delay").press("ArrowRight")
    user.sees("Passes every guard", "#timer-replay")
    user.sees("12 → 12", "#timer-replay")
    user.press("Accept into the plan")
    user.page.get_by_role("link", name="See the plan").click()
    user.sees("cut 24 activations to 12,")


def test_the_policy_is_checked_saved_and_obeyed(user):
    user.open_demo("/recommendations", "&show=changes&area=Utilities")
    user.sees("Off-delay 120 s")
    user.sees("On the rest, which they have not seen")
    user.press("Site policy")
    limit = user.page.get_by_label("Longest off-delay (s)")
    limit.fill("-4")
    user.press("Save policy")
    user.sees("must be a number from 0 to 3600")
    limit.fill("45")
    user.press("Save policy")
    user.sees("allowed 300 s instead of 45 s")
    user.press("Restore the defaults")
    user.sees("allowed 300 s instead of 120 s")
    expect(limit).to_have_value("120")
    user.sees("“Longest off-delay” from 45 to 120", "#undo-bar")
    for button, longest in (("Undo", 45), ("Redo", 120)):
        user.page.locator("#undo-bar").get_by_role("button", name=button).click()
        user.sees(f"allowed 300 s instead of {longest} s")


def test_a_job_shows_progress_and_can_be_cancelled_and_tried_again(user):
    user.open_demo("/recommendations")
    user.sees("would have cut")

    held, cancelled = [], False

    def hold_polls(route):
        # However quick the job is, the page then still shows it as working.
        is_poll = route.request.post_data_json["changedPropIds"] == ["report-poll.n_intervals"]
        if is_poll and not cancelled:
            held.append(route)
        else:
            route.fallback()

    def is_cancel(response):
        return "report-cancel.n_clicks" in (response.request.post_data or "")

    user.page.route("**/_dash-update-component*", hold_polls)
    user.press("Download report")
    expect(user.page.locator("#report-job").get_by_role("progressbar")).to_be_attached()
    with user.page.expect_response(is_cancel):
        user.page.locator("#report-cancel").click()
    cancelled = True
    for route in held:  # a poll that overtook the cancel brings its outcome instead
        route.fallback()
    user.sees("Cancelled", "#report-job")
    user.page.unroute("**/_dash-update-component*")
    assert b"Simulated data" in user.downloads("Try again")[1]


def test_one_switch_darkens_widgets_and_charts(user):
    user.open_demo()
    tick = user.page.locator("#rate .ytick text").first
    expect(tick).to_have_css("fill", "rgb(89, 99, 110)")
    user.press("Switch between light and dark")
    expect(tick).to_have_css("fill", "rgb(166, 174, 183)")
    user.page.reload()
    expect(user.page.locator("body")).to_have_css("background-color", "rgb(25, 27, 30)")
