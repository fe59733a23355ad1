"""How like each name of a library a flood is, and how like it has to be to get that name."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from analytics.arrays import Floats, Ints
from analytics.floods.flood import AlarmSequence
from analytics.floods.settings import SimilaritySettings
from analytics.floods.similarity import order_similarity
from analytics.floods.time_in_alarm import (
    NO_LIMIT_MS,
    SHORTEST_CREDIT_MS,
    minutes_in_alarm,
    rarity,
    tanimoto,
    weighted,
)
from analytics.progress import Progress, silent

_NEAREST = 2
"""A name scores the mean of this many best examples, so that one odd example cannot decide."""
_PACES = (1, 1.5, 2)
"""A fault may develop faster than its example did, so a start is held against longer ones too."""
_LEEWAY = 3.5
"""A flood may be this many times as far, in −log similarity, as a name's examples lie apart."""
_ASSUMED_LIKENESS = 0.8
"""Between examples, until a name has enough of them to tell."""
_LOWEST_THRESHOLDS, _HIGHEST_THRESHOLDS = (0.05, 0.3), (0.7, 0.9)
"""At a flood's start, when a few alarms are all there is, and at its end."""


@dataclass(frozen=True, eq=False)
class Examples:
    """A library's floods, name after name, with alarms numbered as in the floods to match."""

    sequences: list[AlarmSequence]
    edges: Ints
    alarm_count: int
    sigma_s: float

    @property
    def by_name(self) -> list[slice]:
        return [slice(first, stop) for first, stop in pairwise(self.edges)]


def likeness(
    floods: Sequence[AlarmSequence],
    examples: Examples,
    settings: SimilaritySettings,
    before_ms: int = NO_LIMIT_MS,
    progress: Progress = silent,
) -> tuple[Floats, Floats]:
    """A table of floods by names, and each name's threshold, from what came before `before_ms`."""
    known = [example.before(before_ms) for example in examples.sequences]
    both = known + [flood.before(before_ms) for flood in floods]
    pairs = order_similarity(both, known, settings, examples.sigma_s, progress).astype(np.float64)
    nearest = 1
    if settings.method == "combined":
        by_time = _time_similarity(both, examples, before_ms)
        pairs = settings.order_share * pairs + (1 - settings.order_share) * by_time
        nearest = _NEAREST
    np.minimum(pairs, 1, out=pairs)
    scores = [_mean_of_best(pairs[len(known) :, own], nearest) for own in examples.by_name]
    thresholds = [
        _threshold(pairs[own, own], examples.sequences[own], nearest, before_ms)
        for own in examples.by_name
    ]
    return np.column_stack(scores), np.array(thresholds)


def _mean_of_best(pairs: Floats, count: int) -> Floats:
    means: Floats = np.sort(pairs, axis=1)[:, -count:].mean(axis=1)
    return means


def _time_similarity(floods: list[AlarmSequence], examples: Examples, before_ms: int) -> Floats:
    known = minutes_in_alarm(examples.sequences, examples.alarm_count, before_ms)
    weights = rarity(known) * np.sqrt(_repeatability(known, examples.by_name))
    minutes = weighted(minutes_in_alarm(floods, examples.alarm_count, before_ms), weights)
    similarity = tanimoto(minutes, weighted(known, weights))
    for pace in _PACES[1:] if before_ms != NO_LIMIT_MS else ():
        longer = minutes_in_alarm(examples.sequences, examples.alarm_count, int(before_ms * pace))
        np.maximum(similarity, tanimoto(minutes, weighted(longer, weights / pace)), out=similarity)
    return similarity


def _repeatability(minutes: csr_array, by_name: list[slice]) -> Floats:
    """For each alarm, how well its time in alarm agrees between examples of one name, 0 to 1."""
    smaller, larger = np.zeros((2, minutes.shape[1]))
    for own in by_name:
        rows = minutes[own]
        alarms = np.unique(rows.indices)
        ranked = np.sort(rows[:, alarms].toarray(), axis=0)
        # Over all pairs, the k-th smallest of n is the larger one k times, counting from 0.
        times_larger = np.arange(len(ranked)) / max(len(ranked) - 1, 1)
        larger[alarms] += times_larger @ ranked
        smaller[alarms] += times_larger[::-1] @ ranked
    if not smaller.any():
        return np.ones(minutes.shape[1])
    # An alarm of which little has been seen gets the average.
    prior = 0.1 / np.count_nonzero(larger)
    agreement: Floats = (smaller + prior * smaller.sum()) / (larger + prior * larger.sum())
    return agreement


def _threshold(pairs: Floats, own: list[AlarmSequence], nearest: int, before_ms: int) -> float:
    count, distance = len(own), -np.log(_ASSUMED_LIKENESS)
    if count > 1:
        others = pairs[~np.eye(count, dtype=np.bool_)].reshape(count, -1)
        measured = -np.log(np.clip(_mean_of_best(others, nearest).mean(), 0.01, 0.999))
        doubt = 1 / count**2
        distance = measured ** (1 - doubt) * distance**doubt
    usual_ms = np.median([example.until_ms.max() for example in own]) + SHORTEST_CREDIT_MS
    lowest = np.interp(before_ms, [0, usual_ms], _LOWEST_THRESHOLDS)
    highest = np.interp(before_ms, [0, usual_ms], _HIGHEST_THRESHOLDS)
    return float(np.clip(np.exp(-_LEEWAY * distance), lowest, highest))
