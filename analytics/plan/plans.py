"""The plan as a whole, replayed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from analytics.alarm_log import AlarmLog
from analytics.alarms.kpis import Kpi, kpi_caveats, kpi_summary, measure_kpis
from analytics.alarms.overview import RateSeries, rate_series
from analytics.alarms.profiles import AlarmProfile
from analytics.alarms.timers import Price
from analytics.causes.problem import Problem
from analytics.causes.settings_seen import SettingsSeen
from analytics.clock import Clock
from analytics.plan.changes import replay_changes
from analytics.plan.decisions import with_decisions
from analytics.plan.drafts import Draft, draft_plan
from analytics.plan.evidence import counted_by, rows_for_absent_alarms
from analytics.plan.holdout import Holdout, Trial, split_in_time
from analytics.plan.outlook import LARGEST, Outlook, outlook_of
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision, Recommendation
from analytics.progress import Progress, silent
from analytics.wording import counted, duration, percent

_COURSES = {
    "new": "It began in the last 30 % of the period.",
    "growing": "It has at least doubled in the last 30 % of the period.",
    "steady": "It goes on.",
    "fading": "It has at least halved in the last 30 % of the period.",
    "stopped": "It stopped, or all but, on {}.",
}
# What ends a problem comes before what masks it, and for noise a deadband before a timer.
_CURE_ORDER = (
    *("repair", "move_limit", "state_rule", "common_alarm", "remove_redundant", "filter", "timer"),
    *("repeat_window", "recorded", "standing_alarm", "demote", "shelve", "suppress", "investigate"),
)


@dataclass(frozen=True, eq=False)
class Plan:
    """Figures "after" include what is proposed or accepted, and nothing that awaits review."""

    policy: Policy
    clock: Clock
    bad_actors: list[AlarmProfile]
    recommendations: list[Recommendation]
    activations: int
    activations_after: int
    occurrences: int
    occurrences_after: int
    kpis: list[Kpi]
    kpis_after: list[Kpi]
    rate: RateSeries
    rate_after: RateSeries
    state_today: str
    caveats: list[str]
    holdout: Holdout | None
    bolder: tuple[float, Trial] | None
    period_ms: tuple[int, int]
    covered_ms: int
    absent: list[Recommendation]
    """The plant's decisions on alarms that neither came nor stood in this log."""
    problems: list[Problem]
    """The largest first. Each alarm that came or stood is in one."""
    outlook: Outlook
    later: Outlook | None
    """On the last 30 % of the time, with all found on the rest, and no flood rule or decision."""
    settings_seen: Mapping[str, SettingsSeen]
    """By the alarm's name."""
    state_names: tuple[str, ...]

    @cached_property
    def _problems_by_alarm(self) -> dict[str, Problem]:
        return {name: problem for problem in self.problems for name in problem.alarms}

    def problem_of(self, alarm: str) -> Problem | None:
        return self._problems_by_alarm.get(alarm)

    def cures_of(self, problem: Problem) -> list[Recommendation]:
        """The rows that bear on its alarms, in the order in which to consider them."""
        names = set(problem.alarms)
        rows = [
            row
            for row in self.recommendations
            if row.alarm.name in names
            or (row.action == "state_rule" and names & {*counted_by(row)})
        ]
        return sorted(
            rows, key=lambda r: (_CURE_ORDER.index(r.action), r.status, r.after - r.before)
        )

    def share_of(self, problem: Problem) -> float:
        return problem.activations / max(self.activations, 1)

    def load_text(self, problem: Problem) -> str:
        """Its share of the load, and how it has gone over the period."""
        course = _COURSES[problem.course].format(self.clock.text(problem.last_ms)[:10])
        share = percent(self.share_of(problem))
        return f"{counted(problem.activations, 'activation')}, {share} of the load. {course}"

    @property
    def problems_summary(self) -> str:
        """How few problems hold four fifths of the load."""
        held = 0
        for count, problem in enumerate(self.problems[:LARGEST], 1):
            if (held := held + problem.activations) >= 0.8 * self.activations or count == min(
                LARGEST, len(self.problems)
            ):
                share = percent(held / self.activations) if self.activations else "all"
                return f"{counted(count, 'problem holds', 'problems hold')} {share} of the load."
        return "No alarm came in this period."

    @property
    def in_doubt(self) -> list[Recommendation]:
        return [row for row in self.recommendations if row.doubts]

    @property
    def already_made(self) -> list[Recommendation]:
        """Implemented changes whose effect the log holds, so that the plan leaves them out."""
        return [row for row in self.recommendations if row.implemented and not row.replayed]

    @property
    def changes(self) -> list[Recommendation]:
        return [row for row in self.recommendations if row.in_plan and row.is_change]

    @property
    def work(self) -> list[Recommendation]:
        """Accepted rows that change nothing in the replay, such as repairs."""
        return [row for row in self.recommendations if row.in_plan and not row.is_change]

    @property
    def to_review(self) -> list[Recommendation]:
        return [row for row in self.recommendations if row.objections and not row.verdict]

    @property
    def price(self) -> Price:
        return Price.total(row.price for row in self.changes)

    @property
    def gain_summary(self) -> str:
        if not self.changes:
            text = "The plan holds no change."
        else:
            share = percent(1 - self.activations_after / max(self.activations, 1))
            text = (
                f"{counted(len(self.changes), 'change')} would have cut {self.activations:,}"
                f" activations to {self.activations_after:,}, which is {share} fewer."
            )
        if waiting := len(self.to_review):
            text += f" Not counted: {counted(waiting, 'recommendation')} for review."
        if made := len(self.already_made):
            text += f" Not replayed: {counted(made, 'implemented change')}."
        outdated = sum(row.out_of_date for row in self.in_doubt)
        if doubted := len(self.in_doubt) - outdated:
            text += f" This data does not support {counted(doubted, 'earlier decision')}."
        if outdated:
            text += f" Out of date: {counted(outdated, 'row')}."
        return text

    @property
    def price_summary(self) -> str:
        price = self.price
        hidden = "no episode is hidden"
        if price.episodes_hidden:
            hidden = (
                f"{counted(price.episodes_hidden, 'episode')} never shown, the longest active for"
                f" {duration(price.longest_hidden_episode_s)}"
            )
        wait = "none is delayed"
        if price.longest_wait_s:
            wait = f"the longest wait before one is shown is {duration(price.longest_wait_s)}"
        return (
            f"The price: {hidden}; {wait}; {duration(price.added_in_alarm_s)} added in alarm,"
            " summed over all alarms."
        )

    @property
    def bolder_summary(self) -> str | None:
        if self.bolder is None or not self.bolder[1].removed:
            return None
        limit_s, trial = self.bolder
        return (
            f"A policy that allowed {limit_s:g} s instead of {self.policy.max_off_delay_s:g} s as"
            f" the longest off-delay would remove {percent(trial.removed / self.activations)} of"
            f" the activations and hide {counted(trial.episodes_hidden, 'episode')}."
            f"{' That comes on top of the implemented changes.' * bool(self.already_made)}"
        )


