"""Measuring a log's alarms: the KPIs, the ranking, and one alarm in depth."""

from collections.abc import Mapping
from dataclasses import dataclass

from analytics.alarm_log import AlarmLog
from analytics.alarms.density import Marks, firing_marks
from analytics.alarms.overview import Overview, survey
from analytics.alarms.profiles import AlarmProfile, profile_alarms
from analytics.alarms.selections import select
from analytics.causes.problem import Cause, Problem
from analytics.causes.settings_seen import SettingsSeen
from analytics.plan import Policy, Recommendation
from analytics.plan.timer_study import AlarmStudy, study_alarm
from usecases.causes import TrendsAtHand, causes_behind_plan
from usecases.plan import PlanInputs, timers_of_alarm
from usecases.work import Work
from workspace.scopes import GuardedScope

CHARTED_ALARMS = 15


def _log(context: Work, scope: GuardedScope) -> AlarmLog:
    context.progress(0, "Loading the log")
    return context.log(scope)


def overview(context: Work, scope: GuardedScope, policy: Policy) -> Overview:
    """The KPIs and the load over time."""
    log = _log(context, scope)
    context.progress(0.3, "Measuring the KPIs")
    return survey(log, policy)


def profiles(context: Work, scope: GuardedScope, policy: Policy) -> list[AlarmProfile]:
    """Each alarm's figures and diagnoses, the busiest first."""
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
    causes: dict[str, Cause]
    settings: Mapping[str, SettingsSeen]
    """These three are by the alarm's name."""


def ranking(
    context: Work,
    scope: GuardedScope,
    policy: Policy,
    trends: TrendsAtHand,
    selection: str,
    most: int,
) -> Ranking:
    """The first `most` alarms of a selection, and when the worst of them came."""
    everything, log = context.result_of(profiles, scope.for_counting, policy), _log(context, scope)
    rows, total = select(everything, selection)
    names = [profile.alarm.name for profile, _ in rows[:CHARTED_ALARMS]]
    found = causes_behind_plan(context, scope, policy, trends)
    return Ranking(
        rows[:most],
        total,
        len(rows),
        len(everything),
        len(log.activations),
        sum(profile.activations for profile, _ in rows),
        {name: firing_marks(log, name) for name in names},
        {name: problem.cause for problem in found.problems for name in problem.alarms},
        found.settings,
    )


@dataclass(frozen=True)
class AlarmInDepth:
    study: AlarmStudy
    rows: list[Recommendation]
    """What the plan has for its timers."""
    problem: Problem | None
    seen: SettingsSeen | None


def alarm_study(context: Work, inputs: PlanInputs, name: str) -> AlarmInDepth:
    """One alarm's cause and settings, and what each timer would do to it."""
    log = _log(context, inputs.scope)
    context.progress(0.3, "Replaying timers")
    made = [decision for decision in inputs.decisions if decision.implemented]
    found = causes_behind_plan(context, inputs.scope, inputs.policy, inputs.trends)
    return AlarmInDepth(
        study_alarm(log, name, inputs.policy, made),
        timers_of_alarm(context, inputs, name),
        next((problem for problem in found.problems if name in problem.alarms), None),
        found.settings.get(name),
    )
