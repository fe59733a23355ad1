"""Timers and deadbands on independent samples (Xu, Wang et al. 2012).

`past` is the chance that a sample is past the limit and `clear` that it is back beyond the
deadband. The timers `on` and `off` are in samples, 1 being no timer.
"""

import math


def samples_to_run(chance: float, length: int) -> float:
    """The mean number of samples until `length` in a row have come up, each with this chance."""
    if chance >= 1:
        return float(length)
    whole_run = chance**length
    return (1 - whole_run) / (1 - chance) / whole_run if whole_run > 1e-300 else math.inf


def share_in_alarm(past: float, clear: float, on: int, off: int) -> float:
    """FAR on normal data, and 1 − MAR on abnormal data."""
    quiet, standing = samples_to_run(past, on), samples_to_run(clear, off)
    return 0.0 if math.isinf(quiet) else 1 / (1 + quiet / standing)


def activations_a_sample(past: float, clear: float, on: int, off: int) -> float:
    return 1 / (samples_to_run(past, on) + samples_to_run(clear, off))


def mean_delay_samples(past: float, on: int) -> float:
    return samples_to_run(past, on) - 1
