"""Signals picked by name, and their usual level and spread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.arrays import Bools, Floats
from analytics.errors import InputError
from analytics.samples import Samples
from analytics.wording import duration, listed, quoted


def named(names: Sequence[str], chosen: Bools | np.bool_ | None = None) -> str:
    flags = np.broadcast_to(True if chosen is None else chosen, len(names))
    return listed([quoted(name) for name, flag in zip(names, flags, strict=True) if flag])


def columns(samples: Samples, names: Sequence[str], what: str) -> Floats:
    """A copy of these signals in this order. `what` begins a sentence about the samples."""
    if absent := [name for name in names if name not in samples.names]:
        raise InputError(f"{what} lacks {named(absent)}. Add it, or choose signals without it.")
    if twice := [name for name in dict.fromkeys(names) if samples.names.count(name) > 1]:
        raise InputError(f"{what} has several signals named {named(twice)}. Rename them.")
    values = np.take(samples.values, [samples.names.index(name) for name in names], axis=1)
    return np.where(np.isfinite(values), values, np.nan)


def rows_of(samples: Samples, first_row: int, last_row: int) -> Samples:
    """Both rows included."""
    if not 0 <= first_row <= last_row < len(samples):
        raise InputError(
            f"Rows {first_row} to {last_row} are no range within the {len(samples):,} rows."
        )
    rows = slice(first_row, last_row + 1)
    return replace(samples, values=samples.values[rows], time_ms=samples.time_ms[rows])


def only_rows(samples: Samples, wanted: Bools) -> Samples:
    """The others become a gap, so that scattered normal periods keep their row numbers."""
    return replace(samples, values=np.where(wanted[:, None], samples.values, np.nan))


def check_step(step_s: float, expected_s: float, what: str, other: str) -> None:
    """Lags and windows count samples, so they mean something else at another rate."""
    if abs(step_s - expected_s) > 0.05 * expected_s:
        raise InputError(
            f"{what} has a sample every {duration(step_s)}, but {other} every"
            f" {duration(expected_s)}. Export both at the same rate."
        )


def usable_signals(values: Floats, names: Sequence[str]) -> tuple[Bools, list[str]]:
    """Those from which normal operation can be learned, and a note on the others."""
    present = np.isfinite(values)
    sparse = present.sum(axis=0) < max(1, present.any(axis=1).sum() / 2)
    highest = np.max(values, axis=0, where=present, initial=-np.inf)
    lowest = np.min(values, axis=0, where=present, initial=np.inf)
    constant = ~sparse & (highest - lowest <= 1e-12 * np.abs(highest))
    notes = [
        f"Left out, being {why} in normal operation: {named(names, which)}."
        for why, which in (("constant", constant), ("mostly missing", sparse))
        if which.any()
    ]
    return ~sparse & ~constant, notes


def judged_rows(values: Floats) -> Bools:
    """A row with most of its signals missing counts as a gap."""
    enough: Bools = 2 * np.isfinite(values).sum(axis=1) >= values.shape[1]
    return enough


def level_and_spread(values: Floats) -> tuple[Floats, Floats]:
    """The median, and a standard deviation that a few spikes do not move."""
    low, level, high = np.nanquantile(values, [0.1, 0.5, 0.9], axis=0)
    return level, np.where(high > low, (high - low) / 2.563, np.nanstd(values, axis=0))
