"""From verdicts on single windows to trends and faults that begin, last and end."""

import numpy as np
from numba import njit

from analytics.arrays import Floats, Ints

MEMORY_WINDOWS = 10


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
) -> Ints:
    """The sign of each row's fault. One starts when large opposite trends lead away from the
    usual level, and stands until either signal is back.

    A healthy controller opposes every small wander, so size matters, and the recovery from an
    upset, so direction does. A saturated output has no trend, so the trends alone would clear a
    failed heater.

    `opposed` is the first signal's trend where the second's is opposite. `levels` starts a window
    earlier. `state` carries both signals' usual noise, their usual levels and the levels that
    count as back, then the fault's sign and the number of windows seen.
    """
    fault, window = np.zeros(len(opposed), dtype=np.int64), len(levels) - len(opposed) + 1
    usual, home, back, sign, seen = state[0], state[1], state[2], state[3, 0], state[3, 1]
    for row in range(len(opposed)):
        then, now = levels[row], levels[row + window - 1]
        if np.isnan(spread[row, 0] + spread[row, 1]):
            sign, seen = 0, 0
            continue
        seen, large = min(seen + 1, MEMORY_WINDOWS * window), True
        for i in range(2):
            # The bend at the start of a fault must not pass for noise.
            noise = min(spread[row, i], 3 * usual[i]) if seen > 1 and usual[i] else spread[row, i]
            usual[i] = usual[i] + (noise - usual[i]) / seen if seen > 1 else noise
            large = large and abs(now[i] - then[i]) >= least_move * usual[i]
            if not sign:
                home[i] = home[i] + (then[i] - home[i]) / seen if seen > 1 else then[i]
        if sign * (now[0] - back[0]) <= usual[0] or sign * (back[1] - now[1]) <= usual[1]:
            sign = 0
        if opposed[row] and large and not sign and abs(now[0] - home[0]) > abs(then[0] - home[0]):
            sign = opposed[row]
            back[0] = sign * max(sign * then[0], sign * home[0])
            back[1] = sign * min(sign * then[1], sign * home[1])
        fault[row] = sign
    state[3, 0], state[3, 1] = sign, seen
    return fault
