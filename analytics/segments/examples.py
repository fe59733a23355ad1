"""The papers' test processes, simulated, each with its truth."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from analytics.arrays import Floats, Ints
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED, Samples


@dataclass(frozen=True, eq=False)
class Example:
    samples: Samples
    changes: tuple[int, ...]
    """The first row of each segment but the first."""
    labels: Ints


def yu_example(seed: int, delay: int = 0, shared_noise: bool = True) -> Example:
    """Example 1 of Yu et al., with √3 for the misprinted √13; x2 follows x1 by `delay` rows.

    As printed, x2 is computed from the noisy x1. Without `shared_noise` it is from the true x1.
    """
    rng, root = np.random.default_rng(seed), np.sqrt(3)
    corners = [0, 0.5, 1.5, 0, -0.5, 1.5, 0]
    lengths = [51, 101, 151, 51, 201, 151]
    true = np.concatenate(
        [np.linspace(corners[i], corners[i + 1], n) for i, n in enumerate(lengths)]
    )
    gain = np.repeat([-root, root, 1 / root, -root, 0, 1 / root], lengths)
    offset = np.repeat([0, -root, 0, 0, root / 2, 0], lengths)
    first = true + rng.normal(0, 0.05, len(true))
    second = gain * (first if shared_noise else true) + offset + rng.normal(0, 0.1, len(true))
    values = np.column_stack([first[delay:], second[: len(true) - delay]])
    changes = tuple((np.cumsum(lengths[:-1]) - delay).tolist())
    return Example(Samples.evenly(values), changes, np.where(gain > 0, NORMAL, ABNORMAL)[delay:])


def cascade(seed: int, noise: float = 0.01, changing: bool = True, hold: int = 5) -> Example:
    """The two lags of Dobos and Abonyi, driven by Gaussian steps held for `hold` samples.

    `noise` is a share of each signal's standard deviation.
    """
    rng, rows = np.random.default_rng(seed), np.arange(1000)
    since = rows * changing
    drive = rng.normal(size=len(rows))[rows // hold]
    middle = _lag(drive, np.where(since < 200, 3.0, 6.0), np.where(since < 200, 10.0, 20.0))
    output = _lag(middle, np.where(since < 666, 3.0, 5.0), np.where(since < 800, 20.0, 40.0))
    values = np.column_stack([drive, middle, output])
    values += noise * values.std(axis=0) * rng.normal(size=values.shape)
    samples = Samples.evenly(values, names=("input", "middle", "output"))
    return Example(samples, (200, 666, 800) if changing else (), np.full(len(rows), UNLABELLED))


def _lag(drive: Floats, gain: Floats, time_constant: Floats) -> Floats:
    output, kept = np.zeros(len(drive)), np.exp(-1 / time_constant)
    for row in range(1, len(drive)):
        output[row] = kept[row] * output[row - 1] + gain[row] * (1 - kept[row]) * drive[row - 1]
    return output


def heating_loop(seed: int, fails_at: int | None = 600) -> Example:
    """A day by the minute of a zone that a PI controller holds at 400 °C until its heater fails."""
    rng = np.random.default_rng(seed)
    values, labels = np.empty((1440, 2)), np.full(1440, NORMAL)
    if fails_at is not None:
        labels[fails_at:] = ABNORMAL
    temperature, integral = 400.0, 47.5
    for row, label in enumerate(labels):
        error = 400 - temperature - rng.normal(0, 0.3)
        integral = min(max(integral + 0.03 * error, 0), 100)
        power = min(max(integral + 0.6 * error, 0), 100)
        values[row] = 400 - error, power
        temperature += (20 + 8 * power * (label == NORMAL) - temperature) / 120 + rng.normal(0, 0.1)
    samples = Samples.evenly(values, 60.0, ("temperature", "power"))
    return Example(samples, () if fails_at is None else (fails_at,), labels)


def autoregressive_noise(seed: int, coefficient: float, shape: tuple[int, int]) -> Samples:
    shocks = np.random.default_rng(seed).normal(size=shape)
    return Samples.evenly(lfilter([1], [1, -coefficient], shocks, axis=0))
