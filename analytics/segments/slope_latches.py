"""From verdicts on single windows to trends and faults that begin, last and end."""

import numpy as np
from numba import njit

from analytics.arrays import Bools, Floats, Ints

NOISE_MEMORY_WINDOWS = 10


@njit(cache=True, nogil=True)
def confirm_trends(trend: Ints, statistic: Floats, inner: float, lasting: int, state: Ints) -> Ints:
    """`state` carries each signal's last verdict, its run and its confirmed trend."""
    confirmed = np.empty_like(trend)
    for signal in range(trend.shape[1]):
        last, run, held = state[signal, 0], state[signal, 1], state[signal, 2]
        for row in range(len(trend)):
            run = run + 1 if trend[row, signal] == last else 1
            last = trend[row, signal]
            if last and run >= lasting:
                held = last
            elif not held * statistic[row, signal] > inner:
                held = 0
            confirmed[row, signal] = held
        state[signal, 0], state[signal, 1], state[signal, 2] = last, run, held
    return confirmed


@njit(cache=True, nogil=True)
def hold_faults(
    opposed: Ints, levels: Floats, spread: Floats, least_move: float, state: Floats
) -> Bools:
    """A fault starts when opposite trends are large, and stands until either signal is back.

    A healthy controller opposes every small wander, so size matters. A saturated output has no
    trend, so the trends alone would clear a failed heater.

    `opposed` is the first signal's trend where the second's is opposite. `levels` starts a window
    earlier. `state` carries both signals' usual noise and their levels before the fault, then the
    fault's sign and the number of windows seen.
    """
    fault, window = np.empty(len(opposed), dtype=np.bool_), len(levels) - len(opposed) + 1
    usual, before, sign, seen = state[0], state[1], state[2, 0], state[2, 1]
    for row in range(len(opposed)):
        then, now = levels[row], levels[row + window - 1]
        if np.isnan(spread[row, 0] + spread[row, 1]):
            sign, seen, fault[row] = 0, 0, False
            continue
        seen, large = min(seen + 1, NOISE_MEMORY_WINDOWS * window), True
        for i in range(2):
            # The bend at the start of a fault must not pass for noise.
            noise = min(spread[row, i], 3 * usual[i]) if seen > 1 and usual[i] else spread[row, i]
            usual[i] = usual[i] + (noise - usual[i]) / seen if seen > 1 else noise
            large = large and abs(now[i] - then[i]) >= least_move * usual[i]
        if sign * (now[0] - before[0]) <= usual[0] or sign * (before[1] - now[1]) <= usual[1]:
            sign = 0
        if opposed[row] and large and not sign:
            sign, before[0], before[1] = opposed[row], then[0], then[1]
        fault[row] = sign != 0
    state[2, 0], state[2, 1] = sign, seen
    return fault
