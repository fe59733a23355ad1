"""The signals: a wandering process, its excursions, and what the instrument makes of them."""

import numpy as np

from analytics.arrays import Floats
from analytics.demo.crude_unit import AREA_OF, AREAS, INSTRUMENTS
from analytics.demo.instruments import Instrument
from analytics.demo.limits import ALARMS, margins_of
from analytics.demo.period import DAY_S, HOUR_S
from analytics.demo.problems import CHATTERING, FLEETING, OSCILLATING, STUCK_VALVE
from analytics.demo.schedule import Schedule

_GRID_S = 60
_BACKGROUND_MARGINS = 0.6
_FAST_STEP_S = 2
_CHATTER_NOISE_MARGINS = 0.12
_CHATTER_SPIKES_A_DAY = 3
_LEAST_SPIKE_GAP_S = 90
_CORRECTING_GAIN = 0.7
_STUCK_MINUTES = 180
_TROUBLED_LOOPS = {ALARMS[name].tag for name in (*CHATTERING, *OSCILLATING)}
_NOISY_ALARMS = {ALARMS[name].tag: ALARMS[name] for name in (*CHATTERING, *FLEETING)}


def step_s_of(tag: str) -> int:
    instrument = INSTRUMENTS[tag]
    if instrument.follows:
        return step_s_of(instrument.follows)
    return _FAST_STEP_S if tag in _NOISY_ALARMS else instrument.dynamics.step_s


class Simulator:
    """Makes any one signal without the others. It keeps only what they share, a value a minute."""

    def __init__(self, schedule: Schedule) -> None:
        self._timelines = schedule.timelines
        self.period = schedule.period
        self._grid_s = np.arange(0.0, self.period.length_s + 1, _GRID_S)
        self._throughput = self._feed_rate()
        self._daylight = np.cos(2 * np.pi * (self._grid_s - 15 * HOUR_S) / DAY_S)
        self._area_wander = {area: self._wander(area) for area in AREAS}

    def process(self, tag: str) -> Floats:
        """The true value at each sample, in margins."""
        instrument, step_s = INSTRUMENTS[tag], step_s_of(tag)
        if instrument.follows and (instrument.alarms or instrument.follows in _TROUBLED_LOOPS):
            return self._following(instrument, step_s)
        if instrument.follows:
            return self._correcting(instrument, step_s)
        process = self._undisturbed(tag)
        for excursion in self._timelines[tag].excursions:
            excursion.apply(process, step_s)
        return process

    def stuck_spells_s(self) -> list[tuple[int, int]]:
        """The valve sticks just before the feed rate's largest change in each third of the time."""
        change = np.abs(self._throughput[_STUCK_MINUTES:] - self._throughput[:-_STUCK_MINUTES])
        thirds = np.array_split(np.arange(len(change)), 3)
        minutes = [int(third[change[third[:-_STUCK_MINUTES]].argmax()]) for third in thirds]
        return [(minute * _GRID_S, (minute + _STUCK_MINUTES) * _GRID_S) for minute in minutes]

    def measured(self, tag: str, process: Floats) -> Floats:
        """What the instrument reads, in its own unit, range and precision."""
        instrument, random = INSTRUMENTS[tag], self.period.stream(f"{tag} noise")
        values = random.standard_normal(len(process))
        noisy = _NOISY_ALARMS.get(tag)
        if noisy and noisy.name in CHATTERING:
            # Turbulence and sloshing outlast a sample, so this noise is not white.
            values[1:] = 0.92 * values[1:] + 0.39 * values[:-1]
            values *= _CHATTER_NOISE_MARGINS
        else:
            values *= instrument.dynamics.noise
        values += process
        if noisy:
            a_day = FLEETING.get(noisy.name, _CHATTER_SPIKES_A_DAY)
            self._add_spikes(values, margins_of(noisy), a_day, random)
        values *= instrument.margin
        values += instrument.normal
        values.clip(0, instrument.full_scale, out=values)
        return values.round(instrument.decimals, out=values)

    def _undisturbed(self, tag: str) -> Floats:
        dynamics = INSTRUMENTS[tag].dynamics
        area_gain = self.period.plant_stream(f"{tag} coupling").uniform(-0.16, 0.16)
        background = (
            dynamics.throughput_gain * self._throughput
            + dynamics.daylight_gain * self._daylight
            + area_gain * self._area_wander[AREA_OF[tag]]
            + 0.1 * self._wander(tag)
        )
        # Control holds the process inside its limits; only an excursion takes it past one.
        held = _BACKGROUND_MARGINS * np.tanh(background / _BACKGROUND_MARGINS)
        return _sampled(held, step_s_of(tag))

    def _correcting(self, valve: Instrument, step_s: int) -> Floats:
        """A sound loop's valve moves with the wanted flow, and against a disturbance of it."""
        wanted = self._undisturbed(valve.follows)
        position = wanted - _CORRECTING_GAIN * (self.process(valve.follows) - wanted)
        position += _sampled(0.01 * self._wander(valve.tag), step_s)
        for start_s, end_s in self.stuck_spells_s() if valve.tag == STUCK_VALVE else ():
            position[start_s // step_s : end_s // step_s] = position[start_s // step_s]
        return position

    def _following(self, instrument: Instrument, step_s: int) -> Floats:
        leader = self.process(instrument.follows)
        delayed = np.pad(leader, (instrument.lag_s // step_s, 0), mode="edge")[: len(leader)]
        # A valve also makes up for changes in supply pressure; a second instrument only drifts.
        own_margins = 0.01 if instrument.alarms else 0.08
        return delayed + _sampled(own_margins * self._wander(instrument.tag), step_s)

    def _add_spikes(
        self, values: Floats, side: int, a_day: int, random: np.random.Generator
    ) -> None:
        """Outliers of one to four samples, each on its own."""
        times_s = self.period.busy_times_s(random, a_day * self.period.days)
        for time_s in times_s[np.diff(times_s, prepend=0) > _LEAST_SPIKE_GAP_S]:
            row = int(time_s // _FAST_STEP_S)
            spike = values[row : row + min(random.geometric(0.55), 4)]
            spike += side * (0.9 + random.exponential(0.45))

    def _wander(self, name: str) -> Floats:
        """Drift on every scale from a minute to a day, with a standard deviation near 1."""
        random = self.period.stream(f"{name} wander")
        drift = 0.2 * random.standard_normal(len(self._grid_s))
        for scale_s, weight in ((240, 0.4), (1140, 0.55), (5820, 0.65), (43_000, 0.7)):
            knots_s = np.arange(0, self.period.length_s + scale_s, scale_s)
            drift += np.interp(self._grid_s, knots_s, random.normal(0, weight, len(knots_s)))
        return drift

    def _feed_rate(self) -> Floats:
        """A new rate about once a day, reached by a ramp of an hour."""
        random = self.period.stream("feed rate")
        changes_s = self.period.busy_times_s(random, self.period.days)
        rates = random.uniform(-1.5, 1.5, len(changes_s) + 1)
        ramp = HOUR_S // _GRID_S
        stepped = np.pad(rates[np.searchsorted(changes_s, self._grid_s)], (ramp - 1, 0), "edge")
        return np.convolve(stepped, np.full(ramp, 1 / ramp), "valid")


def _sampled(on_grid: Floats, step_s: int) -> Floats:
    """Linear interpolation, without the search that `np.interp` makes for each sample."""
    samples = np.outer(np.diff(on_grid), np.arange(0, _GRID_S, step_s) / _GRID_S)
    samples += on_grid[:-1, np.newaxis]
    return samples.ravel()
