"""Every route and callback, with no login and as a viewer. A browser draws each page, so that the
requests carry what a real one would."""

import hashlib
import json
import re
import sqlite3
import time
from contextlib import closing

from playwright.sync_api import expect

from analytics.demo.limits import ALARMS
from components.access import permissions
from components.access.actions import CALLBACK_ROUTE
from tests.access.inventory import inventory
from tests.browser.site import firing
from tests.browser.site.serving import NAMES, PASSWORD, Client
from workspace.accounts import Role
from workspace.folder import Workspace
from workspace.owners import FIRST

BUSY = ("running", "queued")
LOG = "time,tag,state\n2025-01-01 00:00:00,A,ALM\n2025-01-01 00:00:09,A,RTN\n"
ORDER = {"order": "add", "name": "mallory", "role": "administrator", "password": PASSWORD}


def content(site):
    """All that the workspace holds but its cache."""
    held = {}
    for path in site.workspace.rglob("*"):
        name = path.relative_to(site.workspace).as_posix()
        if name.endswith(".sqlite"):
            with closing(sqlite3.connect(path)) as database:
                held[name] = list(database.iterdump())
        elif path.is_file() and not name.startswith("cached-results") and ".sqlite-" not in name:
            held[name] = hashlib.sha256(path.read_bytes()).hexdigest()
    return held


def wait_for_jobs(site):
    deadline = time.monotonic() + 120
    while any(map(json.loads(Client(site).ask("GET", "/health").text)["jobs"].get, BUSY)):
        assert time.monotonic() < deadline
        time.sleep(0.1)


def waiting_upload(site):
    engineer, content = Client(site, Role.ENGINEER), LOG.encode()
    upload = json.loads(engineer.ask("POST", f"/_uploads?name=a.csv&size={len(content)}").text)[
        "id"
    ]
    assert engineer.ask("PUT", f"/_uploads/{upload}?offset=0", content).status == 200
    return upload


def drawn_pages(visitor):
    """Each as a viewer finds it, which must be whole and with no refusal."""
    for link in visitor.page.locator("#navigation a").all():
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        yield settled(visitor)
        for tab in visitor.page.locator(".tabs a").all()[1:]:
            tab.click()
            expect(tab).to_have_class("current")
            yield settled(visitor)


def settled(visitor):
    page, before = visitor.page, None
    while before != (before := len(components := firing.components_on(page))):
        page.wait_for_timeout(200)
        page.wait_for_function("() => !window.store.getState().isLoading")
        visitor.waits()
    expect(page.locator("#refusal:visible, .job.failed")).to_have_count(0)
    return components


def usable(pages, request):
    """The buttons that would send the request, and that are on a page and not disabled."""
    causes = (request[2] or {}).get("changedPropIds", ())
    buttons = {own.removesuffix(".n_clicks") for own in causes if own.endswith(".n_clicks")}
    return {own for page in pages for own in buttons & page.keys() if not page[own].get("disabled")}


def every_request(site, pages, upload):
    """By the name in the table of permissions, as arguments for `Client.ask`."""
    names = inventory().callbacks
    listed = json.loads(Client(site, Role.VIEWER).ask("GET", "/_dash-dependencies").text)
    callbacks = [one for one in listed if not one["clientside_function"]]
    assert {one["output"] for one in callbacks} == set(names)
    job = {"search": f"?dataset={site.demo}", "selections": [{"uploads": [upload], "choices": {}}]}
    job |= {"name": "Imported", "into": None, "plant": FIRST}
    for callback in callbacks:
        components = next((page for page in pages if firing.is_on(callback, page)), {})
        for body in firing.requests_of(callback, components, job):
            yield names[callback["output"]], ("POST", CALLBACK_ROUTE, body)
    for name in sorted(inventory().routes, key=lambda name: name == "POST /logout"):
        method, pattern = name.split()
        path = re.sub("<.*?>", site.demo, pattern.replace("<upload_id>", upload))
        query = f"?dataset={site.demo}&name=b.csv&size=1&offset=0"
        yield name, (method, path + query, None, None if method == "GET" else ORDER)


def test_nobody_gets_or_changes_more_than_they_should(site, visitor):
    upload, workspace = waiting_upload(site), Workspace(site.workspace)
    workspace.plants.default()
    workspace.results.close()
    before = content(site)
    visitor.open_demo("/", "&from=2025-03-30T00:00")
    visitor.logs_in(NAMES[Role.VIEWER])
    pages = list(drawn_pages(visitor))
    requests = list(every_request(site, pages, upload))
    tags = {alarm.tag for alarm in ALARMS.values()}
    of_the_plant = re.compile("|".join(map(re.escape, [*tags, "Demo plant", str(site.workspace)])))

    for name, request in requests:
        answer = Client(site).ask(*request)
        assert not of_the_plant.search(answer.text), name
        if name not in permissions.PUBLIC:
            is_sent_to_login = answer.status == 303 and "/login" in answer.headers["Location"]
            assert answer.status == 401 or is_sent_to_login, name

    viewer, refused, shown = Client(site, Role.VIEWER), [], set()
    for name, request in requests:
        answer = viewer.ask(*request)
        shown.update(of_the_plant.findall(answer.text))
        assert "has not been opened" not in answer.text or name.endswith(CALLBACK_ROUTE), name
        if permissions.NEEDED.get(name, Role.VIEWER) > Role.VIEWER:
            assert answer.status in (204, 403), name
        if "Nothing was changed" in answer.text:
            refused.append((name, request))
    wait_for_jobs(site)
    assert content(site) == before
    assert {own for _, request in refused for own in usable(pages, request)} == set()
    assert len({own for _, request in requests for own in usable(pages, request)}) > 20
    assert len(shown) > 10
    assert not of_the_plant.search(site.output().partition("Ctrl+C")[2])

    # The same requests do change things when they are allowed, so the walk is not idle.
    administrator, potent = Client(site, Role.ADMINISTRATOR), set()
    refused.sort(key=lambda one: one[0] != "job.import")  # before another discards its upload
    for name, request in refused:
        if name not in potent:
            administrator.ask(*request)
            if name == "job.import":
                wait_for_jobs(site)
            if before != (before := content(site)):
                potent.add(name)
    assert {"job.import", "POST /accounts", "floods.cut.show_cut", "segments.focus.act"} <= potent
    assert len(potent) >= 20
