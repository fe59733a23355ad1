import re

import pytest
from playwright.sync_api import expect

from analytics.demo import simulate_plant
from analytics.floods import FloodLibrary
from analytics.floods.study import FloodChoices
from tests.logs import journal
from workspace.folder import Workspace

HOSTILE = "<b>Pump</b> trip %{x}"


@pytest.fixture
def saved(server):
    """The server is shared, so what a journey saves is undone."""
    workspace = Workspace(server.workspace)
    yield workspace.plants.of(server.demo).saved
    workspace.plants.of(server.demo).saved.save_flood_choices(server.demo, FloodChoices())
    workspace.plants.of(server.demo).saved.change_flood_library(lambda _: FloodLibrary())
    workspace.results.close()


def settles(user):
    user.sees("minute by minute")
    user.waits()


def cell(user, grid, row, column):
    user.page.locator(f"#{grid}").scroll_into_view_if_needed()
    return user.page.locator(f'#{grid} [row-index="{row}"] [col-id="{column}"]')


def in_url(user, pattern):
    expect(user.page).to_have_url(re.compile(pattern))


def test_the_demo_shows_its_causes_rules_and_redundant_pairs(user, saved):
    truth, page = simulate_plant().truth, user.page
    user.open_demo("/floods")
    settles(user)
    user.sees("kinds that keep coming back", "#flood-lead")
    user.sees("9 times, and began with II104.PVLO (Charge pump motor current low) in 7")
    causes = [flood.cause for flood in truth.floods]
    for row, size in enumerate(sorted(map(causes.count, set(causes)), reverse=True)):
        expect(cell(user, "flood-clusters", row, "floods")).to_have_text(str(size))
    expect(page.locator("#flood-rule-list tbody tr")).to_have_count(len(set(causes)))
    user.sees("The trigger came with no flood", "#flood-rule-list")
    for pair in truth.redundant:
        expect(page.get_by_role("row", name=f"{pair.follower} {pair.leader}")).to_have_count(1)
    expect(page.locator("#correlated-map text", has_text="◆").first).to_be_attached()
    expect(
        page.get_by_role("row", name=re.compile(r"^CPU5\d.COMMS CPU")).and_(page.locator("tr"))
    ).to_have_count(0)
    expect(cell(user, "correlated-pairs", 0, "kind")).to_contain_text("redundant")

    user.clicks_chart("flood-similarity", 0.01, 0.055)
    in_url(user, r"flood=\d+&with=\d+")
    first, second = re.search(r"flood=(\d+)&with=(\d+)", page.url).groups()
    user.sees(f"Floods {first} and {second}, aligned")
    expect(page.locator("#flood-alignment")).to_contain_text("= Match")
    page.get_by_label("Compare with").and_(page.locator("input")).click()
    page.get_by_role("option").nth(20).click()
    expect(page.locator("#flood-pair h2")).not_to_contain_text(f"and {second},")
    page.go_back()
    expect(page.locator('#floods .ag-row-selected [col-id="id"]')).to_have_text(first)
    user.sees(f"Floods {first} and {second}, aligned")

    marks = ("similarity", ".bars .point", "cluster=3"), ("timeline", ".points .point", "flood=3$")
    for chart, mark, key in marks:
        settles(user)
        point = page.locator(f"#flood-{chart} {mark}").nth(2)
        point.evaluate("point => point.scrollIntoView({block: 'center'})")
        point.hover(force=True)
        page.wait_for_timeout(150)
        point.click(force=True)
        in_url(user, key)
        page.wait_for_timeout(700)  # the page scrolls to what was chosen
    user.sees("Flood 3, minute by minute")
    page.get_by_role("link", name="Review in the plan").first.click()
    expect(page.locator("h1")).to_have_text("Recommendations")


