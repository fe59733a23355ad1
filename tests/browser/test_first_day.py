"""An engineer's first questions. Each is answered within three clicks of the Overview."""

import re

import pytest
from playwright.sync_api import expect

from tests.reports.reading import pdf_text

_COUNT_CLICKS = (
    "window.clicks = 0; addEventListener('click', (e) => { window.clicks += e.isTrusted }, true)"
)


def test_each_answer_is_within_three_clicks_and_the_numbers_agree(user):
    page = user.page

    def follow(name):
        page.locator("main").get_by_role("link", name=name).first.click()

    def answered():
        assert page.evaluate("clicks") <= 3
        user.go_to("Overview")
        page.evaluate("clicks = 0")

    user.open_demo()
    page.evaluate(_COUNT_CLICKS)
    # Is my system healthy, and what do I fix first?
    user.sees("The system meets 0 of 9 targets")
    steps = page.locator(".steps li")
    expect(steps).to_have_count(3)
    expect(steps.last).to_be_in_viewport(ratio=1)
    expect(steps.first).to_contain_text(re.compile("Noise: FIC110.PVLO.*Deadband"))
    gain = re.search(r"9,165 → \d+", steps.first.inner_text())[0]
    whole_plan = re.search(r"\d+ changes would .*? fewer", page.inner_text("#first-steps"))[0]
    user.press("What the words mean")
    expect(page.get_by_role("dialog")).to_contain_text("came 3 times within 60 s")
    page.keyboard.press("Escape")
    answered()

    # Is that safe?
    follow("See its cures")
    for words in (gain, "Nothing hidden or delayed", "Proposed"):
        user.sees(words, "#plan-grid .ag-center-cols-container [row-index='0']")
    expect(page.locator("#problem-picture")).to_be_in_viewport()
    follow("FIC110.PVLO")
    user.sees("The journal shows limit 25, deadband 0.", "#alarm-panel")
    # Which filter do I use?
    follow("Design a filter on its trend")
    user.sees("Recommended")
    expect(page).to_have_url(re.compile("filter-design.*FIC110"))
    answered()

    # Why does this flood recur?
    follow("See which floods recur")
    user.sees("keep coming back")
    user.sees("II104.PVLO")
    answered()

    follow("See the whole plan")
    user.sees(whole_plan)
    answered()

    # What do I hand my manager?
    follow("Write a report")
    report = pdf_text(user.downloads("Alarm report as PDF")[1])
    for words in (
        whole_plan,
        "meets 0 of 9 targets",
        "Do these first",
        gain,
        "P1) Noise: FIC110.PVLO",
        "Approved by",
    ):
        assert words.replace(" ", "") in report
    answered()


@pytest.mark.thorough
def test_a_step_that_needs_review_leads_to_its_row_of_the_plan(user):
    user.open_demo("/recommendations", "&show=changes&alarm=FI229.PVLO")
    expect(user.page.locator("#plan-grid .named[row-index='0']").first).to_be_attached()
    user.sees("FI229.PVLO", "#plan-grid .ag-center-cols-container [row-index='0']")
