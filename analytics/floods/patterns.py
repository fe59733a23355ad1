"""What the floods of a cluster have in common."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Ints
from analytics.clock import SECOND_MS
from analytics.errors import InputError
from analytics.floods.clustering import Clusters
from analytics.floods.flood import FloodSet
from analytics.floods.similarity import Similarity

CHARACTERISTIC_SHARE = 0.5
MOST_EXAMPLES = 20


@dataclass(frozen=True)
class PatternStep:
    alarm: str
    share: float
    """Of the cluster's floods that have the alarm."""
    after_s: float
    """The median time from a flood's start to the alarm's first activation in it."""
    quartiles_s: tuple[float, float]
    first_share: float
    """Of the floods in which no other characteristic alarm came before it."""


@dataclass(frozen=True)
class Pattern:
    cluster: int
    flood_ids: tuple[str, ...]
    typical_id: str
    """The flood most like the others."""
    mean_similarity: float | None
    """Between the cluster's floods; None for a lone one."""
    steps: tuple[PatternStep, ...]
    """The alarms that more than half of the floods have, in their usual order."""

    @property
    def first_alarms(self) -> tuple[PatternStep, ...]:
        """The alarms that open a flood, the most frequent first."""
        openers = (step for step in self.steps if step.first_share)
        return tuple(sorted(openers, key=lambda step: -step.first_share))

    @property
    def example_ids(self) -> tuple[str, ...]:
        """For a library: the typical flood, and others from all over the period."""
        others = [flood_id for flood_id in self.flood_ids if flood_id != self.typical_id]
        count = min(len(others), MOST_EXAMPLES - 1)
        return (self.typical_id, *(others[n * len(others) // count] for n in range(count)))


def find_patterns(
    floods: FloodSet, similarity: Similarity, clusters: Clusters
) -> tuple[Pattern, ...]:
    """Of each cluster with more than one flood, the largest first."""
    recurring = np.flatnonzero(clusters.sizes > 1) + 1
    return tuple(pattern_of(floods, similarity, clusters, int(number)) for number in recurring)


def pattern_of(
    floods: FloodSet, similarity: Similarity, clusters: Clusters, number: int
) -> Pattern:
    members = clusters.members(number)
    count = len(members)
    if not count:
        raise InputError(f"There is no cluster {number} at a cut of {clusters.cut:.2f}.")
    likeness = np.array([similarity.matrix[member, members].sum(dtype=float) for member in members])
    return Pattern(
        number,
        tuple(floods.floods[member].id for member in members),
        floods.floods[members[likeness.argmax()]].id,
        float((likeness.mean() - 1) / (count - 1)) if count > 1 else None,
        _steps(floods, members),
    )


@dataclass(frozen=True, eq=False)
class FirstActivations:
    """Tables of floods by `alarms`, with -1 where a flood lacks the alarm."""

    alarms: Ints
    position: Ints
    time_ms: Ints


def first_activations(floods: FloodSet, members: Ints) -> FirstActivations:
    """When each characteristic alarm first came in each of these floods."""
    sequences = [floods.floods[member].sequence for member in members]
    firsts = [np.unique(sequence.alarm, return_index=True) for sequence in sequences]
    floods_with = np.bincount(np.concatenate([own for own, _ in firsts]))
    common = floods_with > CHARACTERISTIC_SHARE * len(members)
    alarms = np.flatnonzero(common)
    position, time_ms = np.full((2, len(members), len(alarms)), -1)
    for row, (sequence, (own, first)) in enumerate(zip(sequences, firsts, strict=True)):
        columns, kept = np.searchsorted(alarms, own[common[own]]), first[common[own]]
        position[row, columns] = kept
        time_ms[row, columns] = sequence.time_ms[kept]
    return FirstActivations(alarms, position, time_ms)


def _steps(floods: FloodSet, members: Ints) -> tuple[PatternStep, ...]:
    first = first_activations(floods, members)
    came = first.position >= 0
    # An unrelated alarm just before the upset often opens the flood; it is no first alarm.
    opening_ms = first.time_ms.min(axis=1, where=came, initial=np.iinfo(np.int64).max)
    first_shares = (first.time_ms == opening_ms[:, None]).mean(axis=0)
    steps, ranks = [], []
    for column, alarm in enumerate(first.alarms):
        has = came[:, column]
        low, median, high = np.quantile(first.time_ms[has, column] / SECOND_MS, [0.25, 0.5, 0.75])
        name, share, leads = floods.alarms[alarm].name, has.mean(), first_shares[column]
        quartiles_s = (float(low), float(high))
        steps.append(PatternStep(name, float(share), float(median), quartiles_s, float(leads)))
        ranks.append((median, first.position[has, column].mean()))
    return tuple(steps[place] for place in sorted(range(len(steps)), key=ranks.__getitem__))
