"""What the search for key turning points returns."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Bools, Floats, Ints
from analytics.samples import Samples
from analytics.segments.correlations import Correlations
from analytics.segments.expectations import Expectation, Rule, by_pair
from analytics.segments.segment import Segment, abnormal_share
from analytics.segments.settings import TurningPointSettings
from analytics.wording import counted

_MOVES = {1: "rises", -1: "falls", 0: "is steady"}
_SHOULD = {1: "move together", -1: "move in opposite directions", 0: "be unrelated"}
_FOUND = {1: "positive", -1: "negative", 0: "not significant"}


@dataclass(frozen=True, eq=False)
class PointSearch:
    """The costly part of the result, which stays when K or the expectations change."""

    names: tuple[str, ...]
    row_count: int
    settings: TurningPointSettings
    published: bool
    delays: Ints
    """Samples by which each signal lags. Row r of a segment means its row r + delay."""
    ranked_rows: Ints
    """Turning points, strongest first. Each step along the curve adds the next."""
    counts: Ints
    """K along the curve. It starts at the number of unbroken stretches."""
    errors: Floats
    """E(K), in standard deviations."""
    chosen_count: int
    """The K that the data suggests, or that the settings ask for."""
    notes: tuple[str, ...]


@dataclass(frozen=True)
class PairFinding:
    first: str
    second: str
    spearman: float
    p_value: float
    direction: int
    expected: int | None
    broken: bool
    text: str


@dataclass(frozen=True, eq=False)
class TurningPoints:
    segments: tuple[Segment, ...]
    search: PointSearch
    fit_first: Floats
    """The fitted line at each segment's first row, in engineering units, a column a signal."""
    fit_last: Floats
    correlations: Correlations
    expected: tuple[Expectation, ...]
    """What the segments were judged by."""
    expected_is_suggestion: bool
    suggestion: tuple[Expectation, ...]
    rule: Rule
    broken: Bools
    """A row a segment and a column a pair, as in `correlations`."""
    notes: tuple[str, ...]

    @property
    def turning_rows(self) -> Ints:
        """Where one segment takes over from another. A gap is no turning point."""
        return np.sort(self.search.ranked_rows[: len(self.segments) - self.search.counts[0]])

    @property
    def summary(self) -> str:
        found = counted(len(self.segments), "segment")
        if not self.expected:
            return f"The trends make {found}, with no expected direction to judge them by."
        how = "as they usually do" if self.expected_is_suggestion else "as expected"
        abnormal = sum(segment.kind == "abnormal" for segment in self.segments)
        if not abnormal:
            return f"The trends make {found}, and in all of them related signals move {how}."
        return (
            f"The trends make {found}. Abnormal: {abnormal:,}, or {abnormal_share(self.segments)}"
            f" of the time, in which related signals do not move {how}."
        )

    def findings(self, segment: int) -> tuple[PairFinding, ...]:
        """Every pair in one segment, the broken ones first."""
        found, names = self.correlations, self.search.names
        expected = by_pair(self.expected, names, found.pairs)
        findings = []
        for pair, (a, b) in enumerate(found.pairs):
            spearman, p_value = found.spearman[segment, pair], found.p_value[segment, pair]
            direction, broken = int(found.direction[segment, pair]), self.broken[segment, pair]
            text = (
                f"{names[a]} {_MOVES[found.moves[segment, a]]} and {names[b]}"
                f" {_MOVES[found.moves[segment, b]]}; their correlation of {spearman:.2f} is"
                f" {'too faint' if broken and direction == expected[pair] else _FOUND[direction]}"
                + (f". They should {_SHOULD[expected[pair]]}." if broken else ".")
            )
            figures = float(spearman), float(p_value), direction, expected.get(pair), bool(broken)
            findings.append(PairFinding(names[a], names[b], *figures, text))
        return tuple(sorted(findings, key=lambda finding: not finding.broken))

    def aligned(self, samples: Samples, segment: int, name: str) -> Floats:
        """One signal's values in a segment as they were correlated, for a scatter plot."""
        span, delay = self.segments[segment], self.search.delays[self.search.names.index(name)]
        rows = slice(span.first_row + delay, span.last_row + delay + 1)
        return samples.values[rows, samples.names.index(name)]

    def fit(self, name: str) -> tuple[Ints, Floats]:
        """Rows and values of the ends of one signal's lines, a row a segment, at its own time."""
        signal = self.search.names.index(name)
        rows = np.array([(segment.first_row, segment.last_row) for segment in self.segments])
        values = np.column_stack([self.fit_first[:, signal], self.fit_last[:, signal]])
        return rows + self.search.delays[signal], values
