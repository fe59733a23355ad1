"""Regimes: periods in which the signals keep one dynamic relation (Dobos and Abonyi)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.progress import Progress, part_of, silent
from analytics.samples import Samples
from analytics.segments import pca_regimes as pca
from analytics.segments.likelihood_regimes import likelihood_edges
from analytics.segments.regime_changes import Change, describe, group, overlap
from analytics.segments.scatter import Lagged, moments
from analytics.segments.segment import Segment
from analytics.segments.settings import RegimeSettings
from analytics.segments.stretches import find_stretches, usable_signals
from analytics.wording import counted, percent, times

RegimeMethod = Literal["likelihood", "bottom-up", "sliding-window"]
_SEARCHES = {
    "likelihood": likelihood_edges,
    "bottom-up": pca.bottom_up_edges,
    "sliding-window": pca.sliding_window_edges,
}
_SAMPLES_PER_COLUMN = 5  # with fewer, a covariance looks singular and so very likely
_MOST_SEGMENTS = 2000  # every two are compared


@dataclass(frozen=True)
class Boundary:
    row: int
    """The first row of the new regime."""
    segment: int
    """The new regime's place among the segments."""
    changes: tuple[Change, ...]

    @property
    def text(self) -> str:
        words = "; ".join(change.text for change in self.changes)
        return (f"T{words[1:]}" if self.changes[0].aspect == "correlation" else words) + "."


@dataclass(frozen=True, eq=False)
class Regimes:
    segments: tuple[Segment, ...]
    """None has a class: a different regime need not be an abnormal one."""
    names: tuple[str, ...]
    method: RegimeMethod
    boundaries: tuple[Boundary, ...]
    """A gap ends a segment but is no boundary."""
    groups: Ints
    """A number for each segment, shared by those that resemble each other."""
    similarity: Floats
    """Overlap of every two segments, 0 to 1, on which the groups rest."""
    krzanowski: Floats
    """The paper's similarity, which sees the relations only and is often near 1."""
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        if not self.boundaries:
            return "No change of regime was found."
        often, kinds = times(len(self.boundaries)), int(self.groups.max()) + 1
        alike = f"are of {counted(kinds, 'kind')}" if kinds < len(self.segments) else "all differ"
        return f"The process changes regime {often}; its {len(self.segments):,} segments {alike}."


def find_regimes(
    samples: Samples,
    settings: RegimeSettings | None = None,
    *,
    method: RegimeMethod = "likelihood",
    progress: Progress = silent,
) -> Regimes:
    """Split trends where their level, their spread or the relations between them change."""
    settings = settings or RegimeSettings()
    if method not in _SEARCHES:
        raise InputError(f"The method must be one of: {', '.join(_SEARCHES)}.")
    if method == "sliding-window" and settings.count:
        raise InputError("The sliding window cannot be given a number of segments. Set it to 0.")
    usable, notes = usable_signals(samples)
    signals = min(len(usable.names), settings.most_signals)
    shortest = max(settings.shortest, _SAMPLES_PER_COLUMN * (signals * (settings.lags + 1) + 1))
    if shortest > settings.shortest:
        notes += (f"With this many signals and lags a segment needs {shortest:,} samples.",)
    stretches = find_stretches(usable.values, shortest)
    if len(stretches.edges) > _MOST_SEGMENTS:
        raise InputError(
            f"Gaps break the trends into {len(stretches.edges) - 1:,} pieces, too many to compare."
            " Choose a shorter period or fewer signals."
        )
    everything = Lagged(
        np.ascontiguousarray(stretches.standardised()), stretches.edges, settings.lags
    )
    lagged = everything
    if signals < everything.signals:
        variances, axes = np.linalg.eigh(everything.values.T @ everything.values)
        lagged = Lagged(everything.values @ axes[:, -signals:], stretches.edges, settings.lags)
        held = variances[-signals:].sum() / max(variances.sum(), 1e-300)
        notes += (
            f"The {everything.signals} signals were reduced to {signals} principal components,"
            f" which hold {percent(held)} of their variance.",
        )
    if method != "likelihood" and lagged.width == 1:
        raise InputError("Dynamic PCA of one signal needs at least one lag.")
    edges, capped = _SEARCHES[method](lagged, shortest, settings, part_of(progress, 0, 0.9))
    if capped:
        notes += (f"Only the strongest {settings.most_boundaries:,} boundaries are kept.",)
    if settings.count not in (0, len(edges) - 1):
        notes += (f"The data gives {len(edges) - 1:,} segments, not {settings.count:,}.",)
    if np.diff(stretches.edges).max() < 2 * shortest:
        notes += ("The series is too short to hold two regimes.",)

    progress(0.9, "Comparing regimes")
    scatters = lagged.scatters(edges)
    similarity = overlap(scatters, signals)
    models = pca.subspaces(moments(scatters)[1], pca.component_count(scatters, settings.components))
    scale = stretches.values.mean(axis=0), stretches.spread()
    boundaries = tuple(
        Boundary(
            int(stretches.rows[edges[i]]),
            i,
            describe(everything.scatters(edges[i - 1 : i + 2]), *scale, usable.names, usable.units),
        )
        for i in np.flatnonzero(~np.isin(edges, stretches.edges)).tolist()
    )
    progress(1, "Done")
    return Regimes(
        segments=tuple(stretches.segments(edges)),
        names=usable.names,
        method=method,
        boundaries=boundaries,
        groups=group(similarity, settings.alike_from),
        similarity=similarity,
        krzanowski=np.array([pca.krzanowski(model, models) for model in models]),
        notes=(*samples.notes, *notes, *stretches.notes),
    )
