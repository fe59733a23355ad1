"""From trends as they were stored to samples on one even grid, by a rule that is stated."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.clock import MINUTE_MS, to_ms
from analytics.errors import InputError
from analytics.samples import Samples
from analytics.trends import Signal, Trends
from analytics.wording import counted, duration, quoted

__all__ = ["Resampling", "resample"]

_MOST_CELLS = 100_000_000
_EVEN_SHARE, _JITTER, _GAP_STEPS = 0.9, 0.5, 1.5


@dataclass(frozen=True, kw_only=True)
class Resampling:
    """With nothing set, evenly sampled rows stay as they are, and all others are held."""

    rule: Literal["hold", "linear"] | None = None
    step_s: float | None = None
    """By default the slowest signal's usual interval."""
    longest_gap_s: float | None = None
    """No value is carried further. By default 1.5 intervals for an even signal, and for one
    stored on change ten times the interval that 95 % of its own stay under."""

    def __post_init__(self) -> None:
        if self.rule not in (None, "hold", "linear"):
            raise InputError(
                f"The resampling rule is hold or linear, not {quoted(str(self.rule))}."
            )
        for what, seconds in (("step", self.step_s), ("longest gap", self.longest_gap_s)):
            if seconds is not None and not (
                isinstance(seconds, int | float) and 0.001 <= seconds <= 1e9
            ):
                raise InputError(f"The {what} must be a number of seconds from 0.001 up.")


def resample(
    trends: Trends,
    resampling: Resampling | None = None,
    period_ms: tuple[int | None, int | None] = (None, None),
) -> Samples:
    """`period_ms` is the first and the last time to keep; None leaves that side open."""
    resampling = resampling or Resampling()
    if not trends.signals:
        raise InputError("Choose at least one signal.")
    signals = [replace(signal, time_ms=spread_times(signal.time_ms)) for signal in trends.signals]
    first = signals[0]
    shared = all(np.array_equal(signal.time_ms, first.time_ms) for signal in signals[1:])
    step_ms, is_even = _usual_step(first.time_ms)
    if shared and is_even and resampling == Resampling():
        samples = _as_stored(signals, step_ms)
    else:
        samples = _on_a_grid(signals, resampling, period_ms)
    if first.time_ms is not trends.signals[0].time_ms:
        spread = "The stamps lack their seconds, so each minute's rows were spread evenly over it."
        samples = replace(samples, notes=(spread, *samples.notes))
    return _during(replace(samples, clock=trends.clock), *period_ms)


def lacks_seconds(time_ms: Ints) -> bool:
    """Most rows share their stamp with the row before, and all stamps are whole minutes."""
    return (
        len(time_ms) > 2
        and not np.any(time_ms % MINUTE_MS)
        and bool(np.mean(np.diff(time_ms) == 0) > 0.45)
    )


def spread_times(time_ms: Ints) -> Ints:
    """The same array, unless its stamps were cut to the minute."""
    if not lacks_seconds(time_ms):
        return time_ms
    _, first, counts = np.unique(time_ms, return_index=True, return_counts=True)
    usual = np.median(counts[1:-1]) if len(counts) > 2 else counts.max()  # of the whole minutes
    places = np.maximum(counts, int(usual))
    place = np.arange(len(time_ms)) - np.repeat(first, counts)
    place[: counts[0]] += places[0] - counts[0]  # the recording began within its first minute
    spread_ms: Ints = time_ms + place * MINUTE_MS // np.repeat(places, counts)
    return spread_ms


def _usual_step(time_ms: Ints) -> tuple[int, bool]:
    """The median interval, and whether nearly all are like it."""
    steps = np.diff(time_ms)
    if not np.any(steps > 0):
        return 1000, True
    step = int(np.quantile(steps[steps > 0], 0.5, method="lower"))
    usual = steps[np.abs(steps - step) < _JITTER * step]
    if len(usual) < _EVEN_SHARE * len(steps):
        return step, False
    return step if np.mean(usual == step) > 0.5 else round(float(f"{usual.mean():.2g}")), True


def _even_gap_ms(time_ms: Ints, step_ms: int) -> float:
    """Stamps that jitter get more room, short of a whole missing sample."""
    jitter_ms = float(np.median(np.abs(np.diff(time_ms) - step_ms))) if len(time_ms) > 1 else 0
    return min(_GAP_STEPS * step_ms + jitter_ms, 1.9 * step_ms)


def longest_gap_ms(time_ms: Ints, resampling: Resampling) -> float:
    if resampling.longest_gap_s is not None:
        return to_ms(resampling.longest_gap_s)
    step_ms, is_even = _usual_step(time_ms)
    if is_even:
        return _even_gap_ms(time_ms, step_ms)
    steps = np.diff(time_ms)
    # Among few intervals, the quantile would lie on the way to the one that is a gap.
    below_ms = max(float(np.quantile(steps, 0.95, method="lower")), step_ms)
    return max(10 * min(float(np.quantile(steps, 0.95)), 10 * below_ms), step_ms)


