"""The price of showing the operator other occurrences than those that were logged."""

import numpy as np

from analytics.alarm_log import Occurrences
from analytics.alarms.criteria import Criteria
from analytics.alarms.timers import Price, TimerReplay
from analytics.arrays import Floats, Ints
from analytics.clock import to_ms


def compare_shown(
    logged: Occurrences, shown: Occurrences, criteria: Criteria, slack_s: float = 0
) -> TimerReplay:
    """For one alarm. What is shown within `slack_s` of an occurrence counts as telling of it."""
    if not len(logged):
        price = Price(added_in_alarm_s=int(shown.duration_ms.sum()) / 1000)
        return TimerReplay(0, 0, 0, len(shown), 0, price, 0, 0)
    slack_ms = to_ms(slack_s)
    hidden = np.isinf(_first_shown_ms(shown, logged.start_ms, logged.end_ms, slack_ms))
    first_ms, last_ms = _episodes_ms(logged, criteria)
    shown_ms = _first_shown_ms(shown, first_ms, last_ms, slack_ms)
    lost, wait_s = np.isinf(shown_ms), (shown_ms - first_ms) / 1000
    active_s = _active_s(logged, first_ms, last_ms)
    both_s = float(_active_s(logged, shown.start_ms, shown.end_ms).sum())
    price = Price(
        occurrences_hidden=int(hidden.sum()),
        longest_hidden_s=int(logged.duration_ms[hidden].max(initial=0)) / 1000,
        episodes_hidden=int(lost.sum()),
        longest_hidden_episode_s=float(active_s[lost].max(initial=0)),
        longest_wait_s=float(wait_s[~lost].max(initial=0)),
        added_in_alarm_s=round(int(shown.duration_ms.sum()) / 1000 - both_s, 3),
        unshown_s=round(int(logged.duration_ms.sum()) / 1000 - both_s, 3),
    )
    unseen_s = float(_active_s(logged, first_ms, np.minimum(shown_ms, last_ms)).max())
    sustained_wait_s = float(wait_s[active_s >= criteria.sustained_s].max(initial=0))
    return TimerReplay(
        0, 0, len(logged), len(shown), len(first_ms), price, unseen_s, sustained_wait_s
    )


def _episodes_ms(runs: Occurrences, criteria: Criteria) -> tuple[Ints, Ints]:
    begins = np.ones(len(runs), dtype=np.bool_)
    begins[1:] = runs.start_ms[1:] - runs.end_ms[:-1] >= to_ms(criteria.episode_gap_s)
    return runs.start_ms[begins], runs.end_ms[np.roll(begins, -1)]


def episodes_of(runs: Occurrences, criteria: Criteria) -> tuple[Ints, Floats]:
    """When each of one alarm's episodes began, in ms, and how long it was active, in seconds."""
    first_ms, last_ms = _episodes_ms(runs, criteria)
    return first_ms, _active_s(runs, first_ms, last_ms)


def sustained_waits_s(
    logged: Occurrences, shown: Occurrences, criteria: Criteria, slack_s: float = 0
) -> Floats:
    """For each sustained episode of one alarm, the wait until it is shown. Infinite for never."""
    first_ms, last_ms = _episodes_ms(logged, criteria)
    waits_s = (_first_shown_ms(shown, first_ms, last_ms, to_ms(slack_s)) - first_ms) / 1000
    sustained: Floats = waits_s[_active_s(logged, first_ms, last_ms) >= criteria.sustained_s]
    return sustained


def _first_shown_ms(shown: Occurrences, first_ms: Ints, last_ms: Ints, slack_ms: int) -> Floats:
    """Within each span; infinite where nothing is shown."""
    # What clears at the very moment that a span begins does not tell of it, unless it is a pulse.
    reach_ms = np.maximum(shown.end_ms - 1, shown.start_ms)
    start_ms = np.append(shown.start_ms, np.inf)[np.searchsorted(reach_ms, first_ms - slack_ms)]
    return np.where(start_ms <= last_ms + slack_ms, np.maximum(start_ms, first_ms), np.inf)


def _active_s(runs: Occurrences, first_ms: Ints, last_ms: Ints | Floats) -> Floats:
    total_ms = np.cumsum(runs.duration_ms)
    edges_ms = np.column_stack([runs.start_ms, runs.end_ms]).ravel()
    so_far_ms = np.column_stack([total_ms - runs.duration_ms, total_ms]).ravel()
    within_ms = np.interp(last_ms, edges_ms, so_far_ms) - np.interp(first_ms, edges_ms, so_far_ms)
    return np.round(within_ms) / 1000
