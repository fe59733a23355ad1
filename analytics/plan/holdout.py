"""Does a plan hold on data that it was not fitted to?"""

from dataclasses import dataclass, field

from analytics.alarm_log import AlarmLog
from analytics.alarms.timers import Price, replay_timer
from analytics.plan.changes import RepeatWindow, Timer
from analytics.plan.guards import hidden_upsets
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation
from analytics.plan.timer_advice import window_row
from analytics.wording import counted, duration, listed, percent

FITTED_SHARE = 0.7


@dataclass(frozen=True)
class Trial:
    """The changes replayed on one part of the log."""

    first_ms: int
    last_ms: int
    occurrences: int
    removed: int
    episodes_hidden: int
    longest_hidden_episode_s: float
    longest_wait_s: float
    failing: tuple[str, ...]
    """Alarms whose timer hides or delays more than the guards allow."""

    @property
    def removed_share(self) -> float:
        return self.removed / max(self.occurrences, 1)


@dataclass(frozen=True)
class Holdout:
    changes: int
    fitted: Trial
    later: Trial
    rows: list[Recommendation] = field(default_factory=list, repr=False, compare=False)
    """The timers that were fitted."""

    @property
    def is_disappointing(self) -> bool:
        """A guard fails on the later part, or the timers remove less than half as much there."""
        return bool(self.later.failing) or self.later.removed_share < self.fitted.removed_share / 2

    @property
    def summary(self) -> str:
        later = self.later
        hidden = f"hide {counted(later.episodes_hidden, 'episode')}"
        if later.episodes_hidden:
            hidden += f" (the longest active for {duration(later.longest_hidden_episode_s)})"
        guards = "No guard fails there."
        if later.failing:
            guards = (
                f"There a guard fails for {listed(list(later.failing), 5)}, so an on-delay that"
                " passes on the past can still hide a later upset."
            )
        return (
            f"Timers fitted on the first {percent(FITTED_SHARE)} of the time remove"
            f" {percent(self.fitted.removed_share)} of the occurrences there. On the rest,"
            f" which they have not seen, they remove {percent(later.removed_share)} and"
            f" {hidden}. {guards}"
        )


def split_in_time(log: AlarmLog) -> tuple[AlarmLog, AlarmLog] | None:
    """The earlier and the later part, if alarms came in both."""
    split_ms = log.first_ms + int(FITTED_SHARE * log.covered_ms())
    for first_ms, before_ms in log.gaps:
        if first_ms <= split_ms:
            split_ms += max(min(before_ms, log.last_ms) - max(first_ms, log.first_ms), 0)
    if split_ms >= log.last_ms:
        return None
    parts = log.during(log.first_ms, split_ms), log.during(split_ms + 1, log.last_ms)
    return parts if all(len(part.occurrences) for part in parts) else None


def try_on(log: AlarmLog, rows: list[Recommendation], policy: Policy) -> Trial:
    removed, prices, failing = 0, [], []
    for row in rows:
        name, change = row.alarm.name, row.change
        if isinstance(change, Timer):
            runs = log.occurrences.of(log.number_of(name))
            replay = replay_timer(runs, *change.added_s, policy, change.present.lead_s)
            removed += replay.before - replay.after
            prices.append(replay.price)
            failing += [name] if hidden_upsets(replay, policy) else []
        elif isinstance(change, RepeatWindow):
            again = window_row(log, name, change.window_s, policy)
            removed += again.before - again.after
            prices.append(again.price)
            failing += [name] if again.objections else []
    price = Price.total(prices)
    return Trial(
        log.first_ms,
        log.last_ms,
        len(log.occurrences),
        removed,
        price.episodes_hidden,
        price.longest_hidden_episode_s,
        price.longest_wait_s,
        tuple(failing),
    )
