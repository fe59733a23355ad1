"""The user's corrections. They are times, so they outlast a change of K or of the settings.

A class that was marked holds for every method. Splitting, joining and moving ends mend one method's
segments, and hold for that method alone.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, replace
from typing import Any, Self

import numpy as np

from analytics.arrays import Ints
from analytics.errors import InputError
from analytics.labels import LabelRange, ranges_from_labels
from analytics.samples import Samples
from analytics.segments.segment import Kind, Segment, to_labels

_NOBODY = -1


@dataclass(frozen=True)
class Span:
    """From `first_ms` to `last_ms`, both included, is one segment of this class."""

    first_ms: int
    last_ms: int
    kind: Kind | None
    method: str = ""
    """The one for which it holds. Empty for all."""

    @classmethod
    def of(cls, samples: Samples, first_row: int, last_row: int, kind: Kind | None) -> Self:
        return cls(int(samples.time_ms[first_row]), int(samples.time_ms[last_row]), kind)


@dataclass(frozen=True)
class Cut:
    """A segment starts at `at_ms`. It says nothing of the class on either side."""

    at_ms: int
    method: str = ""


Step = tuple[Span | Cut, ...]
"""What one action did."""


@dataclass(frozen=True)
class Corrections:
    steps: tuple[Step, ...] = ()
    rest_is_normal: bool = False
    """Segments with no class count as normal."""

    def then(self, step: Step, only_for: str = "") -> Self:
        """`only_for` is the one method for which the step holds. The same step twice is one."""
        step = tuple(replace(part, method=only_for) for part in step)
        return self if self.steps[-1:] == (step,) else replace(self, steps=(*self.steps, step))

    def for_method(self, method: str) -> Self:
        return replace(self, steps=tuple(s for s in self.steps if s[0].method in ("", method)))

    def without(self, steps: Iterable[Step]) -> Self:
        """Of steps that are alike, the last goes first."""
        left = list(reversed(self.steps))
        for step in steps:
            if step in left:
                left.remove(step)
        return replace(self, steps=tuple(reversed(left)))

    def to_data(self) -> dict[str, Any]:
        steps = [[_stored(part) for part in step] for step in self.steps]
        return {"steps": steps, "rest_is_normal": self.rest_is_normal}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        steps = tuple(
            tuple(Cut(**part) if isinstance(part, dict) else Span(*part) for part in step)
            for step in data.get("steps", ())
        )
        return cls(steps, data.get("rest_is_normal", False))


def _stored(part: Span | Cut) -> Any:
    return asdict(part) if isinstance(part, Cut) else astuple(part)


@dataclass(frozen=True)
class Piece(Segment):
    """A segment after the corrections."""

    source: int | None = None
    """The segment, as found, in which its middle lies."""
    corrected: bool = False


def correct(
    samples: Samples, found: Sequence[Segment], corrections: Corrections
) -> tuple[Piece, ...]:
    """A later span overrides all before it. None covers a bad value that no segment covered."""
    source = np.full(len(samples), _NOBODY)
    for number, segment in enumerate(found):
        source[segment.first_row : segment.last_row + 1] = number
    owner, kinds = source.copy(), [segment.kind for segment in found]
    for span in (span for step in corrections.steps for span in step):
        if isinstance(span, Cut):
            _cut(owner, kinds, int(np.searchsorted(samples.time_ms, span.at_ms)))
            continue
        first, stop = np.searchsorted(samples.time_ms, [span.first_ms, span.last_ms + 1])
        good = np.isfinite(samples.values[first:stop]).all(axis=1) | (source[first:stop] >= 0)
        owner[first:stop] = np.where(good, len(kinds), _NOBODY)
        kinds.append(span.kind)
    firsts = np.flatnonzero(np.diff(owner, prepend=_NOBODY - 1))
    lasts = np.append(firsts[1:], len(owner)) - 1
    columns = firsts, lasts, owner[firsts], source[(firsts + lasts) // 2]
    rest: Kind | None = "normal" if corrections.rest_is_normal else None
    return tuple(
        Piece(first, last, kinds[own] or rest, None if was < 0 else was, own >= len(found))
        for first, last, own, was in np.column_stack(columns).tolist()
        if own != _NOBODY
    )


def _cut(owner: Ints, kinds: list[Kind | None], row: int) -> None:
    """Give each side of the row a segment of its own, with the class that it has."""
    if not 0 < row < len(owner) or owner[row] == _NOBODY or owner[row] != owner[row - 1]:
        return
    edges = np.flatnonzero(np.diff(owner, prepend=_NOBODY - 1, append=_NOBODY - 1))
    after, kind = int(np.searchsorted(edges, row)), kinds[owner[row]]
    for part in (slice(edges[after - 1], row), slice(row, edges[after])):
        owner[part] = len(kinds)
        kinds.append(kind)


def reshape(samples: Samples, segments: Sequence[Segment], place: int, new: Span) -> Step:
    """New ends and class for a segment. What it gives up goes to the neighbour on that side."""
    first, stop = np.searchsorted(samples.time_ms, [new.first_ms, new.last_ms + 1]).tolist()
    old, spans = segments[place], []
    if new.last_ms < new.first_ms:
        raise InputError("A segment must end after it starts.")
    if first >= stop or first > old.last_row or stop <= old.first_row:
        raise InputError("These times leave nothing of the segment. Choose the one that has them.")
    if first > old.first_row and adjoins(segments, place - 1):
        before = segments[place - 1]
        spans.append(Span.of(samples, before.first_row, first - 1, before.kind))
    if stop <= old.last_row and adjoins(segments, place):
        after = segments[place + 1]
        spans.append(Span.of(samples, stop, after.last_row, after.kind))
    return (*spans, Span.of(samples, first, stop - 1, new.kind))


def split(samples: Samples, segment: Segment, at_ms: int) -> Step:
    """The second part starts at `at_ms`."""
    row = int(np.searchsorted(samples.time_ms, at_ms))
    if not segment.first_row < row <= segment.last_row:
        raise InputError("Split at a time after the segment's first sample and up to its last.")
    return (Cut(int(samples.time_ms[row])),)


def join(samples: Samples, segments: Sequence[Segment], place: int) -> Step:
    """A segment takes in the next, and keeps its own class."""
    if not adjoins(segments, place):
        raise InputError("No segment follows this one without a gap.")
    own, after = segments[place : place + 2]
    return (Span.of(samples, own.first_row, after.last_row, own.kind),)


def adjoins(segments: Sequence[Segment], place: int) -> bool:
    """Whether the next segment follows without a gap."""
    inside = 0 <= place < len(segments) - 1
    return inside and segments[place].last_row + 1 == segments[place + 1].first_row


def as_labels(
    samples: Samples, segments: Sequence[Segment], earlier: Iterable[LabelRange] = ()
) -> list[LabelRange]:
    """The segments that have a class, with what the `earlier` labels say outside this period."""
    ranges = ranges_from_labels(samples, to_labels(segments, len(samples)).astype(np.int8))
    if not ranges:
        raise InputError(
            "No segment has a class yet. Mark the abnormal ones, and count the rest as normal."
        )
    before_ms, after_ms = int(samples.time_ms[0]) - 1, int(samples.time_ms[-1]) + 1
    outside = [
        part
        for old in earlier
        for part in (
            replace(old, last_ms=min(old.last_ms, before_ms)),
            replace(old, first_ms=max(old.first_ms, after_ms)),
        )
        if part.first_ms <= part.last_ms
    ]
    return outside + ranges
