"""How much of the real plants' load the problems hold, and whether the demo's causes come out."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.causes.finding import find_problems
from analytics.causes.journal_facts import read_facts
from analytics.causes.problem import Problem
from analytics.demo import DemoPlant, simulate_plant
from analytics.journal import Journal
from analytics.plan import Plan, make_whole_plan
from analytics.plan.outlook import LARGEST
from analytics.readers import read_alarm_log
from analytics.wording import percent

JOURNALS = Path(__file__).resolve().parents[2] / "shared" / "data" / "journals"


def real_plant(name: str, folder: Path = JOURNALS) -> tuple[AlarmLog, Journal]:
    """From 2025-01-01 on."""
    read = read_alarm_log([folder / f"plant_{name}.zip"])
    assert read.journal
    return read.log.narrowed(read.log.clock.parse("2025-01-01 00:00"), None, None), read.journal


def unexplained_share(plan: Plan) -> float:
    """Of the load of the largest problems."""
    unexplained = (p.activations for p in plan.problems[:LARGEST] if p.cause == "unexplained")
    return sum(unexplained) / plan.outlook.in_largest


def wrong_causes(plant: DemoPlant) -> list[str]:
    problems = find_problems(plant.log, read_facts(plant.journal(), plant.log))
    found = {name: problem.cause for problem in problems for name in problem.alarms}
    return [name for name, cause in plant.truth.causes.items() if found.get(name) != cause]


def shifted(log: AlarmLog, seed: int) -> AlarmLog:
    """With each alarm's times moved by its own random offset, round the end of the period."""
    runs, span_ms = log.occurrences, log.last_ms - log.first_ms
    offsets_ms = np.random.default_rng(seed).integers(span_ms, size=len(log.alarms))
    start_ms = log.first_ms + (runs.start_ms - log.first_ms + offsets_ms[runs.alarm]) % span_ms
    end_ms = np.minimum(start_ms + runs.duration_ms, log.last_ms)
    runs = replace(runs, start_ms=start_ms, end_ms=end_ms)[np.lexsort((start_ms, runs.alarm))]
    return replace(log, occurrences=runs, repeats=log.repeats[:0], carried_over=runs[:0])


def relations_by_chance(log: AlarmLog, journal: Journal, seed: int) -> list[Problem]:
    """The states, duplicates and shared cycles that are found where there can be none."""
    return [
        problem
        for problem in find_problems(shifted(log, seed), read_facts(journal, log))
        for tags in [{log.alarms[log.number_of(name)].tag for name in problem.alarms}]
        if problem.cause in ("state", "duplicate") or (problem.cause == "cycling" and len(tags) > 1)
    ]


def main() -> None:
    for name in "ab":
        log, journal = real_plant(name)
        plan = make_whole_plan(log, journal=journal)
        print(f"Plant {name.upper()}: {percent(unexplained_share(plan))} unexplained")
        for part, own in (("all", plan.outlook), ("later", plan.later)):
            assert own
            left = own.after_proposed, own.after_all, own.after_repairs
            held = percent(own.in_largest / own.today)
            print(f"  {part}: {LARGEST} problems hold {held}; removed", *map(own.removed, left))
        found = [p.evidence for seed in range(10) for p in relations_by_chance(log, journal, seed)]
        print(f"  by chance, in 10 shifts: {found}")
    wrong, planted, by_chance = Counter[str](), 0, 0
    for seed in range(10):
        plant = simulate_plant(seed, every_cause=True)
        wrong.update(wrong_causes(plant))
        planted += len(plant.truth.causes)
        by_chance += len(relations_by_chance(plant.log, plant.journal(), seed))
    print(
        f"Demo: {planted - wrong.total()} of {planted} right {dict(wrong)}; {by_chance} by chance"
    )


if __name__ == "__main__":
    main()
