"""A small simulated plant's exports, as a Windows historian would write them."""

from datetime import datetime, timedelta

import numpy as np

START = datetime(2025, 3, 17)


def _stamp(at_s):
    return (START + timedelta(seconds=float(at_s))).isoformat(" ", "milliseconds")


def _write(path, header, lines):
    path.write_bytes("".join(f"{line}\r\n" for line in (header, *lines)).encode("cp1252"))
    return path


def write_log(path, days):
    """A chattering alarm, a slow one, and floods of two kinds."""
    events, random = [], np.random.default_rng(days[0])

    def occurs(alarm, at_s, for_s, upset=""):
        for later_s, state in ((0, "ALM"), (for_s / 2, "ACK"), (for_s, "RTN")):
            events.append((at_s + later_s, f"{alarm},{state},{upset}"))

    for day in days:
        day_s = day * 86_400
        for burst in range(6):
            occurs("FI101,PVHI,Süd,Low,Feed flow", day_s + 3600 + 9 * burst, random.uniform(1, 4))
        occurs("TI102,PVLO,Nord,High,Outlet in °C", day_s + 40_000, 900)
        if day % 4 == 0:
            letter, upset = "PV"[day // 4 % 2], f"e{day}"
            for place in range(12):
                alarm = f"{letter}I2{place:02},PVHI,Nord,Medium,Pressure"
                occurs(alarm, day_s + 70_000 + 10 * place, 600, upset)
    lines = [f"{_stamp(at_s)},{event}" for at_s, event in sorted(events)]
    lines.insert(1, f"{_stamp(days[0] * 86_400 + 3600.25)},FI101,PVHI,Süd,Low,Feed flow,ALM,")
    lines.insert(9, "never,FI101,PVHI,Süd,Low,Feed flow,ALM,")
    return _write(path, "Time,Tag,Identifier,Area,Priority,Description,State,Upset", lines)


def write_trends(path, upset=True, seed=0):
    """Two hours of a flow, its valve and a temperature. The upset takes rows 500 to 599."""
    random, rows = np.random.default_rng(seed), np.arange(720)
    is_upset = upset & (rows >= 500) & (rows < 600)
    valve = 40 + 5 * np.abs(rows % 120 / 30 - 2) + random.normal(0, 0.2, len(rows))
    flow = 2 * valve + 30 * is_upset + random.normal(0, 1, len(rows))
    heat = 180 + random.normal(0, 1, len(rows))
    lines = [
        f"{_stamp(10 * row)},{flow[row]:.2f},{valve[row]:.2f},"
        f"{'Bad' if row == 700 else f'{heat[row]:.2f}'},{'Upset' if is_upset[row] else 'Normal'}"
        for row in rows
    ]
    lines.insert(9, "never,1,2,3,Normal")
    return _write(path, "Time,FI101,Valve,TI102,Mode", [",[t/h],[%],[°C],", *lines])
