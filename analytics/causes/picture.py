"""The stretch of time that best shows a problem, as a lane of spans for each of its alarms."""

from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.arrays import Ints
from analytics.causes.problem import Cause, Problem

_MOST_LANES, _PIXELS = 5, 600
_OCCURRENCES_SHOWN: dict[Cause, int] = {
    **dict.fromkeys(("instrument_fault", "noise"), 40),
    **dict.fromkeys(("cycling", "limit_in_normal_range"), 14),
    **dict.fromkeys(("ladder", "duplicate", "system_fault", "state"), 6),
}


@dataclass(frozen=True, eq=False)
class Lane:
    label: str
    start_ms: Ints
    end_ms: Ints
    is_state: bool = False


@dataclass(frozen=True, eq=False)
class Picture:
    first_ms: int
    last_ms: int
    lanes: list[Lane]
    """No span is too thin to be seen."""
    caption: str


def picture_of(log: AlarmLog, problem: Problem) -> Picture:
    names = problem.alarms[:_MOST_LANES]
    runs = {
        name: Occurrences.join([log.carried_over.of(number), log.occurrences.of(number)])
        for name, number in zip(names, map(log.number_of, names), strict=True)
    }
    first_ms, last_ms = _stretch(log, problem, runs[names[0]])

    def lane(label: str, start_ms: Ints, end_ms: Ints, is_state: bool = False) -> Lane:
        inside, pixel_ms = (
            (end_ms >= first_ms) & (start_ms <= last_ms),
            (last_ms - first_ms) // _PIXELS,
        )
        start_ms = np.maximum(start_ms[inside], first_ms)
        end_ms = np.maximum(np.minimum(end_ms[inside], last_ms), start_ms + pixel_ms)
        begins = np.ones(len(start_ms), np.bool_)
        begins[1:] = start_ms[1:] > end_ms[:-1]
        return Lane(label, start_ms[begins], end_ms[np.roll(begins, -1)], is_state)

    lanes = [lane(name, own.start_ms, own.end_ms) for name, own in runs.items()]
    if state := problem.state:
        lanes.insert(0, lane(state.name, state.start_ms, state.end_ms, is_state=True))
    who = "it was" if len(names) == 1 else "they were"
    who = f"its {len(names)} busiest alarms were" if problem.alarms[_MOST_LANES:] else who
    is_whole = (first_ms, last_ms) == (log.first_ms, log.last_ms)
    when = "over the whole period" if is_whole else f"from {log.clock.text(first_ms)[:16]}"
    return Picture(first_ms, last_ms, lanes, f"When {who} active, {when}.")


def _stretch(log: AlarmLog, problem: Problem, runs: Occurrences) -> tuple[int, int]:
    """A run of occurrences at a usual pace, where the cause is one of timing."""
    count = _OCCURRENCES_SHOWN.get(problem.cause, 0)
    if not count or len(runs) < 2 * count:
        return log.first_ms, log.last_ms
    lengths_ms = runs.end_ms[count - 1 :] - runs.start_ms[: 1 - count]
    first = int(np.argsort(lengths_ms, kind="stable")[len(lengths_ms) // 4])
    margin_ms = int(lengths_ms[first]) // 20 + 1000
    first_ms, last_ms = (
        int(runs.start_ms[first]) - margin_ms,
        int(runs.end_ms[first + count - 1]) + margin_ms,
    )
    return max(first_ms, log.first_ms), min(last_ms, log.last_ms)
