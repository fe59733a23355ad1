"""Groups alarms whose hourly counts rise and fall together."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from analytics.alarm_log import AlarmLog
from analytics.clock import HOUR_MS

MOST_ALARMS = 20
_LEAST_CORRELATION, _FEWEST_HOURS = 0.5, 5
# These bound the work. Rarer alarms stay alone, and a longer log is counted by several hours.
_MOST_COMPARED, _MOST_BINS = 1500, 10_000


def _correlations(log: AlarmLog, units: Sequence[Sequence[int]]) -> NDArray[np.float32]:
    """Of the square roots of the units' counts, which keeps one burst from deciding."""
    bin_ms = HOUR_MS * (1 + (log.last_ms - log.first_ms) // HOUR_MS // _MOST_BINS)
    bins = (log.last_ms - log.first_ms) // bin_ms + 1
    counts, runs = np.zeros((len(units), bins), np.float32), log.occurrences
    for row, unit in zip(counts, units, strict=True):
        start_ms = runs.start_ms[runs.rows_of_each(unit)]
        row += np.bincount((start_ms - log.first_ms) // bin_ms, minlength=bins)
    is_rare = np.count_nonzero(counts, axis=1) < _FEWEST_HOURS
    roots = np.sqrt(counts[:, counts.any(axis=0)] if log.gaps else counts)
    roots -= roots.mean(axis=1, keepdims=True) if roots.size else 0
    roots /= np.maximum(np.linalg.norm(roots, axis=1, keepdims=True), 1e-9)
    found: NDArray[np.float32] = roots @ roots.T
    # Two bursts meet in one hour by chance. Where they do, their counts must be alike too.
    found[is_rare[:, None] | is_rare] *= found[is_rare[:, None] | is_rare] > 0.95
    return found


def correlated_pairs(log: AlarmLog, numbers: Sequence[int], least: float) -> list[tuple[int, int]]:
    """Pairs of the alarms, the busiest first."""
    numbers = sorted(numbers, key=lambda number: -log.counts[number])[:_MOST_COMPARED]
    rows, columns = np.nonzero(np.triu(_correlations(log, [[n] for n in numbers]) >= least, 1))
    return [(numbers[row], numbers[column]) for row, column in zip(rows, columns, strict=True)]


def joined_by_hours(
    log: AlarmLog, units: Sequence[Sequence[int]], most_alarms: float = MOST_ALARMS
) -> list[list[int]]:
    """Join units of alarms by average linkage, into groups of at most `most_alarms`."""
    groups = sorted(map(list, units), key=lambda unit: -log.counts[unit].sum())
    count = min(sum(log.counts[unit].sum() >= 2 * _FEWEST_HOURS for unit in groups), _MOST_COMPARED)
    alike, weights = _correlations(log, groups[:count]), np.ones(count)
    np.fill_diagonal(alike, -np.inf)
    while count and alike.max() >= _LEAST_CORRELATION:
        one, other = sorted(divmod(int(alike.argmax()), count))
        if len(groups[one]) + len(groups[other]) > most_alarms:
            alike[one, other] = alike[other, one] = -np.inf
            continue
        total = weights[one] + weights[other]
        alike[one] = alike[:, one] = (
            weights[one] * alike[one] + weights[other] * alike[other]
        ) / total
        alike[other] = alike[:, other] = -np.inf
        groups[one], groups[other], weights[one] = groups[one] + groups[other], [], total
    return [group for group in groups if group]
