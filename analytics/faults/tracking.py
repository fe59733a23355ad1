"""The operating state, sample by sample, from the past alone."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.faults.locus import search_loci, trace_locus
from analytics.faults.matcher import Matcher
from analytics.faults.monitoring import monitor
from analytics.faults.signals import columns, rows_of
from analytics.progress import Progress, silent
from analytics.samples import Samples
from analytics.wording import counted, percent, quoted

State = Literal["identified", "not yet separable", "unknown", "not judged"]


@dataclass(frozen=True)
class Match:
    label: str
    difference: float
    """The normalised difference η."""
    relative: float
    """As a multiple of what is usual for this reference."""
    reference_row: int
    """The corresponding point: how far the reference had come."""
    coherence: float
    """The standard deviation of the corresponding point's lead, in samples. Low is steady."""


@dataclass(frozen=True, eq=False)
class Track:
    """Row 0 of every array is `first_row` of the run. Matrices have a column for each label."""

    first_row: int
    labels: tuple[str, ...]
    differences: Floats
    """Infinite where there is no locus."""
    usual: Floats
    reference_rows: Ints
    coherence: Floats
    best: Ints
    """Index into `labels`, or −1. Normal operation wins a near tie while the alarm is quiet."""
    inseparability: Floats
    """The best difference over the second best."""
    states: tuple[State, ...]
    notes: tuple[str, ...]

    def ranking(self, row: int) -> tuple[Match, ...]:
        """At a row of the run, best first."""
        at = row - self.first_row
        if not 0 <= at < len(self.states):
            raise InputError(f"Row {row} is not among those diagnosed.")
        differences = self.differences[at]
        return tuple(
            Match(
                self.labels[one],
                float(differences[one]),
                float(differences[one] / self.usual[one]),
                int(self.reference_rows[at, one]),
                float(self.coherence[at, one]),
            )
            for one in np.argsort(differences, kind="stable")[: np.isfinite(differences).sum()]
        )

    @property
    def verdicts(self) -> tuple[str, ...]:
        """For each row the label, or the state where none is identified."""
        pairs = zip(self.states, self.best, strict=True)
        return tuple(self.labels[best] if state == "identified" else state for state, best in pairs)

    @property
    def summary(self) -> str:
        verdict, count = Counter(self.verdicts).most_common(1)[0]
        return (
            f"The latest sample is {quoted(self.verdicts[-1])}; {percent(count / len(self.states))}"
            f" of the {counted(len(self.states), 'sample')} are {quoted(verdict)}."
        )


@dataclass(frozen=True, eq=False)
class Locus:
    """A window and a reference in engineering units, a column for each of `names`."""

    label: str
    names: tuple[str, ...]
    query_rows: Ints
    query: Floats
    reference_rows: Ints
    """For each row of the query, its row in `reference`."""
    reference: Floats
    """The whole run."""


def track(
    samples: Samples,
    matcher: Matcher,
    rows: tuple[int, int] | None = None,
    *,
    progress: Progress = silent,
) -> Track:
    """Match the window that ends at each row, from the first to the last of `rows`."""
    settings, (first_row, last_row) = matcher.settings, rows or (0, len(samples) - 1)
    rows_of(samples, first_row, last_row)
    past = min(first_row, _memory(matcher))
    part = rows_of(samples, first_row - past, last_row)
    query, found = matcher.features.of(matcher.values_of(part)), []
    for at, reference in enumerate(matcher.references):
        progress(at / len(matcher.references), "Searching the references")
        found.append(search_loci(query, reference, settings.window))
    differences, ends = (np.column_stack(side) for side in zip(*found, strict=True))
    coherence = _coherence(ends, settings.window)[past:]
    differences, ends = differences[past:], ends[past:]

    best, least = differences.argmin(axis=1), differences.min(axis=1)
    judged = np.isfinite(least)
    if not judged.any():
        raise InputError(f"Diagnosis needs {settings.window} good rows in a row, and has fewer.")
    ratio = np.where(judged, inseparability(differences), np.nan)
    unknown = least > settings.unknown_above * matcher.usual[best]
    alike = ratio >= settings.separable_below
    if matcher.model is not None and matcher.normal is not None:
        in_alarm = monitor(part, matcher.model).statistic[past:] > 1
        # One wrong signal among many hardly moves a mean difference, but the alarm sees it.
        unknown |= (best == matcher.normal) & in_alarm
        # Runs of slow faults begin like normal operation, and would tie with it for ever.
        calm = ~in_alarm & (least >= settings.separable_below * differences[:, matcher.normal])
        best, alike = np.where(calm, matcher.normal, best), alike & ~calm
    order: tuple[State, ...] = ("not judged", "unknown", "not yet separable", "identified")
    codes = np.select([~judged, unknown, alike], [0, 1, 2], 3)
    notes = list(matcher.notes)
    if missing := int(np.isnan(matcher.values_of(part)[past:][judged]).sum()):
        notes.append(f"Compared without {counted(missing, 'missing value')}.")
    return Track(
        first_row, matcher.library.labels, differences, matcher.usual, ends, coherence,
        np.where(judged, best, -1), ratio, tuple(order[code] for code in codes), tuple(notes),
    )  # fmt: skip


def locus_at(samples: Samples, matcher: Matcher, row: int, label: str) -> Locus:
    """The window that ends at `row`, and where it fits best in one reference."""
    if label not in matcher.library.labels:
        raise InputError(f"The library has no reference {quoted(label)}.")
    at, window = matcher.library.labels.index(label), matcher.settings.window
    values = matcher.values_of(rows_of(samples, max(0, row - 2 * window), row))
    query, reference = matcher.features.of(values)[-window:], matcher.references[at]
    end = int(search_loci(query, reference, window)[1][-1])
    if end < 0:
        raise InputError(f"Row {row} does not end {window} good rows in a row. Pick a later one.")
    return Locus(
        label,
        matcher.names,
        np.arange(row - window + 1, row + 1),
        values[-window:],
        trace_locus(query, reference, end),
        columns(matcher.library.references[at].samples, matcher.names, "The reference"),
    )


def inseparability(differences: Floats) -> Floats:
    """For each row: 0 without a rival, and 1 for two perfect matches."""
    ranked = np.sort(np.pad(differences, ((0, 0), (0, 1)), constant_values=np.inf), axis=1)
    both = np.isfinite(ranked[:, 1])
    ratio: Floats = np.divide(
        ranked[:, 0] + 1e-12, ranked[:, 1] + 1e-12, out=np.zeros(len(ranked)), where=both
    )
    return ratio


def _memory(matcher: Matcher) -> int:
    """The rows of past behind a verdict: an average, a window of those, a window of loci."""
    detectors = matcher.model.detectors if matcher.model else ()
    return max(3 * matcher.settings.window, sum(one.lags + one.window for one in detectors))


def _coherence(ends: Ints, window: int) -> Floats:
    lead = np.where(ends < 0, np.nan, ends - np.arange(len(ends))[:, None])
    padded = np.pad(lead, ((window - 1, 0), (0, 0)), constant_values=np.nan)
    return np.column_stack([sliding_window_view(one, window).std(axis=1) for one in padded.T])
