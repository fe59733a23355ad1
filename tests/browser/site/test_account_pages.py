import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.site.serving import NAMES
from workspace.accounts import Role


def _grave_violations(visitor):
    found = Axe().run(visitor.page).response["violations"]
    return [
        (one["id"], node["html"])
        for one in found
        for node in one["nodes"]
        if one["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.thorough
def test_axe_finds_nothing_grave_on_the_pages_outside_the_dashboard(visitor, scheme):
    page = visitor.page
    page.emulate_media(color_scheme=scheme)
    visitor.open("/accounts")
    page.get_by_label("Name").fill("nobody")
    page.get_by_label("Password").fill("not the password")
    visitor.press("Log in")
    visitor.sees("The name or the password is wrong.")
    assert _grave_violations(visitor) == []
    visitor.submits_login(NAMES[Role.ADMINISTRATOR])
    visitor.sees("Add an account")
    assert _grave_violations(visitor) == []
    visitor.open("/account")
    assert _grave_violations(visitor) == []
