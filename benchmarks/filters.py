"""Speed of filter design: `python -m benchmarks.filters`."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from analytics.filters import Design, Filter, FilterSettings, apply_design, design_filter
from analytics.filters.smoothing import filtered
from analytics.labels import Labels
from analytics.samples import Samples

SETTINGS = FilterSettings("high", 2.0)


def best_s(work: Callable[[], object], repeats: int = 5) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeats))


def noisy_upsets(rows: int) -> tuple[Samples, Labels]:
    """An upset of 1,000 samples in every 10,000, under noise that crosses the limit throughout."""
    labels = (np.arange(rows) % 10_000 >= 9000).astype(np.int8)
    return Samples.evenly(3.0 * labels + np.random.default_rng(0).standard_normal(rows)), labels


def main() -> None:
    samples, labels = noisy_upsets(1_000_000)
    values = samples.values[:, 0]
    print(
        "Generalized median against pandas' rolling median, 1,000,000 samples (target: 1 or more)"
    )
    for length in (5, 15, 61, 301, 1001):
        used = Filter("generalized_median", length, length // 4)
        ours_s = best_s(partial(filtered, values, used, 1.0))
        theirs_s = best_s(pd.Series(values).rolling(length).median, repeats=3)
        print(
            f"  window {length:>4}: {ours_s:.3f} s against {theirs_s:.3f} s, "
            f"{theirs_s / ours_s:.1f} times as fast"
        )

    print("A whole search on ten times the samples (target: at most 12 times as long)")
    last_s = None
    for rows in (10_000, 100_000, 1_000_000):
        took_s = best_s(partial(design_filter, *noisy_upsets(rows), SETTINGS), repeats=2)
        ratio = f", {took_s / last_s:.1f} times as long" if last_s else ""
        print(f"  {rows:>9,} samples: {took_s:.2f} s{ratio}")
        last_s = took_s

    design = Design("high", 2.0, 1.0, Filter("median", 15), deadband=0.3, on_delay_s=3)
    took_s = best_s(partial(apply_design, samples, labels, design, SETTINGS))
    print(f"One move of the threshold on 1,000,000 samples: {took_s:.3f} s")


if __name__ == "__main__":
    main()
