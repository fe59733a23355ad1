"""Which state an alarm comes in, judged against the state's share of the time and on later data."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import bdtrc

from analytics.alarm_log import AlarmLog
from analytics.arrays import Ints
from analytics.causes.conditions import loop_of
from analytics.causes.states import State

GRACE_MS = 120_000
"""What a state upsets takes a little while to recover."""
_EPISODE_GAP_MS = 600_000
_FEWEST_EPISODES, _FEWEST_SPELLS, _MOST_TRIED = 8, 5, 60
_LEAST_INSIDE, _MOST_TIME, _LEAST_LIFT, _CHANCE = 0.85, 0.5, 2.5, 1e-4
_EARLIER = 0.7


@dataclass(frozen=True)
class StateFit:
    state: State
    inside: float
    """The share of the alarm's occurrences that came in the state."""
    time_share: float


def find_states(
    log: AlarmLog, states: Sequence[State], numbers: Sequence[int]
) -> dict[int, StateFit]:
    """For those of the alarms that come in one state, in the earlier time and the later alike."""
    covered_ms = max(log.covered_ms(), 1)
    states = [state for state in states if len(state.start_ms) >= _FEWEST_SPELLS]
    shares = [own.on_ms(log.first_ms, log.last_ms, GRACE_MS) / covered_ms for own in states]
    usable = [
        (state, share)
        for state, share in zip(states, shares, strict=True)
        if 0 < share <= _MOST_TIME
    ]
    episodes = {number: _episodes_ms(log, number) for number in numbers} if usable else {}
    episodes = {n: own for n, own in episodes.items() if len(own) >= _FEWEST_EPISODES}
    if not episodes:
        return {}
    # A few of each alarm's episodes rule out nearly every state.
    tried = [own[:: -(-len(own) // _MOST_TRIED)] for own in episodes.values()]
    owner = np.repeat(np.arange(len(tried)), list(map(len, tried)))
    tried_ms, totals, order = np.concatenate(tried), np.bincount(owner), np.array([*episodes])
    owner, tried_ms = owner[np.argsort(tried_ms)], np.sort(tried_ms)
    fits: dict[int, StateFit] = {}
    for state, share in sorted(usable, key=lambda own: (own[1], own[0].name)):
        held = state.extended(GRACE_MS)
        firsts, stops = np.searchsorted(tried_ms, [held.start_ms, held.end_ms])
        lengths = stops - firsts
        rows = np.repeat(firsts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())
        inside = np.bincount(owner[rows], minlength=len(totals)) / totals
        for number in order[inside >= _LEAST_INSIDE - 0.1].tolist():
            best = fits.get(number)
            if _holds(log, number, episodes[number], state, share, len(usable)):
                start_ms = log.occurrences.of(number).start_ms
                fit = StateFit(
                    state, float(np.mean(state.spell_at(start_ms, GRACE_MS) >= 0)), share
                )
                if fit.inside >= _LEAST_INSIDE and (not best or fit.inside > best.inside + 0.05):
                    fits[number] = fit
    return fits


def _episodes_ms(log: AlarmLog, number: int) -> Ints:
    start_ms = log.occurrences.of(number).start_ms
    return start_ms[np.diff(start_ms, prepend=-(2**62)) >= _EPISODE_GAP_MS]


def _holds(
    log: AlarmLog, number: int, came_ms: Ints, state: State, share: float, states_tried: int
) -> bool:
    tag = log.alarms[number].tag
    if state.tag == tag or loop_of(state.tag) == loop_of(tag):
        return False  # its own measurement, or its own operator's answer
    spells = state.spell_at(came_ms, GRACE_MS)
    # The episodes of one spell are one piece of evidence, and each outside is one against.
    hits, misses = len(np.unique(spells[spells >= 0])), int((spells < 0).sum())
    if hits < _FEWEST_SPELLS or bdtrc(hits - 1, hits + misses, share) * states_tried > _CHANCE:
        return False
    split_ms = int(came_ms[0] + _EARLIER * (came_ms[-1] - came_ms[0]))
    for first_ms, last_ms in ((int(came_ms[0]), split_ms), (split_ms + 1, int(came_ms[-1]))):
        inside = spells[(came_ms >= first_ms) & (came_ms <= last_ms)] >= 0
        time_share = state.on_ms(first_ms, last_ms, GRACE_MS) / max(
            log.covered_ms(first_ms, last_ms), 1
        )
        if inside.mean() < max(_LEAST_INSIDE, min(_LEAST_LIFT * time_share, 0.98)):
            return False
        if time_share > _MOST_TIME:
            return False
    return True
