"""Seeded simulations that come with their truth, for tests and benchmarks."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.signal import lfilter

from analytics.arrays import Bools, Floats

Drift = Literal["walk", "ramp", "faint walk"]


@dataclass(frozen=True, eq=False)
class ThesisExample:
    mixing: Floats
    """35 signals by 5 sources."""
    history: Floats
    history_outliers: Floats
    run: Floats
    run_truth: Floats
    run_faults: Floats


def thesis_example(seed: int) -> ThesisExample:
    """After Cheng's Examples 4.1 and 4.3: rank 5, five signals ill scaled, and 5 % outliers."""
    random = np.random.default_rng(seed)
    size = np.ones(35)
    size[[2, 31, 32, 33, 34]] = 100
    mixing = random.normal(size=(35, 5)) * size[:, None]
    truth = random.normal(size=(1200, 5)) @ mixing.T
    # The third signal is on its way elsewhere when it freezes.
    truth[1160:] += np.outer(np.full(40, 4.0), mixing @ mixing[2]) / np.linalg.norm(mixing[2])
    outliers = spiked(truth, random, 3, 10)[0] - truth
    faults = np.zeros((200, 35))
    faults[160:, 2] = truth[1159, 2] - truth[1160:, 2]
    faults[100:120, 4] = -4
    faults[30:, 34] = 800
    outliers[1160:, 2] = 0
    measured = truth + outliers
    return ThesisExample(
        mixing, measured[:1000], outliers[:1000], measured[1000:] + faults, truth[1000:], faults
    )


def spiked(
    values: Floats, random: np.random.Generator, least: float = 10, most: float = 30
) -> tuple[Floats, Bools]:
    """With 5 % of the cells off by `least` to `most` standard deviations, and which those are."""
    hit = random.random(values.shape) < 0.05
    sizes = random.uniform(least, most, values.shape) * random.choice([-1, 1], values.shape)
    return values + hit * sizes * values.std(axis=0), hit


def related_signals(seed: int, rows: int, signals: int = 10, sources: int = 2) -> Floats:
    """A few sources seen through noise of 0.2. One seed gives one plant at any length."""
    random = np.random.default_rng(seed)
    mixing = random.normal(size=(sources, signals))
    return random.normal(size=(rows, sources)) @ mixing + random.normal(0, 0.2, (rows, signals))


def drifting_plant(seed: int, drift: Drift, memory: float = 0.0) -> Floats:
    """1,200 rows of 8 signals. Three drift, and the last shifts by 2 σ from row 800.

    `memory` is the correlation of the noise from one sample to the next.
    """
    random = np.random.default_rng(seed)
    noise = random.normal(size=(1200, 8))
    values: Floats = lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise, axis=0)
    if drift == "ramp":
        values[:, :3] += np.outer(np.arange(1200) / 100, random.uniform(0.5, 2, 3))
    else:
        values[:, :3] += random.normal(0, 0.3 if drift == "walk" else 0.06, (1200, 3)).cumsum(0)
    values[800:, -1] += 2
    return values
