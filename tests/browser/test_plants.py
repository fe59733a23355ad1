import pytest
from playwright.sync_api import expect

from tests.browser.driving import Server
from tests.logs import journal, pulses


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("plants"))
    server.start()
    yield server
    server.stop()


def export(name, tags):
    edges = [
        (at, state) for on, off in pulses(0, 30, 5, 2) for at, state in ((on, "ALM"), (off, "RTN"))
    ]
    return name, journal(*(f"{at} {tag} {state}" for at, state in edges for tag in tags))


def header(user, what):
    return user.page.locator(f"#header-{what}")


def test_two_plants_from_the_drop_zone_to_their_deletion(user):
    page = user.page
    user.drop(export("north.csv", ["FI101", "N1", "N2", "N3", "N4"]))
    page.get_by_label("Name of the new plant").fill("North")
    user.finishes_import()
    expect(header(user, "plant")).to_have_value("North")

    user.drop(export("south.csv", ["FI101", "S1", "S2", "S3", "S4"]))
    user.sees("Of its 5 alarms, “North” has 1.", "#plant-question")
    expect(page.locator("#import")).to_have_count(0)
    user.press("A new plant")
    page.get_by_label("Name of the new plant").fill("north")
    user.press("Import")
    user.sees("is taken")
    page.get_by_label("Name of the new plant").fill("South")
    user.finishes_import()
    expect(header(user, "plant")).to_have_value("South")
    assert "plant=" in page.url
    bookmark = page.url

    user.choose("Plant", "Demo plant")
    user.sees("Simulated data", "header")
    page.go_back()
    expect(header(user, "dataset")).to_have_value("south")
    user.go_to("Data")
    user.finds_it_accessible()
    user.press("Move south")
    user.press("Move")
    user.sees("Datasets of “North”")
    page.goto(bookmark)
    expect(header(user, "plant")).to_have_value("North")

    user.choose("Plant", "South")
    user.sees("This plant has no data yet")
    gone = page.url
    user.go_to("Data")
    user.press("Rename the plant South")
    page.get_by_role("dialog").get_by_label("Name").fill("<b>West</b>")
    user.press("Rename")
    expect(header(user, "plant")).to_have_value("<b>West</b>")
    user.press("Delete the plant <b>West</b>")
    user.press("Delete")
    user.sees("Nothing was deleted", "#plant-problem")
    page.get_by_label("Type its name to go on").fill("<b>west</b>")
    user.press("Delete")
    expect(header(user, "plant")).to_have_value("North")
    page.goto(gone)
    user.sees("There is no such plant")
    user.choose("Plant", "North")
    expect(header(user, "dataset")).to_have_value("south")
