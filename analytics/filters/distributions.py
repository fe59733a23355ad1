"""The normal and the abnormal data described, and what follows for the design."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Bools, Floats
from analytics.filters import shape
from analytics.filters.guess import FEWEST_SAMPLES
from analytics.filters.levels import fair_sample
from analytics.filters.spans import labelled_rows, signal_of
from analytics.labels import Labels
from analytics.samples import ABNORMAL, NORMAL, Samples

_BINS = 60
_LAGS = 30
_SIGNIFICANCE = 0.05
# Given enough samples a test rejects any real signal, for a flaw too small to matter.
_MOST_TESTED = 2000
_NOTABLE_CORRELATION = 0.2


@dataclass(frozen=True)
class Check:
    """A test passes when the data gives no reason, at 5 %, to doubt the property."""

    name: str
    p_value: float

    @property
    def passed(self) -> bool:
        return self.p_value >= _SIGNIFICANCE


@dataclass(frozen=True)
class Distribution:
    samples: int
    mean: float
    deviation: float
    shares: tuple[float, ...]
    """Of the samples, in each bin. The outer bins also hold what lies beyond them."""
    autocorrelation: tuple[float, ...]
    """At lags of 1, 2, … samples, as far as unbroken runs reach."""
    independent_samples: int
    """About how many independent samples the data is worth."""
    checks: tuple[Check, ...]
    """Jarque-Bera, Lilliefors, symmetry, hazard rate. Empty where too little data varies."""


@dataclass(frozen=True)
class Distributions:
    bin_edges: tuple[float, ...]
    normal: Distribution | None
    abnormal: Distribution | None
    conclusions: tuple[str, ...]


def describe_distributions(samples: Samples, labels: Labels) -> Distributions:
    values = signal_of(samples)
    labels = labelled_rows(samples, values, labels).labels
    masks = {"normal": labels == NORMAL, "abnormal": labels == ABNORMAL}
    masks = {word: mask for word, mask in masks.items() if mask.any()}
    if not masks:
        return Distributions((), None, None, ("Nothing is labelled.",))
    # One wild value must not squeeze the rest into a single bin.
    extremes = np.array([np.quantile(values[mask], (0.0005, 0.9995)) for mask in masks.values()])
    low, high = extremes.min(), extremes.max()
    margin = 0.0 if high - low > 1e-12 * abs(high) else max(0.5, 1e-6 * abs(high))
    edges = np.linspace(low - margin, high + margin, _BINS + 1)
    found = {word: _distribution(values, mask, edges) for word, mask in masks.items()}
    conclusions = (*_on_shape(found), _on_correlation(found))
    return Distributions(
        tuple(edges.tolist()), found.get("normal"), found.get("abnormal"), conclusions
    )


def _distribution(values: Floats, mask: Bools, edges: Floats) -> Distribution:
    own = values[mask]
    counts, _ = np.histogram(own.clip(edges[0], edges[-1]), edges)
    correlation = _autocorrelation(own, mask)
    first = min(max(correlation[0], 0), 1) if correlation else 0
    # The larger of what a first-order process implies and what the measured lags add up to.
    spacing = max((1 + first) / max(1 - first, 1e-9), 1 + 2 * sum(correlation), 1)
    independent = math.ceil(len(own) / spacing)
    return Distribution(
        len(own),
        float(own.mean()),
        float(own.std()),
        tuple((counts / len(own)).tolist()),
        correlation,
        independent,
        _checks(fair_sample(own, min(independent, _MOST_TESTED)), own),
    )


def _autocorrelation(own: Floats, mask: Bools) -> tuple[float, ...]:
    """Over pairs within one unbroken run of the class."""
    if not np.ptp(own):
        return ()
    rows = np.flatnonzero(mask)
    centred = (own - own.mean()) / own.std()
    found = []
    for lag in range(1, _LAGS + 1):
        unbroken = rows[lag:] - rows[:-lag] == lag
        pairs = np.count_nonzero(unbroken)
        if pairs < FEWEST_SAMPLES:
            break
        total = np.einsum("i,i", centred[lag:] * unbroken, centred[:-lag])
        found.append(float(np.clip(total / pairs, -1, 1)))
    return tuple(found)


def _checks(tested: Floats, own: Floats) -> tuple[Check, ...]:
    if len(tested) < FEWEST_SAMPLES or not np.ptp(tested):
        return ()
    # The tests assume no ties, so spread each value over the step that it was rounded to.
    resolution = np.diff(np.unique(fair_sample(own))).min(initial=np.ptp(tested))
    spread = np.random.default_rng(0).uniform(-0.5, 0.5, len(tested))
    tested = (tested - np.median(tested) + resolution * spread) / tested.std()
    return (
        Check("Gaussian (Jarque-Bera)", shape.jarque_bera(tested)),
        Check("Gaussian (Lilliefors)", shape.lilliefors(tested)),
        Check("Symmetric", shape.symmetry(tested)),
        Check("Increasing hazard rate", shape.increasing_hazard(tested)),
    )


def _on_shape(found: dict[str, Distribution]) -> list[str]:
    sentences, suits_average = [], []
    for word, one in found.items():
        if not one.checks:
            sentences.append(f"The {word} data has too few independent values to test its shape.")
            continue
        jarque_bera, lilliefors, symmetric, light_tailed = (check.passed for check in one.checks)
        gaussian = jarque_bera and lilliefors
        suits_average.append(gaussian or (symmetric and light_tailed))
        sentences.append(
            f"The {word} data looks Gaussian."
            if gaussian
            else f"The {word} data is not Gaussian; it is {'symmetric' if symmetric else 'skewed'}"
            f" and has {'no heavy tail' if light_tailed else 'a heavy tail or outliers'}."
        )
    if not all(suits_average):
        sentences.append(
            "A moving average need not be the best filter here: a median or other weights may win."
        )
    elif len(suits_average) == len(found):
        sentences.append(
            "On independent samples of this shape, no linear filter beats a moving average "
            "of the same length."
        )
    return sentences


def _on_correlation(found: dict[str, Distribution]) -> str:
    measured = {word: one for word, one in found.items() if one.autocorrelation}
    if not measured:
        return "There are too few unbroken, varying samples to measure the autocorrelation."
    word, one = max(measured.items(), key=lambda item: abs(item[1].autocorrelation[0]))
    first = one.autocorrelation[0]
    if abs(first) < _NOTABLE_CORRELATION:
        return "Successive samples are nearly independent, so predictions should match the replay."
    effect = "Filters and on-delays gain less than predicted" if first > 0 else "Predictions fail"
    return (
        f"Successive {word} samples are not independent (autocorrelation {first:.2f}). "
        f"{effect}, so go by the replayed figures."
    )
