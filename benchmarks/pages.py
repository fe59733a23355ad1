"""Every page from the cache in a real browser, on ten million events and on 50 signals of a
million samples, against the demo. Both files come in through the Data page."""

import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, Request, expect, sync_playwright

from benchmarks.processes import ALARMWISE, Program
from benchmarks.simulated_files import write_log, write_trends

MOST_TIMES, MOST_MB = 3, 5
_EVENTS = 11_000_000  # a little over ten million, for a file of over 1 GB
_PATIENCE_MS, _QUIET_S, _RUNS = 1_200_000, 1.0, 3
_BOTH = ("Data", "Reports")
_LOG = ("Overview", "Bad actors", "Floods", "Recommendations", "Alarm database", "Did it work?")
_TRENDS = ("Filter design", "Segments", "Faults")
_WATCH_PROGRESS = """window.shares = new Set(); setInterval(() => window.shares.add(
  document.querySelector("#upload-status [role=progressbar]")?.ariaValueNow), 20)"""


class Visitor:
    def __init__(self, page: Page, url: str) -> None:
        self._page, self._url = page, url
        self._pending: set[Request] = set()
        self._answered: list[Request] = []
        self._last_answer = 0.0
        page.set_default_timeout(_PATIENCE_MS)
        page.on("request", lambda request: self._pending.add(request))
        page.on("requestfinished", self._finished)
        page.on("requestfailed", lambda request: self._pending.discard(request))

    def _finished(self, request: Request) -> None:
        self._pending.discard(request)
        self._answered.append(request)
        self._last_answer = time.perf_counter()

    def _settle(self) -> None:
        self._last_answer = time.perf_counter()
        while (
            self._page.locator(".job.working").count()
            or self._pending
            or time.perf_counter() - self._last_answer < _QUIET_S
        ):
            self._page.wait_for_timeout(20)
        for problem in self._page.locator(".problem:visible").all_inner_texts():
            raise RuntimeError(problem)

    def _go_to(self, title: str) -> None:
        self._page.get_by_role("navigation").get_by_role("link", name=title, exact=True).click()
        expect(self._page.locator("h1")).to_have_text(title, timeout=_PATIENCE_MS)

    def start(self) -> None:
        self._pending.clear()
        self._page.goto(f"{self._url}/data")
        self._page.locator("#drop-zone").wait_for()

    def imports(self, path: Path) -> str:
        self.start()
        self._page.evaluate(_WATCH_PROGRESS)
        started = time.perf_counter()
        with self._page.expect_file_chooser() as chooser:
            self._page.locator("#drop-zone").click()
        chooser.value.set_files(path)
        self._page.get_by_role("button", name="Import", exact=True).click()
        self._page.locator("#preview-result .card").wait_for(state="detached")
        seconds, shares = time.perf_counter() - started, self._page.evaluate("window.shares.size")
        self._settle()
        size = f"{path.stat().st_size / 1e9:.2f} GB"
        return (
            f"{size} uploaded, checked and imported in {seconds:.0f} s; {shares} steps of progress."
        )

    def seeds_the_database(self) -> None:
        self._go_to("Alarm database")
        self._page.locator("#seed-records").click()
        self._settle()

    def cost(self, title: str) -> tuple[float, float]:
        """The least seconds from the click to the last answer, and the largest answer in MB."""
        times_s, largest = [], 0
        for _ in range(1 + _RUNS):  # the first fills the cache
            self._go_to("Data" if title == "Reports" else "Reports")
            self._settle()
            self._answered, started = [], time.perf_counter()
            self._go_to(title)
            self._settle()
            times_s.append(self._last_answer - started)
            largest = max(largest, *(own.sizes()["responseBodySize"] for own in self._answered))
        return min(times_s), largest / 1e6


@contextmanager
def _visiting(folder: Path) -> Iterator[Visitor]:
    command = [*ALARMWISE, "serve", "--port", "0", "--workspace", str(folder / "workspace")]
    server = Program(command, folder / "server.log")
    try:
        server.says("Alarmwise is at")
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1280, "height": 800})
            yield Visitor(page, re.findall(r"http://127\.0\.0\.1:\d+", server.output())[0])
    finally:
        server.kill()


def main() -> int:
    passed = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        log, trends = Path(name, "log.csv"), Path(name, "trends.csv")
        write_log(log, _EVENTS, described=True)
        write_trends(trends, 50, 1_000_000)
        with _visiting(Path(name)) as visitor:
            visitor.start()
            visitor.seeds_the_database()
            demo_s = {title: visitor.cost(title)[0] for title in (*_LOG, *_TRENDS, *_BOTH)}
            for path, titles in ((log, _LOG), (trends, _TRENDS)):
                print(f"{path.name}: {visitor.imports(path)}", flush=True)
                if path == log:
                    visitor.seeds_the_database()
                for title in (*titles, *_BOTH):
                    seconds, size_mb = visitor.cost(title)
                    times = seconds / demo_s[title]
                    passed.append(times <= MOST_TIMES and size_mb <= MOST_MB)
                    print(
                        f"  {title:16} {seconds:5.2f} s, {times:.1f} times the demo's;"
                        f" largest answer {size_mb:.2f} MB",
                        flush=True,
                    )
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
