"""Shutdowns: many alarms that come within hours of each other, stand, and clear together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import pdtrc

from analytics.alarm_log import AlarmLog
from analytics.causes.states import State
from analytics.clock import HOUR_MS

_LONG_MS, _TOGETHER_MS = 8 * HOUR_MS, 3 * HOUR_MS
_FEWEST_TAGS, _CHANCE = 6, 1e-4


@dataclass(frozen=True)
class Shutdown:
    start_ms: int
    end_ms: int
    alarms: tuple[int, ...]
    state: State | None
    """The signal that shows it, if one does."""


def find_shutdowns(log: AlarmLog, states: Sequence[State]) -> list[Shutdown]:
    """The largest first. An occurrence belongs to one at most."""
    runs = log.occurrences
    runs = runs[(runs.duration_ms >= _LONG_MS) & (runs.start_ms > log.first_ms + HOUR_MS)]
    runs = runs[np.argsort(runs.start_ms, kind="stable")]
    firsts = np.searchsorted(runs.start_ms, runs.start_ms - _TOGETHER_MS)
    stops = np.searchsorted(runs.start_ms, runs.start_ms + _TOGETHER_MS, "right")
    lengths_ms, companies = np.sort(runs.duration_ms), []
    for row in np.flatnonzero(stops - firsts >= _FEWEST_TAGS).tolist():
        near = np.arange(firsts[row], stops[row])
        near = near[abs(runs.end_ms[near] - runs.end_ms[row]) <= _TOGETHER_MS]
        length_ms = runs.duration_ms[row] + np.array([-_TOGETHER_MS, _TOGETHER_MS])
        as_long = np.diff(np.searchsorted(lengths_ms, length_ms))[0]
        by_chance = max(as_long, len(near)) * 2 * _TOGETHER_MS / max(log.covered_ms(), 1)
        if len(near) >= _FEWEST_TAGS and pdtrc(len(near) - 2, by_chance) * len(runs) < _CHANCE:
            companies.append(near)
    found, taken = [], np.zeros(len(runs), np.bool_)
    for near in sorted(companies, key=len, reverse=True):
        if taken[near].mean() > 0.25:
            continue
        own = runs[near[~taken[near]]]
        if len({log.alarms[number].tag for number in own.alarm}) >= _FEWEST_TAGS:
            taken[near] = True
            span_ms = int(np.median(own.start_ms)), int(np.median(own.end_ms))
            state = _showing(log, states, *span_ms)
            found.append(Shutdown(*span_ms, tuple(np.unique(own.alarm).tolist()), state))
    return found


def _showing(log: AlarmLog, states: Sequence[State], start_ms: int, end_ms: int) -> State | None:
    """Of the states with a spell that begins just before it and ends with it, the rarest."""
    fitting = []
    for state in states:
        [spell] = state.spell_at(np.array([start_ms]))
        is_early = spell < 0 or start_ms - state.start_ms[spell] > _TOGETHER_MS
        if not is_early and abs(state.end_ms[spell] - end_ms) <= _TOGETHER_MS:
            fitting.append((state.on_ms(log.first_ms, log.last_ms), state.name, state))
    best = min(fitting, key=lambda own: own[:2], default=None)
    # One that is also on in normal running would hide these alarms then.
    return best[2] if best and best[0] <= 3 * (end_ms - start_ms) else None
