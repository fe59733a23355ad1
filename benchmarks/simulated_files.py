"""Large simulated exports for the benchmarks."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from analytics.arrays import Ints
from analytics.clock import DAY_MS
from analytics.demo import simulate_plant

STAMP = "%d/%m/%Y %H:%M:%S.%f"
GERMAN_STAMP = "%d.%m.%Y %H:%M:%S,%f"
_MONTHS = 12
_BATCH_ROWS = 500_000


def _stamps(time_ms: Ints) -> pa.Array:
    return pc.strftime(pa.array(time_ms, pa.timestamp("ms")), "%d/%m/%Y %H:%M:%S")


def _write(path: Path, batches: Iterator[dict[str, pa.Array]], separator: str = ",") -> None:
    plain = pyarrow.csv.WriteOptions(
        include_header=False, delimiter=separator, quoting_style="none"
    )
    with path.open("wb") as file:
        for columns in batches:
            file.write(b"" if file.tell() else separator.join(columns).encode() + b"\n")
            pyarrow.csv.write_csv(pa.table(columns), file, plain)


def write_log(path: Path, events: int, described: bool = False) -> None:
    """A year of as many copies of the demo plant as it takes, each with tags of its own and moved
    by some hours. The stamps have the day first, and milliseconds."""
    _write(path, _log_batches(events, described))


def write_german_log(path: Path, events: int) -> None:
    """As `write_log`, in five columns with semicolons and stamps like 31.12.2025 23:59:59,999."""

    def german(columns: dict[str, pa.Array]) -> dict[str, pa.Array]:
        stamps = pc.replace_substring(pc.replace_substring(columns["time"], ".", ","), "/", ".")
        names = {"Tag": "tag", "Typ": "identifier", "Prio": "priority", "Zustand": "state"}
        return {"Zeit": stamps, **{name: columns[own] for name, own in names.items()}}

    _write(path, map(german, _log_batches(events, False)), ";")


def _log_batches(events: int, described: bool) -> Iterator[dict[str, pa.Array]]:
    log, random = simulate_plant().log, np.random.default_rng(0)
    runs = log.occurrences[log.occurrences.returned]
    month_ms = log.last_ms - log.first_ms + 1000
    repeats = np.arange(events // (2 * len(runs)) + 1)
    unit, month = np.divmod(repeats, _MONTHS)
    moved_ms = random.integers(0, DAY_MS, unit[-1] + 1)[unit] + month * month_ms
    time_ms = (np.column_stack([runs.start_ms, runs.end_ms]).ravel() + moved_ms[:, None]).ravel()
    time_ms += random.integers(0, 1000, len(time_ms))
    order = np.argsort(time_ms, kind="stable")[:events]
    alarms = [(number + 1, alarm) for number in range(unit[-1] + 1) for alarm in log.alarms]
    about = {
        "tag": [f"{number}{alarm.tag}" for number, alarm in alarms],
        "identifier": [alarm.identifier for _, alarm in alarms],
        "priority": [alarm.priority for _, alarm in alarms],
        "area": [f"{alarm.area} {number}" for number, alarm in alarms],
    }
    if described:
        about["description"] = [f"{a.description.replace(',', '')} in unit {n}" for n, a in alarms]

    def batch(rows: Ints) -> dict[str, pa.Array]:
        repeat, event = np.divmod(rows, 2 * len(runs))
        alarm = unit[repeat] * len(log.alarms) + runs.alarm[event // 2]
        return {
            "time": _stamps(time_ms[rows]),
            **{name: pa.array(words).take(alarm) for name, words in about.items()},
            "state": pa.array(["ALM", "RTN"]).take(event % 2),
        }

    return (batch(order[at : at + _BATCH_ROWS]) for at in range(0, events, _BATCH_ROWS))


def write_trends(path: Path, signals: int, samples: int) -> None:
    """A second apart: a few slow swings that the signals share, noise, and a step every day."""
    random = np.random.default_rng(0)
    mix, first_ms = random.normal(size=(3, signals)), 20_100 * DAY_MS

    def batch(seconds: Ints) -> dict[str, pa.Array]:
        swings = np.sin(seconds[:, None] / np.array([900, 2300, 7100]))
        values = 50 + swings @ mix + random.normal(0, 0.3, (len(seconds), signals))
        values[:, 0] += 6 * (seconds % 86_400 > 84_000)
        columns = {f"FI{101 + n}": pa.array(values[:, n].round(3)) for n in range(signals)}
        return {"time": _stamps(first_ms + 1000 * seconds), **columns}

    _write(path, map(batch, np.array_split(np.arange(samples), samples // 100_000 + 1)))
