"""The tree of floods, built once, and its clusters at any cut."""

from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from analytics.arrays import Floats, Ints
from analytics.floods.best_cut import best_cut
from analytics.floods.settings import ClusterSettings
from analytics.floods.similarity import Similarity
from analytics.settings import Range

_ROUNDING = 1e-6  # the matrix is single precision, so 0.6 may be stored just under 0.6


@dataclass(frozen=True, eq=False)
class Clusters:
    cut: float
    numbers: Ints
    """Each flood's cluster, from 1, the largest first. A lone flood has a number of its own."""

    @property
    def sizes(self) -> Ints:
        """Of clusters 1, 2, 3…"""
        return np.bincount(self.numbers)[1:]

    def members(self, number: int) -> Ints:
        """Places in `FloodSet.floods`."""
        return np.flatnonzero(self.numbers == number)


@dataclass(frozen=True, eq=False)
class FloodTree:
    merges: Floats
    """SciPy's linkage matrix, with 1 − similarity as the distance."""
    order: Ints
    """Places in `FloodSet.floods` from left to right. Every cut's clusters are runs of it."""
    cut: float
    """The cut of the settings, or else the one found."""
    settings: ClusterSettings

    def clusters(self, cut: float | None = None) -> Clusters:
        """Join floods that are at least `cut` similar. This takes milliseconds."""
        cut = self.cut if cut is None else cut
        Range(0, 1).checked("The cut", cut)
        count = len(self.order)
        root = np.arange(2 * count)
        for merge in np.flatnonzero(1 - self.merges[:, 2] >= cut - _ROUNDING)[::-1]:
            root[self.merges[merge, :2].astype(np.int64)] = root[count + merge]
        _, first, cluster, sizes = np.unique(
            root[:count], return_index=True, return_inverse=True, return_counts=True
        )
        return Clusters(cut, np.argsort(np.lexsort((first, -sizes)))[cluster] + 1)

    def branches(self) -> tuple[Floats, Floats]:
        """The dendrogram: for each merge, four corners as places in `order` and similarities."""
        count = len(self.order)
        place = np.concatenate([np.argsort(self.order), np.zeros(len(self.merges))])
        level = np.concatenate([np.ones(count), 1 - self.merges[:, 2]])
        left, right = self.merges[:, :2].astype(np.int64).T
        for merge in range(len(self.merges)):
            place[count + merge] = (place[left[merge]] + place[right[merge]]) / 2
        return (
            np.column_stack([place[left], place[left], place[right], place[right]]),
            np.column_stack([level[left], level[count:], level[count:], level[right]]),
        )


def link_floods(similarity: Similarity, settings: ClusterSettings | None = None) -> FloodTree:
    """Cluster hierarchically, and find a cut unless the settings give one."""
    settings = settings or ClusterSettings()
    matrix = similarity.matrix
    if len(matrix) < 2:
        cut = 1.0 if settings.cut is None else settings.cut
        return FloodTree(np.zeros((0, 4)), np.arange(len(matrix)), cut, settings)
    merges = linkage(
        np.subtract(1, squareform(matrix, checks=False), dtype=float), settings.linkage
    )
    cut = best_cut(matrix, merges) if settings.cut is None else settings.cut
    return FloodTree(merges, leaves_list(merges).astype(np.int64), cut, settings)
