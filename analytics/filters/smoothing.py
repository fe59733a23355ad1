"""The filters themselves.

Each starts afresh after a NaN, on the samples that it has so far, so every design has an output
at every good row. Averages are taken of differences from one of the samples: a signal that rests
exactly on the limit must not be rounded past it.
"""

import math

import numpy as np
from numba import njit

from analytics.arrays import Floats
from analytics.filters.design import Filter


def filtered(values: Floats, used: Filter, step_s: float) -> Floats:
    if used.kind == "none":
        return values
    if used.kind == "exponential":
        output: Floats = _exponential(values, -math.expm1(-step_s / used.time_constant_s))
    elif used.dropped:
        output = _generalized_median(values, used.length, used.dropped)
    else:
        if used.gives_score:
            values = np.interp(values, used.knots, used.scores)
        weights = used.weights[::-1] if used.kind == "fir" else np.ones(used.length)
        output = _weighted_mean(values, np.array(weights, dtype=np.float64))
    return output


@njit(cache=True, nogil=True)
def _exponential(values: Floats, gain: float) -> Floats:
    output = np.empty(len(values))
    level = np.nan
    for row in range(len(values)):
        level = values[row] if math.isnan(level) else level + gain * (values[row] - level)
        output[row] = level
    return output


# Reassociation lets the sums vectorise. Full fast-math would also drop the checks for NaN.
@njit(cache=True, nogil=True, fastmath={"reassoc"})
def _weighted_mean(values: Floats, oldest_first: Floats) -> Floats:
    output = np.empty(len(values))
    length, count, weight = len(oldest_first), 0, 0.0
    for row in range(len(values)):
        newest = values[row]
        if math.isnan(newest):
            output[row], count, weight = np.nan, 0, 0.0
            continue
        if count < length:
            count += 1
            weight += oldest_first[length - count]
        window, weights = values[row + 1 - count : row + 1], oldest_first[length - count :]
        total = 0.0
        for place in range(count):
            total += weights[place] * (window[place] - newest)
        output[row] = newest + total / weight
    return output


@njit(cache=True, nogil=True, fastmath={"reassoc"})
def _generalized_median(values: Floats, length: int, trim: int) -> Floats:
    """Keeps the window sorted, moving only what lies between the sample out and the sample in."""
    output = np.empty(len(values))
    window, spare = np.empty(length), np.empty(length)
    count = 0
    for row in range(len(values)):
        newest = values[row]
        if math.isnan(newest):
            output[row], count = np.nan, 0
            continue
        # Counting vectorises, and beats a binary search's mispredicted branches.
        oldest = values[row - length] if count == length else np.inf
        hole = place = 0
        for at in range(count):
            hole += window[at] < oldest
            place += window[at] < newest
        count = min(count + 1, length)
        if place > hole:
            place -= 1
            source, target = window[hole + 1 : place + 1], window[hole:place]
        else:
            source, target = window[place:hole], window[place + 1 : hole + 1]
        # By way of a copy, since a loop over overlapping slices does not vectorise.
        for at in range(len(source)):
            spare[at] = source[at]
        for at in range(len(source)):
            target[at] = spare[at]
        window[place] = newest
        dropped = min(trim, (count - 1) // 2)
        kept, middle = window[dropped : count - dropped], window[count // 2]
        total = 0.0
        for at in range(len(kept)):
            total += kept[at] - middle
        output[row] = middle + total / len(kept)
    return output
