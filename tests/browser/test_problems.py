"""From the list of problems to a cure, and a state rule that a person chooses."""

import re

import numpy as np
from playwright.sync_api import expect

from tests.logs import journal

PANEL = "#alarm-panel"


def test_a_problem_opens_on_its_evidence_and_cures(user):
    page = user.page
    user.open_demo("/recommendations", "&area=Treating")
    user.sees("If the repairs and moved limits end their problems")
    user.sees("LIC550.PVHI tends to start it", PANEL)
    for _ in range(2):
        page.get_by_role("gridcell", name="TI501.BADPV").first.click()
        user.sees("Instrument fault: TI501.BADPV", f"{PANEL} h2")
    user.sees("Repair the instrument", "#plan-grid .ag-center-cols-container [row-index='0']")
    expect(page).to_have_url(re.compile("alarm=TI501.BADPV"))
    page.go_back()
    user.sees("Cycling: LIC550.PVHI and 2 others", f"{PANEL} h2")
    user.open_demo("/recommendations", "&area=Treating&alarm=PI512.PVLO")
    user.sees("Hold 3 alarms back while P510 STATE is STOPPED", PANEL)
    user.sees("If the state's signal sticks", PANEL)
    user.finds_it_accessible()


def test_a_chosen_state_is_replayed_accepted_and_taken_back(user):
    """It comes in the state only half the time, so the search does not find that by itself."""
    rows = []
    for number, at in enumerate(np.cumsum(np.random.default_rng(0).integers(5000, 30_000, 20))):
        came = at + (20 if number % 2 else 2000)
        rows += [f"{at} K9 cmd,CHANGE,STOP", f"{at + 900} K9 cmd,CHANGE,START"]
        rows += [f"{came} FI777 PVLO,ALM,", f"{came + 400} FI777 PVLO,RTN,"]
    user.imports(("stops.csv", journal(*rows, header="time,tag,condition,state,value")))
    user.go_to("Recommendations")
    user.sees("Unexplained: FI777.PVLO", PANEL)
    user.page.get_by_text("Try a state of your choice").click()
    user.choose("Hold them back while", "K9 cmd is STOP")
    user.press("Replay the rule")
    user.sees("It hides 10 sustained episodes", "#plan-grid")
    user.settles()
    user.press("Accept FI777.PVLO")
    user.sees("1 change would have cut 20 activations to 10")
    user.settles()
    user.press("Undo FI777.PVLO")
    user.sees("The plan holds no change")
    user.page.locator("#undo-bar").get_by_role("button", name="Undo").click()
    expect(user.page.locator(PANEL)).to_contain_text("Try a state of your choice")
    expect(user.page.locator(PANEL)).not_to_contain_text("Hold it back while")
