from playwright.sync_api import expect

from tests.logs import journal
from tests.reports.reading import html_texts, pdf_text

SITE = "<i>Süd</i> #works"


def test_a_site_names_its_reports_and_chooses_what_they_hold(user):
    events = [f"{hour * 3600} T{hour % 2} ALM,<u>Unit {hour % 2}</u>" for hour in range(24 * 20)]
    user.imports(("weeks.csv", journal(*events, header="time,tag,state,area")))
    user.go_to("Reports")
    user.sees("In 2024-W14, operators got 0.17 alarms in 10 minutes")
    user.sees("<u>Unit 1</u>")
    name = user.page.get_by_label("Plant name")
    try:
        name.fill(SITE)
        name.press("Enter")
        user.sees("Saved for all its datasets")

        user.choose("Periods", "The last full one")
        expect(user.page.locator("#kpi-periods-result")).not_to_contain_text("partial")
        file_name, report = user.downloads("KPI report as PDF")
        assert file_name == "alarmwise-KPIs-2024-W14-weeks.pdf"
        assert "WeeklyKPIreport:<i>Süd</i>#works" in pdf_text(report)
        assert "2024-W13" not in pdf_text(report)
        user.choose("Report", "Monthly")
        user.sees("has no full month")

        user.page.reload()
        expect(name).to_have_value(SITE)
        user.page.get_by_label("Settings", exact=True).press("Space")
        texts = html_texts(user.downloads("Alarm report as HTML")[1])
        assert texts[0] == f"Alarm report: {SITE}"
        assert "Method" in texts and "Settings" not in texts
    finally:  # the other journeys share the server
        name.fill("")
        user.press("Save name")
        user.sees("Reports take the dataset's name")
