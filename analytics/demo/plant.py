"""Runs the simulation and derives the alarm log and the truth from its signals."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences, resolution_of
from analytics.arrays import Floats
from analytics.clock import SECOND_MS
from analytics.demo.acknowledgements import acknowledgement_times_ms
from analytics.demo.crude_unit import AREA_OF, INSTRUMENTS
from analytics.demo.excursions import Excursion
from analytics.demo.instruments import Instrument
from analytics.demo.journal import journal_of
from analytics.demo.limits import ALARMS, LIMITS, Limit, margins_of
from analytics.demo.period import FIRST_MS, Period
from analytics.demo.problems import CHATTERING, FLEETING, OSCILLATING, REDUNDANT, STALE, STUCK_VALVE
from analytics.demo.schedule import HEALTHY, Schedule, ScheduledFlood
from analytics.demo.signals import Simulator, step_s_of
from analytics.demo.treating import CAUSES, Treating
from analytics.demo.truth import PlantedFlood, StuckValve, Truth, Upset
from analytics.errors import InputError
from analytics.journal import Journal
from analytics.trends import Signal, Trends

# Any shorter, and the stale alarms would not stand for a day.
_FEWEST_DAYS = 7


@dataclass(frozen=True, eq=False)
class DemoPlant:
    """A simulated alarm log, what was planted in it, and the signals behind it."""

    log: AlarmLog
    truth: Truth
    limits: Mapping[str, Limit]
    """By alarm name."""
    instruments: Mapping[str, Instrument]
    """By tag, which is the signal's name."""
    _simulator: Simulator = field(repr=False)
    _values: Floats | None = field(default=None, repr=False)
    _treating: Treating | None = field(default=None, repr=False)

    def journal(self) -> Journal:
        """The log's events with their values, among the plant's other events of every kind."""
        return journal_of(self.log, self.truth.floods, self._values, self._treating)

    def trends(self, names: Iterable[str] | None = None) -> Trends:
        """The named signals, or all of them, made afresh from the seed: 2 to 10 MB a month each."""
        return _signals(self._simulator, self.instruments if names is None else names)


def simulate_signals(names: Iterable[str], seed: int = 0, days: int = 30) -> Trends:
    """The same signals as `simulate_plant(seed, days).trends(names)`, without making the log."""
    return _signals(Simulator(Schedule(Period(seed, days))), names)


def _signals(simulator: Simulator, names: Iterable[str]) -> Trends:
    tags = list(names)
    for tag in tags:
        if tag not in INSTRUMENTS:
            raise InputError(f"The demo plant has no signal named “{tag}”.")
    times_ms = {step: simulator.period.times_ms(step) for step in set(map(step_s_of, tags))}
    signals = (
        Signal(
            tag,
            times_ms[step_s_of(tag)],
            simulator.measured(tag, simulator.process(tag)),
            INSTRUMENTS[tag].unit,
        )
        for tag in tags
    )
    return Trends(tuple(signals), simulated=True)


