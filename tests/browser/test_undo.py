"""What replaces a person's work says so and can be undone. Each journey has a plant of its own."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from analytics.plan.changes import Refilter
from analytics.plan.recommendation import Decision, kind_for
from tests import two_loops
from tests.analytics.floods.made_up import flooded, names
from tests.browser.driving import User
from tests.browser.test_filter_design import field, types
from tests.browser.test_segments import picks
from workspace.folder import Workspace

BAR, LIBRARY, LEAD = "#undo-bar", "#flood-library", "#filter-result .lead"


@pytest.fixture
def own(server):
    """Ask for it before `user`, so that no page is open when its plant is deleted."""
    with closing((workspace := Workspace(server.workspace)).results):
        yield workspace, (plant := workspace.plants.add("Undone"))
        workspace.delete_plant(plant)


def answers(user, button, within=BAR):
    user.page.locator(within).get_by_role("button", name=button, exact=True).first.click()


def fills(user, within, **texts):
    for label, text in texts.items():
        user.page.locator(within).get_by_label(label, exact=True).fill(text)


def names_cluster(user, cluster, **texts):
    user.sees(f"Cluster {cluster}", "#flood-focus-result")
    user.settles()
    fills(user, ".flood-naming", **texts)
    user.press("Save to the library")


def test_no_named_flood_is_lost(own, user):
    workspace, plant = own
    log = flooded([names("P")] * 3 + [names("Q")] * 2)
    page, floods = (
        user.page,
        f"/floods?dataset={workspace.datasets.add('F', log, None, plant=plant.id).id}",
    )
    user.open(floods)
    names_cluster(user, 1, Name="Pump", Cause="No power", Response="Start B")
    user.sees("Pump No power Start B 3", LIBRARY)

    user.open(f"{floods}&cluster=2")
    names_cluster(user, 2, Name="pump", Cause="Fouling")
    user.sees("already has “Pump”, with the cause “No power”", ".flood-naming")

    user.open(f"{floods}&cut=0")
    names_cluster(user, 1, Name="Trip", Cause="Any", Response="Call")
    user.sees("has 3 of these floods as “Pump”. Moving them deletes “Pump”", ".flood-naming")
    user.press("Move them")
    user.sees("Deleted “Pump”", BAR)
    answers(user, "Undo")
    user.sees("Undone: Saved 5 floods as “Trip”", BAR)
    user.sees("Pump No power Start B 3", LIBRARY)
    names_cluster(user, 1, Name="Trip", Cause="Any", Response="Call")
    user.press("Save only the others")
    user.sees(re.compile(r"Start B\s+3.*Trip\s+Any\s+Call\s+2", re.DOTALL), LIBRARY)

    user.press("Rename or edit the flood Trip")
    fills(user, "#flood-entry", Name="Pump", Response="Call the shift")
    user.press("Save the entry")
    user.sees("already has “Pump”", "#flood-entry")
    fills(user, "#flood-entry", Name="Fan")
    user.press("Save the entry")
    user.sees("Renamed the flood “Trip” to “Fan”. Changed the response", BAR)

    other = User(page.context.new_page(), user.server)
    other.open(floods)
    other.press("Rename or edit the flood Fan")
    fills(other, "#flood-entry", Cause="Belt")
    other.press("Save the entry")
    other.sees("Fan Belt Call the shift", LIBRARY)
    other.page.close()
    answers(user, "Undo")
    user.sees(re.compile("changed since, last by .*: Changed the cause of “Fan”"), BAR)
    assert plant.saved.flood_library().entry("Fan").cause == "Belt"
    answers(user, "Undo anyway")
    user.sees("Trip Any Call 2", LIBRARY)

    user.press("Delete the flood Pump")
    user.sees("Deleted the flood “Pump”", BAR)
    user.choose("Plant", "Demo plant")
    expect(page.locator(BAR)).to_be_empty()
    user.open(floods)
    user.press("Undo history")
    answers(user, "Undo", "[role=dialog]")
    user.sees("Pump No power Start B 3", LIBRARY)
    assert other.faults == []


def test_labels_and_corrections_belong_to_their_signals(own, user):
    dataset, page = two_loops.add_to(*own).id, user.page
    user.open(f"/segments?dataset={dataset}")
    picks(user, "FT1", "FV1")
    user.sees("FT1 and FV1", "#segment-directions")
    user.settles()
    abnormal = page.locator("#segments [col-id=class]", has_text="Abnormal")
    count = abnormal.count()
    assert count

    user.choose("Method", "Regimes")
    user.sees("regime", "#segment-lead")
    user.settles()
    user.press("Split")
    user.sees("1 correction")
    user.press("Drop all corrections")
    user.sees("Dropped 1 correction of the segments of FT1, FV1", BAR)
    user.sees("0 corrections")
    answers(user, "Undo")
    user.sees("1 correction", "#segment-list")
    user.choose("Method", "Key turning points")
    user.sees("Other corrections are kept for the method Regimes")
    expect(abnormal).to_have_count(count)
    user.press("Save as labels")
    user.sees("Saved as labels for FT1, FV1")

    picks(user, "TT2", "TV2")
    user.sees("Other corrections are kept for the signals FT1, FV1")
    user.settles()
    user.press("Design a filter")
    user.sees("high limit", LEAD)
    user.open(f"/filter-design?dataset={dataset}&signal=FT1")
    expect(field(user, "Normal and abnormal from")).to_have_value("The segments")
    user.sees("low limit", LEAD)


def test_each_alarm_has_its_own_limit_and_design(own, user):
    (_, plant), dataset = own, two_loops.add_to(*own).id
    address = f"/filter-design?dataset={dataset}&signal=FT1"

    def designs_for(alarm, limit):
        user.choose("For the alarm", alarm)
        expect(field(user, "Present limit")).to_have_value("")
        types(user, "Present limit", limit)
        user.sees(f"for {alarm}", "#filter-verdict")
        user.settles()
        user.press("Add to plan")
        user.sees(f"In the plan for {alarm}", "#filter-added")

    user.open(address)
    user.settles()
    designs_for("FT1.PVLO", "79")
    designs_for("FT1.PVLL", "75")
    both = plant.saved.added_designs(dataset)
    assert {added.alarm: added.limit for added in both} == {"FT1.PVLO": 79, "FT1.PVLL": 75}

    user.open(address)
    expect(field(user, "For the alarm").first).to_have_value("FT1.PVLL")
    expect(field(user, "Present limit")).to_have_value("75")
    user.choose("For the alarm", "FT1.PVLO")
    expect(field(user, "Present limit")).to_have_value("79")
    user.sees("for FT1.PVLO", "#filter-verdict")
    user.settles()
    types(user, "Threshold", "78")
    user.sees("low limit 78", "#filter-verdict")
    user.press("Add to plan")
    user.sees("Replaced the design for FT1.PVLO", BAR)
    answers(user, "Undo")
    user.sees("Undone", BAR)
    assert plant.saved.added_designs(dataset) == both

    plant.decisions.decide(
        [Decision(a.alarm, kind_for(Refilter, a.design), "accepted") for a in both]
    )
    user.settles()
    user.sees("low limit 78", "#filter-verdict")
    user.press("Add to plan")
    user.sees("is accepted. Undo that decision on Recommendations first", "#filter-added")
    assert plant.saved.added_designs(dataset) == both
