"""The demo plant's journal: its alarm log, and all that a control system writes beside it."""

from collections.abc import Iterator, Sequence
from math import isnan
from typing import Any

import numpy as np
import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.arrays import Floats, Ints
from analytics.clock import DAY_MS, HOUR_MS, MINUTE_MS, NO_TIME, SECOND_MS
from analytics.demo.crude_unit import AREA_OF, INSTRUMENTS
from analytics.demo.treating import AREA, Treating
from analytics.demo.truth import PlantedFlood
from analytics.journal import SCHEMA, TEXTS, EventKind, Journal, JournalInMemory

_CREWS = ("Crew A", "Crew B", "Crew C", "Crew D")
_UNITS = {tag: instrument.unit for tag, instrument in INSTRUMENTS.items()}
_SHIFT_MS, _FIRST_SHIFT_MS = 12 * HOUR_MS, 6 * HOUR_MS
# These points have no signal, so that trends and annunciated alarms still agree to the sample.
_DOOR = {"tag": "ZS190", "area": "Desalting", "description": "Analyser house door"}
_ANALYSER = {"tag": "AI290", "area": "Fired heater", "description": "Stack opacity"}
_SPARE_PUMP = {"tag": "P390B", "area": "Fractionator", "description": "Spare reflux pump"}
_DOSING = {"tag": "FSL490", "area": "Utilities", "description": "Biocide dosing flow"}


