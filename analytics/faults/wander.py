"""Signals whose normal range a short period understates, and the room they need."""

import numpy as np
from scipy.fft import dct, irfft, next_fast_len, rfft
from scipy.linalg import eigh
from scipy.sparse.csgraph import connected_components

from analytics.arrays import Bools, Floats, Ints

FEWEST_INDEPENDENT = 10
# Unrelated drifts always have a blend that looks steady, so a relation must prove more.
_FEWEST_FOR_A_RELATION = 40
# Each is passed by about one steady signal in a thousand.
_TREND_RATIO, _SLOW_RATIO = 14.0, 7.5
_LEAST_SLOW_SHARE = 0.02
_TOGETHER_FROM = 0.7
# A wandering signal may move this many times as far as it was seen to.
_ROOM = 20.0


def independent_samples(signal: Floats) -> float:
    """The length over the autocorrelation time, summed while it is positive (Geyer 1992)."""
    count, centred = len(signal), signal - signal.mean()
    size = next_fast_len(2 * len(signal))
    covariances = irfft(np.abs(rfft(centred, size)) ** 2, size)[: len(signal) // 2 * 2]
    if covariances[0] <= 0:
        return float(count)
    pairs = covariances.reshape(-1, 2).sum(axis=1) / covariances[0]
    positive = pairs[: int(np.argmax(np.append(pairs, 0) <= 0))]
    return count / max(2 * float(positive.sum()) - 1, 1.0)


def wanders(signal: Floats, fewest: float = FEWEST_INDEPENDENT) -> bool:
    """It has few independent samples, or a slow movement that its noise cannot explain.

    The second test sets the slowest cosines against faster ones (Müller and Watson 2008).
    """
    signal = signal[np.isfinite(signal)]
    if independent_samples(signal) < fewest:
        return True
    power = dct(signal, norm="ortho")[1:] ** 2
    slow, noise = power[:3], power[min(9, len(power) // 2) : 40].mean()
    beyond_noise = slow[0] > _TREND_RATIO * noise or slow.mean() > _SLOW_RATIO * noise
    return bool(beyond_noise and slow.sum() > _LEAST_SLOW_SHARE * power.sum())


def room_to_wander(values: Floats, wandering: Bools) -> Floats:
    """A covariance to add, so that wandering signals may go on wandering.

    Signals that move together get room only along their slow features (Wiskott and Sejnowski
    2002), so an offset between them is still seen.
    """
    room = np.zeros((len(wandering), len(wandering)))
    if not wandering.any():
        return room
    slow = values[:, wandering][np.isfinite(values).all(axis=1)]
    slow -= slow.mean(axis=0)
    groups = _moving_together(slow)
    for group in np.unique(groups):
        members = slow[:, groups == group]
        steps = np.diff(members, axis=0)
        spread = members.T @ members / len(members) + 1e-9 * np.eye(members.shape[1])
        blends = eigh(steps.T @ steps, spread)[1]
        drifting = np.array([wanders(one, _FEWEST_FOR_A_RELATION) for one in (members @ blends).T])
        drifting[0] = True
        directions, place = (
            (spread @ blends)[:, drifting],
            np.flatnonzero(wandering)[groups == group],
        )
        room[np.ix_(place, place)] = _ROOM**2 * directions @ directions.T
    return room


def _moving_together(slow: Floats) -> Ints:
    """A group for each signal. Any two drifts correlate, so only shared wiggles count."""
    blocks = np.array([part.mean(axis=0) for part in np.array_split(slow, min(len(slow), 50))])
    when = np.linspace(-1, 1, len(blocks))
    wiggles = np.diff(blocks - np.vander(when, 4) @ np.polyfit(when, blocks, 3), axis=0)
    wiggles /= np.maximum(np.linalg.norm(wiggles, axis=0), 1e-12)
    groups: Ints = connected_components(np.abs(wiggles.T @ wiggles) > _TOGETHER_FROM)[1]
    return groups
