from collections import Counter

from components.access import permissions
from components.access.actions import CALLBACK_ROUTE
from tests.access.inventory import inventory


def test_every_route_and_callback_is_given_a_role_once():
    found = [*inventory().routes, *inventory().callbacks.values()]
    found.remove(f"POST {CALLBACK_ROUTE}")
    listed = {*permissions.PUBLIC, *permissions.NEEDED}
    assert set(found) <= listed, f"add to components/access/permissions.py: {set(found) - listed}"
    assert listed <= set(found), f"these are gone, so take them out: {listed - set(found)}"
    assert [name for name, count in Counter(found).items() if count > 1] == [], "rename these"


def test_only_the_login_the_health_and_the_assets_are_public():
    assert {name.split()[1] for name in permissions.PUBLIC} == {
        "/login",
        "/health",
        "/assets/<path:filename>",
    }
