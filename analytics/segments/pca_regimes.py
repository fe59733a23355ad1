"""Regimes by dynamic PCA and the Krzanowski similarity, as Dobos and Abonyi publish them."""

import heapq
from itertools import pairwise

import numpy as np
from numba import njit

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.progress import Progress
from analytics.segments.merging import grid
from analytics.segments.scatter import NOISE_FLOOR, Lagged, moments
from analytics.segments.settings import RegimeSettings

_ROWS_AT_ONCE = 64


def subspaces(covariances: Floats, components: int) -> Floats:
    vectors: Floats = np.linalg.eigh(covariances)[1]
    return vectors[..., -components:]


def krzanowski(first: Floats, second: Floats) -> Floats:
    """Mean squared cosine between the axes of two subspaces (formula 8)."""
    cosines = np.swapaxes(first, -1, -2) @ second
    similarity: Floats = np.minimum(np.square(cosines).sum(axis=(-2, -1)) / first.shape[-1], 1)
    return similarity


def component_count(scatters: Floats, asked: int) -> int:
    """As asked, or up to the widest gap in the eigenvalues: those below it are the relations."""
    width = scatters.shape[-1] - 1
    if asked >= max(width, 2):
        raise InputError(f"These signals and lags allow at most {max(width - 1, 1)} components.")
    if asked or width == 1:
        return asked or 1
    spectrum = np.median(np.log(np.linalg.eigvalsh(moments(scatters)[1])), axis=0)
    return int(width - 1 - np.diff(spectrum).argmax())


def _calibrate(scatters: Floats, settings: RegimeSettings) -> tuple[int, float]:
    """Components, and the highest merge cost. Most neighbouring blocks share a regime."""
    components = component_count(scatters, settings.components)
    models = subspaces(moments(scatters)[1], components)
    usual = np.median(1 - krzanowski(models[:-1], models[1:])) if len(models) > 1 else 1
    return components, max(settings.tolerance * float(usual), 1e-12)


def bottom_up_edges(
    lagged: Lagged, shortest: int, settings: RegimeSettings, progress: Progress
) -> tuple[Ints, bool]:
    """Merge the two most similar neighbours until none are similar enough."""
    edges = grid(lagged.stretch_edges, shortest)
    scatters = lagged.scatters(edges)
    components, highest_cost = _calibrate(scatters, settings)
    models = subspaces(moments(scatters)[1], components)
    count, fixed = len(scatters), np.isin(edges, lagged.stretch_edges)
    before, after = list(range(-1, count)), list(range(1, count + 2))
    costs = np.full(count + 1, np.inf)
    costs[1:-1] = 1 - krzanowski(models[:-1], models[1:])
    heap = sorted((float(costs[edge]), int(edge)) for edge in np.flatnonzero(~fixed))
    most = settings.count or settings.most_boundaries + len(lagged.stretch_edges) - 1
    kept, capped = np.ones(len(edges), dtype=np.bool_), False
    while heap:
        cost, edge = heapq.heappop(heap)
        if cost != costs[edge] or not kept[edge]:
            continue
        if settings.count or cost >= highest_cost:
            if count <= most:
                break
            capped = not settings.count
        if count % 256 == 0:
            progress(1 - count / len(scatters), "Merging neighbours")
        left, right = before[edge], after[edge]
        kept[edge], after[left], before[right], count = False, right, left, count - 1
        scatters[left] += scatters[edge]
        models[left] = subspaces(moments(scatters[left])[1], components)
        for changed in (left, right):
            if not fixed[changed]:
                costs[changed] = 1 - krzanowski(models[before[changed]], models[changed])
                heapq.heappush(heap, (float(costs[changed]), changed))
    return edges[kept], capped


@njit(cache=True, nogil=True)
def recursive_models(
    vectors: Floats, mean: Floats, covariance: Floats, memory: Floats, components: int, least: float
) -> Floats:
    """Eigenvectors at each vector, by formulas 6 and 7. The three arrays of state are updated.

    Formula 7 can leave [0, 1], so the forgetting factor is held between `least` and 1.
    """
    width = len(mean)
    models, centred = np.empty((len(vectors), width, width)), np.empty(width)
    for row in range(len(vectors)):
        variances, axes = np.linalg.eigh(covariance)
        t_squared, q = 0.0, 0.0
        for i in range(width):
            centred[i] = vectors[row, i] - mean[i]
        for axis in range(width):
            score = 0.0
            for i in range(width):
                score += centred[i] * axes[i, axis]
                models[row, i, axis] = axes[i, axis]
            if axis < width - components:
                q += score * score
            else:
                t_squared += score * score / max(variances[axis], NOISE_FLOOR)
        forgetting = min(max(1 - (1 - t_squared / width) * q / np.sqrt(memory[0]), least), 1.0)
        memory[0] = forgetting * memory[0] + 1
        # In formula 6 a factor of 1 freezes the model. Here it gives a running mean.
        weight = max(1 - forgetting, 1 / memory[0])
        for i in range(width):
            mean[i] += weight * centred[i]
            for j in range(width):
                covariance[i, j] += weight * (centred[i] * centred[j] - covariance[i, j])
    return models


def sliding_window_edges(
    lagged: Lagged, shortest: int, settings: RegimeSettings, progress: Progress
) -> tuple[Ints, bool]:
    """Algorithm 1: a segment grows until the recursive model leaves the one it began with."""
    blocks = lagged.scatters(grid(lagged.stretch_edges, shortest))
    components, highest_cost = _calibrate(blocks, settings)
    edges = [0]
    for start, stop in pairwise(lagged.stretch_edges.tolist()):
        while start < stop:
            mean, covariance = moments(lagged.scatter(start, start + shortest))
            state = mean.copy(), covariance, np.array([float(shortest)])
            reference = subspaces(covariance, components)
            first, start = start + shortest, stop
            for row in range(first, stop - shortest + 1, _ROWS_AT_ONCE):
                progress(row / len(lagged.values), "Sliding the window")
                vectors = lagged.vectors(row, min(row + _ROWS_AT_ONCE, stop - shortest + 1))
                models = recursive_models(
                    vectors[:, 1:].copy(), *state, components, settings.least_forgetting
                )
                leaves = 1 - krzanowski(models[..., -components:], reference) >= highest_cost
                if leaves.any():
                    start = row + int(leaves.argmax())
                    break
            edges.append(start)
    if len(edges) - len(lagged.stretch_edges) > settings.most_boundaries:
        raise InputError(
            f"The sliding window finds more than {settings.most_boundaries:,} boundaries. Raise the"
            " tolerance or the shortest segment, or choose a shorter period."
        )
    return np.array(edges), False
