"""What the product recommends before any person has decided anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from analytics.alarm_log import AlarmLog
from analytics.alarms.profiles import AlarmProfile, profile_alarms
from analytics.causes.journal_facts import JournalFacts
from analytics.plan.cause_advice import NOTICEABLE_SHARE, CauseAdvice, advise_on_causes
from analytics.plan.evidence import counted_by
from analytics.plan.holdout import Holdout, Trial, split_in_time, try_on
from analytics.plan.policy import LONGEST_TIMER_S, Policy
from analytics.plan.recommendation import Recommendation
from analytics.plan.timer_advice import advise_timers
from analytics.progress import Progress, part_of, silent

_BOLDER_OFF_DELAYS_S = (300.0, 600.0, 1800.0, float(LONGEST_TIMER_S))
_NOISY = ("noise", "instrument_fault", "cycling")
_UNTIL_REPAIRED = "This only holds the fault as one alarm, until the instrument is repaired."


@dataclass(frozen=True)
class Draft:
    bad_actors: list[AlarmProfile]
    recommendations: list[Recommendation]
    holdout: Holdout | None
    bolder: tuple[float, Trial] | None
    """A longer off-delay limit, and what the proposals would do under it."""
    notes: tuple[str, ...] = ()
    causes: CauseAdvice = field(default_factory=CauseAdvice)
    later_designs: Sequence[Recommendation] = ()
    """The deadbands and filters that the plan found, on the later part of the log."""

    def extended(self, rows: Sequence[Recommendation], notes: Sequence[str] = ()) -> "Draft":
        """With further rows, but for those that it has already."""
        known = {(row.alarm.name, row.kind) for row in self.recommendations}
        new = {key: row for row in rows if (key := (row.alarm.name, row.kind)) not in known}
        everything = [*self.recommendations, *new.values()]
        return replace(self, recommendations=everything, notes=(*self.notes, *notes))


def draft_plan(
    log: AlarmLog, policy: Policy, progress: Progress = silent, causes: CauseAdvice | None = None
) -> Draft:
    """Timers, and the cures of the `causes`. Without those, they are sought in the log alone."""
    progress(0, "Diagnosing the alarms")
    causes = causes or advise_on_causes(log, JournalFacts(), policy)
    bad_actors = _bad_actors(log, policy, causes)
    timers = _timers(log, bad_actors, policy, part_of(progress, 0.1, 0.4))
    return Draft(
        bad_actors,
        [*_beside_causes(timers, causes), *causes.rows],
        _holdout(log, policy, causes.earlier or CauseAdvice(), part_of(progress, 0.4, 0.65)),
        _bolder(log, bad_actors, policy, part_of(progress, 0.65, 1)),
        causes=causes,
    )


def draft_for_alarm(log: AlarmLog, name: str, policy: Policy, causes: CauseAdvice) -> Draft:
    """The rows of `draft_plan` that bear on one alarm, without the cost of the others' timers."""
    profiles = [
        profile for profile in _bad_actors(log, policy, causes) if profile.alarm.name == name
    ]
    timers = _beside_causes(_timers(log, profiles, policy, silent), causes)
    cures = [row for row in causes.rows if name in counted_by(row)]
    return Draft(profiles, [*timers, *cures], None, None, causes=causes)


def _beside_causes(timers: list[list[Recommendation]], causes: CauseAdvice) -> list[Recommendation]:
    faulty = causes.alarms_with("instrument_fault")
    return [
        replace(row, remarks=(_UNTIL_REPAIRED, *row.remarks)) if row.alarm.name in faulty else row
        for own in timers
        for row in own
    ]


def _bad_actors(log: AlarmLog, policy: Policy, causes: CauseAdvice) -> list[AlarmProfile]:
    """The most frequent alarms, the diagnosed ones, and the frequent ones of noisy problems."""
    noisy = {
        name
        for rank, problem in enumerate(causes.problems)
        if problem.cause in _NOISY or (rank < policy.bad_actors and problem.alarms[1:])
        for name in problem.alarms
    }
    return [
        profile
        for rank, profile in enumerate(profile_alarms(log, policy))
        if rank < policy.bad_actors
        or (profile.alarm.name in noisy and profile.occurrences >= 2 * policy.least_gain)
        or {"stale", "oscillating"}.intersection(profile.diagnoses)
        or (profile.diagnoses and profile.activations >= NOTICEABLE_SHARE * len(log.activations))
    ]


def _timers(
    log: AlarmLog,
    bad_actors: list[AlarmProfile],
    policy: Policy,
    progress: Progress,
    with_bolder: bool = True,
) -> list[list[Recommendation]]:
    rows = []
    for done, profile in enumerate(bad_actors):
        if done % 10 == 0:
            progress(done / len(bad_actors), "Replaying timers")
        enough = profile.occurrences >= policy.least_gain
        rows.append(
            advise_timers(log, profile.alarm.name, policy, None, with_bolder) if enough else []
        )
    return rows


def _proposed(
    log: AlarmLog, bad_actors: list[AlarmProfile], policy: Policy, progress: Progress
) -> list[Recommendation]:
    timers = _timers(log, bad_actors, policy, progress, with_bolder=False)
    return [row for own in timers for row in own if row.status == "proposed"]


def _holdout(
    log: AlarmLog, policy: Policy, earlier: CauseAdvice, progress: Progress
) -> Holdout | None:
    parts = split_in_time(log)
    if parts is None:
        return None
    rows = _proposed(parts[0], _bad_actors(parts[0], policy, earlier), policy, progress)
    fitted, later = (try_on(part, rows, policy) for part in parts)
    return Holdout(len(rows), fitted, later, rows) if rows else None


def _bolder(
    log: AlarmLog, bad_actors: list[AlarmProfile], policy: Policy, progress: Progress
) -> tuple[float, Trial] | None:
    limit_s = next((s for s in _BOLDER_OFF_DELAYS_S if s > policy.max_off_delay_s), None)
    if limit_s is None:
        return None
    bolder = replace(policy, max_off_delay_s=limit_s)
    return limit_s, try_on(log, _proposed(log, bad_actors, bolder, progress), bolder)
