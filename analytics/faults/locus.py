"""Where in a reference run the latest samples fit best (Srinivasan and Qian 2006).

From one sample to the next a locus moves on by two rows of the reference, by one, or, but not
twice running, by none. Two samples differ by the mean absolute difference of the signals that
both have; where that is under half of them, there is a gap, and no locus crosses it.
"""

import numpy as np
from numba import njit

from analytics.arrays import Bools, Floats, Ints
from analytics.faults.signals import judged_rows


def search_loci(query: Floats, reference: Floats, window: int) -> tuple[Floats, Ints]:
    """For the window that ends at each row, its normalised difference and its locus's last row.

    Infinity and −1 where there is no locus, as before the window is full.
    """
    differences, ends = np.full(len(query), np.inf), np.full(len(query), -1, dtype=np.int64)
    _search(
        np.ascontiguousarray(query, dtype=np.float64),
        np.ascontiguousarray(reference.T, dtype=np.float64),
        np.isnan(reference).any(axis=0),
        _leaps(reference),
        window,
        differences,
        ends,
    )
    return differences / window, ends


def trace_locus(window: Floats, reference: Floats, end: int) -> Ints:
    """The reference's row for each sample of the window, given the last."""
    first = max(0, end - 2 * len(window))
    near = reference[first : end + 1]
    apart = np.abs(window[:, None] - near)
    shared = np.isfinite(apart).sum(axis=2)
    costs = np.nansum(apart, axis=2) / np.maximum(shared, 1)
    costs[2 * shared < window.shape[1]] = np.inf
    leaps = _leaps(near)
    # Two rows of infinity in front save the checks at the edge.
    best, moved = np.full((2, len(window), len(near) + 2), np.inf)
    best[0, 2:] = moved[0, 2:] = costs[0]
    for i in range(1, len(window)):
        moved[i, 2:] = costs[i] + np.minimum(best[i - 1, 1:-1], best[i - 1, :-2] + leaps)
        best[i, 2:] = np.minimum(moved[i, 2:], costs[i] + moved[i - 1, 2:])
    path, must_move = [len(near) + 1], False
    for i in range(len(window) - 1, 0, -1):
        at = path[-1]
        must_move = not must_move and best[i, at] < moved[i, at]
        leapt = best[i - 1, at - 2] + leaps[at - 2] < best[i - 1, at - 1]
        path.append(at if must_move else at - 1 - int(leapt))
    return np.array(path[::-1], dtype=np.int64) + first - 2


def _leaps(reference: Floats) -> Floats:
    """The price of reaching each row by skipping the one before: nothing, unless that is a gap."""
    return np.append(0.0, np.where(judged_rows(reference[:-1]), 0.0, np.inf))


@njit(cache=True, nogil=True, error_model="numpy")
def _search(
    query: Floats,
    reference: Floats,
    has_holes: Bools,
    leaps: Floats,
    window: int,
    differences: Floats,
    ends: Ints,
) -> None:
    """All windows at once: a sample's costs are found once and serve every window it is in.

    Stage i holds the best matches of the last i + 1 samples, and `moved` those among them whose
    last step advanced. No inner loop depends on its own results, so all of them vectorise.
    """
    signals, length = reference.shape
    best, moved = np.full((window, length + 2), np.inf), np.full((window, length + 2), np.inf)
    cost, lacking = np.empty(length), np.empty(length)
    for row in range(len(query)):
        present = 0
        for j in range(length):
            cost[j], lacking[j] = 0.0, 0.0
        for signal in range(signals):
            value, line = query[row, signal], reference[signal]
            if np.isnan(value):
                continue
            present += 1
            if has_holes[signal]:
                for j in range(length):
                    hole = np.isnan(line[j])
                    cost[j] += 0.0 if hole else abs(line[j] - value)
                    lacking[j] += 1.0 if hole else 0.0
            else:
                for j in range(length):
                    cost[j] += abs(line[j] - value)
        for j in range(length):
            shared = present - lacking[j]
            cost[j] = cost[j] / shared if 2 * shared >= signals else np.inf

        for stage in range(window - 1, 0, -1):
            two_back, one_back, stayed = best[stage - 1], best[stage - 1, 1:], moved[stage - 1, 2:]
            now_best, now_moved = best[stage, 2:], moved[stage, 2:]
            for j in range(length):
                advance = min(one_back[j], two_back[j] + leaps[j])
                now_moved[j] = cost[j] + advance
                now_best[j] = cost[j] + min(advance, stayed[j])
        for j in range(length):
            best[0, j + 2], moved[0, j + 2] = cost[j], cost[j]
        least, whole = np.inf, best[window - 1, 2:]
        for j in range(length):
            if whole[j] < least:
                least, ends[row] = whole[j], j
        differences[row] = least
