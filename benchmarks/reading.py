"""Reading 5 million rows against pandas and polars, and 10 million events from file to report."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from analytics.readers import read_alarm_log
from benchmarks import simulated_journal
from benchmarks.plan import best_seconds
from benchmarks.simulated_files import GERMAN_STAMP, STAMP, write_german_log, write_log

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


@dataclass(frozen=True)
class Sample:
    name: str
    write: Callable[[Path, int], None]
    time_column: str
    stamp: str
    separator: str = ","
    title_rows: int = 0

    def with_pandas(self, path: Path) -> object:
        """It leaves out the rows with a bare comma, which it cannot split."""
        rows = pd.read_csv(path, sep=self.separator, skiprows=self.title_rows, on_bad_lines="skip")
        return pd.to_datetime(rows[self.time_column], format=self.stamp)

    def with_polars(self, path: Path) -> object:
        import polars

        rows = polars.read_csv(
            path,
            separator=self.separator,
            skip_rows=self.title_rows,
            infer_schema=False,
            truncate_ragged_lines=True,
        )
        stamp = self.stamp.replace(".%f", "%.f").replace(",%f", ",%3f")
        return rows[self.time_column].str.to_datetime(stamp)


SAMPLES = (
    Sample("Six narrow columns", write_log, "time", STAMP),
    Sample("Five columns with decimal commas", write_german_log, "Zeit", GERMAN_STAMP, ";"),
    Sample(
        "Experion's nine columns",
        simulated_journal.write_journal,
        "Event Time",
        simulated_journal.STAMP,
        title_rows=simulated_journal.TITLES.count("\n"),
    ),
)


def compare_speeds(sample: Sample, path: Path) -> None:
    sample.write(path, 5_000_000)
    pandas_s = best_seconds(lambda: sample.with_pandas(path), 2)
    polars_s = best_seconds(lambda: sample.with_polars(path))
    own_s = best_seconds(lambda: read_alarm_log([path]))
    print(
        f"{sample.name}, 5,000,000 rows. To split them and parse their times, pandas takes"
        f" {pandas_s:.1f} s and polars {polars_s:.1f} s. Read, paired and ready in {own_s:.2f} s:"
        f" {pandas_s / own_s:.1f} times the speed of pandas, {polars_s / own_s:.2f} that of polars."
    )


def print_report_cost(what: str, path: Path) -> float:
    seconds, gigabytes = min(report_cost(path) for _ in range(2))
    size = f"{path.stat().st_size / 1e9:.2f} GB"
    print(f"{what} ({size}) to a report: {seconds:.1f} s, {gigabytes:.2f} GB.")
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        for sample in SAMPLES:
            compare_speeds(sample, path)
        times_s = []
        for events in (1_000_000, 10_000_000):
            write_log(path, events, described=True)
            times_s.append(print_report_cost(f"{events:,} events", path))
        print(f"Ten times the events take {times_s[1] / times_s[0]:.1f} times as long.")
        simulated_journal.write_journal(path, 10_000_000)
        print_report_cost("10,000,000 rows of Experion", path)


if __name__ == "__main__":
    main()
