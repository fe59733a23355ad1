"""Any method by the user's choices, with their corrections: what a page and a report show."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from analytics.arrays import Ints
from analytics.clock import to_ms
from analytics.progress import Progress, silent
from analytics.samples import Samples
from analytics.segments.choices import SegmentChoices
from analytics.segments.corrections import Corrections, Piece, correct
from analytics.segments.expectations import Expectation
from analytics.segments.regimes import Regimes, find_regimes
from analytics.segments.segment import abnormal_share
from analytics.segments.slopes import Slopes, find_slopes
from analytics.segments.stretches import usable_signals, with_signals
from analytics.segments.turning_points import find_turning_points, revise_turning_points
from analytics.segments.turning_result import TurningPoints
from analytics.wording import counted, listed

Found = TurningPoints | Regimes | Slopes
_TRENDS = {1: "rises", -1: "falls"}


def search(samples: Samples, choices: SegmentChoices, progress: Progress = silent) -> Found:
    """The costly part. It does not depend on K, the rule or the expected directions."""
    form: Any = choices.form
    if choices.method == "ktp":
        published = form == "published"
        return find_turning_points(samples, choices.ktp, published=published, progress=progress)
    if choices.method == "regimes":
        form = "likelihood" if form == "default" else form
        return find_regimes(samples, choices.regimes, method=form, progress=progress)
    names = usable_signals(samples)[0].names
    loop = choices.loop if {*(choices.loop or ())} <= {*names} else None
    adaptive = choices.adaptive if loop or len(names) == 2 else None
    return find_slopes(
        samples, choices.slopes, variant=form, loop=loop, adaptive=adaptive, progress=progress
    )


def settle(samples: Samples, found: Found, choices: SegmentChoices) -> Found:
    """With the user's K, rule and directions, as far as they apply to these signals."""
    if not isinstance(found, TurningPoints) or choices == choices.for_search():
        return found
    counts, names = found.search.counts, found.search.names
    own = [one for one in choices.directions if {*one[:2]} <= {*names}]
    edited = {frozenset(one[:2]) for one in own}
    expected = [
        *(one for one in found.suggestion if frozenset((one.first, one.second)) not in edited),
        *(Expectation(a, b, sign) for a, b, sign in own if sign is not None),
    ]
    count = choices.count and int(np.clip(choices.count, counts[0], counts[-1]))
    return revise_turning_points(
        samples, found, count=count, expected=expected if own else None, rule=choices.rule
    )


