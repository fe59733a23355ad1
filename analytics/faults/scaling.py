"""The scaling of signals under which the pursuit works best (Cheng, section 4.3)."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Scaling:
    weights: Floats
    """What to multiply each signal by."""
    leverage: float
    """The thesis's J, the largest leverage of a signal: at best rank / signals."""
    converged: bool


def leverages(basis: Floats, weights: Floats) -> Floats:
    orthonormal = np.linalg.qr(basis * weights[:, None]).Q
    shares: Floats = np.sum(orthonormal**2, axis=1)
    return shares


def optimal_scaling(basis: Floats, widest: float = 1e9, iterations: int = 500) -> Scaling:
    """Weights that give every signal the same leverage on a subspace (a row a signal).

    A fixed point with the same optimum as the thesis's coordinate descent. Weights stay within
    a factor `widest` of one, for a signal outside the subspace would be blown up without end.
    """
    signals, rank = basis.shape
    weights, settled = np.ones(signals), False
    for _ in range(iterations):
        wanted = weights * np.sqrt(rank / signals / np.maximum(leverages(basis, weights), 1e-30))
        wanted = np.clip(wanted / np.median(wanted), 1 / widest, widest)
        settled = bool(np.allclose(wanted, weights, rtol=1e-8, atol=0))
        weights = wanted
        if settled:
            break
    return Scaling(weights, float(leverages(basis, weights).max()), settled)


def principal_axes(centred: Floats) -> tuple[Floats, Floats]:
    """Variances, largest first, and their directions as columns."""
    variances, axes = np.linalg.eigh(centred.T @ centred / max(len(centred) - 1, 1))
    return np.maximum(variances[::-1], 0), axes[:, ::-1]


def rank_of(variances: Floats) -> int:
    """At the widest gap after the components above average, and within half of the signals."""
    most = max(1, len(variances) // 2)
    least = int(np.clip(np.sum(variances > variances.mean()), 1, most))
    floored = np.append(variances, 0) + 1e-9 * variances[0] + 1e-300
    return least + int(np.argmax(floored[least - 1 : most] / floored[least : most + 1]))
