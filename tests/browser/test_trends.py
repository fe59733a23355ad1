import pytest

from tests.logs import journal

TRENDS = "time,FI_1.PV,Level\n" + "".join(
    f"2024-03-20 08:{second // 60:02}:{second % 60:02},{second % 9},{'Bad' if second == 7 else 3}\n"
    for second in (0, 1, 2, 7, 8, 30, 31, 55, 90, 140)
)


def test_trends_join_a_log_and_their_link_and_resampling_can_be_corrected(user):
    user.imports(("paired.csv", journal("5 FI1 ALM", "9 FI1 RTN", "20 LI9 ALM")))
    user.drop(("trends.csv", TRENDS))
    user.sees("2 signals 19 good values 1 bad value")
    user.choose("Or add to", "paired")
    user.finishes_import("Data")
    user.sees("FI1", "#viewer")
    user.sees("to the last stored value", "#viewer-about")

    user.choose("Signal", "Level")
    user.sees("9 good values and 1 bad")
    user.choose("Alarms of the tag", "LI9")
    user.sees("LI9", "#viewer")
    user.page.get_by_text("Resampling", exact=True).click()
    user.choose("Rule", "Straight line between values")
    user.page.get_by_label("Step (s)").fill("2")
    user.press("Save")
    user.sees("Resampled every 2 s to a straight line")

    user.page.reload()
    user.sees("LI9", "#viewer")
    user.sees("Resampled every 2 s")

    user.choose("Alarms of the tag", "FI1")
    user.sees("Unlinked Level from the alarms of LI9", "#undo-bar")
    user.press("Undo")
    user.sees("Undone", "#undo-bar")
    user.sees("LI9", "#viewer")


def test_pages_say_what_a_dataset_lacks(user):
    user.drop(("alone.csv", TRENDS))
    user.finishes_import("Data")
    user.sees("How “alone” was read")
    user.go_to("Overview")
    user.sees("This needs an alarm log, which “alone” lacks")
    user.sees("Filter design: Which limit, filter or deadband suits a signal?")
    user.go_to("Recommendations")
    user.sees("Its plan fills as you add filter designs")


@pytest.mark.thorough
def test_zooming_into_a_million_samples_fetches_the_detail(user):
    user.open_demo("/data")
    user.sees("1,296,000 good values")
    chart = "document.querySelector('#viewer .js-plotly-plot')"
    user.page.wait_for_function(f"() => {chart}?.data?.[0]?.x.length === 2000")
    assert user.page.evaluate(f"{chart}._fullLayout.xaxis.range[0]").startswith("2025-03-03")
    user.drags_across("viewer", 0.4, 0.42)
    first, last = (f"Date.parse({chart}.data[0].x.at({end}))" for end in (0, -1))
    user.page.wait_for_function(
        f"() => {last} - {first} < 86400000 && {chart}.data[0].x.length > 1900"
    )
