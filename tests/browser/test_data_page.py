"""A month's export, a question, and a later month added to it."""

import pytest
from playwright.sync_api import expect

from tests.logs import journal
from tests.reports.reading import pdf_text


def month(number):
    """Every day is 12 or less, and in January's single day nothing tells the order."""
    days = [2] if number == 1 else range(1, 4)
    return "Zeit;Tag;Status\n" + "".join(
        f"{day:02}/{number:02}/2024 {hour:02}:{minute};P1;{state}\n"
        for day in days
        for hour in range(24)
        for minute, state in (("00", "rauf"), ("20", "runter"))
    )


def test_a_question_a_mapping_that_is_remembered_and_a_later_month(user):
    user.drop(("january.csv", month(1) + "gestern;=P2;Wartung\n"))
    user.sees("One question first")
    user.page.locator("#preview-result").get_by_role("button", name="January").click()
    for word, meaning in (("rauf", "An alarm comes"), ("runter", "An alarm returns to normal")):
        user.sees(f"What does “{word}” in column “Status” mean?", "#preview-result")
        user.press(meaning)
    user.sees("49 rows read 48 rows used 1 row set aside")
    user.finishes_import()

    user.drop(("march.csv", month(3)))
    user.sees("the corrections that you confirmed there were used")
    user.choose("Or add to", "january")
    user.choose("A very long silence is", "Missing data")
    user.page.wait_for_function("() => document.querySelector('#preview-job.done')")
    user.settles()
    expect(user.page.locator("#import-into")).to_have_value("january")
    user.finishes_import()
    user.sees("no data")
    user.go_to("Data")
    user.sees("193 rows read 192 rows used")
    user.sees("Nothing was logged from 2024-01-02")
    with user.page.expect_download() as download:
        user.page.get_by_role("link", name="Download the rows set aside").click()
    [_, row] = download.value.path().read_text(encoding="utf-8-sig").splitlines()
    assert all(cell in row for cell in ("january.csv", "50", "'=P2", "Wartung"))


def test_a_log_with_its_trends_a_rule_and_a_file_taken_out(user):
    rows = ("0 A ALM,Low", "5 A RTN,Low", "6 T1 ALM,Low", "7 Z ALM,Journal", "8 Z RTN,Journal")
    log, later = (
        journal(*own, header="time,tag,state,priority") for own in (rows, ["60 B ALM,Low"])
    )
    trends = "time,FI1\n" + "".join(f"2024-03-20 08:00:0{n},1.{n}5\n" for n in range(9))
    user.drop(("both.csv", log), ("later.csv", later), ("flow.csv", trends))
    user.sees("Counted: 3 activations that the operator saw.", "#preview-result")
    user.sees("Trends: flow.csv", "#preview-result")
    user.takes_the_plant()
    user.page.get_by_label("Name", exact=True).fill("Pilot plant")
    user.page.get_by_text("Correct the alarm log").click()
    user.choose("Where column", "tag")
    user.page.get_by_label("Holds", exact=True).fill("t?")
    user.press("Add the rule")
    user.sees("left out by the rule “tag = t?”", "#preview-result")
    user.finishes_import()

    user.go_to("Data")
    user.sees("How “Pilot plant” was read")
    user.page.get_by_text("The alarms that were not annunciated").click()
    with user.page.expect_download() as download:
        user.page.get_by_role("link", name="Download these activations").click()
    [_, row] = download.value.path().read_text(encoding="utf-8-sig").splitlines()
    assert row.startswith("2024-03-20 08:00:07.000,Z,")
    user.page.get_by_text("2 files").click()
    user.press("Take out later.csv")
    user.sees("Counted: 1 activation that", "#preview-result")
    user.press("Replace")
    expect(user.page.locator("#preview-result .card")).to_have_count(0)
    user.sees("Counted: 1 activation that")


@pytest.mark.parametrize(("plant", "activations"), [("a", "21,6"), ("b", "66,7")])
def test_a_real_plant_s_journal_goes_from_the_drop_zone_to_a_pdf(
    user, shared_data, plant, activations
):
    user.drop(shared_data / "journals" / f"plant_{plant}.zip")
    user.sees(f"Counted: {activations}", "#preview-result")
    user.finishes_import()
    user.sees("Low / high / urgent priority")
    user.go_to("Reports")
    text = pdf_text(user.downloads("Alarm report as PDF")[1])
    assert f"wouldhavecut{activations}" in text, "the text has no spaces"
    assert "Nothingwasloggedfrom" in text
