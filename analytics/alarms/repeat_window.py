"""For logs without returns: after an activation is shown, the next are held back for a while."""

import numba
import numpy as np

from analytics.alarm_log import Occurrences
from analytics.alarms.criteria import Criteria
from analytics.alarms.timers import Price
from analytics.arrays import Bools, Floats, Ints
from analytics.clock import to_ms


@numba.njit(cache=True, nogil=True)
def _is_shown(start_ms: Ints, window_ms: int) -> Bools:
    shown = np.zeros(len(start_ms), dtype=np.bool_)
    last = -1
    for i in range(len(start_ms)):
        if last < 0 or start_ms[i] - start_ms[last] >= window_ms:
            shown[i], last = True, i
    return shown


def shown_with_window(runs: Occurrences, window_s: float) -> Occurrences:
    return runs[_is_shown(runs.start_ms, to_ms(window_s))]


def window_curve(runs: Occurrences, windows_s: Floats) -> Ints:
    """Activations left by each window."""
    return np.array([_is_shown(runs.start_ms, to_ms(window)).sum() for window in windows_s])


def window_price(runs: Occurrences, window_s: float, criteria: Criteria) -> Price:
    shown = _is_shown(runs.start_ms, to_ms(window_s))
    begins = np.diff(runs.start_ms, prepend=-(2**62)) >= to_ms(criteria.episode_gap_s)
    seen, first_shown = np.unique(np.cumsum(begins)[shown] - 1, return_index=True)
    wait_ms = runs.start_ms[shown][first_shown] - runs.start_ms[begins][seen]
    return Price(
        occurrences_hidden=int(np.count_nonzero(~shown)),
        episodes_hidden=int(begins.sum()) - len(seen),
        longest_wait_s=int(wait_ms.max(initial=0)) / 1000,
    )
