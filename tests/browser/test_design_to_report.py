from tests.noisy_plant import flow_and_log


def test_a_design_on_trends_alone_reaches_the_plan_and_the_reports(user):
    user.drop(("noisy.csv", flow_and_log()[0]))
    user.finishes_import("Data")
    user.go_to("Filter design")
    user.sees("Recommended")
    user.press("Add to plan")
    user.page.get_by_role("link", name="See the plan").click()
    user.sees("Designed on the trend of FI1")
    user.sees("It moves the limit, or sets a new one")
    user.sees("derived from the trends at their limits")
    report = user.downloads("Download report")[1].decode()
    assert "Designed on the trend of FI1" in report
    assert "<h2>Filter design" in report
    assert b"Designed on the trend of FI1" in user.downloads("Changes as CSV")[1]
