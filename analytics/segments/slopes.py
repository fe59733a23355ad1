"""Slope profiles of whole series: where trends begin, and the two-signal fault decision."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Bools, Ints
from analytics.errors import InputError
from analytics.progress import Progress, silent
from analytics.runs import runs_of
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED, Samples
from analytics.segments.segment import Segment, abnormal_share, from_labels
from analytics.segments.settings import SlopeSettings
from analytics.segments.slope_monitor import Profile, SlopeMonitor, SlopeVariant
from analytics.segments.stretches import usable_signals
from analytics.wording import counted, listed, quoted, times

_ROWS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Slopes:
    segments: tuple[Segment, ...]
    """Classed by the fault decision. Without one, they change where a trend begins or ends."""
    names: tuple[str, ...]
    variant: SlopeVariant
    pair: tuple[str, str] | None
    profile: Profile
    notes: tuple[str, ...]

    def onsets(self, name: str) -> tuple[Ints, Ints]:
        """The rows at which a trend of one signal is first known, and its direction."""
        confirmed = self.profile.confirmed[:, self.names.index(name)]
        rows = np.flatnonzero((np.diff(confirmed, prepend=0) != 0) & (confirmed != 0))
        return rows, confirmed[rows]

    @property
    def summary(self) -> str:
        if not self.pair:
            trends = sum(len(self.onsets(name)[0]) for name in self.names)
            signals = self.names[0] if len(self.names) == 1 else f"{len(self.names)} signals"
            return f"Found {counted(trends, 'trend')} in {signals}."
        pair, faults = " and ".join(self.pair), sum(s.kind == "abnormal" for s in self.segments)
        if not faults:
            return f"The trends of {pair} point to no fault."
        return (
            f"Opposite trends of {pair} point to a fault {times(faults)},"
            f" {abnormal_share(self.segments)} of the time."
        )


def find_slopes(
    samples: Samples,
    settings: SlopeSettings | None = None,
    *,
    variant: SlopeVariant = "default",
    loop: tuple[str, str] | None = None,
    adaptive: bool | None = None,
    progress: Progress = silent,
) -> Slopes:
    """Test every trailing window for a trend.

    `loop` names a measurement and its controller's output: a fault is the first falling while
    the second rises. Without it, opposite trends of exactly two signals count either way round.
    The window is `adaptive` by default in the published variants, given two such signals.
    """
    settings = settings or SlopeSettings()
    usable, notes = usable_signals(samples, from_past=True)
    names, pair = usable.names, loop
    for name in loop or ():
        if name not in names:
            raise InputError(f"{quoted(name)} is not among the usable signals: {listed([*names])}.")
    if not loop and len(names) == 2:
        pair = (names[0], names[1])
        notes += ("No controller output is named, so opposite trends count either way round.",)
    elif not loop:
        notes += ("The fault decision needs two signals, so the segments have no class.",)
    columns = (names.index(pair[0]), names.index(pair[1])) if pair else None
    monitor = SlopeMonitor(
        len(names),
        settings,
        variant=variant,
        pair=columns,
        directed=loop is not None,
        adaptive=(variant != "default" and pair is not None) if adaptive is None else adaptive,
    )
    parts = []
    for start in range(0, len(usable), _ROWS_AT_ONCE):
        progress(start / len(usable), "Testing for trends")
        parts.append(monitor.push(usable.values[start : start + _ROWS_AT_ONCE]))
    profile = Profile.join(parts)
    tested = np.logical_and.reduce(np.isfinite(profile.statistic[:, columns or slice(None)].T))
    if not tested.any():
        raise InputError(
            f"The window needs {settings.window:,} good samples in a row, and there are fewer."
            " Choose a longer period, fewer signals or a shorter window."
        )
    untested = counted(int((~tested).sum()), "row")
    notes += (f"In no segment: {untested} without a full window of good values.",)
    if pair:
        segments = from_labels(
            np.where(tested, np.where(profile.fault, ABNORMAL, NORMAL), UNLABELLED)
        )
    else:
        segments = _between_trends(profile.confirmed, tested, settings.window)
    progress(1, "Done")
    return Slopes(segments, names, variant, pair, profile, (*samples.notes, *notes))


def _between_trends(confirmed: Ints, tested: Bools, window: int) -> tuple[Segment, ...]:
    """Changes within one window of each other are one event, seen in several signals."""
    segments = []
    for start, stop in np.column_stack(runs_of(tested)).tolist():
        changes = start + 1 + np.flatnonzero(np.diff(confirmed[start:stop], axis=0).any(axis=1))
        first = start
        for row in changes.tolist():
            if row - first >= window:
                segments.append(Segment(first, row - 1))
                first = row
        segments.append(Segment(first, stop - 1))
    return tuple(segments)
