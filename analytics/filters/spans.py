"""The labelled rows as spans, and which of them are held out from fitting."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.labels import Labels
from analytics.runs import far_apart
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED, Samples
from analytics.wording import counted

_FITTED_SHARE = 2 / 3
# How far from that share the cut may move, to fall between two abnormal stretches.
_SHARE_SLACK = 0.25


@dataclass(frozen=True, eq=False)
class Spans:
    firsts: Ints
    ends: Ints
    """The row after each span's last."""
    sizes: Ints
    """Good samples in each."""

    def __len__(self) -> int:
        return len(self.firsts)

    @property
    def size(self) -> int:
        return int(self.sizes.sum())


@dataclass(frozen=True, eq=False)
class LabelledRows:
    """The rows that a set of figures covers."""

    labels: Labels
    time_ms: Ints
    normal: Spans
    abnormal: Spans
    opens_in_stretch: bool = False
    """Whether the first abnormal span is only a stretch's tail, which tells nothing of delay."""


def stretches_in_words(number: int | np.integer) -> str:
    return counted(int(number), "abnormal stretch", "abnormal stretches")


def signal_of(samples: Samples) -> Floats:
    """The one signal, with infinities counted as bad values."""
    if samples.values.shape[1] != 1:
        raise InputError(f"A filter is designed for one signal, not {samples.values.shape[1]}.")
    values = np.array(samples.values[:, 0], dtype=np.float64)
    values[np.isinf(values)] = np.nan
    if np.isnan(values).all():
        raise InputError(f"{samples.names[0]} has no good values. Choose another signal or period.")
    return values


def checked_labels(labels: Labels, row_count: int) -> Labels:
    labels = np.asarray(labels)
    if labels.shape != (row_count,):
        raise InputError(f"There are {labels.size:,} labels for {row_count:,} samples.")
    if not ((labels == NORMAL) | (labels == ABNORMAL) | (labels == UNLABELLED)).all():
        raise InputError("Each label must be 0 (normal), 1 (abnormal) or -1 (unlabelled).")
    return labels.astype(np.int8, copy=False)


def labelled_rows(samples: Samples, values: Floats, labels: Labels) -> LabelledRows:
    """All rows that have both a label and a good value. A stretch goes on across a brief hole."""
    labels = checked_labels(labels, len(values))
    is_good = ~np.isnan(values)
    labels = np.where(is_good, labels, np.int8(UNLABELLED))
    good = np.flatnonzero(is_good)
    kept = labels[good]
    apart = far_apart(np.diff(samples.time_ms[good]), samples.step_s)
    firsts = np.flatnonzero(np.concatenate(([True], apart | (kept[1:] != kept[:-1]))))
    ends = np.append(firsts[1:], len(good))
    normal, abnormal = (
        Spans(good[firsts[mine]], good[ends[mine] - 1] + 1, (ends - firsts)[mine])
        for mine in (kept[firsts] == NORMAL, kept[firsts] == ABNORMAL)
    )
    return LabelledRows(labels, samples.time_ms, normal, abnormal)


def split(rows: LabelledRows) -> tuple[LabelledRows, LabelledRows]:
    """The rows to fit to and those held out: the last third of each class, in time order.

    Abnormal stretches are held out whole, unless that leaves too little on one side. A random
    split would leak, since neighbouring samples are alike.
    """
    early, late = rows.labels.copy(), rows.labels.copy()
    halves = []
    between = _cut_between(rows.abnormal)
    for label, spans in ((NORMAL, rows.normal), (ABNORMAL, rows.abnormal)):
        mine = np.flatnonzero(rows.labels == label)
        cut = between if label == ABNORMAL and between else int(_FITTED_SHARE * len(mine))
        early[mine[cut:]] = late[mine[:cut]] = UNLABELLED
        halves.append([_covering(spans, part) for part in (mine[:cut], mine[cut:])])
    normal, abnormal = halves
    return (
        replace(rows, labels=early, normal=normal[0], abnormal=abnormal[0]),
        LabelledRows(late, rows.time_ms, normal[1], abnormal[1], between is None),
    )


def _cut_between(stretches: Spans) -> int | None:
    """How many abnormal samples come before the best boundary, if any is good enough."""
    if len(stretches) < 2:
        return None
    cuts = np.cumsum(stretches.sizes)[:-1]
    errors = np.abs(cuts / stretches.size - _FITTED_SHARE)
    return int(cuts[errors.argmin()]) if errors.min() <= _SHARE_SLACK else None


def _covering(spans: Spans, members: Ints) -> Spans:
    """The spans cut down to these of their rows."""
    lows, highs = members.searchsorted(spans.firsts), members.searchsorted(spans.ends)
    lows, highs = lows[highs > lows], highs[highs > lows]
    return Spans(members[lows], members[highs - 1] + 1, highs - lows)
