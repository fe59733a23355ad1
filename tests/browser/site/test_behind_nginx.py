import re
import time

from playwright.sync_api import expect

from tests.browser.site.serving import NAMES, PASSWORD, Client
from workspace.accounts import Role

ROWS = (
    f"2025-01-01 {n // 60:02}:{n % 60:02}:0{second},PLANT7.HI,{state}\n"
    for n in range(300)
    for second, state in ((0, "ALM"), (2, "RTN"))
)
LOG = "time,tag,state\n" + "".join(ROWS)


def test_an_engineer_goes_from_login_to_a_download(visitor, site):
    page = visitor.page
    visitor.open("")
    visitor.logs_in(NAMES[Role.ENGINEER])
    visitor.imports(("unit seven.csv", LOG))
    visitor.go_to("Bad actors")
    visitor.sees("PLANT7.HI")
    visitor.go_to("Recommendations")
    page.get_by_role("link", name="PLANT7.HI").first.click()
    expect(page).to_have_url(re.compile(f"^{site.url}/bad-actors.*alarm=PLANT7"))
    page.reload()
    visitor.sees("PLANT7.HI", within="#alarm-panel")
    page.locator("#header-period").click()
    page.get_by_label("From", exact=True).fill("2025-01-01T01:00")
    visitor.press("Show this period")
    expect(page).to_have_url(re.compile(f"^{site.url}/bad-actors.*from=2025"))
    visitor.go_to("Recommendations")
    assert b"PLANT7.HI" in visitor.downloads("Changes as CSV")[1]
    visitor.go_to("Alarm database")
    visitor.press("Add them from the log")
    visitor.sees("PLANT7.HI")
    page.get_by_role("link", name="History", exact=True).click()
    visitor.sees("enzo")
    visitor.press("Log out")
    expect(page).to_have_url(f"{site.url}/login")
    assert visitor.faults == []
    logs = "".join(path.read_text() for path in site.workspace.parent.glob("*.log"))
    assert "enzo job.import" in logs and "/alarmwise/bad-actors" in logs
    assert not any(word in logs for word in ("PLANT7", "seven", PASSWORD))


def test_a_viewer_cannot_accept_and_an_ended_session_leads_to_the_login(visitor, site):
    page = visitor.page
    visitor.open_demo("/recommendations", "&from=2025-03-30T00:00")
    visitor.logs_in(NAMES[Role.VIEWER])
    expect(page.get_by_role("button", name=re.compile(r"^Accept \S+\.")).first).to_be_disabled()
    here = page.url
    site.accounts.set_password(NAMES[Role.VIEWER], PASSWORD)
    visitor.press("Changes as CSV")
    visitor.sees("Your session has ended")
    visitor.logs_in(NAMES[Role.VIEWER])
    assert page.url == here


def test_an_engineer_finds_only_an_administrators_controls_disabled(visitor):
    visitor.open_demo("/data")
    visitor.logs_in(NAMES[Role.ENGINEER])
    expect(visitor.page.get_by_role("button", name="Delete the plant").first).to_be_disabled()
    expect(visitor.page.get_by_role("button", name="Rename the plant").first).to_be_enabled()


def test_a_reload_discards_a_partial_upload(visitor, site):
    visitor.open("")
    visitor.logs_in(NAMES[Role.ENGINEER])
    before = site.stored("incoming-uploads")
    hold = "const send = fetch; fetch = (u, o) => o?.method === 'PUT' ? new Promise(() => (window.held = true)) : send(u, o)"  # noqa: E501
    visitor.page.add_init_script(hold)
    visitor.drop(("slow.csv", LOG))
    while not visitor.page.evaluate("window.held"):
        time.sleep(0.05)
    assert site.stored("incoming-uploads") != before
    visitor.page.reload()
    deadline = time.monotonic() + 30
    while site.stored("incoming-uploads") != before:
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_the_keyboard_can_skip_the_navigation(visitor):
    visitor.open("/data")
    visitor.logs_in(NAMES[Role.VIEWER])
    for key in ("Tab", "Enter", "Tab"):
        visitor.page.keyboard.press(key)
    expect(visitor.page.locator("main :focus")).to_have_count(1)
    expect(visitor.page.locator("[aria-current=page]")).to_have_text("Data")


def test_only_the_address_that_the_proxy_adds_is_believed(site):
    forwarded = {"X-Forwarded-For": "192.0.2.1, 192.0.2.2", "X-Forwarded-Host": "other.example"}
    forwarded |= {"X-Forwarded-Prefix": "/other", "X-Forwarded-Proto": "http"}
    answer = Client(site).log_in(NAMES[Role.VIEWER], headers=forwarded)
    assert answer.headers["Location"] == "/alarmwise/"
    assert {"Secure", "Path=/alarmwise"} <= set(answer.headers["Set-Cookie"].split("; "))
    assert "192.0.2.2 vera logged in" in site.output()


def test_a_record_that_was_being_edited_outlasts_an_ended_session(visitor, site):
    page, name = visitor.page, NAMES[Role.ENGINEER]
    visitor.open_demo("/alarm-database")
    visitor.logs_in(name)
    visitor.settles()
    if page.locator("#seed-records").count():
        visitor.press("Add them from the log")
    visitor.sees("FIC110.PVLO", "#record-title")
    visitor.settles()
    page.locator("#review").get_by_label("Notes").fill("Typed before lunch")
    visitor.sees("Not saved yet")
    site.accounts.set_password(name, PASSWORD)
    visitor.press("Save")
    visitor.sees("Your session has ended")
    visitor.logs_in(name)
    visitor.sees("Not saved yet")
    visitor.press("Save")
    visitor.sees("Typed before lunch", "#record-history")
