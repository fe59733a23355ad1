"""The signals that can be segmented, and the unbroken stretches in which all of them are good."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.runs import BRIDGED_SAMPLES, brief_holes, runs_of
from analytics.samples import Samples
from analytics.segments.segment import Segment
from analytics.wording import counted, listed

MOST_SIGNALS = 60


@dataclass(frozen=True, eq=False)
class Stretches:
    """Good rows only, end to end. Positions count these; rows count those of the samples."""

    values: Floats
    rows: Ints
    edges: Ints
    """The position at which each stretch starts, and the end of the last."""
    notes: tuple[str, ...]

    def standardised(self) -> Floats:
        centred: Floats = self.values - self.values.mean(axis=0)
        return centred / self.spread()

    def spread(self) -> Floats:
        # A signal may vary only in rows that were left out.
        return np.where(np.ptp(self.values, axis=0) > 0, self.values.std(axis=0), 1.0)

    def segments(self, edges: Ints) -> list[Segment]:
        return [Segment(int(self.rows[a]), int(self.rows[b - 1])) for a, b in pairwise(edges)]


def usable_signals(samples: Samples, from_past: bool = False) -> tuple[Samples, tuple[str, ...]]:
    """The signals that carry a trend, with their brief holes filled, and notes on the rest."""
    if len(samples) < 2 or not samples.names:
        raise InputError("There are too few samples to segment. Choose a longer period.")
    good = np.isfinite(samples.values)
    enough = max(1, good.sum(axis=0).max() / 2)
    flaws = [_flaw(values[good[:, i]], enough) for i, values in enumerate(samples.values.T)]
    if "" not in flaws:
        flaws = ["" if flaw == "on/off" else flaw for flaw in flaws]
    named = {
        flaw: listed([name for name, its in zip(samples.names, flaws, strict=True) if its == flaw])
        for flaw in dict.fromkeys(flaws)
        if flaw
    }
    kept = [number for number, flaw in enumerate(flaws) if not flaw]
    if not kept:
        causes = "; ".join(f"{flaw}: {names}" for flaw, names in named.items())
        raise InputError(f"There is nothing to segment ({causes}). Choose signals that vary.")
    if len(kept) > MOST_SIGNALS:
        raise InputError(f"Choose at most {MOST_SIGNALS} related signals, not {len(kept):,}.")
    notes = tuple(f"Left out as {flaw}: {names}." for flaw, names in named.items())
    usable = with_signals(samples, tuple(samples.names[number] for number in kept))
    values = filled_values(usable, from_past)
    if count := int(np.isfinite(values).sum() - good[:, kept].sum()):
        how = "the last good value" if from_past else "a straight line"
        notes += (
            f"Filled with {how}: {counted(count, 'bad value')} in holes of up to"
            f" {BRIDGED_SAMPLES} samples.",
        )
    return replace(usable, values=values), notes


def filled_values(samples: Samples, from_past: bool = False) -> Floats:
    """So that one bad sample ends no segment. A line adds the least false movement."""
    values, time_ms = samples.values, samples.time_ms
    bad = ~np.isfinite(values)
    values = values.copy() if bad.any() else values
    for column in np.flatnonzero(bad.any(axis=0) & ~bad.all(axis=0)):
        holes = np.flatnonzero(brief_holes(bad[:, column], time_ms, samples.step_s))
        good, own = np.flatnonzero(~bad[:, column]), values[:, column]
        if from_past:
            own[holes] = own[good[good.searchsorted(holes) - 1]]
        else:
            own[holes] = np.interp(time_ms[holes], time_ms[good], own[good])
    return values


def with_signals(samples: Samples, names: tuple[str, ...]) -> Samples:
    if names == samples.names:
        return samples
    if missing := [name for name in names if name not in samples.names]:
        raise InputError(f"The samples have no signal named {listed(missing)}.")
    columns = [samples.names.index(name) for name in names]
    units = tuple(samples.units[column] for column in columns)
    values = samples.values[:, columns]
    return Samples(
        names, values, samples.time_ms, samples.step_s, units, samples.clock, samples.notes
    )


def _flaw(good: Floats, enough: float) -> str:
    if len(good) < enough:
        return "mostly bad values"
    lowest, highest = good.min(), good.max()
    if lowest == highest:
        return "constant"
    return "on/off" if (lowest, highest) == (0, 1) and not (good % 1).any() else ""


def find_stretches(values: Floats, shortest: int, delays: Ints | None = None) -> Stretches:
    """With `delays`, each signal is read that many rows later, within the same stretch."""
    delays = np.zeros(values.shape[1], dtype=np.int64) if delays is None else delays
    latest = int(delays.max())
    good = np.column_stack(runs_of(np.logical_and.reduce(np.isfinite(values.T))))
    lengths = good[:, 1] - good[:, 0]
    long_enough = lengths - latest >= shortest
    if not long_enough.any():
        raise InputError(
            f"This needs {shortest + latest:,} good samples in a row, and the longest run has"
            f" {lengths.max(initial=0):,}. Choose a longer period, fewer signals or a shorter"
            " shortest segment."
        )
    kept = lengths[long_enough] - latest
    edges = np.concatenate([[0], np.cumsum(kept)])
    rows = np.arange(edges[-1]) + np.repeat(good[long_enough, 0] - edges[:-1], kept)
    # Stored a signal at a time, because most passes run down one signal.
    aligned = np.array([values[rows + delay, column] for column, delay in enumerate(delays)]).T
    left_out = {
        "with a bad value or a gap": len(values) - int(lengths.sum()),
        "in runs too short for a segment": int(lengths[~long_enough].sum()),
        "that a delayed signal does not reach": latest * len(kept),
    }
    notes = (f"In no segment: {counted(n, 'row')} {why}." for why, n in left_out.items() if n)
    return Stretches(aligned, rows, edges, tuple(notes))
