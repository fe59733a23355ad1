"""Which regimes resemble each other, and what changed from one to the next."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from analytics.arrays import Floats, Ints
from analytics.segments.scatter import NOISE_FLOOR, moments

_MOST_CHANGES = 4
_UNSEEN = 0.1  # of a signal's standard deviation: less does not show on its trend


@dataclass(frozen=True)
class Change:
    aspect: Literal["level", "spread", "correlation", "dynamics"]
    signals: tuple[str, ...]
    before: float
    after: float
    """Means or standard deviations in engineering units, correlations, or prediction errors."""
    text: str


def overlap(scatters: Floats, signals: int) -> Floats:
    """Bhattacharyya coefficient between regimes, per signal: level, spread and dynamics count."""
    mean, covariance = moments(scatters)
    size = np.linalg.slogdet(covariance)[1]
    distance = np.zeros((len(mean), len(mean)))
    for i in range(len(mean) - 1):
        pooled, apart = (covariance[i] + covariance[i + 1 :]) / 2, mean[i] - mean[i + 1 :]
        shift = (apart * np.linalg.solve(pooled, apart[..., None])[..., 0]).sum(axis=1)
        shape = np.linalg.slogdet(pooled)[1] - (size[i] + size[i + 1 :]) / 2
        distance[i, i + 1 :] = np.maximum(shift / 8 + shape / 2, 0)
    return np.exp(-(distance + distance.T) / signals)


def group(similarity: Floats, alike_from: float) -> Ints:
    """Numbers in order of first appearance. Within a group every two regimes are alike."""
    if len(similarity) == 1:
        return np.zeros(1, dtype=np.int64)
    tree = linkage(1 - similarity[np.triu_indices(len(similarity), 1)], "complete")
    numbers: dict[int, int] = {}
    clusters = fcluster(tree, 1 - alike_from, "distance")
    return np.array([numbers.setdefault(cluster, len(numbers)) for cluster in clusters])


def describe(
    scatters: Floats, mean: Floats, spread: Floats, names: tuple[str, ...], units: tuple[str, ...]
) -> tuple[Change, ...]:
    """The clearest changes between two regimes, from their scatter of the standardised signals."""
    signals = len(names)
    centres, covariances = moments(scatters)
    level, now = centres[:, -signals:], covariances[:, -signals:, -signals:]
    deviation = np.sqrt(np.diagonal(now, axis1=1, axis2=2))
    correlation = now / deviation[:, :, None] / deviation[:, None, :]
    # Each size is 1 where the change becomes worth telling.
    sized: list[tuple[float, Change]] = []
    for i, (name, unit) in enumerate(zip(names, units, strict=True)):
        old, new = (mean[i] + spread[i] * level[:, i]).tolist()
        size = abs(level[1, i] - level[0, i]) / max(1.5 * deviation[:, i].mean(), 0.2)
        text = f"{name} {'rose' if new > old else 'fell'} {_from_to(old, new, unit)}"
        sized.append((size, Change("level", (name,), old, new, text)))
        old, new = (spread[i] * np.sqrt(np.maximum(now[:, i, i] - NOISE_FLOOR, 0))).tolist()
        size = abs(np.log2((deviation[1, i] + _UNSEEN) / (deviation[0, i] + _UNSEEN)))
        text = f"{name} varies {'more' if new > old else 'less'} (σ {_from_to(old, new, unit)})"
        sized.append((size, Change("spread", (name,), old, new, text)))
    seen = deviation.min(axis=0) > _UNSEEN
    turned = np.abs(np.triu(correlation[1] - correlation[0], 1)) * np.outer(seen, seen)
    a, b = divmod(int(turned.argmax()), signals)
    old, new = correlation[:, a, b].tolist()
    text = f"the correlation of {names[a]} and {names[b]} went from {old:.2f} to {new:.2f}"
    sized.append((turned[a, b] / 0.8, Change("correlation", (names[a], names[b]), old, new, text)))
    sized.sort(key=lambda entry: -entry[0])
    changes = [change for size, change in sized[:_MOST_CHANGES] if size >= 1]
    dynamics = _dynamics(centres, covariances, spread, names)
    if not changes or (len(changes) < _MOST_CHANGES and dynamics.after > 1.5 * dynamics.before):
        changes.append(dynamics)
    return tuple(changes)


def _dynamics(
    centres: Floats, covariances: Floats, spread: Floats, names: tuple[str, ...]
) -> Change:
    """The signal whose next sample the earlier regime's model predicts most differently."""
    past = centres.shape[1] - len(names)
    weights = np.linalg.solve(covariances[0, :past, :past], covariances[0, :past, past:])
    residual = np.vstack([-weights, np.eye(len(names))])
    bias = (centres - centres[0]) @ residual
    errors = np.sqrt(np.einsum("is,rij,js->rs", residual, covariances, residual) + bias**2)
    signal = int(np.abs(np.log(errors[1] / errors[0])).argmax())
    old, new = (spread[signal] * errors[:, signal]).tolist()
    text = (
        f"{names[signal]} responds differently (the earlier model misses it by"
        f" {new / old:.2g} times as much)"
        if new > old
        else f"{names[signal]} became smoother from sample to sample"
    )
    return Change("dynamics", (names[signal],), old, new, text)


def _from_to(old: float, new: float, unit: str) -> str:
    """With two digits of the difference, however large the values are."""
    decimals = int(np.clip(1 - np.floor(np.log10(max(abs(new - old), 1e-12))), 0, 12))
    return f"from {old:,.{decimals}f} to {new:,.{decimals}f} {unit}".strip()
