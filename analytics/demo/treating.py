"""A fifth area for the demo, with the causes that the crude unit lacks. Its points have no trends.

They are simulated event by event: each alarm's spells, and the states of its equipment.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Level, Occurrences
from analytics.arrays import Floats, Ints
from analytics.causes.problem import Cause
from analytics.clock import SECOND_MS
from analytics.demo.period import DAY_S, FIRST_MS, HOUR_S, Period

AREA = "Treating"
PUMP, TRAIN = ("P510", "Caustic transfer pump"), ("U560", "Kerosene treater")
PUMP_STOPPED = "P510 STATE is STOPPED"

# Each alarm's description and cause, and for an analogue one its limit and deadband.
_PLANTED: dict[str, tuple[str, Cause, float, float]] = {
    "TI501.BADPV": ("Treater inlet temperature bad value", "instrument_fault", 0, 0),
    "AI502.BADPV": ("Caustic strength bad value", "instrument_fault", 0, 0),
    **{f"CPU5{n}.COMMS": (f"Controller {n} link", "system_fault", 0, 0) for n in range(1, 5)},
    "FI511.PVLO": ("Caustic transfer flow low", "state", 12, 0.5),
    "PI512.PVLO": ("Transfer pump discharge pressure low", "state", 4, 0.2),
    "II513.PVLO": ("Transfer pump current low", "state", 20, 1),
    "PDI520.PVHI": ("Clay filter pressure drop high", "limit_in_normal_range", 350, 10),
    "LI530.PVHI": ("Spent caustic sump level high", "ladder", 80, 2),
    "LI530.PVHH": ("Spent caustic sump level high-high", "ladder", 82, 2),
    "FT540.PVLO": ("Wash water flow transmitter low", "duplicate", 6, 0.3),
    "FI540.PVLO": ("Wash water flow low", "duplicate", 6, 0.3),
    "LIC550.PVHI": ("Settler level high", "cycling", 65, 1),
    "LIC550.PVLO": ("Settler level low", "cycling", 35, 1),
    "PI551.PVHI": ("Settler pressure high", "cycling", 3.2, 0.1),
    **{f"TI56{n}.PVLO": (f"Treater bed {n} temperature low", "state", 40, 1) for n in range(1, 9)},
}
CAUSES: Mapping[str, Cause] = {name: own[1] for name, own in _PLANTED.items()}
Spells = tuple[Floats, Floats]
"""Starts and ends, in seconds from the period's start."""


