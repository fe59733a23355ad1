"""All that an engineer looks at to choose one alarm's timers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.oscillation import Oscillations, find_oscillations
from analytics.alarms.present_timers import PresentTimers
from analytics.alarms.profiles import Diagnosis, profile_alarms
from analytics.alarms.repeat_window import window_curve
from analytics.alarms.timers import gaps_ms, off_delay_curve, on_delay_curve
from analytics.arrays import Bools, Floats, Ints
from analytics.plan.changes import Timer
from analytics.plan.decisions import editable_values
from analytics.plan.implemented import timers_in_log
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision
from analytics.plan.timer_advice import advise_timers
from analytics.plan.timer_search import TimerSearch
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


@dataclass(frozen=True, eq=False)
class AlarmStudy:
    alarm: Alarm
    activations: int
    diagnoses: tuple[Diagnosis, ...]
    proposed_s: tuple[float, ...]
    """The delays that pass every guard, or zeros where none is worth having."""
    on_curve: Curve | None
    off_curve: Curve
    both: TimerMap | None
    durations: dict[str, int]
    gaps: dict[str, int]
    oscillations: Oscillations
    present: PresentTimers
    """The curves and the map begin at these, and give each delay as it would be typed in."""


def study_alarm(
    log: AlarmLog, name: str, policy: Policy, made: Sequence[Decision] = ()
) -> AlarmStudy:
    number = log.number_of(name)
    own = log.of_alarms(np.arange(len(log.alarms)) == number)
    present = timers_in_log(own, name, made) if log.has_returns else PresentTimers()
    proposed = (row for row in advise_timers(own, name, policy, present) if not row.objections)
    return AlarmStudy(
        log.alarms[number],
        len(own.activations),
        next((profile.diagnoses for profile in profile_alarms(own, policy)), ()),
        next((editable_values(row.change) for row in proposed), (0.0, 0.0)),
        *delay_curves(own, name, *shown_ranges_s(policy, present), present),
        _timer_map(TimerSearch(own, name, policy, present)) if log.has_returns else None,
        _histogram(own.occurrences.duration_ms[own.occurrences.returned]),
        _histogram(
            gaps_ms(own.occurrences) if log.has_returns else np.diff(own.occurrences.start_ms)
        ),
        find_oscillations(own, policy),
        present,
    )


def shown_ranges_s(policy: Policy, present: PresentTimers) -> tuple[float, float]:
    """The longest on-delay and off-delay to draw: well beyond what is allowed, and what is set."""
    on_s, off_s = present.seconds
    return max(60.0, policy.max_on_delay_s, 2 * on_s), max(300.0, policy.max_off_delay_s, 2 * off_s)


def delay_curves(
    log: AlarmLog, name: str, longest_on_s: float, longest_off_s: float, present: PresentTimers
) -> tuple[Curve | None, Curve]:
    """On-delay and off-delay, from the present ones on. Without returns: only the repeat window."""
    runs = log.occurrences.of(log.number_of(name))
    on_s, off_s = (
        np.unique(np.linspace(now_s, longest_s, _CURVE_POINTS).round().clip(now_s))
        for now_s, longest_s in zip(present.seconds, (longest_on_s, longest_off_s), strict=True)
    )
    if not log.has_returns:
        return None, Curve(off_s, window_curve(runs, off_s))
    return (
        Curve(on_s, on_delay_curve(runs, on_s - present.on.seconds)),
        Curve(off_s, off_delay_curve(runs, off_s - present.off.seconds, present.lead_s)),
    )


def _timer_map(search: TimerSearch) -> TimerMap:
    on_delays, off_delays = search.grid(*shown_ranges_s(search.policy, search.present))
    timers = [Timer.replacing(search.present, on, off) for on in on_delays for off in off_delays]
    replays = [search.replay(timer) for timer in timers]
    objected = [bool(search.objections(*pair)) for pair in zip(timers, replays, strict=True)]
    shape = len(on_delays), len(off_delays)
    left = np.reshape([replay.after for replay in replays], shape)
    return TimerMap(on_delays, off_delays, left, np.reshape(objected, shape))


def _histogram(lengths_ms: Ints) -> dict[str, int]:
    bins = np.searchsorted(np.array(_BIN_EDGES_S) * 1000, lengths_ms, side="right")
    labels = [f"< {duration(edge)}" for edge in _BIN_EDGES_S] + ["longer"]
    return dict(zip(labels, np.bincount(bins, minlength=len(labels)).tolist(), strict=True))