def _samples(
    signals: list[Signal], values: Floats, time_ms: Ints, step_ms: int, rows: Ints, notes: list[str]
) -> Samples:
    names, units = tuple(s.name for s in signals), tuple(s.unit for s in signals)
    return Samples(
        names, values, time_ms, step_ms / 1000, units, notes=tuple(notes), source_row=rows
    )


def _as_stored(signals: list[Signal], step_ms: int) -> Samples:
    time_ms = signals[0].time_ms
    after_gap = np.flatnonzero(np.diff(time_ms) > _even_gap_ms(time_ms, step_ms)) + 1
    values = np.insert(np.column_stack([s.values for s in signals]), after_gap, np.nan, axis=0)
    notes = (
        [f"{counted(len(after_gap), 'gap')} in time; nothing runs across one."]
        if len(after_gap)
        else []
    )
    return _samples(
        signals,
        values,
        np.insert(time_ms, after_gap, time_ms[after_gap - 1] + step_ms),
        step_ms,
        np.insert(np.arange(len(time_ms)), after_gap, after_gap - 1),
        notes,
    )


def _on_a_grid(
    signals: list[Signal], resampling: Resampling, period_ms: tuple[int | None, int | None]
) -> Samples:
    usual_ms = max(_usual_step(signal.time_ms)[0] for signal in signals)
    step_ms = to_ms(resampling.step_s) if resampling.step_s else usual_ms
    first_ms = min(int(signal.time_ms[0]) for signal in signals)
    last_ms = max(int(signal.time_ms[-1]) for signal in signals)
    if period_ms[0] is not None:
        first_ms += max(0, period_ms[0] - first_ms) // step_ms * step_ms
    last_ms = last_ms if period_ms[1] is None else min(last_ms, period_ms[1])
    gaps_ms = [longest_gap_ms(signal.time_ms, resampling) for signal in signals]
    starts, counts = _covered(signals, gaps_ms, first_ms, last_ms, step_ms)
    if int(counts.sum()) * len(signals) > _MOST_CELLS:
        raise InputError(
            f"A step of {duration(step_ms / 1000)} would give over {_MOST_CELLS:,} values."
            " Choose a longer step, a shorter period or fewer signals."
        )
    places = np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)
    grid_ms = first_ms + step_ms * places
    linear = resampling.rule == "linear"
    values = np.column_stack(
        [_values_at(grid_ms, s, gap, linear) for s, gap in zip(signals, gaps_ms, strict=True)]
    )
    empty = np.isnan(values).all(axis=1)
    kept = ~empty | np.diff(empty, prepend=False)
    rows = np.maximum(np.searchsorted(signals[0].time_ms, grid_ms[kept], side="right") - 1, 0)
    how = "a straight line between stored values" if linear else "the last stored value"
    note = (
        f"Resampled every {duration(step_ms / 1000)} to {how}. Stored values more than"
        f" {duration(max(gaps_ms) / 1000)} apart have a gap between them."
    )
    return _samples(signals, values[kept], grid_ms[kept], step_ms, rows, [note])


def _covered(
    signals: list[Signal], gaps_ms: list[float], first_ms: int, last_ms: int, step_ms: int
) -> tuple[Ints, Ints]:
    """The first place and the length of each stretch of the grid in which some signal can have a
    value. Each ends with a place that has none, and stands for the gap after it."""
    firsts, lasts = [np.array([first_ms])], [np.array([first_ms])]
    for signal, gap_ms in zip(signals, gaps_ms, strict=True):
        time_ms = signal.time_ms
        before_gap = np.flatnonzero(np.diff(time_ms) > gap_ms)
        firsts.append(time_ms[np.append(0, before_gap + 1)])
        lasts.append(np.append(time_ms[before_gap], time_ms[-1] + int(gap_ms)))
    size = max((last_ms - first_ms) // step_ms + 1, 0)
    starts = np.sort(np.clip((np.concatenate(firsts) - first_ms) // step_ms, 0, size))
    stops = np.sort(np.clip((np.concatenate(lasts) - first_ms) // step_ms + 2, 0, size))
    starts[1:] = np.maximum(starts[1:], stops[:-1])
    return starts, stops - starts


def _values_at(grid_ms: Ints, signal: Signal, gap_ms: float, linear: bool) -> Floats:
    times = signal.time_ms
    before = np.searchsorted(times, grid_ms, side="right") - 1
    after = np.minimum(before + 1, len(times) - 1)
    since_ms, between_ms = grid_ms - times[before], times[after] - times[before]
    values: Floats = signal.values[before]
    if linear:
        rise = (signal.values[after] - values) * since_ms / np.maximum(between_ms, 1)
        values = np.where(since_ms == 0, values, values + rise)
    in_gap = (since_ms > 0) & (np.maximum(between_ms, since_ms) > gap_ms)
    return np.where((before < 0) | in_gap, np.nan, values)


def _during(samples: Samples, first_ms: int | None, last_ms: int | None) -> Samples:
    first = 0 if first_ms is None else int(np.searchsorted(samples.time_ms, first_ms))
    stop = None if last_ms is None else int(np.searchsorted(samples.time_ms, last_ms, "right"))
    kept = samples.rows(slice(first, stop))
    if not len(kept):
        raise InputError("There are no samples in this period.")
    return kept