def make_plan(log: AlarmLog, policy: Policy | None = None, progress: Progress = silent) -> Plan:
    """Recommend changes for the log's bad actors, and replay those that pass every guard."""
    policy = policy or Policy()
    return settle_plan(log, draft_plan(log, policy, progress), policy, ())


def settle_plan(log: AlarmLog, draft: Draft, policy: Policy, decisions: Sequence[Decision]) -> Plan:
    rows = with_decisions(log, draft.recommendations, decisions, policy)
    after = replay_changes(log, [(row.alarm.name, row.change) for row in rows if row.in_plan])
    kpis = measure_kpis(log, policy)
    return Plan(
        policy=policy,
        clock=log.clock,
        bad_actors=draft.bad_actors,
        recommendations=rows,
        activations=len(log.activations),
        activations_after=len(after.activations),
        occurrences=len(log.occurrences),
        occurrences_after=len(after.occurrences),
        kpis=kpis,
        kpis_after=measure_kpis(after, policy),
        rate=rate_series(log, policy),
        rate_after=rate_series(after, policy),
        state_today=kpi_summary(log, kpis),
        caveats=[*draft.notes, *kpi_caveats(log)],
        holdout=draft.holdout,
        bolder=draft.bolder,
        period_ms=(log.first_ms, log.last_ms),
        covered_ms=log.covered_ms(),
        absent=rows_for_absent_alarms(log, rows, decisions),
        problems=draft.causes.problems,
        outlook=outlook_of(log, rows, draft.causes.problems, len(after.activations)),
        later=_later_outlook(log, draft, policy),
        settings_seen=draft.causes.settings,
        state_names=tuple(sorted(state.name for state in draft.causes.states)),
    )


def _later_outlook(log: AlarmLog, draft: Draft, policy: Policy) -> Outlook | None:
    earlier = draft.causes.earlier
    if not (earlier and (parts := split_in_time(log))):
        return None
    timers = draft.holdout.rows if draft.holdout else []
    rows = with_decisions(parts[1], [*timers, *draft.later_designs, *earlier.rows], (), policy)
    after = replay_changes(parts[1], [(row.alarm.name, row.change) for row in rows if row.in_plan])
    return outlook_of(parts[1], rows, earlier.problems, len(after.activations))