def journal_of(
    log: AlarmLog,
    floods: Sequence[PlantedFlood] = (),
    values: Floats | None = None,
    treating: Treating | None = None,
) -> Journal:
    """The log's events among the plant's routine.

    `values` has a row for each occurrence: the measurement as it came, and as it returned.
    """
    days_ms = np.arange(log.first_ms, log.last_ms - DAY_MS // 2, DAY_MS)
    parts = [*_alarms(log, values), *_routine(days_ms), *_responses(floods)]
    for (tag, description), value, time_ms in treating.states(log.first_ms) if treating else ():
        point = {"tag": tag, "area": AREA, "description": description}
        parts.append(_events("state_change", time_ms, identifier="STATE", value=value, **point))
    table = pa.concat_tables(parts)
    table = table.filter(table["time_ms"].to_numpy() <= log.last_ms)
    return JournalInMemory(table.take(np.argsort(table["time_ms"].to_numpy(), kind="stable")))


def _events(kind: EventKind, time_ms: Ints, **texts: Any) -> pa.Table:
    """Each text is one for all the events, or one for each."""
    columns = dict.fromkeys(TEXTS, "") | texts | {"kind": kind}
    spelled = {
        n: [own] * len(time_ms) if isinstance(own, str) else own for n, own in columns.items()
    }
    return pa.table({"time_ms": time_ms, **spelled}, SCHEMA)


def _on_shift(time_ms: Ints) -> list[str]:
    """Two crews share the days and nights of four days, and then the other two."""
    shift = (time_ms - _FIRST_SHIFT_MS) // _SHIFT_MS
    return [_CREWS[crew] for crew in (shift % 2 + 2 * (shift // 8 % 2)).tolist()]


def _alarms(log: AlarmLog, values: Floats | None) -> Iterator[pa.Table]:
    """Returns come before activations, for an alarm that comes again in the same second."""
    runs = log.occurrences
    kinds: tuple[tuple[EventKind, Ints, int | None], ...] = (
        ("return", np.where(runs.returned, runs.end_ms, NO_TIME), 1),
        ("activation", runs.start_ms, 0),
        ("acknowledgement", runs.ack_ms, None),
    )
    for kind, time_ms, column in kinds:
        own = np.flatnonzero(time_ms != NO_TIME)
        own = own[np.argsort(runs.file_row[own], kind="stable")]
        alarms = [log.alarms[number] for number in runs.alarm[own].tolist()]
        texts: dict[str, Any] = {
            name: [getattr(alarm, name) for alarm in alarms]
            for name in ("tag", "identifier", "area", "priority", "description")
        }
        if column is None:
            texts["user"] = _on_shift(time_ms[own])
        elif values is not None:
            texts["value"] = ["" if isnan(v) else f"{v:g}" for v in values[own, column].tolist()]
            texts["unit"] = [_UNITS.get(alarm.tag, "") for alarm in alarms]
        yield _events(kind, time_ms[own], **texts)


def _logged(came_ms: Ints, lasting_ms: int, why: str, **texts: str) -> Iterator[pa.Table]:
    yield _events("activation", came_ms, not_annunciated=why, **texts)
    yield _events("return", came_ms + lasting_ms, **texts)


def _routine(days_ms: Ints) -> Iterator[pa.Table]:
    shifts_ms = np.arange(
        days_ms[0] + _FIRST_SHIFT_MS, days_ms[-1] + DAY_MS, _SHIFT_MS, dtype=np.int64
    )
    yield _events("other", shifts_ms, tag="STATION1", state="LOGIN", user=_on_shift(shifts_ms))

    rounds_ms = shifts_ms + 95 * MINUTE_MS
    door = {**_DOOR, "identifier": "OPEN", "priority": "Journal"}
    yield from _logged(rounds_ms, 4 * MINUTE_MS, "priority", **door)

    # The analyser is shelved for its weekly calibration, in which the span gas trips it.
    calibrations_ms = days_ms[1::7] + 9 * HOUR_MS
    high = {**_ANALYSER, "identifier": "PVHI", "priority": "Medium"}
    yield _events("shelved", calibrations_ms, user=_on_shift(calibrations_ms), **high)
    for after_min in (10, 25, 40):
        spans_ms = calibrations_ms + after_min * MINUTE_MS
        yield from _logged(spans_ms, 3 * MINUTE_MS, "shelved", **high)
    yield _events("unshelved", calibrations_ms + HOUR_MS, **high)

    # The spare pump's low flow is suppressed while it stands, which is all but its test run.
    tests_ms = days_ms[3::7] + 10 * HOUR_MS
    stops_ms = np.append(days_ms[:1], tests_ms + 2 * HOUR_MS)
    low = {**_SPARE_PUMP, "identifier": "FLOWLO", "priority": "Low"}
    yield _events("state_change", stops_ms, identifier="STATE", value="STOPPED", **_SPARE_PUMP)
    yield _events("suppressed", stops_ms, **low)
    yield _events("activation", stops_ms + 20 * SECOND_MS, not_annunciated="suppressed", **low)
    yield _events("state_change", tests_ms, identifier="STATE", value="RUNNING", **_SPARE_PUMP)
    yield _events("return", tests_ms + 15 * SECOND_MS, **low)
    yield _events("unsuppressed", tests_ms + MINUTE_MS, **low)

    repair_ms = days_ms[2:3] + 8 * HOUR_MS
    yield _events("disabled", repair_ms, user=_on_shift(repair_ms), **_DOSING)
    yield _events(
        "enabled", repair_ms + 2 * DAY_MS, user=_on_shift(repair_ms + 2 * DAY_MS), **_DOSING
    )


def _responses(floods: Sequence[PlantedFlood]) -> Iterator[pa.Table]:
    """In a flood the operator takes the first controller that alarms into manual for a while."""
    for flood in floods:
        tags = (name.partition(".")[0] for name in flood.alarms)
        if tag := next((tag for tag in tags if tag[1:3] == "IC"), None):
            time_ms = np.array([flood.end_ms + MINUTE_MS, flood.end_ms + 25 * MINUTE_MS])
            yield _events(
                "operator_change",
                time_ms,
                tag=tag,
                identifier="MODE",
                area=AREA_OF[tag],
                value=["MAN", "AUTO"],
                description=INSTRUMENTS[tag].description,
                user=_on_shift(time_ms),
            )
