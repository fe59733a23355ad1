"""The whole plan for one and for ten million journal rows, against pandas reading the file."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from analytics.plan import make_whole_plan
from analytics.readers import read_alarm_log
from benchmarks import simulated_journal
from benchmarks.simulated_files import STAMP, write_log

EVENTS = 1_000_000


def best_seconds(work: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def plan_seconds(path: Path, runs: int = 3) -> float:
    """With its causes, floods, redundant alarms and the check on later data."""
    read = read_alarm_log([path])
    # A copy of the log has no cached properties.
    return best_seconds(lambda: make_whole_plan(replace(read.log), journal=read.journal), runs)


def journal_by_pandas(path: Path) -> object:
    rows = pd.read_csv(path, skiprows=simulated_journal.TITLES.count("\n"), on_bad_lines="skip")
    return pd.to_datetime(rows["Event Time"], format=simulated_journal.STAMP)


def main() -> None:
    kinds: dict[str, tuple[Callable[[Path, int], None], Callable[[Path], object]]] = {
        "alarm events only": (
            write_log,
            lambda path: pd.to_datetime(pd.read_csv(path)["time"], format=STAMP),
        ),
        "Experion's journal": (simulated_journal.write_journal, journal_by_pandas),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        for kind, (write, by_pandas) in kinds.items():
            write(path, EVENTS)
            peer_s, own_s = best_seconds(partial(by_pandas, path)), plan_seconds(path)
            print(f"{kind}: {own_s:.2f} s, {own_s / peer_s:.2f} of pandas' {peer_s:.2f} s")
            write(path, 10 * EVENTS)
            print(f"  ten times the rows: {plan_seconds(path, 1) / own_s:.1f} times as long")


if __name__ == "__main__":
    main()
