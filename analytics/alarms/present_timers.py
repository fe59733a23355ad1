"""The timers that an alarm already has. A log shows the alarm after them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.floors import betrayed_delay_s, latest_floor_ms
from analytics.alarms.protection import DocumentedAlarm
from analytics.alarms.timers import gaps_ms
from analytics.arrays import Ints
from analytics.clock import SECOND_MS, to_ms

Source = Literal["record", "implemented", "log", "unknown"]
_ORIGINS = {"record": "alarm database", "implemented": "as implemented", "log": "by the log"}
_FEWEST_BREACHES = 3
# Gaps that nearly all have one length are a cycle's. Occurrences that do may be lengthened pulses.
_MOST_CROWDED_GAPS = 2 / 3


@dataclass(frozen=True)
class PresentDelay:
    seconds: float = 0.0
    """0 where it is unknown."""
    source: Source = "unknown"
    breaches: int = 0
    """Logged occurrences or gaps that are too short for this delay to have been in force."""

    @property
    def is_certain(self) -> bool:
        return self.source in ("record", "implemented") and not self.breaches

    @property
    def length(self) -> str:
        return f"{'about ' if self.source == 'log' else ''}{self.seconds:g} s"

    def words(self, kind: str) -> str:
        if self.source == "unknown":
            return f"{kind} unknown"
        return f"{kind} {self.length}" if self.seconds else f"no {kind}"


@dataclass(frozen=True)
class PresentTimers:
    on: PresentDelay = PresentDelay()
    off: PresentDelay = PresentDelay()

    @property
    def seconds(self) -> tuple[float, float]:
        return self.on.seconds, self.off.seconds

    @property
    def by_kind(self) -> dict[str, PresentDelay]:
        return {"on-delay": self.on, "off-delay": self.off}

    @property
    def lead_s(self) -> float:
        """How long the raw condition is known to have stood before each logged activation."""
        return self.on.seconds if self.on.is_certain else 0.0

    def __str__(self) -> str:
        on, off = (delay.words(kind) for kind, delay in self.by_kind.items())
        if self.on.source != self.off.source:
            return f"{on}{_origin(self.on)}, {off}{_origin(self.off)}"
        if self.on.source == "unknown":
            return "timers unknown, taken as none"
        return f"{f'{on}, {off}' if any(self.seconds) else 'no timer'}{_origin(self.on)}"


def _origin(delay: PresentDelay) -> str:
    return f" ({_ORIGINS[delay.source]})" if delay.source in _ORIGINS else ""


def present_timers(
    log: AlarmLog, name: str, recorded_s: tuple[float | None, float | None] | None = None
) -> PresentTimers:
    """An alarm's timers as its record gives them, or else as the log betrays them.

    `recorded_s` takes the place of the record's on-delay and off-delay. Only an approved record
    denies a timer that the log betrays.
    """
    number = log.number_of(name)
    alarm, runs = log.alarms[number], log.occurrences.of(number)
    on_s, off_s = recorded_s or recorded_delays_s(log, name)
    approved = isinstance(alarm, DocumentedAlarm) and alarm.timers_approved
    durations_ms = runs.duration_ms[runs.returned]
    return PresentTimers(
        _delay(on_s, approved, gaps_ms(runs), log.resolution_ms, _MOST_CROWDED_GAPS),
        _delay(off_s, approved, durations_ms, log.resolution_ms, 1.0),
    )


def recorded_delays_s(log: AlarmLog, name: str) -> tuple[float | None, float | None]:
    alarm = log.alarms[log.number_of(name)]
    if isinstance(alarm, DocumentedAlarm):
        return alarm.on_delay_s, alarm.off_delay_s
    return None, None


def breaches_of(delay_s: float, lengths_ms: Ints, resolution_ms: int) -> int:
    """How many lengths are under half the delay. A stray one or two count for nothing."""
    count = int(np.count_nonzero(lengths_ms + resolution_ms < to_ms(delay_s) / 2))
    return count if count >= _FEWEST_BREACHES else 0


def _delay(
    recorded_s: float | None,
    approved: bool,
    lengths_ms: Ints,
    resolution_ms: int,
    most_crowded: float,
) -> PresentDelay:
    if recorded_s or (recorded_s == 0 and approved):
        breaches = breaches_of(recorded_s, lengths_ms, resolution_ms)
        return PresentDelay(recorded_s, "record", breaches)
    if betrayed_s := betrayed_delay_s(lengths_ms, resolution_ms, most_crowded):
        return PresentDelay(betrayed_s, "log")
    if recorded_s == 0:
        return PresentDelay(0.0, "record")
    floor_ms = latest_floor_ms(lengths_ms)
    is_ruled_out = floor_ms is not None and max(floor_ms, resolution_ms) <= SECOND_MS
    return PresentDelay(0.0, "log" if is_ruled_out else "unknown")
