"""Where to cut a tree of floods: at the best mean silhouette (Rousseeuw 1987)."""

import numpy as np
from numba import njit

from analytics.arrays import Bools, Floats
from analytics.floods.scores import Matrix

UNRELATED = 0.2
"""No other cluster counts as less similar than this. That gives one cluster for all floods a
silhouette too, and keeps a stray flood from joining a cluster for want of any nearer one."""
_CUTS_TRIED = 100


def best_cut(matrix: Matrix, merges: Floats) -> float:
    """The similarity midway between the last merge worth making and the next."""
    levels = np.concatenate([[1], 1 - merges[:, 2], [0]])
    # After `done` merges the cut lies between levels[done] and levels[done + 1].
    possible = np.flatnonzero((np.diff(levels) < -1e-5) & (levels[:-1] > UNRELATED))
    # All of the last cuts, which matter most, and an even sample of the earlier ones.
    tried = np.zeros(len(matrix), dtype=np.bool_)
    tried[possible[-_CUTS_TRIED:]] = True
    tried[possible[:: max(1, len(possible) // _CUTS_TRIED)]] = True
    done = int(np.argmax(silhouettes(matrix, merges, tried)))
    return float(levels[done] + max(levels[done + 1], UNRELATED)) / 2


@njit(cache=True, nogil=True)
def silhouettes(matrix: Matrix, merges: Floats, tried: Bools) -> Floats:
    """The mean silhouette after 0, 1, 2… merges where `tried`, otherwise minus infinity."""
    count = len(matrix)
    sums = matrix.copy()  # [cluster, flood]: the flood's similarity to all of the cluster
    size, cluster = np.ones(count), np.arange(count)
    row_of_node = np.arange(2 * count)
    means = np.full(count, -np.inf)
    for done in range(count):
        if done:
            kept = row_of_node[int(merges[done - 1, 0])]
            gone = row_of_node[int(merges[done - 1, 1])]
            row_of_node[count + done - 1] = kept
            sums[kept] += sums[gone]
            size[kept], size[gone] = size[kept] + size[gone], 0
            cluster[cluster == gone] = kept
        if not tried[done]:
            continue
        nearest = np.full(count, UNRELATED)
        for other in np.flatnonzero(size):
            share = 1 / size[other]
            for flood in range(count):
                mean = sums[other, flood] * share if cluster[flood] != other else 0.0
                nearest[flood] = max(nearest[flood], mean)
        total = 0.0
        for flood in range(count):
            if size[cluster[flood]] > 1:
                inside = 1 - (sums[cluster[flood], flood] - 1) / (size[cluster[flood]] - 1)
                outside = 1 - nearest[flood]
                total += (outside - inside) / max(outside, inside, 1e-9)
        means[done] = total / count
    return means
