"""A first guess of which rows are abnormal, from the signal alone."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Bools, Floats, Ints
from analytics.filters.bridging import Bridged
from analytics.filters.design import Filter
from analytics.filters.levels import fair_sample, resolution_for, rounded
from analytics.filters.settings import FilterSettings, Side, sign_of
from analytics.filters.smoothing import filtered
from analytics.filters.spans import labelled_rows, signal_of
from analytics.labels import Labels
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED, Samples
from analytics.wording import counted, duration

FEWEST_SAMPLES = 20
"""Of a class, to say anything about its distribution."""

# In their own standard deviations. The halves of one Gaussian lie 2.7 apart, of a ramp 3.5.
_TWO_LEVELS_APART = 4.5
_FAR_OUT_DEVIATIONS = 3.0


@dataclass(frozen=True, eq=False)
class LabelGuess:
    """Labels that nobody has confirmed. Show `note` wherever they are used."""

    labels: Labels
    side: Side
    level: float
    note: str


def guess_labels(samples: Samples, settings: FilterSettings | None = None) -> LabelGuess:
    """Abnormal is where the signal, noise aside, stays past the limit or far from its usual level.

    Briefer excursions may be real or not, so they are left unlabelled.
    """
    settings = settings or FilterSettings()
    values = signal_of(samples)
    half = int(np.clip(30 / samples.step_s, 5, 250))
    bridged = Bridged(samples)
    smooth = _centred_median(signal_of(bridged.samples), half, samples.step_s)
    smooth = bridged.output_on_all_rows(smooth)
    good = ~np.isnan(values)
    if settings.limit is None:
        side, level = _unusual_level(
            fair_sample(values[good]), fair_sample(smooth[good]), settings.side
        )
    else:
        level = settings.limit
        side = settings.side or ("high" if level >= np.median(values[good]) else "low")
    labels = np.full(len(values), UNLABELLED, dtype=np.int8)
    past = sign_of(side) * (smooth[good] - level) > 0
    joined = _joined(past, samples.time_ms[good], (half + 1.5) * samples.step_s)
    labels[good] = np.where(joined, ABNORMAL, NORMAL)
    stretches = labelled_rows(samples, values, labels).abnormal
    shortest = max(2 * half + 1, FEWEST_SAMPLES)
    is_brief = stretches.sizes < shortest
    labels[np.flatnonzero(labels == ABNORMAL)[np.repeat(is_brief, stretches.sizes)]] = UNLABELLED
    found = counted(int(np.sum(~is_brief)), "stretch", "stretches")
    note = (
        f"The labels are a first guess: the smoothed signal stays "
        f"{'above' if side == 'high' else 'below'} {level:.12g} for "
        f"{duration(shortest * samples.step_s)} or more in {found}, taken as abnormal. "
    )
    if brief := int(is_brief.sum()):
        note += f"Left unlabelled, and so unprotected: {counted(brief, 'briefer excursion')}. "
    note += "A guess from the signal itself flatters every design, so check it on the chart."
    return LabelGuess(labels, side, level, note)


def _runs(flags: Bools) -> tuple[Ints, Bools]:
    firsts = np.flatnonzero(np.concatenate(([True], flags[1:] != flags[:-1])))
    return np.diff(firsts, append=len(flags)), flags[firsts]


def _joined(past: Bools, time_ms: Ints, within_s: float) -> Bools:
    """With the short dips between two excursions filled in."""
    lengths, is_past = _runs(past)
    ends = np.cumsum(lengths)
    is_past[1:-1] |= time_ms[ends[1:-1]] - time_ms[ends[:-2] - 1] <= within_s * 1000
    return np.repeat(is_past, lengths)


def _centred_median(values: Floats, half: int, step_s: float) -> Floats:
    trailing = filtered(values, Filter("median", 2 * half + 1), step_s)
    lengths, _ = _runs(np.isnan(values))
    last_rows = np.repeat(np.cumsum(lengths) - 1, lengths)
    centred: Floats = trailing[np.minimum(np.arange(len(values)) + half, last_rows)]
    return centred


def _unusual_level(raw: Floats, smooth: Floats, side: Side | None) -> tuple[Side, float]:
    """Between the signal's two levels if it has two, or else far out in a tail."""
    low, middle, high = np.quantile(raw, (0.16, 0.5, 0.84))
    spread = float(high - low) / 2 or float(raw.std())
    between = _between_two_levels(smooth)
    if between is not None:
        above = np.mean(smooth > between)
        # The rarer level is the abnormal one. Of two about as common, it is the later.
        rare_is_high = above < 0.5 if abs(above - 0.5) > 0.1 else smooth[0] <= between
        found: Side = "high" if rare_is_high else "low"
        if side in (None, found) or abs(above - 0.5) <= 0.1:
            return side or found, rounded(between, resolution_for(spread))
    reach = _FAR_OUT_DEVIATIONS * spread
    if side is None:
        is_high = np.sum(smooth > middle + reach) >= np.sum(smooth < middle - reach)
        side = "high" if is_high else "low"
    return side, rounded(middle + sign_of(side) * reach, resolution_for(spread))


def _between_two_levels(values: Floats) -> float | None:
    """Otsu's split, if the two groups lie well apart."""
    if not np.ptp(values):
        return None
    ordered = np.sort(values) - values.mean()
    below = np.arange(1, len(ordered))
    sums = np.cumsum(ordered)[:-1]
    cut = int(np.argmax(sums**2 / below / below[::-1])) + 1
    lower, upper = ordered[:cut], ordered[cut:]
    within = np.sqrt((lower.var() * len(lower) + upper.var() * len(upper)) / len(ordered))
    if upper.mean() - lower.mean() < _TWO_LEVELS_APART * within:
        return None
    return float((upper.mean() + lower.mean()) / 2 + values.mean())
