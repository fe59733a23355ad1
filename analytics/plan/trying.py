"""Delays that a person chose, replayed and put to the guards."""

from collections.abc import Sequence

from analytics.alarm_log import AlarmLog
from analytics.plan.changes import Timer
from analytics.plan.implemented import timers_in_log
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision, Recommendation
from analytics.plan.timer_advice import timer_row, window_row
from analytics.plan.timer_search import TimerSearch


def try_delays(
    log: AlarmLog,
    name: str,
    delays_s: tuple[float, ...],
    policy: Policy,
    made: Sequence[Decision] = (),
) -> Recommendation:
    """Replay an on-delay and an off-delay as they would be typed in, or a repeat window alone.

    A delay of 0 leaves the present one. `made` are the plant's implemented changes.
    """
    if len(delays_s) == 1:
        return window_row(log, name, delays_s[0], policy)
    search = TimerSearch(log, name, policy, timers_in_log(log, name, made))
    return timer_row(search, Timer(delays_s[0], delays_s[1], search.present), Timer.action)