def test_a_cluster_is_named_recognised_and_forgotten(user, saved):
    page = user.page
    user.open_demo("/floods")
    settles(user)
    user.press("Save to the library")
    user.sees("Give the flood a name.")
    page.get_by_label("Name", exact=True).fill(HOSTILE)
    page.get_by_label("Cause").fill("Low suction")
    page.get_by_label("Response").fill("Start the spare")
    page.get_by_label("Compare with").and_(page.locator("input")).click()
    other = page.get_by_role("option").nth(3)
    other_id = other.inner_text().split()[1]
    other.click()
    user.sees(f"and {other_id}, aligned")
    user.press("Save to the library")
    user.sees(f"{HOSTILE} Low suction Start the spare 9", "#flood-library")
    expect(cell(user, "flood-clusters", 0, "name")).to_have_text(HOSTILE)
    expect(page.locator("#flood-timeline")).to_contain_text("1: <b>Pump</… trip %{x}")
    user.sees("compared with the others only")
    expect(page.locator('#floods .ag-row-selected [col-id="name"]')).to_have_text(HOSTILE)
    page.get_by_role("slider", name="Minute").press("ArrowRight")
    user.sees(f"After 2 min: {HOSTILE}", "#flood-minute-match")
    user.sees("Response: Start the spare", "#flood-minute-match")

    cell(user, "flood-clusters", 0, "floods").click()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Space")
    in_url(user, "cluster=2")
    user.sees("Cluster 2", "#flood-focus-result")
    expect(page.get_by_label("Name", exact=True)).to_have_value("")
    user.sees("After 1 min: Unknown", "#flood-minute-match")

    user.press(f"Delete the flood {HOSTILE}")
    user.sees("No flood has a name yet")
    user.sees("The library is empty")
    assert saved.flood_library().entries == ()


@pytest.mark.thorough
def test_a_cut_is_tried_then_kept_and_settings_are_saved(user, saved):
    page, demo = user.page, user.server.demo
    user.open_demo("/floods", "&cut=0.99&flood=gone")
    user.sees("no two of them are alike")
    user.sees("There is no flood “gone”")
    page.get_by_role("slider", name="Cut").press("Home")
    in_url(user, "cut=0(&|$)")
    user.sees("all are of one kind")
    user.sees("until you keep another")
    assert saved.flood_choices(demo) == FloodChoices()
    user.press("Keep this cut")
    user.sees("use this cut")
    assert saved.flood_choices(demo).clustering.cut == 0
    user.press("Find the cut")
    user.sees("kinds that keep coming back")

    user.press("Change the settings")
    page.get_by_label("Ends below (alarms)").fill("50")
    user.press("Apply")
    user.sees("must not be above the count that starts one")
    page.get_by_label("Ends below (alarms)").fill("5")
    page.get_by_text("Expert settings").click()
    user.choose("Linkage", "Average")
    user.press("Apply")
    user.sees("with average linkage")
    # The same text is the same key in the cache, so the matrix was not computed again.
    chosen, default = saved.flood_choices(demo), FloodChoices()
    assert repr((chosen.detection, chosen.similarity)) == repr(
        (default.detection, default.similarity)
    )
    user.press("Change the settings")
    page.get_by_text("Expert settings").click()
    user.press("Use the published method")
    user.sees("Cut: 0.60")
    assert saved.flood_choices(demo) == FloodChoices.published()


@pytest.mark.parametrize(
    ("name", "lead", "more"),
    [
        ("telecom_microwave", "There is one flood", "standing overload"),
        ("telecom_wireless", "kinds that keep coming back", "The trigger came with no flood"),
    ],
)
@pytest.mark.thorough
def test_a_real_log_goes_through_the_page(user, shared_data, name, lead, more):
    user.imports(shared_data / "alarms" / f"{name}.csv")
    user.go_to("Floods")
    user.sees(lead, "#flood-lead")
    settles(user)
    user.sees(more)
    expect(user.page.locator("#correlated-map .heatmaplayer image")).to_be_attached()
    expect(user.page.locator(".job.failed")).to_have_count(0)


@pytest.mark.thorough
def test_no_flood_and_then_one(user):
    user.imports(("calm.csv", journal(*(f"{10 * n} A{n} ALM" for n in range(8)))))
    user.go_to("Floods")
    user.sees("There is no flood in this period.")
    user.sees("Try a lower limit")
    user.press("Change the settings")
    user.page.get_by_label("Starts above (alarms)").fill("6")
    user.press("Apply")
    user.sees("There is one flood, which holds 100 %")
    user.sees("none to compare it with")
    user.sees("Flood 1, like no other")
    expect(user.page.locator("#flood-similarity")).to_have_count(0)
