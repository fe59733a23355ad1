"""The work behind the alarm pages. It runs in worker processes, so it imports no Dash."""

from dataclasses import dataclass

from analytics.alarm_log import AlarmLog
from analytics.alarms.density import Marks, firing_marks
from analytics.alarms.overview import Overview, survey
from analytics.alarms.profiles import AlarmProfile, profile_alarms
from analytics.alarms.selections import select
from analytics.plan import Policy
from analytics.plan.timer_study import AlarmStudy, study_alarm
from analytics.rationalization import NO_FACTS, GuardFacts
from workspace.datasets import Scope
from workspace.jobs import Context

CHARTED_ALARMS = 15


def _log(context: Context, scope: Scope) -> AlarmLog:
    context.progress(0, "Loading the log")
    return context.workspace.datasets.log(scope)


def overview(context: Context, scope: Scope, policy: Policy) -> Overview:
    log = _log(context, scope)
    context.progress(0.3, "Measuring the KPIs")
    return survey(log, policy)


def profiles(context: Context, scope: Scope, policy: Policy) -> list[AlarmProfile]:
    log = _log(context, scope)
    context.progress(0.3, "Diagnosing the alarms")
    return profile_alarms(log, policy)


@dataclass(frozen=True)
class Ranking:
    rows: list[tuple[AlarmProfile, float]]
    """Each with the figure that it is ranked by."""
    total: float | None
    selected: int
    alarms: int
    activations: int
    selected_activations: int
    marks: dict[str, Marks]


def ranking(context: Context, scope: Scope, policy: Policy, selection: str, most: int) -> Ranking:
    everything, log = context.result_of(profiles, scope, policy), _log(context, scope)
    rows, total = select(everything, selection)
    names = [profile.alarm.name for profile, _ in rows[:CHARTED_ALARMS]]
    return Ranking(
        rows[:most],
        total,
        len(rows),
        len(everything),
        len(log.activations),
        sum(profile.activations for profile, _ in rows),
        {name: firing_marks(log, name) for name in names},
    )


def alarm_study(
    context: Context, scope: Scope, policy: Policy, name: str, facts: GuardFacts = NO_FACTS
) -> AlarmStudy:
    log = facts.over(_log(context, scope))
    context.progress(0.3, "Replaying timers")
    return study_alarm(log, name, policy)
