"""Alarms that became bad actors between two periods, and mended ones that came back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import xlogy

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.profiles import AlarmProfile, profile_alarms
from analytics.arrays import Ints
from analytics.clock import DAY_MS, to_ms
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision
from analytics.verification.outcomes import stretches_around, times_of
from analytics.verification.rates import BLOCKS, Rate, Stretch, ratio_of

_TOP, _FEWEST, _RISE = 10, 20, 3
# A change must have promised this much before the alarm can be said to come back.
_LEAST_PROMISE = 0.5
_SHORTEST_PART = 3


@dataclass(frozen=True)
class BadActor:
    alarm: Alarm
    kind: Literal["New", "Worse", "Came back"]
    before_per_day: float
    after_per_day: float
    count: int
    why: str


def _bad(log: AlarmLog, policy: Policy) -> dict[str, AlarmProfile]:
    return {
        profile.alarm.name: profile
        for rank, profile in enumerate(profile_alarms(log, policy))
        if profile.activations >= _FEWEST and (rank < _TOP or {*profile.diagnoses} - {"stale"})
    }


def _whole(log: AlarmLog) -> Stretch:
    stretch = Stretch.of(log, log.first_ms, log.last_ms + 1)
    assert stretch, "compare_periods refuses a period without data"
    return stretch


def _activation_rate(log: AlarmLog, stretch: Stretch, name: str, gap_ms: int) -> Rate:
    return stretch.rate(log.activations.of(log.numbers.get(name, -1)).time_ms, gap_ms)


def find_bad_actors(
    before: AlarmLog, after: AlarmLog, made: Sequence[Decision], policy: Policy
) -> list[BadActor]:
    """An alarm that only moves up the ranking because others were mended is not new."""
    gap_ms, found = to_ms(policy.episode_gap_s), []
    early, late, were_bad = _whole(before), _whole(after), _bad(before, policy)
    for name, profile in _bad(after, policy).items():
        was = _activation_rate(before, early, name, gap_ms)
        now = _activation_rate(after, late, name, gap_ms)
        figures = was.per_day, now.per_day, now.count
        own = [d for d in made if d.alarm == name]
        if why := next(filter(None, (_came_back(before, after, d, gap_ms) for d in own)), None):
            found.append(BadActor(profile.alarm, "Came back", *figures, why))
        elif now.per_day >= _RISE * was.per_day:
            what = " and ".join(profile.diagnoses) or "among the ten most frequent"
            why = f"It is {what}" + ("." if was.count else ", and did not come before.")
            if ratio_of(was, now).low <= 1:
                why += " It came in too few bursts to be sure that this will last."
            found.append(
                BadActor(profile.alarm, "Worse" if name in were_bad else "New", *figures, why)
            )
    return found


def fallen_silent(before: AlarmLog, after: AlarmLog, changed: set[str], gap_ms: int) -> list[str]:
    """Frequent alarms that never come afterwards, although no change acts on them."""
    early, never, silent = _whole(before), Rate(0, after.covered_ms() / DAY_MS, 1.0), []
    for number in np.argsort(-before.counts, kind="stable")[: np.sum(before.counts >= _FEWEST)]:
        name = before.alarms[number].name
        if name in changed or (name in after.numbers and after.counts[after.numbers[name]]):
            continue
        if ratio_of(_activation_rate(before, early, name, gap_ms), never).high < 1:
            silent.append(name)
    return silent


def _came_back(before: AlarmLog, after: AlarmLog, decision: Decision, gap_ms: int) -> str | None:
    """It was quiet after its change, and is again at least halfway back to its old rate."""
    evidence = decision.evidence
    if (
        not evidence
        or evidence.counted != (decision.alarm,)
        or evidence.share_left > _LEAST_PROMISE
    ):
        return None
    early, late = stretches_around(before, after, decision, [])
    if late is None:
        return None
    halfway = evidence.rate_per_day * (1 + evidence.share_left) / 2
    times_ms, since = times_of(after, [decision.alarm]), "in the period after"
    pairs = []
    if early is None:  # mended before both periods
        quiet = _whole(before).rate(times_of(before, [decision.alarm]), gap_ms)
        pairs.append((quiet, late.rate(times_ms, gap_ms), since))
    turn_ms = _turn_ms(late, late.counts(times_ms))
    first = Stretch.of(after, int(late.edges_ms[0]), turn_ms)
    second = Stretch.of(after, turn_ms, int(late.edges_ms[-1]))
    if first and second:
        since = f"from about {after.clock.text(turn_ms)[:10]}"
        pairs.append((first.rate(times_ms, gap_ms), second.rate(times_ms, gap_ms), since))
    for quiet, loud, since in pairs:
        back = quiet.per_day < halfway <= loud.per_day and loud.per_day >= _RISE * quiet.per_day
        if back and ratio_of(quiet, loud).low > 1:
            return (
                f"After its change of {decision.implemented} it came {quiet.per_day:,.1f} times a"
                f" day, and then {loud.per_day:,.1f} times {since}. Check that the change is still"
                " in force."
            )
    return None


def _turn_ms(stretch: Stretch, counts: Ints) -> int:
    """The edge at which two steady rates explain the counts best."""
    edges = np.arange(_SHORTEST_PART, BLOCKS - _SHORTEST_PART + 1)
    count, days = np.cumsum(counts)[edges - 1], np.cumsum(stretch.days)[edges - 1]
    parts = (count, days), (counts.sum() - count, stretch.days.sum() - days)
    likelihood = sum(xlogy(n, n / np.maximum(t, 1e-9)) for n, t in parts)
    return int(stretch.edges_ms[edges[np.argmax(likelihood)]])
