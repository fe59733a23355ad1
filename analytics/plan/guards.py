"""What keeps a timer from being proposed. Minimising the count alone would silence the plant."""

import math

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.protection import protection
from analytics.alarms.timers import TimerReplay
from analytics.plan.policy import Policy
from analytics.wording import duration


def objections(
    alarm: Alarm, stood_s: float, resolution_s: float, replay: TimerReplay, policy: Policy
) -> list[str]:
    """Why a person must review the timer. An off-delay hides no episode and delays none."""
    found = [
        f"The {kind} is over the policy's {duration(limit_s)}."
        for kind, delay_s, limit_s in (
            ("on-delay", replay.on_delay_s, policy.max_on_delay_s),
            ("off-delay", replay.off_delay_s, policy.max_off_delay_s),
        )
        if delay_s > limit_s
    ]
    found += too_fine(resolution_s, replay.on_delay_s, replay.off_delay_s)
    if not replay.on_delay_s:
        return found
    found += hidden_upsets(replay, policy)
    found += too_late(alarm, max(replay.on_delay_s, lateness_s(replay)), policy)
    return found + pulse_objections(stood_s, policy) + protection_objections(alarm)


def longest_stood_s(log: AlarmLog, alarm: int) -> float:
    """From an activation to a return with nothing between, since a lost return proves nothing."""
    runs, came_ms = log.occurrences.of(alarm), log.activations.of(alarm).time_ms
    runs = runs[runs.returned & (runs.duration_ms > 0)]
    last_came_ms = came_ms[np.searchsorted(came_ms, runs.end_ms) - 1]
    return int((runs.end_ms - last_came_ms).max(initial=0)) / 1000


def pulse_objections(stood_s: float, policy: Policy) -> list[str]:
    if stood_s >= policy.must_have_stood_s:
        return []
    return [
        f"It has never stood for {duration(policy.must_have_stood_s)}, so it may be a pulse"
        " by design, which a delay would silence."
    ]


def protection_objections(alarm: Alarm) -> list[str]:
    why = protection(alarm)
    return [f"It {why}."] if why else []


def lateness_s(replay: TimerReplay) -> float:
    """The most that an episode was shown late, or was active and not shown."""
    return max(replay.price.longest_wait_s, replay.longest_unseen_s)


def too_late(alarm: Alarm, late_s: float, policy: Policy, subject: str = "It") -> list[str]:
    allowed_s = alarm.time_to_respond_s
    if allowed_s is None or 100 * late_s <= policy.max_response_percent * allowed_s:
        return []
    return [
        f"{subject} is shown up to {duration(late_s)} late, which is over"
        f" {policy.max_response_percent:g} % of the operator's {duration(allowed_s)} to respond."
    ]


def too_fine(resolution_s: float, *delays_s: float) -> list[str]:
    if any(0 < delay_s < resolution_s for delay_s in delays_s):
        return [f"Stamps {duration(resolution_s)} apart cannot show what a shorter timer does."]
    return []


def hidden_upsets(replay: TimerReplay, policy: Policy) -> list[str]:
    found = []
    if replay.longest_unseen_s > policy.max_unseen_s:
        found.append(
            f"An episode is active for {duration(replay.longest_unseen_s)} without being shown"
            f" (limit {duration(policy.max_unseen_s)})."
        )
    wait_s = replay.longest_sustained_wait_s
    if math.isinf(wait_s):
        found.append("A sustained episode is never shown.")
    elif wait_s > policy.max_sustained_wait_s:
        found.append(
            f"A sustained episode is first shown after {duration(wait_s)}"
            f" (limit {duration(policy.max_sustained_wait_s)})."
        )
    return found
