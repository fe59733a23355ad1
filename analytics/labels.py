"""Which samples are normal and which abnormal, from a column or from ranges of time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.errors import InputError
from analytics.resampling import spread_times
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED, Samples
from analytics.trends import Signal, TextColumn
from analytics.wording import listed, quoted

__all__ = ["LabelRange", "labels_from_column", "labels_from_ranges"]

Labels = NDArray[np.int8]


@dataclass(frozen=True)
class LabelRange:
    """From `first_ms` to `last_ms`, both included."""

    first_ms: int
    last_ms: int
    abnormal: bool


def labels_from_ranges(samples: Samples, ranges: Iterable[LabelRange]) -> Labels:
    """Where ranges overlap, the later in the list wins."""
    return _labels_at(samples.time_ms, ranges)


def _labels_at(time_ms: NDArray[np.int64], ranges: Iterable[LabelRange]) -> Labels:
    labels = np.full(len(time_ms), UNLABELLED, dtype=np.int8)
    for span in ranges:
        first, stop = np.searchsorted(time_ms, [span.first_ms, span.last_ms + 1])
        labels[first:stop] = ABNORMAL if span.abnormal else NORMAL
    return labels


def ranges_from_labels(samples: Samples, labels: Labels) -> list[LabelRange]:
    firsts = np.flatnonzero(np.diff(labels, prepend=UNLABELLED - 1))
    lasts = np.append(firsts[1:], len(labels)) - 1
    return [
        LabelRange(
            int(samples.time_ms[first]), int(samples.time_ms[last]), bool(labels[first] == ABNORMAL)
        )
        for first, last in zip(firsts, lasts, strict=True)
        if labels[first] != UNLABELLED
    ]


def agreed_ranges(labellings: Sequence[Sequence[LabelRange]]) -> tuple[LabelRange, ...]:
    """Abnormal where any of the labellings says so, and normal where all of them do."""
    distinct = list(dict.fromkeys(map(tuple, labellings)))
    if len(distinct) < 2:
        return distinct[0] if distinct else ()
    edges_ms = np.unique([(s.first_ms, s.last_ms + 1) for ranges in distinct for s in ranges])
    each = np.array([_labels_at(edges_ms[:-1], ranges) for ranges in distinct])
    any_abnormal = (each == ABNORMAL).any(axis=0)
    return tuple(
        LabelRange(int(edges_ms[at]), int(edges_ms[at + 1]) - 1, bool(any_abnormal[at]))
        for at in np.flatnonzero(any_abnormal | (each == NORMAL).all(axis=0))
    )


def label_values(column: Signal, most: int = 50) -> list[str]:
    """A column's distinct values as text, the most frequent first."""
    values, counts = np.unique(column.values[np.isfinite(column.values)], return_counts=True)
    frequent = values[np.argsort(-counts, kind="stable")[:most]].tolist()
    if isinstance(column, TextColumn):
        return [column.words[int(code)] for code in frequent]
    return [f"{value:.15g}" for value in frequent]


def labels_from_column(samples: Samples, column: Signal, normal: str) -> Labels:
    """Every value but `normal` is abnormal. A sample takes the column's last value before it."""
    if isinstance(column, TextColumn):
        wanted = [
            n for n, word in enumerate(column.words) if word.casefold() == normal.strip().casefold()
        ]
        is_normal = np.isin(column.values, wanted)
    else:
        is_normal = column.values == _number(normal)
    if not is_normal.any():
        known = listed([quoted(value) for value in label_values(column)]) or "none"
        raise InputError(
            f"Column {quoted(column.name)} never holds {quoted(normal)}. Its values: {known}."
        )
    own = np.where(np.isnan(column.values), UNLABELLED, np.where(is_normal, NORMAL, ABNORMAL))
    time_ms, rows = spread_times(column.time_ms), samples.stored_rows
    # By row where that fits, since rows can share a stamp and differ in their label.
    real = np.diff(rows, prepend=-1) > 0
    if rows[-1] >= len(own) or not np.array_equal(time_ms[rows[real]], samples.time_ms[real]):
        rows = np.searchsorted(time_ms, samples.time_ms, side="right") - 1
    return np.where(rows < 0, UNLABELLED, own[rows]).astype(np.int8)


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return float("nan")
