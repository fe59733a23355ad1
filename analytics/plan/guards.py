"""What keeps a timer from being proposed. Minimising the count alone would silence the plant."""

import math

from analytics.alarm_log import Alarm
from analytics.alarms.protection import protection
from analytics.alarms.timers import TimerReplay
from analytics.plan.policy import Policy
from analytics.wording import duration


def objections(
    alarm: Alarm, longest_stood_s: float, resolution_s: float, replay: TimerReplay, policy: Policy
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
    if longest_stood_s < policy.must_have_stood_s:
        found.append(
            f"It has never stood for {duration(policy.must_have_stood_s)}, so it may be a pulse"
            " by design, which an on-delay would silence."
        )
    return found + protection_objections(alarm)


def protection_objections(alarm: Alarm) -> list[str]:
    why = protection(alarm)
    return [f"It {why}."] if why else []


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
