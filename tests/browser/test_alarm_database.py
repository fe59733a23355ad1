import io
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Server, User
from workspace.records import Records

PAGE, BUSIEST = "/alarm-database", "FIC110.PVLO"


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """Of its own, since the database belongs to the plant and would guard the other journeys."""
    server = Server(tmp_path_factory.mktemp("database"))
    server.start()
    with Records(server.workspace / "decisions.sqlite").transaction() as database:
        for table in ("alarm_records", "alarm_edits", "alarm_changes"):  # a new plant has none
            database.execute(f"DELETE FROM {table}")
    with browser.new_context() as context:
        user = User(context.new_page(), server)
        user.open_demo(PAGE)
        user.sees("The database is empty")
        user.press("Add them from the log")
        user.sees("Reviewed: 0 of 278 alarms")
    yield server
    server.stop()


def field(user, label):
    return user.page.locator("#review").get_by_label(label, exact=True).first


def reviews(user, alarm):
    user.open_demo(PAGE, f"&alarm={alarm}")
    user.sees(alarm, "#record-title")


def opens_tab(user, title):
    user.page.get_by_role("link", name=title, exact=True).click()
    expect(user.page.locator(".tabs .current")).to_have_text(title)


def drops(user, name, content):
    with user.page.expect_file_chooser() as chooser:
        user.page.locator("#drop-zone").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_a_review_meeting(user):
    page = user.page
    user.open_demo(PAGE)
    user.sees(BUSIEST, "#record-title")
    user.sees("With no operator action, it is not an alarm")
    user.sees("chattering", "#record-log-result")
    user.sees("floods, and first in", "#record-log-result")
    user.sees("Off-delay 120 s", "#record-advice-result")
    field(user, "Cause").fill("Pump cavitates")
    field(user, "Time to respond").fill("soon")
    page.keyboard.press("Alt+PageDown")
    user.sees("“soon” is not a time", "#record-message")
    field(user, "Time to respond").fill("2 min")
    user.choose("Severity", "Severe")
    user.sees("The matrix gives High", "#record-verdict")
    page.keyboard.press("Control+Enter")
    user.sees("Not an alarm", "#record-title")
    field(user, "Operator action").fill("Start the spare")
    page.keyboard.press("Alt+PageDown")
    user.sees("PI220.PVLO", "#record-title")

    page.get_by_text("Copy from a similar alarm").click()
    user.press(f"Copy from {BUSIEST}")
    expect(field(user, "Operator action")).to_have_value("Start the spare")
    user.press("Approve and next")
    user.sees("LI311.PVHI", "#record-title")
    user.sees("Reviewed: 1 of 278 alarms (0.4 %). The matrix gives another priority for 2.")

    page.get_by_text("Bulk edit", exact=True).click()
    page.locator("#records .ag-row input[type=checkbox]").first.check()
    user.sees("Change 1 ticked")
    page.locator("#records [col-id=description] .ag-header-cell-filter-button").click()
    page.locator(".ag-filter-body input").first.fill("high-high")
    user.sees("18 of 278", "#records-count")
    page.keyboard.press("Escape")
    user.choose("Field", "Status")
    page.locator("#bulk-value").fill("Removed")
    page.locator("#bulk-reason").fill("By mistake")
    user.press("Change all 18 listed")
    user.sees("Reviewed: 19 of 278")
    page.get_by_label("Find an alarm", exact=True).fill("pic301")
    user.sees("1 of 278", "#records-count")
    page.reload()
    user.sees("1 of 278", "#records-count")
    user.finds_it_accessible()
    opens_tab(user, "History")
    page.locator("tr", has_text="By mistake").get_by_role("button").click()
    user.sees("is undone")
    opens_tab(user, "Progress")
    user.sees("Reviewed: 1 of 278")
    page.get_by_role("link", name="Desalting").click()
    expect(page.locator("#records-count")).to_contain_text(" of 278")
    expect(page.locator("#records-count")).not_to_contain_text("278 of")

    opens_tab(user, "Priorities")
    user.sees("for 2 it is not the configured one")
    user.choose("Severe, time band 1", "Low")
    user.press("Save the matrix")
    user.sees("a worse consequence has a lower priority")
    user.finds_it_accessible()


def test_the_second_of_two_browsers_is_told_and_neither_edit_is_lost(user, browser, server):
    with browser.new_context() as context:
        second = User(context.new_page(), server)
        for own in (user, second):
            reviews(own, "LIC115.PVHI")
        field(user, "Cause").fill("First cause")
        field(user, "Notes").fill("First note")
        user.press("Save")
        user.sees("Saved", "#record-message")
        field(second, "Cause").fill("Second cause")
        field(second, "Units").fill("%")
        second.press("Save")
        second.sees("changed its cause, notes. Nothing of yours is saved yet", "#record-message")
        second.sees("First cause", "#record-message")
        expect(field(second, "Notes")).to_have_value("First note")
        expect(field(second, "Cause")).to_have_value("Second cause")
        second.press("Save")
        second.sees("Cause: “First cause” → “Second cause”", "#record-history")
    field(user, "Limit").fill("80")
    user.press("Save")
    user.sees("Both edits are kept", "#record-message")
    expect(field(user, "Units")).to_have_value("%")
    expect(field(user, "Cause")).to_have_value("Second cause")
    assert second.faults == []


