"""What keeps a timer from being proposed. Minimising the count alone would silence the plant."""

import math

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.alarms.comparison import sustained_waits_s
from analytics.alarms.floors import SCAN_MS, latest_floor_ms
from analytics.alarms.present_timers import PresentTimers, present_timers
from analytics.alarms.protection import protection
from analytics.alarms.timers import TimerReplay
from analytics.plan.changes import Timer
from analytics.plan.policy import Policy
from analytics.wording import counted, duration


def objections(
    log: AlarmLog,
    name: str,
    stood_s: float,
    unseen: list[str],
    timer: Timer,
    replay: TimerReplay,
    policy: Policy,
) -> list[str]:
    """Why a person must review the timer. An off-delay hides no episode and delays none.

    `stood_s` and `unseen` are the alarm's `longest_stood_s` and `raw_condition_unseen`.
    """
    alarm, present = log.alarms[log.number_of(name)], timer.present
    found = []
    for (kind, now), delay_s, limit_s in zip(
        present.by_kind.items(),
        (timer.on_delay_s, timer.off_delay_s),
        (policy.max_on_delay_s, policy.max_off_delay_s),
        strict=True,
    ):
        if delay_s > max(limit_s, now.seconds):
            found.append(f"The {kind} is over the policy's {duration(limit_s)}.")
        if 0 < delay_s < now.seconds:
            found.append(
                f"No log shows what less than the present {kind} of {now.length} would do."
            )
        if delay_s and now.breaches:
            found.append(
                f"The log suggests that the {kind} of {now.length} is not in force. Check that."
            )
    found += too_fine(log.resolution_ms / 1000, *timer.added_s)
    if not replay.on_delay_s:
        return found
    found += unseen + hidden_upsets(replay, policy)
    late_s = present.on.seconds + max(replay.on_delay_s, lateness_s(replay))
    found += too_late(alarm, late_s, policy)
    return found + pulse_objections(stood_s, policy) + protection_objections(alarm)


def raw_condition_unseen(log: AlarmLog, name: str, present: PresentTimers) -> list[str]:
    """An on-delay acts on the raw condition, which a log behind any timer does not show."""
    if present.off.seconds:
        return [
            f"The present off-delay of {present.off.length} hides the gaps that would restart an"
            " on-delay, so even a long upset may never be shown. Only a trend can tell."
        ]
    if present.on.seconds:
        return [
            f"The log lacks what the present on-delay of {present.on.length} hides, so an upset may"
            " be unseen for longer than the replay says. Only a trend can tell."
        ]
    runs = log.occurrences.of(log.number_of(name))
    floor_ms = latest_floor_ms(runs.duration_ms[runs.returned]) or 0
    if present.off.source == "unknown" and floor_ms > max(SCAN_MS, log.resolution_ms):
        return [
            "It is never brief, so it may have an off-delay, behind which an on-delay can hide a"
            " long upset. Give its off-delay in the alarm database, or 0 if it has none."
        ]
    return []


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


def too_much_later(
    log: AlarmLog, name: str, later_s: float, policy: Policy, subject: str = "It"
) -> list[str]:
    """`too_late` for what comes `later_s` after the log has it, and so after its on-delay too."""
    alarm = log.alarms[log.number_of(name)]
    if not later_s or alarm.time_to_respond_s is None:
        return []
    return too_late(alarm, present_timers(log, name).on.seconds + later_s, policy, subject)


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


def sustained_objections(
    logged: Occurrences, shown: Occurrences, policy: Policy, slack_s: float = 0
) -> list[str]:
    """Say how many sustained episodes a change hides or delays, of one alarm or of several."""
    numbers = np.unique(logged.alarm).tolist()
    waits_s = np.concatenate(
        [
            sustained_waits_s(logged.of(n), shown.of(n) if numbers[1:] else shown, policy, slack_s)
            for n in numbers
        ]
    )
    late_s, found = waits_s[np.isfinite(waits_s) & (waits_s > 0)], []
    if hidden := int(np.isinf(waits_s).sum()):
        found.append(f"It hides {counted(hidden, 'sustained episode')}.")
    if len(late_s):
        late = counted(len(late_s), "sustained episode")
        found.append(f"It delays {late}, by up to {duration(float(late_s.max()))}.")
    return found
