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


def write_journal(path, days):
    """Events of every kind, site priorities, an alarm at two levels, and some only logged."""
    events = [
        (100, "FI101,PVHI,ALM,Amber,104.5,t/h,"),
        (110, "FI101,PVHI,ACK,Amber,,,kim"),
        (160, "FI101,PVHI,RTN,Amber,99.1,t/h,"),
        (900, "FI101,PVHI,ALM,Red,131.0,t/h,"),
        (950, "FI101,SP,Change,,90,t/h,kim"),
        (990, "FI101,PVHI,RTN,Red,98.7,t/h,"),
        (1200, "P101,RUN,Stopped,,0,,"),
        (1300, "XA1,FAULT,ALM,Diary,,,"),
        (1400, "TEST1,PVHI,ALM,Green,,,"),
        (1500, "GW1,LINK,Remark,,,,"),
    ]
    pairs = ("Shelved", "Unshelved"), ("Suppressed", "Unsuppressed"), ("Disabled", "Enabled")
    for at_s, (begins, ends) in zip((2000, 3000, 4000), pairs, strict=True):
        states = begins, "ALM", "RTN", ends
        events += [(at_s + 60 * n, f"LI103,PVLO,{own},Green,,,") for n, own in enumerate(states)]
    lines = [f"{_stamp(day * 86_400 + at_s)},{event}" for day in days for at_s, event in events]
    return _write(path, "Time,Tag,Identifier,State,Priority,Value,Unit,User", lines)
