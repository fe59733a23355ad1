"""The plan as a whole, replayed."""

from collections.abc import Sequence
from dataclasses import dataclass

from analytics.alarm_log import AlarmLog
from analytics.alarms.kpis import Kpi, kpi_caveats, kpi_summary, measure_kpis
from analytics.alarms.overview import RateSeries, rate_series
from analytics.alarms.profiles import AlarmProfile
from analytics.alarms.timers import Price
from analytics.clock import Clock
from analytics.plan.changes import replay_changes
from analytics.plan.decisions import with_decisions
from analytics.plan.drafts import Draft, draft_plan
from analytics.plan.evidence import rows_for_absent_alarms
from analytics.plan.holdout import Holdout, Trial
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision, Recommendation
from analytics.progress import Progress, silent
from analytics.wording import counted, duration, percent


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

    @property
    def in_doubt(self) -> list[Recommendation]:
        return [row for row in self.recommendations if row.doubts]

    @property
    def already_made(self) -> list[Recommendation]:
        """Implemented changes whose effect the log holds, so that the plan leaves them out."""
        return [row for row in self.recommendations if row.implemented and not row.replayed]

    @property
    def changes(self) -> list[Recommendation]:
        return [row for row in self.recommendations if row.in_plan]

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
    )
