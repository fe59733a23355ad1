"""Delay timers replayed on one alarm's occurrences (Cheng, thesis, section 5.3.1).

The alarm is shown once it has been active for the on-delay without a break, and cleared once it
has been clear for the off-delay. What never returned is never removed by an on-delay.

Behind timers that the alarm already has, the delays here are what is added to those. `lead_s` is
then the present on-delay: the raw condition came back that long before the log says so, and a
longer off-delay need only last until then.
"""

from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields, replace

import numba
import numpy as np

from analytics.alarm_log import Occurrences
from analytics.alarms.criteria import Criteria
from analytics.arrays import Bools, Floats, Ints
from analytics.clock import to_ms

HIDDEN, RAISED, JOINED = range(3)


@dataclass(frozen=True)
class Price:
    """What a change costs the operator."""

    occurrences_hidden: int = 0
    longest_hidden_s: float = 0.0
    episodes_hidden: int = 0
    longest_hidden_episode_s: float = 0.0
    """Time active in all."""
    longest_wait_s: float = 0.0
    """From an episode's start until it is shown."""
    added_in_alarm_s: float = 0.0
    """Shown although clear."""
    unshown_s: float = 0.0
    """Active although not shown."""

    @classmethod
    def total(cls, prices: Iterable["Price"]) -> "Price":
        columns = zip(*map(astuple, (cls(), *prices)), strict=True)
        named = zip((field.name for field in fields(cls)), columns, strict=True)
        return cls(
            **{name: max(own) if name.startswith("longest") else sum(own) for name, own in named}
        )


@dataclass(frozen=True)
class TimerReplay:
    on_delay_s: float
    off_delay_s: float
    before: int
    after: int
    episodes: int
    price: Price
    longest_unseen_s: float
    """The most that an episode was active in all before it was first shown, if ever."""
    longest_sustained_wait_s: float
    """Infinite if a sustained episode is never shown."""


def gaps_ms(runs: Occurrences) -> Ints:
    """From each return to the next activation."""
    gaps: Ints = (runs.start_ms[1:] - runs.end_ms[:-1])[runs.returned[:-1]]
    return gaps


def on_delay_curve(runs: Occurrences, delays_s: Floats) -> Ints:
    """Occurrences left by each on-delay alone."""
    return _left(len(runs), runs.duration_ms[runs.returned], delays_s)


def off_delay_curve(runs: Occurrences, delays_s: Floats, lead_s: float = 0) -> Ints:
    """Occurrences left by each off-delay alone."""
    return _left(len(runs), np.maximum(gaps_ms(runs) - to_ms(lead_s), 0), delays_s)


def _left(count: int, lengths_ms: Ints, delays_s: Floats) -> Ints:
    return count - np.searchsorted(np.sort(lengths_ms), np.rint(delays_s * 1000).astype(np.int64))


def replay_timer(
    runs: Occurrences, on_delay_s: float, off_delay_s: float, criteria: Criteria, lead_s: float = 0
) -> TimerReplay:
    on_ms, off_ms = to_ms(on_delay_s), to_ms(off_delay_s)
    times = runs.start_ms, runs.end_ms, runs.returned
    fate = _fates(*times, on_ms, _bridged_ms(off_ms, lead_s))
    after, hidden, longest_hidden, added, unshown = _occurrence_price(*times, fate, on_ms, off_ms)
    episodes, lost, longest_lost, wait, unseen, sustained_wait = _episode_price(
        *times[:2], fate, on_ms, to_ms(criteria.episode_gap_s), to_ms(criteria.sustained_s)
    )
    price = Price(
        occurrences_hidden=hidden,
        longest_hidden_s=longest_hidden / 1000,
        episodes_hidden=lost,
        longest_hidden_episode_s=longest_lost / 1000,
        longest_wait_s=wait / 1000,
        added_in_alarm_s=added / 1000,
        unshown_s=unshown / 1000,
    )
    return TimerReplay(
        on_delay_s,
        off_delay_s,
        len(runs),
        after,
        episodes,
        price,
        unseen / 1000,
        sustained_wait / 1000,
    )


