"""A large simulated journal in Experion's layout, mixed as two real plants' journals are."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Ints
from analytics.clock import DAY_MS

STAMP = "%m/%d/%Y %H:%M:%S.%f"
TITLES = "Date/Time of Report: 1/2/2026 9:00:00,,,,,,,,\nServer: SIMULATED,,,,,,,,\n,,,,,,,,\n"
_HEADER = "Event Time,Location Tag,Source,Condition,Action,Priority,Description,Value,Units\n"
_POINTS, _AREAS, _BATCH_ROWS = 3000, 50, 500_000
_FIRST_MS = 20_089 * DAY_MS
# Each kind of row: its share, condition, action, priority, and the kind that it follows.
_ROWS = (
    (0.05, "PVHIGH", "", "L 00", None),
    (0.05, "PVHIGH", "OK", "L 00", 0),
    (0.05, "PVHIGH", "ACK", "", 0),
    (0.02, "PVLOW", "", "H 00", None),
    (0.02, "PVLOW", "OK", "H 00", 3),
    (0.19, "OFFNRM", "", "J 00", None),
    (0.19, "OFFNRM", "OK", "J 00", 5),
    (0.12, "CHANGE", "", "", None),
    (0.28, "ChOfSt", "", "J 00", None),
)
_COPIED = 0.03


def write_journal(path: Path, rows: int) -> None:
    """A year, newest first, to a tenth of a second. One description in 50 has a bare comma, and
    three rows in a hundred come twice."""
    random = np.random.default_rng(0)
    points: list[Ints] = []
    times_ms: list[Ints] = []
    for share, *_, follows in _ROWS:
        count = round(share * rows)
        if follows is None:
            points.append((random.pareto(1.2, count) * 30).astype(np.int64) % _POINTS)
            times_ms.append(_FIRST_MS + 100 * random.integers(0, 3650 * 86_400, count))
        else:
            points.append(points[follows])
            times_ms.append(
                times_ms[follows] + 100 * random.lognormal(5, 1, count).astype(np.int64)
            )
    kind = np.repeat(np.arange(len(_ROWS)), list(map(len, points)))
    point, time_ms = np.concatenate(points), np.concatenate(times_ms)
    order = np.append(np.arange(len(kind)), random.integers(0, len(kind), round(_COPIED * rows)))
    order = order[np.argsort(-time_ms[order], kind="stable")]
    with path.open("wb") as file:
        file.write((TITLES + _HEADER).encode())
        for at in range(0, len(order), _BATCH_ROWS):
            own = order[at : at + _BATCH_ROWS]
            file.write(_lines(time_ms[own], point[own], kind[own]))


def _lines(time_ms: Ints, point: Ints, kind: Ints) -> bytes:
    stamps = pc.strftime(pa.array(time_ms, pa.timestamp("ms")), "%m/%d/%Y %H:%M:%S")
    numbers = range(_POINTS)
    texts = [
        f"PU{1000 + n}A{',' if n % 50 == 7 else '/'}B DISCHARGE TO UNIT {n % 9}" for n in numbers
    ]
    is_write, is_digital = kind == 7, np.isin(kind, (5, 6, 8))
    measured = pa.array((time_ms % 999_983 / 1000).round(3)).cast(pa.string())
    cells = [
        pc.replace_substring_regex(stamps, r"(^|/| )0(\d)", r"\1\2"),
        pa.array([f"{100 * (n % _AREAS + 10)}" for n in numbers]).take(point),
        pa.array([f"PI_{1000 + n}" for n in numbers]).take(point),
        *(pa.array([row[column] for row in _ROWS]).take(kind) for column in (1, 2, 3)),
        pc.if_else(is_write, "PIDA.OP", pa.array(texts).take(point)),
        pc.if_else(is_digital, pa.array(["ON", "OFF"]).take(time_ms // 100 % 2), measured),
        pc.if_else(is_digital, "", "kg/cm2G"),
    ]
    return "\n".join([*pc.binary_join_element_wise(*cells, ",").to_pylist(), ""]).encode()