@dataclass(frozen=True)
class Treating:
    spells: dict[str, Spells]
    pump_stopped: Spells
    train_stopped: Spells

    @classmethod
    def of(cls, period: Period) -> "Treating":
        random = period.stream("treating")
        uniform = random.uniform

        def apart(a_day: float, least_s: float) -> Floats:
            gaps_s = least_s + random.exponential(DAY_S / a_day, int(2 * a_day * period.days) + 9)
            times_s: Floats = np.cumsum(gaps_s)
            return times_s[times_s < period.length_s - 2 * least_s]

        def lasting(starts_s: Floats, shortest_s: float, longest_s: float) -> Spells:
            return starts_s, starts_s + uniform(shortest_s, longest_s, len(starts_s))

        def after(
            spells: Spells, lag_s: tuple[float, float], late_s: tuple[float, float]
        ) -> Spells:
            count = len(spells[0])
            return spells[0] + uniform(*lag_s, count), spells[1] + uniform(*late_s, count)

        def bursts(a_day: float, count: int, gap_s: float) -> Floats:
            within_s = np.cumsum(
                8 + random.exponential(gap_s, (len(at_s := apart(a_day, 4 * HOUR_S)), count)), 1
            )
            return (at_s[:, None] + within_s).ravel()

        spells = {
            "TI501.BADPV": lasting(bursts(3, 30, 25), 1, 5),
            "AI502.BADPV": lasting(bursts(1, 8, 600), 2, 6),
            "PDI520.PVHI": lasting(
                np.cumsum(uniform(0.93, 1.07, 13 * period.days) * 2 * HOUR_S), 200, 400
            ),
            "LI530.PVHI": lasting(apart(6, 1500), 500, 1200),
            "FT540.PVLO": lasting(apart(5, 1200), 100, 900),
        }
        spells["LI530.PVHH"] = after(spells["LI530.PVHI"], (3, 12), (-200, -30))
        spells["FI540.PVLO"] = after(spells["FT540.PVLO"], (1, 2), (1, 2))
        outages = lasting(apart(2, HOUR_S), 60, 240)
        spells |= {f"CPU5{n}.COMMS": after(outages, (0, 20), (0, 20)) for n in range(1, 5)}
        stopped = lasting(apart(7, 1.5 * HOUR_S), 600, HOUR_S)
        for name, lag_s in (
            ("II513.PVLO", (1, 3)),
            ("FI511.PVLO", (10, 60)),
            ("PI512.PVLO", (90, 400)),
        ):
            own = after(stopped, lag_s, (2, 100))
            # A few come while the pump runs. Those are real, and a rule must let them through.
            real_s = stopped[1][3::17] + 900
            spells[name] = (
                np.append(own[0], real_s),
                np.append(own[1], real_s + uniform(60, 600, len(real_s))),
            )
        begun_s, paces_s = apart(1.2, 8 * HOUR_S), uniform(300, 420, 3 * period.days + 9)
        beats_s = (
            begun_s[:, None]
            + np.cumsum(uniform(0.9, 1.1, (len(begun_s), 30)), 1) * paces_s[: len(begun_s), None]
        ).ravel()
        for name, lag_s in (
            ("LIC550.PVHI", (0, 9)),
            ("PI551.PVHI", (40, 70)),
            ("LIC550.PVLO", (150, 180)),
        ):
            spells[name] = lasting(beats_s + uniform(*lag_s, len(beats_s)), 40, 90)
        down = lasting(np.array([uniform(0.3, 0.5) * period.length_s]), 1.5 * DAY_S, 2 * DAY_S)
        spells |= {f"TI56{n}.PVLO": after(down, (600, HOUR_S), (0, 90)) for n in range(1, 9)}
        return cls({name: _tidy(spells[name], period) for name in _PLANTED}, stopped, down)

    def with_pump_rule(self, alarms: tuple[str, ...], grace_s: int, period: Period) -> "Treating":
        """With those alarms inhibited second by second, as a control system would do it."""
        inhibited = _by_second((self.pump_stopped[0], self.pump_stopped[1] + grace_s), period)
        spells = dict(self.spells)
        for name in alarms:
            active = _by_second(spells[name], period)
            edges = np.flatnonzero(np.diff(active & ~inhibited, prepend=False, append=False))
            spells[name] = edges[::2].astype(np.float64), edges[1::2].astype(np.float64)
        return replace(self, spells=spells)

    def beside(self, log: AlarmLog, period: Period) -> tuple[AlarmLog, Floats]:
        """The log with this area's alarms, and their values as they came and returned."""
        parts, values, random = [log.occurrences], [], period.stream("treating values")
        for number, (name, spells) in enumerate(self.spells.items(), len(log.alarms)):
            start_ms, end_ms = (log.first_ms + _to_ms(own) for own in spells)
            parts.append(Occurrences.between(np.full(len(start_ms), number), start_ms, end_ms))
            *_, limit, deadband = _PLANTED[name]
            sign = -1 if name.endswith("LO") else 1
            beyond = sign * deadband * random.exponential(0.15, (len(start_ms), 2)) * [1, -1]
            edges = np.array([limit, limit - sign * deadband] if limit else [np.nan, np.nan])
            values.append((edges + beyond).round(3))
        runs = Occurrences.join(parts)
        runs = replace(runs, file_row=np.argsort(np.argsort(runs.start_ms, kind="stable")))
        alarms = (*log.alarms, *(ALARMS[name] for name in self.spells))
        return replace(log, alarms=alarms, occurrences=runs), np.concatenate(values)

    def states(self, first_ms: int = FIRST_MS) -> Iterator[tuple[tuple[str, str], str, Ints]]:
        """Each piece of equipment, a value of its state, and when it took that."""
        for point, (stops_s, starts_s) in ((PUMP, self.pump_stopped), (TRAIN, self.train_stopped)):
            yield point, "RUNNING", first_ms + _to_ms(np.append(0, starts_s))
            yield point, "STOPPED", first_ms + _to_ms(stops_s)


def _to_ms(times_s: Floats) -> Ints:
    return times_s.astype(np.int64) * SECOND_MS


def _tidy(spells: Spells, period: Period) -> Spells:
    """In order of time, within the period, and none beginning before the last has ended."""
    starts_s, ends_s = (own[np.argsort(spells[0])] for own in spells)
    is_clear = starts_s > np.append(0, np.maximum.accumulate(ends_s)[:-1]) + 1
    kept = is_clear & (ends_s < period.length_s - 1)
    return starts_s[kept], ends_s[kept]


def _by_second(spells: Spells, period: Period) -> np.typing.NDArray[np.bool_]:
    is_on = np.zeros(period.length_s, np.bool_)
    for start_s, end_s in zip(*spells, strict=True):
        is_on[int(start_s) : int(end_s)] = True
    return is_on


def _alarm(name: str) -> Alarm:
    tag, _, identifier = name.partition(".")
    level: Level = "medium" if identifier in ("PVHH", "COMMS") else "low"
    return Alarm(
        tag, identifier, AREA, _PLANTED[name][0], level.capitalize(), level, alarm_class="Process"
    )


ALARMS = {name: _alarm(name) for name in _PLANTED}
SETTINGS = {name: own[2:] for name, own in _PLANTED.items() if own[2]}
"""The limit and the deadband of each analogue alarm."""
