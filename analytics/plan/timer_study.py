"""All that an engineer looks at to choose one alarm's timers."""

from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.repeat_window import window_curve
from analytics.alarms.timers import gaps_ms, off_delay_curve, on_delay_curve
from analytics.arrays import Bools, Floats, Ints
from analytics.plan.policy import Policy
from analytics.plan.timer_search import OFF_DELAYS_S, ON_DELAYS_S, TimerSearch, round_delays
from analytics.wording import duration

_BIN_EDGES_S = (1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600, 21_600, 86_400)
_CURVE_POINTS = 301


@dataclass(frozen=True, eq=False)
class Curve:
    delays_s: Floats
    left: Ints


@dataclass(frozen=True, eq=False)
class TimerMap:
    """Both timers together, a row an on-delay and a column an off-delay."""

    on_delays_s: list[float]
    off_delays_s: list[float]
    left: Ints
    needs_review: Bools


def shown_ranges_s(policy: Policy) -> tuple[float, float]:
    """The longest on-delay and off-delay to draw: well beyond what the policy allows."""
    return max(60.0, policy.max_on_delay_s), max(300.0, policy.max_off_delay_s)


def delay_curves(
    log: AlarmLog, name: str, longest_on_s: float, longest_off_s: float
) -> tuple[Curve | None, Curve]:
    """On-delay and off-delay. Without returns: none, and the repeat window."""
    runs = log.occurrences.of(log.number_of(name))
    on_s, off_s = (
        np.unique(np.linspace(0, longest_s, _CURVE_POINTS).round())
        for longest_s in (longest_on_s, longest_off_s)
    )
    if not log.has_returns:
        return None, Curve(off_s, window_curve(runs, off_s))
    return Curve(on_s, on_delay_curve(runs, on_s)), Curve(off_s, off_delay_curve(runs, off_s))


def timer_map(search: TimerSearch) -> TimerMap:
    longest_on_s, longest_off_s = shown_ranges_s(search.policy)
    on_delays = round_delays(ON_DELAYS_S, longest_on_s, search.resolution_s)
    off_delays = round_delays(OFF_DELAYS_S, longest_off_s, search.resolution_s)
    replays = [[search.replay(on, off) for off in off_delays] for on in on_delays]
    return TimerMap(
        on_delays,
        off_delays,
        np.array([[replay.after for replay in row] for row in replays]),
        np.array([[bool(search.objections(replay)) for replay in row] for row in replays]),
    )


def duration_histogram(runs: Occurrences) -> dict[str, int]:
    return _histogram(runs.duration_ms[runs.returned])


def gap_histogram(runs: Occurrences, has_returns: bool) -> dict[str, int]:
    """From each return to the next activation; without returns, the run lengths."""
    return _histogram(gaps_ms(runs) if has_returns else np.diff(runs.start_ms))


def _histogram(lengths_ms: Ints) -> dict[str, int]:
    bins = np.searchsorted(np.array(_BIN_EDGES_S) * 1000, lengths_ms, side="right")
    labels = [f"< {duration(edge)}" for edge in _BIN_EDGES_S] + ["longer"]
    return dict(zip(labels, np.bincount(bins, minlength=len(labels)).tolist(), strict=True))
