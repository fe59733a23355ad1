"""Accuracy of the segment methods: `python -m benchmarks.segment_accuracy`."""

from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from analytics.samples import ABNORMAL, NORMAL, Samples
from analytics.segments import (
    Expectation,
    RegimeSettings,
    SlopeSettings,
    TurningPointSettings,
    find_regimes,
    find_slopes,
    find_turning_points,
    to_labels,
)
from analytics.segments.examples import autoregressive_noise, cascade, heating_loop, yu_example
from analytics.segments.regimes import RegimeMethod
from analytics.segments.slope_monitor import SlopeVariant

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "trends"


def turning_points() -> None:
    print("Example 1 of Yu et al., simulated, 100 seeds")
    expected = [Expectation("x1", "x2", 1)]
    for published, count in ((False, 0), (True, 0), (True, 6)):
        six, wrong, delays = 0, [], 0
        settings = TurningPointSettings(count=count)
        # Here the published search for a delay would find one that is not there.
        plain = TurningPointSettings(count=count, longest_delay=0) if published else settings
        for seed in range(100):
            example = yu_example(seed)
            found = find_turning_points(
                example.samples, plain, expected=expected, rule="strict", published=published
            )
            six += len(found.segments) == 6
            wrong.append(np.mean(to_labels(found.segments, len(example.labels)) != example.labels))
            late = find_turning_points(yu_example(seed, 50).samples, settings, published=published)
            delays += abs(int(np.diff(late.search.delays)[0]) - 50) <= 3
        print(
            f"  published={published} K={count or 'not given'}: K=6 in {six},"
            f" median misclassified {np.median(wrong):.2%}, delay within 3 in {delays}"
        )


def regimes() -> None:
    print("Cascade of Dobos and Abonyi, simulated: runs of 20 with exactly the true changes")
    trials: list[tuple[RegimeMethod, int]] = [(method, 0) for method in get_args(RegimeMethod)]
    for method, count in [*trials, ("bottom-up", 4)]:
        right = {}
        for name, noise, changing, hold in (
            ("clean", 0, True, 5),
            ("1 %", 0.01, True, 5),
            ("2 %", 0.02, True, 5),
            ("1 %, white input", 0.01, True, 1),
            ("1 %, no change", 0.01, False, 5),
        ):
            right[name] = 0
            for seed in range(20):
                example = cascade(seed, noise, changing, hold)
                found = find_regimes(example.samples, RegimeSettings(count=count), method=method)
                rows = [boundary.row for boundary in found.boundaries]
                if len(rows) == len(example.changes):
                    right[name] += bool(np.allclose(rows, example.changes, rtol=0, atol=35))
        print(f"  {method}, K={count or 'not given'}: {right}")


def slopes() -> None:
    print("Slopes, simulated: windows of 40 past the outer thresholds; 100 heating loops")
    for variant in get_args(SlopeVariant):
        shares = []
        for coefficient in (0, 0.7, 0.9):
            noise = autoregressive_noise(0, coefficient, (200_000, 1))
            profile = find_slopes(noise, SlopeSettings(window=40), variant=variant).profile
            shares.append(f"{np.mean((np.abs(profile.statistic[:, 0]) > profile.outer)[39:]):.1%}")
        waits, false_days = [], 0
        for seed in range(100):
            failed, healthy = (
                find_slopes(
                    heating_loop(seed, fails_at).samples,
                    variant=variant,
                    loop=("temperature", "power"),
                ).profile.fault
                for fails_at in (600, None)
            )
            waits += np.flatnonzero(failed[600:660])[:1].tolist()
            false_days += bool(healthy.any())
        print(
            f"  {variant}: white, AR 0.7, AR 0.9 {shares}; found within an hour {len(waits)},"
            f" median wait {np.median(waits or [np.nan]):.0f} min; false days {false_days}"
        )


def real_data() -> None:
    table = pd.read_csv(DATA / "pronto_slugging.csv")
    truth = np.where(table.pop("Fault") == "Normal", NORMAL, ABNORMAL)
    changes = np.flatnonzero(np.diff(truth)) + 1
    pronto = Samples.evenly(table.to_numpy(float), names=tuple(table.columns))
    table = pd.read_csv(DATA / "flow_loop.csv")[["FT_211", "FV_211"]][::-1]
    flow = Samples.evenly(table.to_numpy(float), 60, tuple(table.columns))
    print(f"Real data; PRONTO's labels call {np.mean(truth == ABNORMAL):.1%} slugging")
    for method in (find_turning_points, find_regimes, find_slopes):
        found, loop = method(pronto), method(flow)
        starts = np.array([segment.first_row for segment in found.segments])
        labels = to_labels(found.segments, len(truth))
        purity, by_chance = (
            sum(np.bincount(part).max() for part in parts) / len(truth)
            for parts in (np.split(truth, starts[1:]), np.array_split(truth, len(starts)))
        )
        print(
            f"  PRONTO: {len(starts)} segments. {found.summary}\n"
            f"    class agrees {np.mean(labels == truth):.1%},"
            f" slugging found {np.mean(labels[truth == ABNORMAL] == ABNORMAL):.1%},"
            f" with each segment's majority {purity:.1%} (equal cuts {by_chance:.1%}),"
            f" rows from a label change to a boundary {np.abs(starts - changes[:, None]).min(1)}\n"
            f"  flow loop: {len(loop.segments)} segments. {loop.summary}"
        )


def tennessee_eastman() -> None:
    files, found = sorted((DATA / "tennessee_eastman" / "test").glob("fault*.csv")), 0
    for file in files:
        values = pd.read_csv(file).select_dtypes("number").to_numpy(float)
        found += any(155 <= b.row <= 200 for b in find_regimes(Samples.evenly(values)).boundaries)
    print(
        f"Tennessee Eastman, simulated: a regime starts with the fault in {found} of {len(files)}"
    )


def main() -> None:
    turning_points()
    regimes()
    slopes()
    if DATA.is_dir():
        real_data()
        tennessee_eastman()
    else:
        print("The public data sets are not at ../shared/data.")


if __name__ == "__main__":
    main()
