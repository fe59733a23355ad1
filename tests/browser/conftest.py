import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import PATIENCE_MS, Server, User

NO_BROWSER = (
    "no browser for the journeys: install Chromium (on Debian, apt-get install chromium), Chrome or"
    " Edge, or set ALARMWISE_BROWSER to its path"
)
USUAL_BROWSERS = (
    "chromium-headless-shell",  # the same engine without a window, and a sixth quicker
    *("chromium", "chromium-browser", "google-chrome", "chrome", "msedge"),
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)


def pytest_itemcollected(item):
    """On a busy machine a click can land between two drawings. The summary lists each rerun."""
    item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="session")
def browser():
    named = os.environ.get("ALARMWISE_BROWSER")
    path = next(filter(None, map(shutil.which, [named] if named else USUAL_BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_BROWSER)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    server = Server(Path(tmp_path_factory.mktemp("served")))
    server.start()
    yield server
    server.stop()


@pytest.fixture
def user(browser, server):
    """A console error, a request to another host or a traceback on the server fails the journey."""
    # Not in UTC, where a chart that shifts its times would go unnoticed.
    context = browser.new_context(
        viewport={"width": 1280, "height": 800}, timezone_id="America/Chicago"
    )
    context.set_default_timeout(PATIENCE_MS)
    user, logged = User(context.new_page(), server), len(server.output())
    yield user
    context.close()
    assert user.faults == []
    assert "Traceback" not in server.output()[logged:]
