"""How long each alarm stood in each flood, and how alike two floods are by that."""

from collections.abc import Sequence

import numpy as np
from numba import njit
from scipy.sparse import csr_array

from analytics.arrays import Floats, Ints
from analytics.clock import MINUTE_MS
from analytics.floods.flood import AlarmSequence
from analytics.floods.scores import Matrix

SHORTEST_CREDIT_MS = MINUTE_MS
"""Every activation counts for this long, so that pulses and logs without returns count too."""
NO_LIMIT_MS = int(np.iinfo(np.int64).max)


def minutes_in_alarm(
    floods: Sequence[AlarmSequence], alarm_count: int, before_ms: int = NO_LIMIT_MS
) -> csr_array:
    """A sparse table of floods by alarms, over each flood's time until `before_ms`."""
    flood = np.repeat(np.arange(len(floods)), [len(own) for own in floods])
    alarm, time_ms, until_ms = (
        np.concatenate([np.zeros(0, dtype=np.int64), *(getattr(own, column) for own in floods)])
        for column in ("alarm", "time_ms", "until_ms")
    )
    order = np.argsort(flood * alarm_count + alarm, kind="stable")
    alarm, time_ms = alarm[order], time_ms[order]
    until_ms = np.minimum(np.maximum(until_ms[order], time_ms + SHORTEST_CREDIT_MS), before_ms)
    comes_again = np.flatnonzero((np.diff(flood) == 0) & (np.diff(alarm) == 0))
    until_ms[comes_again] = np.minimum(until_ms[comes_again], time_ms[comes_again + 1])
    seen = until_ms > time_ms
    minutes = (until_ms - time_ms)[seen] / MINUTE_MS
    return csr_array((minutes, (flood[seen], alarm[seen])), shape=(len(floods), alarm_count))


def rarity(minutes: csr_array) -> Floats:
    """Each alarm's inverse document frequency: one in every flood tells them apart least."""
    floods_with = np.bincount(minutes.indices, minlength=minutes.shape[1])
    weights: Floats = 1 + np.log((minutes.shape[0] + 1) / (floods_with + 1))
    return weights


def weighted(minutes: csr_array, weights: Floats) -> csr_array:
    data = minutes.data * weights[minutes.indices]
    return csr_array((data, minutes.indices, minutes.indptr), shape=minutes.shape)


def jaccard(minutes: csr_array) -> Matrix:
    """For all pairs of rows, the sum of the smaller entries over the sum of the larger."""
    by_alarm = minutes.tocsc()
    similarity: Matrix = _jaccard(
        *(minutes.indptr.astype(np.int64), minutes.indices.astype(np.int64), minutes.data),
        *(by_alarm.indptr.astype(np.int64), by_alarm.indices.astype(np.int64), by_alarm.data),
        minutes.sum(axis=1),
    )
    return similarity


@njit(cache=True, nogil=True)
def _jaccard(
    flood_edges: Ints,
    alarms: Ints,
    own: Floats,
    alarm_edges: Ints,
    floods: Ints,
    others: Floats,
    totals: Floats,
) -> Matrix:
    similarity = np.zeros((len(totals), len(totals)), dtype=np.float32)
    for flood in range(len(totals)):
        shared = np.zeros(len(totals))
        for entry in range(flood_edges[flood], flood_edges[flood + 1]):
            for other in range(alarm_edges[alarms[entry]], alarm_edges[alarms[entry] + 1]):
                shared[floods[other]] += min(own[entry], others[other])
        similarity[flood] = shared / np.maximum(totals[flood] + totals - shared, 1e-12)
    return similarity


def tanimoto(rows: csr_array, columns: csr_array) -> Floats:
    """Jaccard's index in squares: one large difference outweighs many small ones."""
    shared = (rows @ columns.T).toarray()
    union = rows.power(2).sum(axis=1)[:, None] + columns.power(2).sum(axis=1) - shared
    similarity: Floats = np.divide(shared, union, out=np.zeros_like(shared), where=shared > 0)
    return similarity
