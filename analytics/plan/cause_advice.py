"""The cures that follow from each problem's cause. All of them are for review."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.correlated_redundancy import may_give_way
from analytics.alarms.oscillation import find_oscillations, is_oscillating
from analytics.causes.finding import find_problems
from analytics.causes.journal_facts import JournalFacts
from analytics.causes.problem import Cause, Problem
from analytics.causes.settings_seen import SettingsSeen, settings_seen
from analytics.causes.signs import FEWEST
from analytics.causes.states import State
from analytics.plan import alarm_cures, group_cures, repairs
from analytics.plan.holdout import split_in_time
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation

# Below this share of the load, a problem or an alarm can wait for the next round.
NOTICEABLE_SHARE = 0.001
_HELD = ("instrument_fault", "cycling")


@dataclass(frozen=True, eq=False)
class CauseAdvice:
    problems: list[Problem] = field(default_factory=list)
    rows: list[Recommendation] = field(default_factory=list)
    settings: Mapping[str, SettingsSeen] = field(default_factory=dict)
    """By the alarm's name."""
    states: tuple[State, ...] = ()
    earlier: "CauseAdvice | None" = None
    """The same from the earlier part of the log alone, to be tried on the rest."""

    def alarms_with(self, *causes: Cause) -> set[str]:
        """The names of the alarms whose problem has one of these causes."""
        return {name for own in self.problems if own.cause in causes for name in own.alarms}


def advise_on_causes(log: AlarmLog, facts: JournalFacts, policy: Policy) -> CauseAdvice:
    """Find the log's problems, their cures and the settings that its journal shows."""
    parts = split_in_time(log)
    earlier = CauseAdvice(*_advice(parts[0], facts, policy)) if parts else None
    names = [name for name in log.numbers if name in facts.came or name in facts.setting_changes]
    settings = {name: seen for name in names if (seen := settings_seen(log, facts, name))}
    return CauseAdvice(*_advice(log, facts, policy), settings, facts.states, earlier)


def _advice(
    log: AlarmLog, facts: JournalFacts, policy: Policy
) -> tuple[list[Problem], list[Recommendation]]:
    problems, least = find_problems(log, facts, policy), NOTICEABLE_SHARE * len(log.activations)
    oscillating = is_oscillating(log, find_oscillations(log, policy))
    rows: list[Recommendation | None] = []
    for rank, problem in enumerate(problems):
        if problem.state or problem.activations >= max(least, FEWEST):
            rows += _of_problem(log, facts, problem, policy, rank)
        for number in map(log.number_of, problem.alarms):
            # One that comes with a routine all day would stand for good, and so be no alarm.
            is_held = oscillating[number] and problem.cause != "limit_in_normal_range"
            if is_held or (problem.cause in _HELD and log.counts[number] >= least):
                rows.append(alarm_cures.standing_alarm(log, number, problem.cause, policy))
            if problem.cause == "limit_in_normal_range" and log.counts[number] >= least:
                rows.append(alarm_cures.demotion(log, facts, number, policy))
    in_shutdown = {name for own in problems if own.cause == "state" for name in own.alarms}
    rows += alarm_cures.shelvings(log, policy, in_shutdown)
    return problems, [row for row in rows if row]


def _of_problem(
    log: AlarmLog, facts: JournalFacts, problem: Problem, policy: Policy, rank: int
) -> Iterator[Recommendation | None]:
    yield repairs.repair(log, facts, problem, rank)
    if problem.state:
        yield group_cures.state_rule(log, problem.state, problem.alarms, policy, problem.evidence)
    elif problem.cause == "system_fault":
        yield group_cures.common_alarm(log, problem.alarms, policy)
    elif problem.cause == "duplicate":
        alarms = [log.alarms[log.number_of(name)] for name in problem.alarms]

        def standing(kept: Alarm) -> tuple[int, bool]:
            return sum(may_give_way(own, kept) for own in alarms), kept.name == problem.leader

        kept = max(alarms, key=standing)
        for alarm in alarms:
            if alarm != kept and may_give_way(alarm, kept):
                yield alarm_cures.removal(log, alarm.name, kept.name, policy)
