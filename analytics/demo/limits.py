"""The alarm settings of each instrument, and the comparator that turns a signal into alarms."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.alarm_log import Alarm, Level
from analytics.arrays import Bools, Floats, Ints
from analytics.demo.crude_unit import AREA_OF, INSTRUMENTS
from analytics.demo.instruments import Instrument
from analytics.demo.problems import CHATTERING

_MARGINS = {"PVHI": 1, "PVLO": -1, "PVHH": 2, "PVLL": -2}
_WORDS = {"PVHI": "high", "PVLO": "low", "PVHH": "high-high trip", "PVLL": "low-low trip"}
_TRIP_AFTER = {"PVHI": "HH", "PVLO": "LL"}
_DEADBAND_MARGINS = 0.2
# A nuisance alarm that matters too much for a timer to be put on it unreviewed.
_COMBUSTIBLES_ANALYSER = "AI230"


@dataclass(frozen=True)
class Limit:
    """A high alarm comes above `limit` and returns at or below `limit - deadband`.

    A low alarm is its mirror image. Both numbers are in the signal's unit.
    """

    signal: str
    side: Literal["high", "low"]
    limit: float
    deadband: float

    def rows_in_alarm(self, values: Floats) -> tuple[Ints, Ints]:
        """The row of each activation and of its return, which is `len(values)` if none came."""
        if self.side == "high":
            past, clear = values > self.limit, values <= self.limit - self.deadband
        else:
            past, clear = values < self.limit, values >= self.limit + self.deadband
        crossings = _first_rows_of_runs(past)
        clearings = np.append(_first_rows_of_runs(clear), len(values))
        # Crossings that share their next clearing are one occurrence, begun by the first.
        returns, firsts = np.unique(
            clearings[np.searchsorted(clearings, crossings)], return_index=True
        )
        return crossings[firsts], returns


def _first_rows_of_runs(flags: Bools) -> Ints:
    return np.flatnonzero(flags & ~np.concatenate(([False], flags[:-1])))


def margins_of(alarm: Alarm) -> int:
    """Where the alarm's limit lies: ±1, or ±2 for a trip."""
    return _MARGINS[alarm.identifier]


def _alarm(instrument: Instrument, identifier: str) -> Alarm:
    is_safety = abs(_MARGINS[identifier]) == 2 or instrument.tag == _COMBUSTIBLES_ANALYSER
    level: Level = "low"
    if is_safety:
        level = "high"
    elif _TRIP_AFTER[identifier] in instrument.alarms.split() or instrument.tag.startswith(
        ("AI", "PIC", "TIC", "VI")
    ):
        level = "medium"
    return Alarm(
        instrument.tag,
        identifier,
        area=AREA_OF[instrument.tag],
        description=f"{instrument.description} {_WORDS[identifier]}",
        priority=level.capitalize(),
        level=level,
        alarm_class="Safety" if is_safety else "Process",
    )


def _limit(alarm: Alarm) -> Limit:
    instrument, margins = INSTRUMENTS[alarm.tag], margins_of(alarm)
    deadband = 0.0 if alarm.name in CHATTERING else _DEADBAND_MARGINS * instrument.margin
    return Limit(
        alarm.tag,
        "high" if margins > 0 else "low",
        round(float(instrument.normal + margins * instrument.margin), instrument.decimals),
        round(deadband, instrument.decimals),
    )


ALARMS = {
    f"{tag}.PV{side}": _alarm(INSTRUMENTS[tag], f"PV{side}")
    for tag in sorted(INSTRUMENTS)
    for side in sorted(INSTRUMENTS[tag].alarms.split())
}
LIMITS = {name: _limit(alarm) for name, alarm in ALARMS.items()}
