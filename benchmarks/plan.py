"""KPIs, diagnoses, curves and the plan for a million events, against pandas reading the file."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from analytics.alarm_log import AlarmLog
from analytics.alarms import measure_kpis, profile_alarms
from analytics.alarms.present_timers import PresentTimers
from analytics.plan import Policy, make_plan
from analytics.plan.timer_study import delay_curves
from analytics.plan.whole_plan import plan_everything
from analytics.readers import read_alarm_log
from benchmarks.simulated_files import STAMP, write_log

EVENTS = 1_000_000


def best_seconds(work: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def analyse(log: AlarmLog) -> None:
    log = replace(log)  # a copy has no cached properties
    measure_kpis(log)
    profile_alarms(log)
    for actor in make_plan(log).bad_actors:
        delay_curves(log, actor.alarm.name, 60, 300, PresentTimers())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        write_log(path, EVENTS)
        peer_s = best_seconds(lambda: pd.to_datetime(pd.read_csv(path)["time"], format=STAMP))
        log = read_alarm_log([path]).log
        print(f"{EVENTS:,} events. pandas reads them and parses their times in {peer_s:.2f} s.")
        works: dict[str, Callable[[], object]] = {
            "reading and pairing": lambda: read_alarm_log([path]),
            "KPIs, diagnoses, curves and the plan": lambda: analyse(log),
            "the plan with floods and redundant alarms": lambda: plan_everything(
                replace(log), Policy(), None
            ),
        }
        for name, work in works.items():
            seconds = best_seconds(work)
            print(f"{name:45} {seconds:6.2f} s   {seconds / peer_s:.2f} of pandas' time")


if __name__ == "__main__":
    main()