def group_name(number: int) -> str:
    """Letters, as a spreadsheet's columns have them, so that none is taken for a segment."""
    return (group_name(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


@dataclass(frozen=True, eq=False)
class SegmentStudy:
    samples: Samples
    """Only the signals that the method used."""
    choices: SegmentChoices
    found: Found
    corrections: Corrections
    segments: tuple[Piece, ...]

    @classmethod
    def of(
        cls,
        samples: Samples,
        choices: SegmentChoices,
        found: Found,
        corrections: Corrections | None = None,
    ) -> "SegmentStudy":
        names = found.search.names if isinstance(found, TurningPoints) else found.names
        used = with_signals(samples, names)
        corrections = (corrections or Corrections()).for_method(choices.method)
        return cls(used, choices, found, corrections, correct(used, found.segments, corrections))

    @cached_property
    def rows(self) -> Ints:
        """Each segment's first and last."""
        return np.array([(piece.first_row, piece.last_row) for piece in self.segments])

    @cached_property
    def spans_ms(self) -> Ints:
        """From each segment's first sample until the one after its last is due."""
        spans: Ints = self.samples.time_ms[self.rows] + np.array([0, to_ms(self.samples.step_s)])
        return spans

    @property
    def export_rows(self) -> Ints:
        """Each segment's first and last row in the file. Resampling opens no gap between two."""
        rows = self.samples.stored_rows[self.rows]
        before = np.flatnonzero(self.rows[:-1, 1] + 1 == self.rows[1:, 0])
        rows[before, 1] = np.maximum(rows[before, 0], rows[before + 1, 0] - 1)
        return rows

    @property
    def summary(self) -> str:
        if [(s.first_row, s.last_row, s.kind) for s in self.segments] == [
            (s.first_row, s.last_row, s.kind) for s in self.found.segments
        ]:
            return self.found.summary
        return (
            f"{self.found.summary} As corrected: {counted(len(self.segments), 'segment')}, abnormal"
            f" for {abnormal_share(self.segments)} of the time."
        )

    def place_at(self, time_ms: int | None) -> int:
        """The segment at a time or last before it. Without one, the longest abnormal one."""
        if time_ms is not None:
            return max(int(np.searchsorted(self.spans_ms[:, 0], time_ms, side="right")) - 1, 0)
        ranks = [(piece.kind == "abnormal", piece.row_count) for piece in self.segments]
        return ranks.index(max(ranks))

    def group(self, place: int) -> str:
        """The letter that regimes which resemble each other share."""
        source = self.segments[place].source
        if not isinstance(self.found, Regimes) or source is None:
            return ""
        return group_name(int(self.found.groups[source]))

    def alike(self, place: int) -> list[int]:
        own = self.group(place)
        return [other for other in range(len(self.segments)) if own and self.group(other) == own]

    def records(self) -> list[dict[str, Any]]:
        """A line a segment, for a file or the command."""
        time_ms, clock = self.samples.time_ms, self.samples.clock
        pairs = zip(self.segments, self.export_rows.tolist(), strict=True)
        return [
            {
                "first_row": first,
                "last_row": last,
                "class": piece.kind,
                "start": clock.iso(time_ms[piece.first_row]),
                "end": clock.iso(time_ms[piece.last_row]),
                "group": self.group(place) or None,
                "reason": self.reason(place),
            }
            for place, (piece, (first, last)) in enumerate(pairs)
        ]

    def reason(self, place: int) -> str:
        """Why a segment is one, or has its class, in a line."""
        piece = self.segments[place]
        if piece.corrected or piece.source is None:
            return "Corrected by the user."
        return self.found_reason(piece.source)

    def found_reason(self, source: int) -> str:
        piece, found = self.found.segments[source], self.found
        if isinstance(found, Regimes):
            return self._boundaries.get(source, "")
        if isinstance(found, TurningPoints):
            pairs = (found.correlations.pairs[p] for p in np.flatnonzero(found.broken[source]))
            broken = [" and ".join(self._named(pair)) for pair in pairs]
            return f"Direction broken by {listed(broken, 3)}." if broken else ""
        if found.pair:
            return f"Opposite trends of {' and '.join(found.pair)}." * (piece.kind == "abnormal")
        trends = found.profile.confirmed[(piece.first_row + piece.last_row) // 2].tolist()
        moving = [f"{n} {_TRENDS[t]}" for n, t in zip(found.names, trends, strict=True) if t]
        return f"{listed(moving, 4)}." if moving else "No trend."

    def _named(self, columns: Sequence[int]) -> list[str]:
        return [self.samples.names[column] for column in columns]

    @cached_property
    def _boundaries(self) -> dict[int, str]:
        assert isinstance(self.found, Regimes)
        return {boundary.segment: boundary.text for boundary in self.found.boundaries}

    def telling_signals(self, most: int) -> list[str]:
        """Those that say most about the result, for a chart that cannot hold all."""
        found, names = self.found, self.samples.names
        weights = np.zeros(len(names))
        if isinstance(found, TurningPoints):
            for pair, broken in zip(found.correlations.pairs, found.broken.sum(0), strict=True):
                weights[list(pair)] += len(names) * broken
            for one in found.expected:
                weights[[names.index(one.first), names.index(one.second)]] += 1
        elif isinstance(found, Regimes):
            for change in (change for boundary in found.boundaries for change in boundary.changes):
                weights[[names.index(name) for name in change.signals]] += 1
        else:
            weights[[names.index(name) for name in found.pair or ()]] = 1
        return self._named(sorted(np.argsort(-weights, kind="stable")[:most]))
