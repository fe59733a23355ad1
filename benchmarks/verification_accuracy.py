"""How far to trust "Did it work?": python -m benchmarks.verification_accuracy"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Floats, Ints
from analytics.clock import DAY_MS, MINUTE_MS
from analytics.demo import simulate_plant
from analytics.demo.later import CAME_BACK, CHANGED_ON, NEW_BAD_ACTOR, simulate_later
from analytics.plan import make_plan
from analytics.readers import read_alarm_log
from analytics.verification import Comparison, compare_periods
from analytics.verification.rates import BLOCKS, Rate, Stretch, ratio_of
from workspace.demo_later import applied

Random = np.random.Generator
Pattern = Callable[[Random, float], Ints]
DAYS, GAP_MS = 30, 10 * MINUTE_MS
_MONTH = Stretch(np.arange(BLOCKS + 1) * DAY_MS, np.ones(BLOCKS))
_SHARED = Path(__file__).resolve().parents[2] / "shared" / "data" / "alarms"


def _times(random: Random, a_day: Floats, sizes: Callable[[int], Ints]) -> Ints:
    """Episodes at the day's rate, each a burst of occurrences 5 s apart."""
    days = np.repeat(np.arange(DAYS), random.poisson(a_day))
    size = sizes(len(days))
    starts = np.repeat(((days + random.random(len(days))) * DAY_MS).astype(np.int64), size)
    return np.sort(starts + 5000 * (np.arange(size.sum()) - np.repeat(size.cumsum() - size, size)))


def _pattern(
    a_day: float, burst: float = 1, tail: float = 0, swing: float = 0, memory: float = 0
) -> Pattern:
    """`tail` and `swing` are the log-deviations of a burst's size and of a day's rate, and `memory`
    is the correlation from one day to the next."""

    def draw(random: Random, scale: float) -> Ints:
        level = random.standard_normal(DAYS)
        for day in range(1, DAYS):
            level[day] = memory * level[day - 1] + np.sqrt(1 - memory**2) * level[day]

        def sizes(count: int) -> Ints:
            if tail:
                return np.ceil(burst * random.lognormal(0, tail, count)).astype(np.int64)
            return random.geometric(1 / burst, count)

        return _times(random, scale * a_day * np.exp(swing * level), sizes)

    return draw


PATTERNS = {
    "steady, 10 a day": _pattern(10),
    "rare, 6 a month": _pattern(0.2),
    "bursts of 30, 5 a day": _pattern(5, 30),
    "bursts of 30, 6 a month": _pattern(0.2, 30),
    "heavy-tailed bursts": _pattern(1, 5, tail=1.5),
    "bad days": _pattern(5, 10, swing=1),
    "bad weeks": _pattern(5, 10, swing=1, memory=0.8),
}


def coverage(pattern: Pattern, true_ratio: float, runs: int) -> tuple[float, float, float]:
    """How often the range holds the truth, how often a Poisson range would, and how often the
    range shows a reduction."""
    random, found = np.random.default_rng(0), []
    for _ in range(runs):
        was, now = (_MONTH.rate(pattern(random, scale), GAP_MS) for scale in (1, true_ratio))
        ours, poisson = ratio_of(was, now), ratio_of(_as_poisson(was), _as_poisson(now))
        found.append((ours.holds(true_ratio), poisson.holds(true_ratio), ours.high < 1))
    held, held_by_poisson, reduced = np.mean(found, axis=0)
    return held, held_by_poisson, reduced


def _as_poisson(rate: Rate) -> Rate:
    return replace(rate, clump=1.0)


def demo_comparison(seed: int) -> Comparison:
    log = simulate_plant(seed).log
    settings, decisions = applied(make_plan(log), "Demo plant")
    made = [replace(decision, implemented=CHANGED_ON) for decision in decisions]
    return compare_periods(log, simulate_later(settings, seed), made)


def _differing_halves(log: AlarmLog) -> tuple[int, int, int]:
    """Of the alarms with 20 occurrences or more, how many differ by our range and by Poisson's."""
    middle_ms = (log.first_ms + log.last_ms) // 2
    halves = Stretch.of(log, log.first_ms, middle_ms), Stretch.of(log, middle_ms, log.last_ms + 1)
    tried = ours = poisson = 0
    for number in range(len(log.alarms)):
        if len(times_ms := log.occurrences.of(number).start_ms) >= 20:
            was, now = (half.rate(times_ms, GAP_MS) for half in halves if half)
            tried += 1
            ours += not ratio_of(was, now).holds(1)
            poisson += not ratio_of(_as_poisson(was), _as_poisson(now)).holds(1)
    return tried, ours, poisson


def main() -> None:
    print("pattern: held (Poisson held) with no change, then with 80 % fewer; reduction shown")
    for name, pattern in PATTERNS.items():
        same, fewer = coverage(pattern, 1, 2000), coverage(pattern, 0.2, 2000)
        print(
            f"{name}: {same[0]:.1%} ({same[1]:.1%}),"
            f" {fewer[0]:.1%} ({fewer[1]:.1%}); {fewer[2]:.1%}"
        )
    findings: Counter[str] = Counter()
    errors, planted, others = [], 0, 0
    for seed in range(10):
        comparison = demo_comparison(seed)
        for own in comparison.outcomes:
            if own.decision.alarm != CAME_BACK and own.ratio and own.predicted_ratio is not None:
                findings[own.finding] += 1
                errors.append(100 * abs(own.ratio.value - own.predicted_ratio))
        found = {(actor.alarm.name, actor.kind) for actor in comparison.bad_actors}
        truth = {(NEW_BAD_ACTOR, "New"), (CAME_BACK, "Came back")}
        planted, others = planted + len(found & truth), others + len(found - truth)
    print(f"demo, 10 seeds: {dict(findings)}")
    print(
        f"points between prediction and observation: median {np.median(errors):.1f},"
        f" most {max(errors):.1f}"
    )
    print(f"planted bad actors found: {planted} of 20; others listed: {others}")
    for path in sorted(_SHARED.glob("telecom_*.csv")):
        tried, ours, poisson = _differing_halves(read_alarm_log([path]).log)
        print(f"{path.stem}: of {tried} alarms the halves differ for {ours} (Poisson: {poisson})")


if __name__ == "__main__":
    main()
