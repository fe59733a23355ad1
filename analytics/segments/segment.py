"""The segment that every method returns, and the way between segments and labels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.runs import runs_of
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED
from analytics.wording import counted, percent

Kind = Literal["normal", "abnormal"]
_KINDS: dict[int, Kind] = {NORMAL: "normal", ABNORMAL: "abnormal"}
_LABELS: dict[Kind | None, int] = {"normal": NORMAL, "abnormal": ABNORMAL, None: UNLABELLED}


@dataclass(frozen=True)
class Segment:
    """Rows of `Samples`, both ends included."""

    first_row: int
    last_row: int
    kind: Kind | None = None
    """None where the method has nothing to judge by."""

    @property
    def row_count(self) -> int:
        return self.last_row - self.first_row + 1


def to_labels(segments: Iterable[Segment], row_count: int) -> Ints:
    """One label a row. A later segment overrides an earlier one, so corrections go last."""
    labels = np.full(row_count, UNLABELLED, dtype=np.int64)
    for segment in segments:
        if not 0 <= segment.first_row <= segment.last_row < row_count:
            raise InputError(
                f"Rows {segment.first_row:,} to {segment.last_row:,} are no segment"
                f" of a series of {counted(row_count, 'row')}."
            )
        labels[segment.first_row : segment.last_row + 1] = _LABELS[segment.kind]
    return labels


def from_labels(labels: Ints) -> tuple[Segment, ...]:
    """The unbroken runs of normal rows and of abnormal rows."""
    segments = [
        Segment(first, stop - 1, kind)
        for label, kind in _KINDS.items()
        for first, stop in np.column_stack(runs_of(labels == label)).tolist()
    ]
    return tuple(sorted(segments, key=lambda segment: segment.first_row))


def abnormal_share(segments: Sequence[Segment]) -> str:
    abnormal = sum(segment.row_count for segment in segments if segment.kind == "abnormal")
    return percent(abnormal / sum(segment.row_count for segment in segments))
