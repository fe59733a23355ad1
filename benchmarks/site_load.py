"""Twenty users and 200 mixed jobs on a real server, with local workers and then with Celery.

Every result is compared with the one that the same request got alone, on another server. Exits 1
on a failure, a wrong result, or memory that still grows in the second half of the run.
"""

import argparse
import os
import random
import re
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import psutil

from benchmarks.processes import ALARMWISE, Program, Redis, Worker
from benchmarks.site_user import FailedError, User, fingerprint
from workspace.datasets import Dataset
from workspace.demo import add_demo
from workspace.folder import Workspace

PAGES = ("/", "/bad-actors", "/recommendations", "/floods", "/segments", "/faults")
KINDS = (*PAGES, "report", "import")
LEVEL = 1.10


@dataclass(frozen=True)
class Errand:
    kind: str
    search: str
    rows: int = 0

    def run(self, user: User) -> str:
        if self.kind in PAGES:
            return user.visit(self.kind, self.search)
        if self.kind == "report":
            return fingerprint(user.run("report", {"search": self.search, "kind": "csv"}))
        rows = (f"{datetime(2024, 1, 1) + timedelta(minutes=n)},A{n % 9}" for n in range(self.rows))
        log = "\n".join(["time,tag", *rows]).encode()
        upload = user.send("POST", f"/_uploads?name=log.csv&size={len(log)}")["id"]
        user.send("PUT", f"/_uploads/{upload}?offset=0", log)
        request: dict[str, object]
        request = {"search": "", "uploads": [upload], "choices": {}, "name": "Log", "into": None}
        link = user.run("import", request)["sideUpdate"]["navigation-order"]["data"]["link"]
        return user.visit("/bad-actors", link.removeprefix("/"))


def errands(demo: Dataset, count: int) -> list[Errand]:
    """Of each kind in turn, on periods of one to two weeks. One in five repeats another."""
    chance, start, made = random.Random(0), demo.clock.wall(demo.first_ms), []
    for number in range(count - count // 5):
        first = start + timedelta(hours=chance.randrange(15 * 24))
        last = first + timedelta(hours=chance.randrange(7 * 24, 14 * 24))
        search = f"?dataset={demo.id}&from={first:%Y-%m-%dT%H:%M}&to={last:%Y-%m-%dT%H:%M}"
        made.append(Errand(KINDS[number % len(KINDS)], search, 2000 + number))
    for errand in chance.sample(made, count // 5):
        made.insert(made.index(errand) + chance.randrange(20), errand)
    return made


@dataclass(frozen=True)
class Site:
    port: int
    programs: list[Program]

    def memory_mb(self) -> float:
        total = 0
        for own in (psutil.Process(program.process.pid) for program in self.programs):
            for process in (own, *own.children()):
                with suppress(psutil.NoSuchProcess):
                    total += process.memory_info().rss
        return total / 1e6


@contextmanager
def serving(original: Path, mode: str) -> Iterator[Site]:
    with ExitStack() as stack:
        folder = original.with_name(mode)
        root, programs, flags = shutil.copytree(original, folder / "workspace"), [], []

        def own(program: Program, ready: str) -> None:
            stack.callback(program.kill)
            programs.append(program)
            program.says(ready)

        if mode == "celery":
            own(redis := Redis(folder), "Ready")
            flags = ["--redis", redis.url]
        command = [*ALARMWISE, "serve", "--port", "0", "--workspace", str(root), *flags]
        own(server := Program(command, folder / "server.log"), "Alarmwise is at")
        for _ in range(2 if flags else 0):
            own(Worker(root, redis.url), "ready for jobs")
        yield Site(int(re.findall(r"127\.0\.0\.1:(\d+)", server.output())[0]), programs)


def page_times_s(site: Site, search: str, until: threading.Event, most: int) -> list[float]:
    """One more user, who opens pages whose results are cached: the frame and then the result."""
    user, times = User(site.port), list[float]()
    while len(times) < most and not until.wait(0.2):
        before_s = user.waited_s
        user.visit(PAGES[len(times) % 3], search)
        times.append(user.waited_s - before_s)
    return times


def load(site: Site, work: list[Errand], users: int, right: dict[Errand, str], search: str) -> bool:
    done, pending = threading.Event(), iter(work)
    for page in PAGES:
        User(site.port).visit(page, search)
    idle = page_times_s(site, search, done, 60)
    faults, wrong, waits_s, memory_mb = [], [], [], [site.memory_mb()]

    def keep_working() -> None:
        user = User(site.port)
        for errand in pending:
            started = time.perf_counter()
            try:
                if errand.run(user) != right[errand]:
                    wrong.append(f"wrong result: {errand}")
            except (FailedError, OSError) as error:
                faults.append(f"failed: {errand}: {error}")
            waits_s.append(time.perf_counter() - started)
            memory_mb.append(site.memory_mb())

    started = time.perf_counter()
    with ThreadPoolExecutor(users + 1) as pool:
        probe = pool.submit(page_times_s, site, search, done, sys.maxsize)
        try:
            list(pool.map(lambda _: keep_working(), range(users)))
        finally:
            done.set()
    seconds, busy = time.perf_counter() - started, probe.result()
    quarters = [float(np.median(part)) for part in np.array_split(memory_mb[1:], 4)]
    idle_ms, busy_ms = (1000 * np.percentile(times, 95) for times in (idle, busy))
    print(*faults, *wrong, sep="\n", end="\n" if faults or wrong else "")
    print(f"  {len(waits_s)} jobs in {seconds:.0f} s: {len(faults)} failed, {len(wrong)} wrong")
    print(f"  wait for a job: median {np.median(waits_s):.1f} s, longest {max(waits_s):.1f} s")
    print(
        f"  page time, 95th percentile: {busy_ms:.0f} ms under load ({len(busy)} pages),"
        f" {idle_ms:.0f} ms idle, {busy_ms / idle_ms:.1f} times"
    )
    print(
        f"  memory of all processes: {memory_mb[0]:.0f} MB before; by quarter",
        ", ".join(f"{quarter:.0f}" for quarter in quarters),
        f"MB; {memory_mb[-1]:.0f} MB at the end",
        flush=True,
    )
    return not faults and not wrong and quarters[3] <= LEVEL * quarters[1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=20)
    parser.add_argument("--jobs", type=int, default=200)
    parser.add_argument("--mode", choices=("local", "celery"), help="default: both")
    parsed = parser.parse_args()
    os.environ.pop("ALARMWISE_REDIS_URL", None)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        workspace = Workspace(Path(folder, "original"))
        demo = add_demo(workspace)
        workspace.results.close()
        work, passed = errands(demo, parsed.jobs), []
        with serving(workspace.root, "alone") as site:
            user, started = User(site.port), time.perf_counter()
            right = {errand: errand.run(user) for errand in dict.fromkeys(work)}
        print(
            f"Alone, the {len(right)} different jobs take {time.perf_counter() - started:.0f} s"
            f" and give {len(set(right.values()))} different results.",
            flush=True,
        )
        for mode in [parsed.mode] if parsed.mode else ["local", "celery"]:
            print(f"{parsed.users} users, two {mode} workers:", flush=True)
            with serving(workspace.root, mode) as site:
                passed.append(load(site, work, parsed.users, right, f"?dataset={demo.id}"))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
