"""Reading 5 million rows against pandas, and 10 million events from file to report."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from analytics.readers import read_alarm_log
from benchmarks.plan import best_seconds
from benchmarks.simulated_files import STAMP, write_log

# The peak is the process's own record, which no sampling can miss.
_REPORT = """
import sys, psutil
from cli import main
code = main(["report", sys.argv[1], "-o", sys.argv[2]])
own = psutil.Process().memory_info()
if hasattr(own, "peak_wset"):
    print(own.peak_wset)
else:
    lines = open("/proc/self/status").read().splitlines()
    print(1024 * next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")))
sys.exit(code)
"""


def report_cost(log: Path) -> tuple[float, float]:
    """Seconds and peak gigabytes of the command, in a process of its own."""
    command = [sys.executable, "-c", _REPORT, str(log), str(log.with_suffix(".html"))]
    started = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=True, encoding="utf-8")
    return time.perf_counter() - started, int(done.stdout.split()[-1]) / 1e9


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        write_log(path, 5_000_000)
        peer_s = best_seconds(lambda: pd.to_datetime(pd.read_csv(path)["time"], format=STAMP), 2)
        own_s = best_seconds(lambda: read_alarm_log([path]))
        print(f"5,000,000 rows: pandas reads them and parses their times in {peer_s:.1f} s.")
        print(f"Read, paired and ready in {own_s:.2f} s: {peer_s / own_s:.1f} times as fast.")
        times_s = []
        for events in (1_000_000, 10_000_000):
            write_log(path, events, described=True)
            seconds, gigabytes = min(report_cost(path) for _ in range(2))
            times_s.append(seconds)
            size = f"{path.stat().st_size / 1e9:.2f} GB"
            print(f"{events:,} events ({size}) to a report: {seconds:.1f} s, {gigabytes:.2f} GB.")
        print(f"Ten times the events take {times_s[1] / times_s[0]:.1f} times as long.")


if __name__ == "__main__":
    main()
