"""Speed and memory of the flood methods on simulated floods: `python -m benchmarks.floods`.

The peer is parasail's striped 16-bit Smith-Waterman with profiles, measured in the same run.
"""

import multiprocessing
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.alarms.correlated import find_correlated
from analytics.arrays import Ints
from analytics.clock import DAY_MS, HOUR_MS, MINUTE_MS
from analytics.floods import (
    align_floods,
    compare_floods,
    find_floods,
    find_patterns,
    link_floods,
    suggest_rules,
)
from analytics.floods.flood import AlarmSequence
from analytics.floods.scores import alignment_scores
from analytics.floods.settings import SimilaritySettings

ALARM_TYPES = 1000
SHORTEST, LONGEST = 10, 297  # the refinery floods of the thesis
FLOODS = 800
REPEATS = 5
LETTERS = "ABCDEFGHIJKLMNOPQRST"


def seconds(run: Callable[[], object]) -> float:
    began = time.perf_counter()
    run()
    return time.perf_counter() - began


def random_floods(count: int) -> list[AlarmSequence]:
    rng = np.random.default_rng(0)
    floods = []
    for length in rng.integers(SHORTEST, LONGEST + 1, count):
        time_ms = np.cumsum(rng.exponential(5, length).astype(np.int64) * 1000)
        floods.append(AlarmSequence(rng.integers(0, ALARM_TYPES, length), time_ms, time_ms))
    return floods


def peer(floods: list[AlarmSequence]) -> Callable[[], object]:
    """parasail on floods of the same lengths. Its alphabet is bytes, so it gets only 20 types."""
    import parasail

    texts = ["".join(LETTERS[alarm % len(LETTERS)] for alarm in flood.alarm) for flood in floods]
    matrix = parasail.matrix_create(LETTERS, 5, -3)

    def run() -> None:
        for first in texts:
            profile = parasail.profile_create_16(first, matrix)
            for second in texts:
                parasail.sw_striped_profile_16(profile, second, 2, 2)

    return run


def alignment_speed() -> None:
    floods, settings = random_floods(FLOODS), SimilaritySettings.published()
    cells = sum(map(len, floods)) ** 2
    runs = {
        "parasail, one core": peer(floods),
        "Alarmwise, one core": lambda: alignment_scores(floods, floods, settings, 2, threads=1),
        "Alarmwise, two cores": lambda: alignment_scores(floods, floods, settings, 2, threads=2),
    }
    # Taking turns spreads any other load on the machine over all three.
    best_s = np.min([[seconds(run) for run in runs.values()] for _ in range(REPEATS)], axis=0)
    print(f"All pairs of {FLOODS} floods, profiles included, best of {REPEATS}")
    for name, taken_s in zip(runs, best_s, strict=True):
        print(f"  {name:22}{taken_s:6.2f} s {cells / taken_s / 1e9:6.2f} billion cells a second")
    print(f"  one core against parasail: {best_s[0] / best_s[1]:.2f}x (target 2)")
    print(f"  two cores against one:     {best_s[1] / best_s[2]:.2f}x (target 1.7)")


def log_from(alarm: Ints, start_ms: Ints, alarm_count: int) -> AlarmLog:
    order = np.lexsort((start_ms, alarm))
    alarm, start_ms = alarm[order], start_ms[order]
    next_ms = np.where(np.diff(alarm, append=-1) == 0, np.roll(start_ms, -1), start_ms + DAY_MS)
    end_ms = np.minimum(start_ms + 5 * MINUTE_MS, next_ms)
    alarms = tuple(Alarm(f"A{number}") for number in range(alarm_count))
    return AlarmLog(alarms, Occurrences.between(alarm, start_ms, end_ms), 0, int(end_ms.max()))


def flooded_log(floods: int, giant: int) -> AlarmLog:
    """Floods from 40 causes, two hours apart, and after them one of `giant` alarms."""
    rng = np.random.default_rng(0)
    causes = [rng.permutation(ALARM_TYPES)[:length] for length in rng.integers(20, LONGEST, 40)]
    alarms = [cause[rng.random(len(cause)) < 0.9] for cause in causes * (floods // len(causes))]
    if giant:
        alarms[-1] = np.concatenate([rng.permutation(ALARM_TYPES) for _ in range(60)])[:giant]
    times_ms = [
        place * 2 * HOUR_MS + np.cumsum(rng.integers(0, 8000, len(own)))
        for place, own in enumerate(alarms)
    ]
    return log_from(np.concatenate(alarms), np.concatenate(times_ms), ALARM_TYPES)


def peak_memory() -> str:
    if sys.platform == "win32":
        return "not measured on Windows"
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{peak / (1e6 if sys.platform == 'darwin' else 1e3):,.0f} MB"


def whole_analysis(giant: int) -> str:
    log = flooded_log(5000, giant)
    began = time.perf_counter()
    floods = find_floods(log)
    similarity = compare_floods(floods)
    clusters = link_floods(similarity).clusters()
    patterns = find_patterns(floods, similarity, clusters)
    rules = suggest_rules(log, floods, clusters)
    longest = max(floods.floods, key=lambda flood: flood.activations)
    align_floods(floods, longest.id, longest.id)
    return " ".join(
        [
            f"{len(floods):,} floods, the longest of {longest.activations:,} alarms:",
            f"{len(patterns)} patterns and {len(rules.rules)} rules in",
            f"{time.perf_counter() - began:.0f} s, peak memory {peak_memory()} (target 2,000 MB).",
            *similarity.notes,
        ]
    )


def correlation() -> str:
    rng, alarms, events = np.random.default_rng(0), 5000, 3_000_000
    log = log_from(rng.integers(0, alarms, events), rng.integers(0, 90 * DAY_MS, events), alarms)
    taken_s = seconds(lambda: find_correlated(log))
    return (
        f"Correlated alarms, {events:,} activations of {alarms:,} alarms: {taken_s:.0f} s,"
        f" peak memory {peak_memory()}."
    )


def main() -> None:
    alignment_speed()
    # A process for each case, so that each peak is its own.
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        print(pool.submit(whole_analysis, 0).result())
        print(pool.submit(whole_analysis, 50_000).result())
        print(pool.submit(correlation).result())


if __name__ == "__main__":
    main()
