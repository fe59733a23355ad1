"""Every page can be read and worked without a mouse, and keeps its view."""

import re
import secrets

import pytest
from playwright.sync_api import expect

from tests.logs import journal, pulses

_VIEW = """() => [
    location.href,
    ...[...document.querySelectorAll("main :is(h1, h2, .lead)")].map((part) => part.textContent),
    ...[...document.querySelectorAll("input:not(.grid *, [type=hidden])")]
        .map((input) => input.type === "checkbox" ? input.checked : input.value),
]"""


def test_every_page_passes_axe(user):
    user.open_demo("/data")
    for title in user.page.get_by_role("navigation").get_by_role("link").all_inner_texts():
        user.go_to(title)
        user.finds_it_accessible()


@pytest.mark.thorough
def test_every_page_keeps_its_view_on_back_and_reload(user):
    page = user.page

    def choose_an_alarm():
        user.choose("Which alarms to show", "Chattering")
        user.sees("Chattering: 8")
        page.get_by_role("gridcell", name="LI311.PVHI").click()
        user.sees("LI311.PVHI", "#alarm-panel h2")

    def choose_reports():
        page.get_by_label("Settings", exact=True).uncheck()
        user.choose("Periods", "The last 3 full ones")
        expect(page).to_have_url(re.compile("last=3"))

    def shows(view):
        page.wait_for_function(f"was => JSON.stringify(({_VIEW})()) === was", arg=view, polling=100)

    user.open_demo("/data")
    views = []
    for title in page.get_by_role("navigation").get_by_role("link").all_inner_texts():
        user.go_to(title)
        {"Bad actors": choose_an_alarm, "Reports": choose_reports}.get(title, user.settles)()
        user.settles()
        views.append((page.url, page.evaluate(f"JSON.stringify(({_VIEW})())")))
    assert len(views) >= 11
    user.go_to("Overview")
    for address, view in reversed(views):
        while page.url != address:
            page.go_back()
        shows(view)
        page.reload()
        shows(view)


def test_the_back_button_returns_to_the_same_place_on_the_page(user):
    user.open_demo()
    user.settles()
    link = user.page.get_by_role("link", name="Desalting")
    link.scroll_into_view_if_needed()
    user.page.wait_for_function("() => history.state?.top > 0")
    link.click()
    expect(user.page.locator("main")).not_to_contain_text("By area")
    user.page.go_back()
    expect(link).to_be_in_viewport()


def test_a_grid_keeps_its_filter_and_order_on_reload_and_back(user):
    page = user.page
    user.open_demo("/bad-actors")
    grid = page.locator("main .grid").first
    grid.locator(".ag-header-cell-filter-button").first.click()
    page.locator(".ag-filter-body input").first.fill("LI")
    first = grid.locator(".ag-row[row-index='0'] .ag-cell").first
    expect(first).to_have_text("LI311.PVHI")
    page.keyboard.press("Escape")
    for order in ("ascending", "descending"):
        grid.locator(".ag-header-cell-text").first.click()
        expect(grid.locator(".ag-header-cell").first).to_have_attribute("aria-sort", order)
    expect(first).not_to_have_text("LI311.PVHI")
    name = first.inner_text()
    first.click()
    user.sees(name, "#alarm-panel h2")
    page.reload()
    expect(first).to_have_text(name)
    user.go_to("Reports")
    page.go_back()
    expect(first).to_have_text(name)


def test_from_upload_to_report_by_keyboard_alone(user):
    page, keys = user.page, user.page.keyboard
    tag = f"K{secrets.token_hex(3).upper()}"  # decisions belong to the plant, which journeys share
    spans = pulses(0, 12, 10, 3)
    content = journal(
        *(f"{s} {tag} {w}" for span in spans for s, w in zip(span, ("ALM", "RTN"), strict=True))
    )

    def tab_to(target, key="Tab"):
        expect(target).to_be_visible()
        for _ in range(60):
            keys.press(key)
            if target.evaluate("target => target === document.activeElement"):
                return
        raise AssertionError(f"{key} does not reach {target}")

    def use(role, name, key="Tab"):
        tab_to(page.get_by_role(role, name=name).first, key)
        keys.press("Enter")

    user.open_demo(query="&area=Utilities")
    use("button", "Clear Area")
    user.sees("covers 5 areas")
    use("link", "Data", "Shift+Tab")
    with page.expect_file_chooser() as chooser:
        use("button", "Drop")
    chooser.value.set_files(
        {"name": "keys.csv", "mimeType": "text/csv", "buffer": content.encode()}
    )
    asked = page.locator("#plant-question button").first
    expect(asked.or_(page.locator("#import"))).to_be_visible()
    if asked.is_visible():
        use("button", asked.inner_text())
    use("button", re.compile("^Import$"))
    user.sees(re.compile(f"{tag}.*Off-delay", re.S), "#first-steps")
    use("link", "See the whole plan")
    use("link", "All changes")
    user.sees("The plan")

    tab_to(page.locator("#plan-grid .ag-header-cell").first)
    for key in ("ArrowDown", "ArrowRight", "ArrowRight", "Enter"):
        keys.press(key)
    expect(page.get_by_role("button", name=f"Accept {tag}").first).to_be_focused()
    keys.press("Enter")
    user.sees("Accepted by", "#plan-grid")
    expect(page.locator("#plan-grid [col-id=status].ag-cell").first).to_be_focused()
    with page.expect_download() as download:
        use("button", "Download report", "Shift+Tab")
    assert "Accepted by" in download.value.path().read_text(encoding="utf-8")