def shown_with_timer(
    runs: Occurrences, on_delay_s: float, off_delay_s: float, lead_s: float = 0
) -> Occurrences:
    """The occurrences as the operator would have seen them."""
    on_ms, off_ms = to_ms(on_delay_s), to_ms(off_delay_s)
    fate = _fates(runs.start_ms, runs.end_ms, runs.returned, on_ms, _bridged_ms(off_ms, lead_s))
    shown = joined(runs[fate != HIDDEN], fate[fate != HIDDEN] == RAISED)
    return replace(
        shown,
        start_ms=np.minimum(shown.start_ms + on_ms, shown.end_ms),
        end_ms=shown.end_ms + off_ms * shown.returned,
    )


def _bridged_ms(off_ms: int, lead_s: float) -> int:
    return off_ms + to_ms(lead_s) if off_ms else 0


def joined(runs: Occurrences, begins: Bools) -> Occurrences:
    """One occurrence from each that `begins` to the last before the next."""
    ends = np.roll(begins, -1)
    return replace(runs[begins], end_ms=runs.end_ms[ends], returned=runs.returned[ends])


@numba.njit(cache=True, nogil=True)
def _fates(start_ms: Ints, end_ms: Ints, returned: Bools, on_ms: int, off_ms: int) -> Ints:
    fate = np.empty(len(start_ms), dtype=np.int64)
    held = False
    for i in range(len(start_ms)):
        if held and start_ms[i] - end_ms[i - 1] < off_ms:
            fate[i] = JOINED
        else:
            fate[i] = HIDDEN if returned[i] and end_ms[i] - start_ms[i] < on_ms else RAISED
        held = fate[i] != HIDDEN and returned[i]
    return fate


@numba.njit(cache=True, nogil=True)
def _occurrence_price(
    start_ms: Ints, end_ms: Ints, returned: Bools, fate: Ints, on_ms: int, off_ms: int
) -> tuple[int, int, int, int, int]:
    raised = hidden = longest_hidden = added = unshown = 0
    for i in range(len(fate)):
        duration = end_ms[i] - start_ms[i]
        if fate[i] == HIDDEN:
            hidden += 1
            longest_hidden = max(longest_hidden, duration)
            unshown += duration
            continue
        if fate[i] == RAISED:
            raised += 1
            unshown += min(on_ms, duration)
        if returned[i]:
            bridged = i + 1 < len(fate) and fate[i + 1] == JOINED
            added += start_ms[i + 1] - end_ms[i] if bridged else off_ms
    return raised, hidden, longest_hidden, added, unshown


@numba.njit(cache=True, nogil=True)
def _episode_price(
    start_ms: Ints, end_ms: Ints, fate: Ints, on_ms: int, gap_ms: int, sustained_ms: int
) -> tuple[int, int, int, int, int, float]:
    episodes = lost = longest_lost = longest_wait = longest_unseen = 0
    sustained_wait = 0.0
    first, active, wait = 0, 0, -1
    for i in range(len(fate)):
        if wait < 0 and fate[i] != HIDDEN:
            delay = on_ms if fate[i] == RAISED else 0
            wait = start_ms[i] + delay - start_ms[first]
            longest_unseen = max(longest_unseen, active + delay)
        active += end_ms[i] - start_ms[i]
        if i + 1 < len(fate) and start_ms[i + 1] - end_ms[i] < gap_ms:
            continue
        episodes += 1
        longest_wait = max(longest_wait, wait)
        if wait < 0:
            lost += 1
            longest_lost = max(longest_lost, active)
        if active >= sustained_ms:
            sustained_wait = max(sustained_wait, wait if wait >= 0 else np.inf)
        first, active, wait = i + 1, 0, -1
    longest_unseen = max(longest_unseen, longest_lost)
    return episodes, lost, longest_lost, longest_wait, longest_unseen, sustained_wait