def simulate_plant(seed: int = 0, days: int = 30, every_cause: bool = False) -> DemoPlant:
    """Simulate a crude unit from Monday 3 March 2025. The same arguments give the same plant.

    `every_cause` adds a treating area with the remaining causes. Its alarms have no signal, and so
    no entry in `limits`.
    """
    if seed < 0:
        raise InputError(f"The demo plant's seed must be 0 or more, not {seed}.")
    if days < _FEWEST_DAYS:
        raise InputError(f"The demo plant needs at least {_FEWEST_DAYS} days, not {days}.")
    period = Period(seed, days)
    schedule = Schedule(period)
    simulator = Simulator(schedule)
    log, upsets, values = _run(simulator, schedule)
    treating = Treating.of(period) if every_cause else None
    paired = (name for pair in REDUNDANT for name in (pair.leader, pair.follower))
    truth = Truth(
        causes=dict.fromkeys((*CHATTERING, *FLEETING), "noise")
        | dict.fromkeys(STALE, "standing")
        | dict.fromkeys(OSCILLATING, "cycling")
        | dict.fromkeys(paired, "duplicate")
        | dict(CAUSES if treating else {}),
        chattering=tuple(CHATTERING),
        fleeting=tuple(FLEETING),
        stale=tuple(STALE),
        oscillating=tuple(OSCILLATING),
        redundant=REDUNDANT,
        healthy=HEALTHY,
        floods=tuple(as_logged(flood, log) for flood in schedule.floods),
        upsets=tuple(sorted(upsets, key=lambda upset: upset.start_ms)),
        stuck=tuple(
            StuckValve(STUCK_VALVE, FIRST_MS + start_s * SECOND_MS, FIRST_MS + end_s * SECOND_MS)
            for start_s, end_s in simulator.stuck_spells_s()
        ),
    )
    ack_ms = acknowledgement_times_ms(log, truth.floods, period.stream("operators"))
    log = replace(log, occurrences=replace(log.occurrences, ack_ms=ack_ms))
    if treating:
        log, more = treating.beside(log, period)
        values = np.concatenate([values, more])
    return DemoPlant(log, truth, dict(LIMITS), dict(INSTRUMENTS), simulator, values, treating)


def _run(simulator: Simulator, schedule: Schedule) -> tuple[AlarmLog, list[Upset], Floats]:
    """Hold each signal against its limits, with one signal in memory at a time.

    Also returns each occurrence's measurement as it came and as it returned.
    """
    last_ms = schedule.period.last_ms
    parts: list[Occurrences] = []
    upsets: list[Upset] = []
    measured: list[Floats] = []
    tag = ""
    for number, (name, alarm) in enumerate(ALARMS.items()):
        if alarm.tag != tag:
            tag = alarm.tag
            process = simulator.process(tag)
            values = simulator.measured(tag, process)
        rows = np.array(LIMITS[name].rows_in_alarm(values))
        start_ms, end_ms = FIRST_MS + rows * step_s_of(tag) * SECOND_MS
        measured.append(values[rows.T.clip(max=len(values) - 1)])
        numbers = np.full(len(start_ms), number)
        parts.append(
            Occurrences.between(numbers, start_ms, np.minimum(end_ms, last_ms), end_ms <= last_ms)
        )
        upsets += [_upset(name, excursion, process) for excursion in schedule.upsets[name]]
    runs = Occurrences.join(parts)
    runs = replace(runs, file_row=np.argsort(np.argsort(runs.start_ms, kind="stable")))
    log = AlarmLog(
        tuple(ALARMS.values()),
        runs,
        FIRST_MS,
        last_ms,
        resolution_ms=resolution_of(runs.start_ms),
        simulated=True,
    )
    return log, upsets, np.concatenate(measured)


def _upset(name: str, excursion: Excursion, process: Floats) -> Upset:
    step_s = step_s_of(ALARMS[name].tag)
    rows = excursion.rows(step_s)
    past = rows.start + np.flatnonzero(process[rows] / margins_of(ALARMS[name]) > 1)
    step_ms = step_s * SECOND_MS
    return Upset(name, FIRST_MS + int(past[0]) * step_ms, FIRST_MS + int(past[-1] + 1) * step_ms)


def as_logged(flood: ScheduledFlood, log: AlarmLog) -> PlantedFlood:
    """The activations that the flood's excursions caused as they rose."""
    came: list[tuple[int, str]] = []
    for number, alarm in enumerate(log.alarms):
        if excursion := flood.excursions.get(alarm.tag):
            starts_ms = log.occurrences.of(number).start_ms
            since_s = (starts_ms - FIRST_MS) / SECOND_MS - excursion.start_s
            caused = (since_s > 0) & (since_s <= excursion.rise_s + step_s_of(alarm.tag))
            came += [(int(start_ms), alarm.name) for start_ms in starts_ms[caused][:1]]
    times_ms, names = zip(*sorted(came), strict=True)
    return PlantedFlood(
        flood.cause, AREA_OF[ALARMS[names[0]].tag], times_ms[0], times_ms[-1], names
    )