def edited(workbook, old, new):
    source, file = zipfile.ZipFile(io.BytesIO(workbook)), io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def test_a_list_comes_in_as_plain_text_and_goes_round_through_a_workbook(user):
    markup = "<img src=x onerror=alert(1)> $x^2$ '; DROP TABLE x; --"
    user.open_demo(PAGE, "&show=import")
    rows = f"Point,Desc,Area,Prio,Limit\n=1+1,{markup},<b>液</b>,7,5\n001,Été,,7,5\n1E5,,,7,high\n"
    drops(user, "dcs.csv", rows.encode())
    user.sees("3 bad rows")
    user.choose("Priority “7” is", "High")
    user.sees("2 new alarms; ")
    user.sees("“1E5”: Limit “high” is not a number.", "#bad-rows")
    assert b"New alarm,'=1+1" in user.downloads("Download the differences")[1]
    user.press("Apply")
    user.sees("2 records added or changed. Left out: 1 bad row.")

    _, workbook = user.downloads("Export to XLSX")
    drops(user, "same.xlsx", workbook)
    user.sees("280 rows: no difference from the database")
    opens_tab(user, "Progress")
    user.page.get_by_role("link", name="<b>液</b>").click()
    user.sees(markup, "#records")
    user.page.locator("#records").get_by_text("=1+1").click()
    expect(field(user, "Description")).to_have_value(markup)
    field(user, "Notes").fill("After the export")
    user.press("Save")
    user.sees("Saved =1+1")

    opens_tab(user, "Import and audit")
    drops(user, "edited.xlsx", edited(workbook, "Été".encode(), b"Hiver"))
    user.sees("1 changed value; 1 value changed here since the export")
    user.press("Apply")
    user.sees("1 record added or changed")
    opens_tab(user, "History")
    user.sees("Description: “Été” → “Hiver”")
    user.page.get_by_role("link", name="Import: 2 records").click()
    user.sees(markup, "#change")
    reviews(user, "001")
    expect(user.page.locator("main img")).to_have_count(0)


def test_unsaved_text_outlasts_back_and_the_header(user):
    reviews(user, "PI421.PVLO")
    user.press("Next")
    user.sees("FIC326.PVLO", "#record-title")
    field(user, "Cause").fill("Half a thought")
    user.sees("Not saved yet")
    user.page.go_back()
    user.sees("Edits to FIC326.PVLO are not saved yet", "#record-drafts")
    expect(field(user, "Cause")).to_have_value("")
    user.page.go_forward()
    expect(field(user, "Cause")).to_have_value("Half a thought")
    user.page.locator("#header-area").click()
    user.page.get_by_role("option", name="Desalting").click()
    user.sees("Reviewed: 0 of")
    expect(user.page.locator("#records-count")).not_to_contain_text("278 of")
    reviews(user, "FIC326.PVLO")
    expect(field(user, "Cause")).to_have_value("Half a thought")
    user.page.keyboard.press("Alt+PageUp")
    user.sees("PI421.PVLO", "#record-title")
    user.sees("Saved FIC326.PVLO", "#record-message")
    expect(user.page.locator("#record-drafts")).to_be_empty()


def test_a_failed_approval_a_discard_and_a_blank_bulk_edit_take_nothing_along(
    user, browser, server
):
    reviews(user, "LI418.PVHI")
    field(user, "Limit").fill("high")
    user.press("Approve and next")
    user.sees("is not a number", "#record-message")
    field(user, "Limit").fill("80")
    field(user, "Units").fill("%")
    with browser.new_context() as context:
        second = User(context.new_page(), server)
        reviews(second, "LI418.PVHI")
        field(second, "Limit").fill("85")
        second.press("Save")
        second.sees("Saved", "#record-message")
    user.press("Save")
    user.sees("Nothing of yours is saved yet", "#record-message")
    user.settles()
    user.press("Discard edits")
    expect(field(user, "Limit")).to_have_value("85")
    expect(field(user, "Units")).to_have_value("%")
    user.press("Save")
    user.sees("Saved LI418.PVHI", "#record-message")
    expect(field(user, "Status")).to_have_value("Not reviewed")

    user.page.get_by_text("Bulk edit", exact=True).click()
    user.choose("Field", "Units")
    user.page.locator("#bulk-reason").fill("A slip")
    user.page.locator("#bulk-apply").click()
    user.sees("To clear a field, tick the rows", "#bulk-message")
