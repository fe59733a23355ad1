"""The real app in a process of its own, and a user at a real browser."""

import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

# The first run on a clean clone compiles every kernel.
PATIENCE_MS = 60_000
_COLOUR_RULES = ["color-contrast", "link-in-text-block"]
_OWN_MARKUP = {"exclude": [".js-plotly-plot svg"]}
_VIOLATIONS = "async (request) => (await axe.run(...request)).violations"
# One result can ask for the next a moment later, so the calm has to last.
_IS_CALM = """() => {
    const busy = ".job.working, .dash-graph:not(:has(svg)), .grid:not(:has(.ag-header))";
    const isBusy = store.getState().isLoading || document.querySelector(busy);
    window.calmPolls = isBusy ? 0 : (window.calmPolls || 0) + 1;
    return window.calmPolls > 3 && delete window.calmPolls;
}"""


class Server:
    def __init__(self, folder, *flags):
        self._flags = flags
        self.workspace, self._log, self._port = folder / "workspace", folder / "server.log", 0

    def start(self):
        app = Path(__file__).parents[2] / "app.py"
        command = [sys.executable, app, "--port", str(self._port), "--workspace", self.workspace]
        with self._log.open("w") as log:
            self.process = subprocess.Popen([*command, *self._flags], stdout=log, stderr=log)
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not (found := re.search(r"http://127\.0\.0\.1:(\d+)", self.output())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                raise AssertionError(f"The server did not start: {self.output()}")
            time.sleep(0.1)
        self.url, self._port = found[0], found[1]
        if not hasattr(self, "demo"):
            [self.demo] = self.stored("datasets")

    def stop(self):
        self.process.terminate()
        self.process.wait(30)

    def output(self):
        return self._log.read_text(errors="replace")

    def stored(self, folder):
        return sorted(path.name for path in (self.workspace / folder).iterdir())


class User:
    def __init__(self, page, server):
        self.page, self.server, self.faults = page, server, []
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._check_host)

    def _check_host(self, request):
        if request.url.startswith(("http", "ws")) and urlsplit(request.url).hostname != "127.0.0.1":
            self.faults.append(f"request to {request.url}")

    def open(self, path):
        self.page.goto(self.server.url + path)
        expect(self.page.locator("h1")).to_be_visible()

    def open_demo(self, path="/", query=""):
        self.open(f"{path}?dataset={self.server.demo}{query}")

    def go_to(self, title):
        self.page.get_by_role("navigation").get_by_role("link", name=title, exact=True).click()
        expect(self.page.locator("h1")).to_have_text(title)

    def goes_to_all_changes(self):
        self.go_to("Recommendations")
        self.page.get_by_role("link", name="All changes").click()
        expect(self.page.locator(".tabs .current")).to_have_text("All changes")

    def sees(self, text, within="main"):
        expect(self.page.locator(within).first).to_contain_text(text, use_inner_text=True)

    def waits(self):
        expect(self.page.locator(".job.working")).to_have_count(0)

    def settles(self):
        """Until the page has drawn all that it is going to."""
        self.page.wait_for_function(_IS_CALM, polling=50)

    def finds_it_accessible(self):
        """By axe-core, with every fold open. The dark theme changes only colours."""
        self.settles()
        self.page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(Axe().axe_script)
        found = []
        for scheme, rules in (("dark", {"runOnly": _COLOUR_RULES}), ("light", {})):
            self.page.emulate_media(color_scheme=scheme)
            expect(self.page.locator("html")).to_have_attribute("data-mantine-color-scheme", scheme)
            self.settles()
            options = {"resultTypes": ["violations"], **rules}
            found += [
                (self.page.url, scheme, violation["id"], node["html"], node["failureSummary"])
                for violation in self.page.evaluate(_VIOLATIONS, [_OWN_MARKUP, options])
                if violation["impact"] in ("serious", "critical")
                for node in violation["nodes"]
            ]
        assert not found, found

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def choose(self, label, option):
        self.page.get_by_label(label, exact=True).and_(self.page.locator("input")).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def drop(self, *files):
        """Paths, or pairs of a name and its content."""
        self.open("/data")
        with self.page.expect_file_chooser() as chooser:
            self.page.locator("#drop-zone").click()
        chooser.value.set_files(
            [file if isinstance(file, Path) else _payload(*file) for file in files]
        )

    def imports(self, *files):
        self.drop(*files)
        self.finishes_import()

    def takes_the_plant(self):
        """The journeys share one plant, which is the first answer if the page asks."""
        asked = self.page.locator("#plant-question button").first
        expect(asked.or_(self.page.locator("#import"))).to_be_visible()
        if asked.is_visible():
            asked.click()

    def finishes_import(self, title="Overview"):
        self.takes_the_plant()
        self.press("Import")
        expect(self.page.locator("#preview-result .card")).to_have_count(0)
        expect(self.page.locator("h1")).to_have_text(title)

    def downloads(self, button):
        with self.page.expect_download() as download:
            self.press(button)
        return download.value.suggested_filename, download.value.path().read_bytes()

    def points_at(self, chart_id, across, down):
        """At fractions of the plot area."""
        area = self.page.locator(f"#{chart_id} .nsewdrag").first
        area.evaluate("area => area.scrollIntoView({block: 'center'})")
        box = area.bounding_box()
        x, y = box["x"] + across * box["width"], box["y"] + down * box["height"]
        for short_px in (2, 0):  # Plotly throttles hovering, and clicks what was hovered
            self.page.mouse.move(x - short_px, y)
            self.page.wait_for_timeout(120)
        return x, y

    def clicks_chart(self, chart_id, across, down):
        self.page.mouse.click(*self.points_at(chart_id, across, down))

    def drags_across(self, chart_id, start, end):
        self.points_at(chart_id, start, 0.5)
        self.page.mouse.down()
        self.points_at(chart_id, end, 0.5)
        self.page.mouse.up()


def _payload(name, content):
    buffer = content.encode() if isinstance(content, str) else content
    return {"name": name, "mimeType": "text/csv", "buffer": buffer}
