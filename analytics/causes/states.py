"""States of the plant, such as a stopped pump or a step of a batch, from events or from trends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Bools, Floats, Ints
from analytics.trends import Trends

_MOST_VALUES = 30
# A flag that mirrors a limit is the alarm itself under another name, and no state.
_NO_STATES = {"alarm", "normal"}
_AT_REST_SHARE, _MOST_LEVELS = 0.05, 6


@dataclass(frozen=True, eq=False)
class State:
    """The spells in which one signal had one value. Each lasts until, but without, its end."""

    tag: str
    name: str
    """Completes "while …", and tells it from the plant's other states."""
    start_ms: Ints
    end_ms: Ints

    def spell_at(self, time_ms: Ints, grace_ms: int = 0) -> Ints:
        """The spell that each time lies in, or at most `grace_ms` after. -1 for none."""
        spell = np.searchsorted(self.start_ms, time_ms, "right") - 1
        return np.where((spell >= 0) & (time_ms < self.end_ms[spell] + grace_ms), spell, -1)

    def extended(self, grace_ms: int) -> "State":
        """With each spell that much longer."""
        return _joined(self.tag, self.name, self.start_ms, self.end_ms + grace_ms)

    def on_ms(self, first_ms: int, last_ms: int, grace_ms: int = 0) -> int:
        """The time that it was on within a period, with `grace_ms` after each spell."""
        end_ms = np.minimum(self.end_ms + grace_ms, np.append(self.start_ms[1:], last_ms))
        return int((end_ms.clip(first_ms, last_ms) - self.start_ms.clip(first_ms, last_ms)).sum())


def states_of_events(
    tag: str, signal: str, time_ms: Ints, codes: Ints, words: Sequence[str], log: AlarmLog
) -> Iterator[State]:
    """A state for each value. It is unknown, and so off, from a gap until the next event."""
    if not 1 < len(words) <= _MOST_VALUES or _NO_STATES & {word.casefold() for word in words}:
        return
    gaps_ms = np.array([*(first_ms for first_ms, _ in log.gaps), log.last_ms + 1])
    until_ms = gaps_ms[np.searchsorted(gaps_ms[:-1], time_ms, "right")]
    until_ms[:-1] = np.minimum(until_ms[:-1], time_ms[1:])
    for code, word in enumerate(words):
        is_on = (codes == code) & (until_ms > time_ms)
        if is_on.any():
            yield _joined(tag, f"{signal} is {word}", time_ms[is_on], until_ms[is_on])


def states_of_trends(trends: Trends) -> Iterator[State]:
    """From text columns, signals with a few levels, and signals that at times rest near zero."""
    for text in trends.texts:
        for code, word in enumerate(text.words if 1 < len(text.words) <= _MOST_VALUES else ()):
            yield from _sampled(text.name, f"is {word}", text.time_ms, text.values == code)
    for signal in trends.signals:
        good: Floats = signal.values[np.isfinite(signal.values)]
        sample = good[:: max(len(good) // 5000, 1)]
        if not len(sample):
            continue
        if (
            len(np.unique(sample)) <= _MOST_LEVELS
            and len(levels := np.unique(good)) <= _MOST_LEVELS
        ):
            for level in levels if len(levels) > 1 else ():
                is_on = signal.values == level
                yield from _sampled(signal.name, f"is {level:g}", signal.time_ms, is_on)
        elif (near := float(f"{_AT_REST_SHARE * np.percentile(abs(sample), 95):.1g}")) > 0:
            is_on = abs(signal.values) < near
            yield from _sampled(signal.name, f"is under {near:g}", signal.time_ms, is_on)


def _sampled(signal: str, words: str, time_ms: Ints, is_on: Bools) -> Iterator[State]:
    if is_on[:-1].any():
        rows = np.flatnonzero(is_on[:-1])
        yield _joined(signal, f"{signal} {words}", time_ms[rows], time_ms[rows + 1])


def _joined(tag: str, name: str, start_ms: Ints, end_ms: Ints) -> State:
    begins = np.append(True, start_ms[1:] > end_ms[:-1])
    return State(tag, name, start_ms[begins], end_ms[np.roll(begins, -1)])
