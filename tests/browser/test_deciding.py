import secrets

from playwright.sync_api import expect

from tests.browser.driving import User
from tests.logs import journal


def test_no_edit_or_stale_tab_takes_a_decision_back(user, browser, server):
    # Decisions belong to the plant, so no other journey, or run of this, may share the name.
    name = f"C{secrets.token_hex(3).upper()}"
    states = ((0, "ALM"), (3, "RTN"))
    events = [f"{10 * n + lag} {name} {state}" for n in range(12) for lag, state in states]

    def cell(own, field):
        return own.page.locator(f'#plan-grid [row-id="timer {name}"] [col-id="{field}"]')

    def types(own, field, text):
        cell(own, field).click()
        cell(own, field).locator("input").fill(text)
        own.page.keyboard.press("Enter")

    user.imports(("stale.csv", journal(*events)))
    user.goes_to_all_changes()
    user.sees("Now: timers unknown", "#plan-grid")
    types(user, "on", "1")
    user.sees("never stood", "#plan-grid")
    types(user, "on", "")
    user.sees("1 change would have cut")
    expect(cell(user, "on")).to_have_text("as is")
    user.settles()
    types(user, "off", "9999")
    user.sees("from 0 to 3600", "#decision-message")
    expect(cell(user, "off")).to_have_text("10")

    with browser.new_context() as context:
        second = User(context.new_page(), server)
        second.page.goto(user.page.url)
        second.press(f"Reject {name}")
        second.sees("The plan holds no change")
    user.press(f"Accept {name}")
    user.sees("was rejected by", "#decision-message")
    expect(cell(user, "status")).to_contain_text("Rejected")
    cell(user, "off").click()
    expect(cell(user, "off").locator("input")).to_have_count(0)

    user.go_to("Bad actors")
    user.sees("Off-delay 10 s Rejected", "#timer-plan")
    user.sees("Off-delay: 0 s")
    for _ in range(10):
        user.page.get_by_role("slider", name="Off-delay").press("ArrowRight")
    user.sees("Rejected", "#timer-replay")
    expect(user.page.locator("#timer-replay")).not_to_contain_text("Passes")
    user.press("Accept into the plan")
    user.sees("Off-delay 10 s Accepted", "#timer-plan")
