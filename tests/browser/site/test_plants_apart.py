"""Two plants with the very same exports. Nothing of the hidden one shows in the other, though its
results are in the cache, nor to an account that may no longer see it and still has its pages open.
"""

import json
import re
from contextlib import closing
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from analytics.faults import Library
from analytics.plan import Decision
from analytics.rationalization.edits import RecordChange
from components.access.actions import CALLBACK_ROUTE
from tests.browser.driving import PATIENCE_MS
from tests.browser.site import firing
from tests.browser.site.serving import NAMES, Client, SiteServer, SiteUser, free_port
from tests.browser.site.test_walk import drawn_pages, wait_for_jobs
from tests.compatibility import opening, storing
from tests.reports.reading import html_texts
from usecases import fault_choices
from workspace.accounts import Role
from workspace.alarm_history import Signature
from workspace.folder import Workspace

MARK, HIDDEN, OPEN = "Zzsecret", "Hidden works", "Open works"
SECRET = re.compile(f"{MARK}|{HIDDEN}")


def marked_plant(workspace, folder):
    """Returns its dataset. All that people can word in it bears the mark."""
    plant = workspace.plants.add(HIDDEN)
    dataset = storing.import_plant(workspace, folder, plant.id)
    workspace.datasets.rename(dataset.id, f"{MARK} data")
    for step in (storing.rationalize, storing.save_for_alarms, storing.save_for_trends):
        step(workspace, dataset)
    workspace.plants.rename(plant, HIDDEN)
    texts = {"description": MARK, "operator_action": MARK, "alarm_class": f"Safety {MARK}"}
    changes = [RecordChange(old, replace(old, **texts)) for old in plant.alarms.all()]
    plant.alarms.apply(changes, Signature(MARK, MARK), "Edit")
    plant.decisions.decide([Decision("FI101.PVHI", "timer", "accepted", (0.0, 7.0))], MARK)
    plant.saved.change_flood_library(
        lambda own: replace(own, entries=(replace(own.entries[0], label=MARK, response=MARK),))
    )
    runs = fault_choices.library(plant).references
    fault_choices.change_library(plant, lambda _: Library((runs[0], replace(runs[1], label=MARK))))
    plant.saved.put("fault model", fault_choices.model_data(plant, "March"), name=MARK)
    return dataset


def plain_plant(workspace, folder):
    plant = workspace.plants.add(OPEN)
    dataset = storing.import_plant(workspace, folder, plant.id)
    plant.alarms.seed(plant.log(plant.scope(dataset)).alarms, Signature("ann", "From the log"))
    changes = [
        RecordChange(old, replace(old, operator_action="Look")) for old in plant.alarms.all()
    ]
    plant.alarms.apply(changes, Signature("ann", "Review"), "Edit")
    return dataset


@pytest.fixture
def two_plants(browser, tmp_path):
    site = SiteServer(tmp_path, f"http://127.0.0.1:{(port := free_port())}")
    workspace = Workspace(site.workspace)
    hidden, other = marked_plant(workspace, tmp_path), plain_plant(workspace, tmp_path)
    site.demo, site._port = other.id, port
    with closing(workspace.results), site, browser.new_context() as context:
        context.set_default_timeout(PATIENCE_MS)
        yield SiteUser(context.new_page(), site), workspace, hidden, other


def walked(user, dataset):
    """The components of each page, and the text of the report, its changes and the sheets."""
    user.open(f"/data?dataset={dataset.id}")
    user.press("Read again")
    user.sees("It changes only if you replace it")
    pages = [firing.components_on(user.page), *drawn_pages(user)]
    user.go_to("Reports")
    files = [user.downloads("Alarm report as CSV")[1].decode()]
    for what in ("Alarm report", "Response sheets"):
        files.append(" ".join(html_texts(user.downloads(f"{what} as HTML")[1])))
    return pages, files


def every_use_of(pages, client, dataset):
    """The requests that each control on the pages would send."""
    listed = json.loads(client.ask("GET", "/_dash-dependencies").text)
    job = pages[0]["preview-request"]["data"] | {"search": f"?dataset={dataset.id}"}
    for callback in (one for one in listed if not one["clientside_function"]):
        components = next((page for page in pages if firing.is_on(callback, page)), {})
        yield from map(json.dumps, firing.requests_of(callback, components, job))


def limit_to_the_open_plant(user, name):
    user.open("/accounts")
    plants = user.page.get_by_role("group", name=f"Plants of {name}")
    plants.get_by_label("Only these").check()
    plants.get_by_label(OPEN).check()
    user.press(f"Set the plants of {name}")
    user.sees(f"Changed which plants {name} sees")


def test_nothing_crosses(two_plants):
    user, workspace, hidden, other = two_plants
    site, answers, sent = user.server, [], []
    user.open("/")
    user.logs_in(NAMES[Role.ADMINISTRATOR])
    user.page.on("request", lambda r: CALLBACK_ROUTE in r.url and sent.append(r.post_data))
    pages, files = walked(user, hidden)
    assert all(MARK in text for text in (*map(json.dumps, pages), *files))

    engineer = Client(site, Role.ENGINEER)
    left_open = {*sent, *every_use_of(pages, engineer, hidden)}
    assert MARK in engineer.ask("POST", CALLBACK_ROUTE, _first_drawing(sent, hidden)).text
    limit_to_the_open_plant(user, NAMES[Role.ENGINEER])

    user.page.on("response", lambda a: CALLBACK_ROUTE in a.url and answers.append(a))
    other_pages, files = walked(user, other)
    texts = [answer.text() for answer in answers if answer.status == 200]
    assert len(texts) > 50 and all("FI101" in text or OPEN in text for text in files)
    assert not any(MARK in text for text in (*texts, json.dumps(other_pages)))
    assert not any(map(SECRET.search, files))

    assert "Traceback" not in site.output()  # the requests below fill some inputs with nonsense
    before = opening.content(workspace)
    # With the account's own plant in the address, as when a dataset has been moved out of it.
    moved = {body.replace(f"plant={hidden.plant}", f"plant={other.plant}") for body in left_open}
    for body in sorted(left_open | moved):
        unmarked = SECRET.sub("x", body).replace(MARK.encode().hex(), "78")  # or it is echoed
        answer = engineer.ask("POST", CALLBACK_ROUTE, unmarked.encode())
        assert not SECRET.search(answer.text), body[:300]
        is_about_it = hidden.id in body and f"plant={other.plant}" not in body
        for word in ("FI101", "march.csv") if is_about_it and "route.data" not in body else ():
            assert word in body or word not in answer.text, body[:300]
    for route in ("log/set-aside.csv", "trends/set-aside.csv", "not-annunciated.csv"):
        asked = [engineer.ask("GET", f"/_datasets/{own.id}/{route}") for own in (other, hidden)]
        assert [answer.status for answer in asked] == [200, 400]
    wait_for_jobs(site)
    after = opening.content(workspace)
    for own in ("saved", "records", "matrix", "history", "has"):  # the hidden plant is the first
        assert after[own] == before[own], own
    assert after["datasets"][f"{MARK} data"] == before["datasets"][f"{MARK} data"]

    user.open(f"/recommendations?plant={hidden.plant}&dataset={hidden.id}")
    address = user.page.url
    user.press("Log out")
    user.logs_in(NAMES[Role.ENGINEER])
    user.page.goto(address)
    user.sees("There is no such plant")
    user.page.locator("#header-plant").click()
    expect(user.page.get_by_role("option")).to_have_text([workspace.plants.get(other.plant).label])


def _first_drawing(sent, dataset):
    return next(body for body in sent if "route.data" in body and dataset.id in body).encode()
