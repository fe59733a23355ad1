"""Speed of the segment methods on simulated signals: `python -m benchmarks.segments`.

The peer is ruptures' `BottomUp` with the `clinear` cost, measured in the same run.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from analytics.samples import Samples
from analytics.segments import (
    RegimeSettings,
    TurningPointSettings,
    find_regimes,
    find_slopes,
    find_turning_points,
)

SIZES = (10_000, 100_000, 1_000_000)
METHODS: dict[str, Callable[[Samples], object]] = {
    "turning points": find_turning_points,
    "turning points, published": partial(
        find_turning_points, settings=TurningPointSettings(longest_delay=2), published=True
    ),
    "regimes": find_regimes,
    "regimes, bottom-up": partial(find_regimes, method="bottom-up"),
    "regimes, sliding window": partial(
        find_regimes, settings=RegimeSettings(tolerance=100), method="sliding-window"
    ),
    "slopes": partial(find_slopes, loop=("x1", "x2")),
    "slopes, published v1": partial(find_slopes, loop=("x1", "x2"), variant="v1"),
}


def best_seconds(run: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        run()
        times.append(time.perf_counter() - began)
    return min(times)


def ramps(rows: int) -> Samples:
    """Three noisy signals that turn together about every 500 samples."""
    rng = np.random.default_rng(0)
    corners = np.arange(0, rows + 1000, 500) + rng.integers(-150, 150, rows // 500 + 2)
    lines = [np.interp(np.arange(rows), corners, rng.normal(size=len(corners))) for _ in range(3)]
    return Samples.evenly(np.column_stack(lines) + rng.normal(0, 0.1, (rows, 3)))


def against_ruptures() -> None:
    try:
        import ruptures  # type: ignore[import-not-found,import-untyped,unused-ignore]
    except ImportError:
        print("No peer: install ruptures to compare with it.")
        return
    samples = ramps(20_000)
    points = len(find_turning_points(samples).turning_rows)
    peer_s = best_seconds(
        lambda: ruptures.BottomUp(model="clinear").fit(samples.values).predict(n_bkps=points), 3
    )
    print(f"20,000 × 3, {points} points: ruptures BottomUp takes {peer_s:.3f} s")
    for name, settings in (
        ("with delays, K and classes (the default)", TurningPointSettings()),
        ("with K and classes, no delays", TurningPointSettings(longest_delay=0)),
    ):
        ours_s = best_seconds(partial(find_turning_points, samples, settings), 7)
        print(f"  {name}: {ours_s:.3f} s, {peer_s / ours_s:.1f}× its speed (target 10×)")


def scaling() -> None:
    print("\nSeconds for 10,000, 100,000 and 1,000,000 × 3, and their ratios (target at most 15)")
    series = [ramps(rows) for rows in SIZES]
    for name, method in METHODS.items():
        method(series[0])
        times = [
            best_seconds(partial(method, s), n) for s, n in zip(series, (5, 3, 1), strict=True)
        ]
        ratios = f"{times[1] / times[0]:5.1f}× {times[2] / times[1]:5.1f}×"
        print(f"  {name:26}" + "".join(f"{t:8.3f}" for t in times), ratios, flush=True)


def main() -> None:
    against_ruptures()
    if "--peer-only" not in sys.argv:
        scaling()


if __name__ == "__main__":
    main()
