"""When each signal leaves normal, and why."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.demo.crude_unit import INSTRUMENTS
from analytics.demo.excursions import Excursion, Timeline
from analytics.demo.limits import ALARMS, margins_of
from analytics.demo.period import HOUR_S, Period
from analytics.demo.problems import (
    CHATTERING,
    FLEETING,
    FLOOD_CAUSES,
    OSCILLATING,
    REDUNDANT,
    STALE,
)

_FLOOD_SPREAD_S = 400
_MOST_MISSING_FROM_FLOOD = 3
_NOISY_UPSETS_A_DAY = 0.4
_SAFETY_UPSETS_A_DAY = 0.05
_REDUNDANT_EVENTS_A_DAY = 8

_PAIRED = {name for pair in REDUNDANT for name in (pair.leader, pair.follower)}
HEALTHY = tuple(sorted(ALARMS.keys() - {*CHATTERING, *FLEETING, *STALE, *OSCILLATING, *_PAIRED}))


@dataclass(frozen=True)
class ScheduledFlood:
    cause: str
    excursions: dict[str, Excursion]
    """By tag."""


class Schedule:
    """Every excursion of one period. What the truth depends on claims its time first."""

    def __init__(self, period: Period, ranking: tuple[str, ...] = ()) -> None:
        """`ranking` is an earlier schedule's, so that the same ordinary alarms come most often."""
        self.period = period
        self.ranking = ranking
        self.timelines = {tag: Timeline() for tag in INSTRUMENTS}
        self.floods: list[ScheduledFlood] = []
        self.upsets: dict[str, list[Excursion]] = {name: [] for name in ALARMS}
        self._random = period.stream("schedule")
        self._add_floods()
        self._add_upsets()
        self._add_stale_spells()
        self._add_spells_near_limits()
        self._add_cycling_spells()
        self._add_routine_events()

    def _claim(self, alarm: str, excursion: Excursion) -> bool:
        return self.timelines[ALARMS[alarm].tag].claim(excursion)

    def _count(self, a_day: float) -> int:
        return math.ceil(a_day * self.period.days)

    def _add_floods(self) -> None:
        causes = [
            cause
            for cause in FLOOD_CAUSES
            for _ in range(self._count(self._random.uniform(0.19, 0.28)))
        ]
        self._random.shuffle(causes)
        # A slot each, so that no two floods run into each other.
        slot_s = self.period.length_s / len(causes)
        for slot, cause in enumerate(causes):
            self._add_flood(cause, (slot + self._random.uniform(0.1, 0.8)) * slot_s)

    def _add_flood(self, cause: str, start_s: float) -> None:
        uniform = self._random.uniform
        alarms = FLOOD_CAUSES[cause].split()
        missing_count = self._random.integers(_MOST_MISSING_FROM_FLOOD + 1)
        missing = self._random.choice(range(1, len(alarms)), missing_count, replace=False)
        pace, recovery_s = uniform(0.8, 1.1), uniform(700, 1300)
        excursions = {}
        for place, alarm in enumerate(alarms):
            if place in missing:
                continue
            share = place / len(alarms)
            excursion = Excursion(
                start_s + pace * share * _FLOOD_SPREAD_S + uniform(0, 55),
                rise_s=20 + 70 * share,
                hold_s=recovery_s * (0.6 + share) * uniform(0.85, 1.15),
                fall_s=uniform(400, 800),
                height=_past(alarm, uniform(0.25, 0.45)),
                creep=uniform(0.1, 0.3),
            )
            self._claim(alarm, excursion)
            excursions[ALARMS[alarm].tag] = excursion
        self.floods.append(ScheduledFlood(cause, excursions))

    def _add_upsets(self) -> None:
        for name, alarm in ALARMS.items():
            if name in CHATTERING or name in FLEETING:
                self._spread_upsets(name, _NOISY_UPSETS_A_DAY, rise_s=25, fall_s=60)
            elif alarm.alarm_class == "Safety":
                rise_s = 2 * INSTRUMENTS[alarm.tag].dynamics.rise_s
                self._spread_upsets(name, _SAFETY_UPSETS_A_DAY, rise_s, fall_s=3 * rise_s)

    def _spread_upsets(self, alarm: str, a_day: float, rise_s: float, fall_s: float) -> None:
        """One in each equal part of the period, so that any split of it has some on both sides."""
        uniform, count = self._random.uniform, self._count(a_day)
        while (part := len(self.upsets[alarm])) < count:
            upset = Excursion(
                (part + uniform(0.05, 0.9)) * self.period.length_s / count,
                rise_s * uniform(0.7, 1.3),
                hold_s=uniform(600, 2400),
                fall_s=fall_s,
                height=_past(alarm, uniform(0.4, 0.6)),
                creep=uniform(0.1, 0.4),
            )
            if self._claim(alarm, upset):
                self.upsets[alarm].append(upset)

    def _add_stale_spells(self) -> None:
        for alarm, shares in STALE.items():
            start_s, end_s = (shares + self._random.uniform(-0.02, 0.02, 2)) * self.period.length_s
            hold_s, height = end_s - start_s, _past(alarm, 0.3)
            self._claim(alarm, Excursion(start_s, 2 * HOUR_S, hold_s, 900, height, creep=0.5))

    def _add_spells_near_limits(self) -> None:
        uniform = self._random.uniform
        for alarm, hours_a_day in CHATTERING.items():
            for start_s in self.period.busy_times_s(self._random, self._count(hours_a_day / 0.5)):
                hold_s, height = uniform(0.15, 0.85) * HOUR_S, _past(alarm, uniform(-0.2, -0.15))
                self._claim(alarm, Excursion(start_s, uniform(400, 1200), hold_s, 1500, height))

    def _add_cycling_spells(self) -> None:
        uniform = self._random.uniform
        for alarm, (cycle_s, hours_a_day) in OSCILLATING.items():
            for start_s in self.period.busy_times_s(self._random, self._count(hours_a_day / 5)):
                spell = Excursion(
                    start_s,
                    rise_s=3 * cycle_s,
                    hold_s=uniform(3, 7) * HOUR_S,
                    fall_s=5 * cycle_s,
                    height=_past(alarm, -0.35),
                    cycle_s=cycle_s * uniform(0.9, 1.1),
                )
                self._claim(alarm, spell)

    def _add_routine_events(self) -> None:
        for pair in REDUNDANT:
            self._add_events(pair.leader, _REDUNDANT_EVENTS_A_DAY, least_past=0.15)
        # Zipf's law: a few alarms come several times a day, most every few days.
        if not self.ranking:
            ordinary = [name for name in HEALTHY if ALARMS[name].alarm_class != "Safety"]
            self._random.shuffle(ordinary)
            self.ranking = tuple(ordinary)
        for rank, alarm in enumerate(self.ranking):
            self._add_events(alarm, a_day=60 / (rank + 7), least_past=-0.15)

    def _add_events(self, alarm: str, a_day: float, least_past: float) -> None:
        """Everyday disturbances. With `least_past` below 0, some stop short of the limit."""
        count = self._count(a_day)
        typical_s = INSTRUMENTS[ALARMS[alarm].tag].dynamics.rise_s
        starts_s = self.period.busy_times_s(self._random, count)
        rises_s = typical_s * self._random.lognormal(0, 0.3, count)
        holds_s = typical_s * self._random.lognormal(0, 0.9, count)
        pasts = self._random.uniform(least_past, 0.6, count)
        for start_s, rise_s, hold_s, past in np.c_[starts_s, rises_s, holds_s, pasts].tolist():
            self._claim(alarm, Excursion(start_s, rise_s, hold_s, 4 * rise_s, _past(alarm, past)))


def _past(alarm: str, margins: float) -> float:
    """The height that lies so many margins past the alarm's limit."""
    limit = margins_of(ALARMS[alarm])
    return math.copysign(abs(limit) + margins, limit)
