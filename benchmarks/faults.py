"""Speed and memory of the fault methods on simulated data: `python -m benchmarks.faults`.

The peers, measured in the same run, are dtaidistance's compiled subsequence search
(`pip install dtaidistance`) and a loop over `scipy.optimize.linprog`.
"""

import multiprocessing
import sys
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.optimize import linprog

from analytics.faults import fit_model
from analytics.faults.examples import related_signals, spiked
from analytics.faults.locus import search_loci
from analytics.faults.projection import project_l1
from analytics.samples import Samples

WINDOW = 8


def best_s(run: Callable[[], object], repeats: int = 5) -> float:
    return min(timeit.repeat(run, number=1, repeat=repeats))


def locus_search(signals: int, references: int, length: int, windows: int = 200) -> None:
    try:
        from dtaidistance.subsequence import dtw  # type: ignore[import-not-found,import-untyped,unused-ignore]
    except ImportError:
        print("Locus search: not compared, for dtaidistance is not installed")
        return
    random = np.random.default_rng(0)
    library = random.normal(size=(references, length, signals)).cumsum(axis=1)
    query = random.normal(size=(windows + WINDOW - 1, signals)).cumsum(axis=0)

    def peer() -> None:
        for reference in library:
            for first in range(windows):
                window = query[first : first + WINDOW]
                dtw.subsequence_alignment(
                    window, reference, use_c=True
                ).matching_function().argmin()

    ours_s = best_s(lambda: [search_loci(query, reference, WINDOW) for reference in library])
    peer_s = best_s(peer, 3)
    print(
        f"Locus search, {signals} signals, {references} references of {length:,} rows:"
        f" {1e3 * ours_s / windows:.3f} ms a sample, dtaidistance {1e3 * peer_s / windows:.2f} ms,"
        f" {peer_s / ours_s:.1f}× (target 5×)"
    )


def l1_projection(signals: int, rank: int, rows: int = 300) -> None:
    random = np.random.default_rng(0)
    basis = np.linalg.qr(random.normal(size=(signals, rank))).Q
    exact = random.normal(size=(rows, rank)) @ basis.T
    values = spiked(exact + random.normal(0, 0.05, exact.shape), random)[0]

    def peer() -> list[float]:
        # The dual program, which is smaller and quicker than the primal.
        return [-linprog(-x, A_eq=basis.T, b_eq=np.zeros(rank), bounds=(-1, 1)).fun for x in values]

    error = np.abs(np.abs(values - project_l1(values, basis).fitted).sum(axis=1) - peer()).max()
    ours_s, peer_s = best_s(lambda: project_l1(values, basis)), best_s(peer, 3)
    print(
        f"L1 projection, {signals} signals, rank {rank}: {1e6 * ours_s / rows:.1f} µs a sample,"
        f" linprog {1e6 * peer_s / rows:.0f} µs, {peer_s / ours_s:.0f}× (target 20×);"
        f" the optima differ by {error:.0e}"
    )


def large_fit() -> str:
    if sys.platform == "win32":
        return "Large fit: peak memory is not measured on Windows"
    import resource

    values = spiked(related_signals(0, 100_000, 100, 10), np.random.default_rng(0))[0]
    began = time.perf_counter()
    fit = fit_model(Samples.evenly(values))
    taken_s = time.perf_counter() - began
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_gb = peak / 1e9 * (1 if sys.platform == "darwin" else 1024)
    return (
        f"Fit on 100,000 × 100 values, {fit.set_aside.mean():.1%} set aside: {taken_s:.0f} s,"
        f" {peak_gb:.2f} GB at the process's peak (target 2 GB)"
    )


def main() -> None:
    locus_search(signals=22, references=6, length=1220)  # as in the paper
    locus_search(signals=33, references=19, length=480)
    l1_projection(signals=35, rank=5)  # as in the thesis
    l1_projection(signals=100, rank=20)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        print(fresh.submit(large_fit).result())


if __name__ == "__main__":
    main()
