"""The whole cycle. Decisions and the database belong to the plant, so each journey has its own."""

import csv
import io
import re

import numpy as np
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from analytics.wording import shortened
from tests.browser.driving import Server
from tests.logs import journal

DAY_S = 86_400
ODD = "=1+1<img src=x onerror=alert(1)>#[$x$]';--"


@pytest.fixture
def server(browser, tmp_path):
    server = Server(tmp_path)
    server.start()
    yield server
    server.stop()


def fortnight(first_day, **alarms):
    """Each alarm has 60 episodes of so many occurrences, a few seconds apart."""
    random, events = np.random.default_rng(first_day), []
    for tag, count in alarms.items():
        for slot in range(60):
            start_s = first_day * DAY_S + 20_160 * slot + random.integers(10_000)
            for _ in range(count):
                lasting_s = random.integers(1, 200)
                events += [(start_s, tag, "ALM"), (start_s + lasting_s, tag, "RTN")]
                start_s += lasting_s + random.integers(2, 10)
    text = journal(*(f"{at} {tag} {state}" for at, tag, state in sorted(events)))
    return text.replace(",ODD,", f",{ODD},")


def rows(user, grid, alarm):
    return user.page.locator(f"#{grid} .ag-center-cols-container .ag-row").filter(has_text=alarm)


def test_from_upload_through_review_and_change_to_the_comparison(user):
    page = user.page
    user.imports(("march.csv", fortnight(0, FI1=10, ODD=8, LI2=6, PI3=5)))

    user.go_to("Alarm database")
    user.press("Add them from the log")
    page.get_by_role("gridcell", name="FI1", exact=True).click()
    user.sees("FI1", "#record-title")
    user.sees("Off-delay 10 s", "#review")
    page.get_by_label("Operator action", exact=True).and_(page.locator("textarea")).fill("Open it")
    page.locator(".field-time_to_respond_s input").fill("5 min")
    user.press("Approve and next")
    user.sees("Saved FI1", "#record-message")
    book = CalamineWorkbook.from_filelike(io.BytesIO(user.downloads("Export to XLSX")[1]))
    [record] = [row for row in book.get_sheet_by_index(0).to_python() if "FI1" in row]
    assert {"Open it", "Approved"} <= set(record)

    user.go_to("Bad actors")
    page.get_by_role("slider", name="On-delay").press("End")
    user.sees("to respond", "#timer-replay")

    user.goes_to_all_changes()
    user.sees("4 changes would have cut 1,740 activations to 240")
    for alarm in ("FI1", ODD, "LI2"):
        user.press(f"Accept {alarm}")
        expect(rows(user, "plan-grid", alarm).first).to_contain_text("Accepted by")
    changes = csv.DictReader(io.StringIO(user.downloads("Changes as CSV")[1].decode("utf-8-sig")))
    assert {r["Alarm"] for r in changes if r["Status"] == "Accepted"} == {"FI1", f"'{ODD}", "LI2"}
    for alarm in ("FI1", ODD):
        user.press(f"Mark {alarm} implemented")
        page.get_by_label("Date of the change").fill("2999-01-01")
        user.press("Mark implemented")
        user.sees("once it is made", "#implement-problem")
        page.get_by_label("Date of the change").fill("2024-04-05")
        page.keyboard.press("Enter")
        expect(rows(user, "plan-grid", alarm).first).to_contain_text("on 2024-04-05")

    user.imports(("april.csv", fortnight(20, FI1=1, LI2=1, PI3=5, TI4=9)))
    user.goes_to_all_changes()
    user.sees("Not replayed: 1 implemented change. This data does not support 1 earlier decision")
    expect(rows(user, "plan-grid", "LI2").first).to_contain_text("It gains nothing on this data")

    user.go_to("Did it work?")
    user.sees("Of 2 implemented changes, 1 worked, 1 needs a look")
    expect(rows(user, "implemented-changes", "FI1")).to_contain_text(
        re.compile("−90\xa0%.*−90\xa0%.*As predicted", re.DOTALL)
    )
    expect(rows(user, "implemented-changes", ODD)).to_contain_text("Fell silent")
    expect(rows(user, "new-bad-actors", "TI4")).to_contain_text("New")
    user.sees("Average in 10 minutes")
    expect(page.locator("#observed-changes .ytick").first).to_have_text(shortened(ODD, 28))
    expect(page.locator("main img")).to_have_count(0)
    assert f'"\'{ODD}"' in user.downloads("Download CSV")[1].decode()
    assert "=1+1&lt;img src=x" in user.downloads("Download comparison")[1].decode()
    pdf = PdfReader(io.BytesIO(user.downloads("Comparison as PDF")[1]))
    text = re.sub(r"[\s\u200b]", "", "".join(sheet.extract_text() for sheet in pdf.pages))
    assert ODD.replace(" ", "") in text

    page.get_by_label("After: up to").fill("2024-04-01T00:00")
    user.press("Compare")
    user.sees("After: The period must end after it starts")
    page.get_by_label("After: up to").fill("2024-04-11T00:00")
    user.press("Compare")
    user.sees("shorter than a week")
    page.reload()
    user.sees("shorter than a week")
    page.go_back()
    user.sees("Of 2 implemented changes")
    expect(page.locator("main")).not_to_contain_text("shorter than a week")


@pytest.mark.thorough
def test_the_demo_gets_a_later_month_in_which_the_plan_worked(user):
    user.open_demo("/did-it-work")
    user.sees("which may be chance")
    user.press("Simulate a later month")
    user.sees(re.compile(r"Of \d+ implemented changes, \d+ worked, 1 needs a look"))
    user.sees("Simulated data", "header")
    expect(rows(user, "new-bad-actors", "LI311.PVHI")).to_contain_text("Came back")
    user.finds_it_accessible()
    user.choose("Area", "Utilities")
    user.sees(re.compile(r"Of (\d) implemented changes, \1 worked"))
    rows(user, "implemented-changes", "PI421.PVLO").get_by_role("link").click()
    user.sees(re.compile("Deadband .* Implemented on 2025-04-04"), "#timer-plan")
