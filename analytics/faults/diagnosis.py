"""One name for a whole run or an abnormal period."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.faults.matcher import Matcher
from analytics.faults.monitoring import Monitoring, monitor, unjudged_notes
from analytics.faults.tracking import Match, Track, inseparability, track
from analytics.progress import Progress, part_of, silent
from analytics.samples import Samples
from analytics.wording import counted, quoted

Verdict = Literal["identified", "normal", "not yet separable", "unknown"]
# A false alarm stays near its limit, and is over within a few of the longest averages.
_FAINT_BELOW, _BRIEF_ROWS = 2.0, 90
_MOST_UNJUDGED = 0.2  # of a run that is still called normal


@dataclass(frozen=True, eq=False)
class Diagnosis:
    state: Verdict
    label: str | None
    """None when unknown or not yet separable."""
    onset_row: int | None
    """None for a normal run, and where the library has no normal operation to find it by."""
    ranking: tuple[Match, ...]
    """Over the rows of `track`, best first. Corresponding points are those at `clearest_row`."""
    inseparability: float
    clearest_row: int
    """Where the best reference stands out most: the row to give to `locus_at`."""
    track: Track
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        since = "" if self.onset_row is None else f" from row {self.onset_row:,}"
        best, *rest = (quoted(match.label) for match in self.ranking)
        if self.state == "normal":
            return "This is normal operation."
        if self.state == "identified":
            return f"The run{since} matches {best}."
        if self.state == "unknown":
            return f"The run{since} is unknown: no reference fits, and the nearest is {best}."
        return f"The run{since} is not yet separable: {best} and {rest[0]} fit alike."


def diagnose(
    samples: Samples,
    matcher: Matcher,
    rows: tuple[int, int] | None = None,
    *,
    progress: Progress = silent,
) -> Diagnosis:
    """Name the first to the last of `rows`, or else the run's main abnormal stretch."""
    settings, notes, doubtful, found = matcher.settings, [], False, None
    matcher.values_of(samples)
    if rows is None and matcher.model is not None:
        found = monitor(samples, matcher.model, progress=part_of(progress, 0, 0.3))
        rows = _main_stretch(found)
    if found is not None and rows is not None:
        stretch = found.statistic[rows[0] : rows[1] + 1]
        doubtful = len(stretch) < _BRIEF_ROWS and bool(np.nanmedian(stretch) < _FAINT_BELOW)
        if others := sum(not rows[0] <= one.first_row <= rows[1] for one in found.periods):
            notes.append(f"Not diagnosed: {counted(others, 'shorter abnormal period')}.")
    judged = _evidence(rows, len(samples), matcher, found)
    tracked = track(samples, matcher, judged, progress=part_of(progress, 0.3, 1))
    ranking, ratio, clearest_row, windows = _pooled(tracked, settings.window)

    normal = None if matcher.normal is None else tracked.labels[matcher.normal]
    best = ranking[0]
    # Evidence adds up: over many windows a smaller lead is as convincing.
    separable = ratio < settings.separable_below ** (1 / np.sqrt(windows))
    unexplained = tracked.states.count("unknown") > len(tracked.states) / 2
    state: Verdict = "identified" if separable else "not yet separable"
    if best.relative > settings.unknown_above or (
        best.label == normal and (found is not None or unexplained)
    ):
        state = "unknown"
    elif best.label == normal and separable:
        state = "normal"
    if found is not None and rows is None:
        state = "normal"
    elif doubtful and rows and (state != "identified" or ratio >= settings.separable_below):
        state = "normal"
        notes.append(f"Rows {rows[0]:,} to {rows[1]:,} were faintly abnormal, like no known fault.")
    if found is not None:
        notes += unjudged_notes(found)
        if state == "normal" and found.unjudged_rows > _MOST_UNJUDGED * len(samples):
            state = "unknown"
    return Diagnosis(
        state,
        {"identified": best.label, "normal": normal}.get(state),
        rows[0] if rows and state != "normal" else None,
        ranking,
        ratio,
        clearest_row,
        tracked,
        (*tracked.notes, *notes),
    )


def _main_stretch(found: Monitoring) -> tuple[int, int] | None:
    """The rows in which the abnormal outnumber the normal by most, so a blip is no onset."""
    if not found.periods:
        return None
    votes = np.where(np.isnan(found.statistic), 0, found.abnormal - 0.5)
    sums = np.append(0, np.cumsum(votes))
    stop = int(np.argmax(sums - np.minimum.accumulate(sums)))
    return stop - 1 - int(np.argmin(sums[:stop][::-1])), stop - 1


def _evidence(
    rows: tuple[int, int] | None, length: int, matcher: Matcher, found: Monitoring | None
) -> tuple[int, int]:
    """The rows whose windows decide: from the first that lies wholly after the onset."""
    window, evidence = matcher.settings.window, matcher.settings.evidence
    if rows is None and found is None:
        return 0, length - 1
    if rows is None and found is not None:
        last_row = int(np.flatnonzero(np.isfinite(found.statistic))[-1])
        return max(0, last_row - evidence + 1), last_row
    assert rows is not None
    first_row = rows[0] + window - 1
    if 0 <= rows[0] <= rows[1] < min(first_row, length):
        # Shorter than a window: take the windows that hold all of it.
        return rows[1], min(first_row, length - 1)
    if not 0 <= rows[0] <= rows[1] < length:
        return rows
    return first_row, min(rows[1], first_row + evidence - 1)


def _pooled(tracked: Track, window: int) -> tuple[tuple[Match, ...], float, int, float]:
    """By geometric mean, so that the wildest moments do not outvote the rest."""
    rows = np.flatnonzero(tracked.best >= 0)
    differences = tracked.differences[rows]
    found = np.isfinite(differences)
    # A reference without a locus at some row counts there as the worst of those with one.
    worst = np.max(differences, axis=1, where=found, initial=0, keepdims=True)
    pooled = np.exp(np.log(np.where(found, differences, worst) + 1e-9).mean(axis=0))
    order = np.argsort(pooled, kind="stable")
    leads = np.where(tracked.best[rows] == order[0], tracked.inseparability[rows], 2)
    clearest = int(rows[np.argmin(leads)])
    ranking = []
    for one in order:
        coherence = tracked.coherence[:, one][np.isfinite(tracked.coherence[:, one])]
        ranking.append(
            Match(
                tracked.labels[one],
                float(pooled[one]),
                float(pooled[one] / tracked.usual[one]),
                int(tracked.reference_rows[clearest, one]),
                float(np.median(coherence)) if coherence.size else np.nan,
            )
        )
    ratio = float(inseparability(pooled[None])[0])
    return tuple(ranking), ratio, tracked.first_row + clearest, max(1, len(rows) / (2 * window))
