"""What the product recommends before any person has decided anything."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analytics.alarm_log import AlarmLog
from analytics.alarms.nuisance import stale_occurrences
from analytics.alarms.oscillation import find_oscillations
from analytics.alarms.profiles import AlarmProfile, profile_alarms
from analytics.plan.holdout import Holdout, Trial, split_in_time, try_on
from analytics.plan.other_advice import (
    advise_on_oscillation,
    advise_on_stale,
    advise_to_investigate,
)
from analytics.plan.policy import LONGEST_TIMER_S, Policy
from analytics.plan.recommendation import Recommendation
from analytics.plan.timer_advice import advise_timers
from analytics.progress import Progress, part_of, silent

_BOLDER_OFF_DELAYS_S = (300.0, 600.0, 1800.0, float(LONGEST_TIMER_S))
# Below this share of the load, a chattering or fleeting alarm can wait for the next round.
_NOTICEABLE_SHARE = 0.001
_TOP_TEN, _FREQUENT = 10, 20


@dataclass(frozen=True)
class Draft:
    bad_actors: list[AlarmProfile]
    recommendations: list[Recommendation]
    holdout: Holdout | None
    bolder: tuple[float, Trial] | None
    """A longer off-delay limit, and what the proposals would do under it."""
    notes: tuple[str, ...] = ()

    def extended(self, rows: Sequence[Recommendation], notes: Sequence[str] = ()) -> "Draft":
        return replace(
            self, recommendations=[*self.recommendations, *rows], notes=(*self.notes, *notes)
        )


def draft_plan(log: AlarmLog, policy: Policy, progress: Progress = silent) -> Draft:
    progress(0, "Diagnosing the alarms")
    bad_actors = _bad_actors(log, policy)
    timers = _timers(log, bad_actors, policy, part_of(progress, 0.1, 0.4))
    return Draft(
        bad_actors,
        _with_other_advice(log, list(enumerate(bad_actors)), timers, policy),
        _holdout(log, policy, part_of(progress, 0.4, 0.65)),
        _bolder(log, bad_actors, policy, part_of(progress, 0.65, 1)),
    )


def draft_for_alarm(log: AlarmLog, name: str, policy: Policy) -> Draft:
    """One alarm's rows of `draft_plan`, without the cost of the others."""
    own = [(rank, p) for rank, p in enumerate(_bad_actors(log, policy)) if p.alarm.name == name]
    profiles = [profile for _, profile in own]
    timers = _timers(log, profiles, policy, silent)
    return Draft(profiles, _with_other_advice(log, own, timers, policy), None, None)


def _with_other_advice(
    log: AlarmLog,
    ranked: list[tuple[int, AlarmProfile]],
    timers: list[list[Recommendation]],
    policy: Policy,
) -> list[Recommendation]:
    stretches, stale = find_oscillations(log, policy), stale_occurrences(log, policy)
    rows = []
    for (rank, profile), own in zip(ranked, timers, strict=True):
        if "oscillating" in profile.diagnoses:
            own.append(advise_on_oscillation(log, profile, stretches))
        if "stale" in profile.diagnoses:
            own.append(advise_on_stale(log, profile, stale, policy))
        if not own and rank < _TOP_TEN and profile.activations >= _FREQUENT:
            own.append(advise_to_investigate(profile, len(log.activations)))
        rows += own
    return rows


def _bad_actors(log: AlarmLog, policy: Policy) -> list[AlarmProfile]:
    return [
        profile
        for rank, profile in enumerate(profile_alarms(log, policy))
        if rank < policy.bad_actors
        or {"stale", "oscillating"}.intersection(profile.diagnoses)
        or (profile.diagnoses and profile.activations >= _NOTICEABLE_SHARE * len(log.activations))
    ]


def _timers(
    log: AlarmLog, bad_actors: list[AlarmProfile], policy: Policy, progress: Progress
) -> list[list[Recommendation]]:
    rows = []
    for done, profile in enumerate(bad_actors):
        if done % 10 == 0:
            progress(done / len(bad_actors), "Replaying timers")
        enough = profile.occurrences >= policy.least_gain
        rows.append(advise_timers(log, profile.alarm.name, policy) if enough else [])
    return rows


def _proposed(
    log: AlarmLog, bad_actors: list[AlarmProfile], policy: Policy, progress: Progress
) -> list[Recommendation]:
    timers = _timers(log, bad_actors, policy, progress)
    return [row for own in timers for row in own if row.status == "proposed"]


def _holdout(log: AlarmLog, policy: Policy, progress: Progress) -> Holdout | None:
    parts = split_in_time(log)
    if parts is None:
        return None
    rows = _proposed(parts[0], _bad_actors(parts[0], policy), policy, progress)
    return Holdout(len(rows), *(try_on(part, rows, policy) for part in parts)) if rows else None


def _bolder(
    log: AlarmLog, bad_actors: list[AlarmProfile], policy: Policy, progress: Progress
) -> tuple[float, Trial] | None:
    limit_s = next((s for s in _BOLDER_OFF_DELAYS_S if s > policy.max_off_delay_s), None)
    if limit_s is None:
        return None
    bolder = replace(policy, max_off_delay_s=limit_s)
    return limit_s, try_on(log, _proposed(log, bad_actors, bolder, progress), bolder)
