"""Small simulated files, under the names that the manual's examples use."""

import numpy as np
import pandas as pd

from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.readers import read_alarm_log
from workspace.alarm_history import Signature
from workspace.folder import Workspace

WORKSPACE = "srv/alarmwise"
_DAY_S = 86_400


def write_files(folder):
    march, april = _journal("2025-03-01", 31), _journal("2025-04-01", 30)
    tables = {
        "log.csv": march,
        "Alarm.csv": march,
        "march.csv": march,
        "april.csv": april,
        "last-year.csv": _journal("2024-03-01", 31),
        "today.csv": _journal("2025-05-01", 1),
        "names.csv": pd.DataFrame({"id": range(1, 7), "name": ["Pump trip", "Steam loss"] * 3}),
        "trends.csv": _tank(),
        "flow_loop.csv": _loop("FT_211", "FV_211"),
        "rig.csv": _loop("AirIn", "Air.P"),
        "zone.csv": _loop("temperature", "power"),
        "normal.csv": _run(1),
        "may.csv": _run(1),
        "calibration.csv": _run(2),
        "june.csv": _run(3, "PI2"),
        "july.csv": _run(4, "FI1"),
        "faults/normal.csv": _run(5),
        "faults/leak.csv": _run(6, "PI2"),
        "faults/blockage.csv": _run(7, "FI1"),
    }
    for exports in ("exports", "srv/exports"):
        tables |= {f"{exports}/march.csv": march, f"{exports}/april.csv": april}
    for name, table in tables.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        table.to_csv(folder / name, index=False)
    for name in ("backups", "reports", "srv/reports"):
        (folder / name).mkdir()
    _fill_workspace(folder / WORKSPACE, folder / "log.csv")


def _fill_workspace(root, log):
    workspace, read = Workspace(root), read_alarm_log([log])
    workspace.datasets.add("March", read.log, read.reading)
    record = AlarmRecord("LI101", "PVHI", area="Utilities", operator_action="Open the drain")
    workspace.plants.default().alarms.apply(
        [RecordChange(None, record)], Signature("ana", "Review"), "Edit"
    )
    workspace.results.close()


def _journal(first_day, days):
    """A level that chatters twice a day, and every fifth day a flood of one of two kinds."""
    random, spans = np.random.default_rng(days), []
    for day in range(days):
        for burst_s in (day * _DAY_S, (day + 1) * _DAY_S - 900):
            starts_s = burst_s + random.integers(8, 30, 6).cumsum()
            spans += [("LI101", start_s, start_s + 4) for start_s in starts_s]
        for step in range(14 if day % 5 == 0 else 0):
            start_s = day * _DAY_S + 30_000 + 20 * step + random.integers(8)
            spans.append((f"PI{2 + day % 2}{step:02}", start_s, start_s + 600))
    events = [(s, tag, "ALM") for tag, s, _ in spans] + [(s, tag, "RTN") for tag, _, s in spans]
    table = pd.DataFrame(sorted(events), columns=["Time", "Tag", "State"])
    table["Time"] = pd.Timestamp(first_day) + pd.to_timedelta(table["Time"], "s")
    return table.assign(Condition="PVHI", Priority="Low", Area="Utilities")


def _stamped(signals):
    table = pd.DataFrame(signals).round(3)
    table.insert(0, "Time", pd.date_range("2025-03-01", periods=len(table), freq="2s"))
    return table


def _tank():
    random, upset = np.random.default_rng(0), np.arange(900) % 300 >= 220
    return _stamped(
        {
            "LI101": random.normal(60 + 8 * upset, 2),
            "FI110": random.normal(28 - 8 * upset, 2),
            "State": np.where(upset, "Upset", "OK"),
        }
    )


def _loop(first, second):
    """Two signals that rise and fall together, but for one stretch."""
    random, rows = np.random.default_rng(0), np.arange(600)
    courses = {first: (0, 5, 1, 6, 2, 7, 3), second: (0, 5, 1, 6, 9, 12, 8)}
    return _stamped(
        {
            name: random.normal(np.interp(rows, range(0, 601, 100), corners), 0.1)
            for name, corners in courses.items()
        }
    )


def _run(seed, faulty=None):
    """Three signals that follow one load. In the second half the `faulty` one leaves the rest."""
    random = np.random.default_rng(seed)
    load, late = random.normal(size=400), np.arange(400) >= 200
    names = ("FI1", "PI2", "TI3")
    return _stamped({n: random.normal(load + 3 * late * (n == faulty), 0.2) for n in names})
