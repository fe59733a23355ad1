"""Finds one alarm's timers among round values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.present_timers import PresentTimers
from analytics.alarms.timers import TimerReplay, replay_timer
from analytics.plan.changes import Timer
from analytics.plan.guards import (
    longest_stood_s,
    objections,
    protection_objections,
    pulse_objections,
    raw_condition_unseen,
)
from analytics.plan.policy import Policy

ON_DELAYS_S = (0, 1, 2, 3, 5, 10, 15, 20, 25, 30, 45, 60, 90, 120, 180, 300)
OFF_DELAYS_S = (0, 2, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 300, 450, 600, 900, 1800)
_LEAST_SHARE = 0.05


def round_delays(
    usual_s: tuple[int, ...], longest_s: float, resolution_s: float, present_s: float = 0.0
) -> list[float]:
    """From the present delay to the longest, but none that the log is too coarse to judge."""
    delays = {float(delay) for delay in usual_s if delay <= longest_s} | {longest_s}
    return [present_s, *sorted(delay for delay in delays if delay - present_s >= resolution_s)]


def worth_a_change(gain: int, before: int, policy: Policy) -> bool:
    return gain >= max(policy.least_gain, _LEAST_SHARE * before)


def worth_an_on_delay(more_gain: int, before: int, policy: Policy) -> bool:
    return more_gain >= max(policy.least_gain, policy.on_delay_gain_percent / 100 * before)


@dataclass(frozen=True)
class TimerSearch:
    """Its replays hold the delays that are added to the present ones."""

    log: AlarmLog
    name: str
    policy: Policy
    present: PresentTimers

    @cached_property
    def runs(self) -> Occurrences:
        return self.log.occurrences.of(self.log.number_of(self.name))

    @cached_property
    def longest_stood_s(self) -> float:
        return longest_stood_s(self.log, self.log.number_of(self.name))

    @cached_property
    def unseen(self) -> list[str]:
        return raw_condition_unseen(self.log, self.name, self.present)

    @property
    def resolution_s(self) -> float:
        return self.log.resolution_ms / 1000

    def replay(self, timer: Timer) -> TimerReplay:
        return replay_timer(self.runs, *timer.added_s, self.policy, self.present.lead_s)

    def objections(self, timer: Timer, replay: TimerReplay) -> list[str]:
        return objections(
            self.log, self.name, self.longest_stood_s, self.unseen, timer, replay, self.policy
        )

    def grid(self, longest_on_s: float, longest_off_s: float) -> tuple[list[float], list[float]]:
        """The on-delays and the off-delays to try."""
        on_s, off_s = self.present.seconds
        return (
            round_delays(ON_DELAYS_S, longest_on_s, self.resolution_s, on_s),
            round_delays(OFF_DELAYS_S, longest_off_s, self.resolution_s, off_s),
        )

    def shortest(self, guarded: bool) -> Timer | None:
        """An off-delay hides nothing, so an on-delay is added only where it does much more."""
        timers = self._off_only
        found = self._nearly_best([*timers], lambda _: True)

        def passes(replay: TimerReplay) -> bool:
            return not (guarded and replay.on_delay_s and self.objections(timers[replay], replay))

        if self._on_delay_may_help(found) and not (guarded and self._bars_on_delays):
            timers = timers | self._with_on_delay
            best = self._nearly_best([*timers], passes)
            if worth_an_on_delay(found.after - best.after, found.before, self.policy):
                alike = (own for own in timers if own.on_delay_s == best.on_delay_s)
                found = self._without_idle_off_delay(best, next(filter(passes, alike)))
        gain = found.before - found.after
        return timers[found] if worth_a_change(gain, found.before, self.policy) else None

    def _on_delay_may_help(self, found: TimerReplay) -> bool:
        """At best it removes each occurrence that is shorter than itself."""
        runs, longest_s = self.runs, self.policy.max_on_delay_s - self.present.on.seconds
        brief = int((runs.returned & (runs.duration_ms < 1000 * longest_s)).sum())
        fewest = min(replay.after for replay in self._off_only) - brief
        return worth_an_on_delay(found.after - fewest, found.before, self.policy)

    @cached_property
    def _bars_on_delays(self) -> bool:
        alarm = self.log.alarms[self.log.number_of(self.name)]
        return bool(
            protection_objections(alarm)
            or self.unseen
            or pulse_objections(self.longest_stood_s, self.policy)
        )

    def _without_idle_off_delay(self, both: TimerReplay, alone: TimerReplay) -> TimerReplay:
        """An off-delay adds time in alarm, so beside an on-delay it must earn its place too."""
        gain = alone.after - both.after
        return both if alone.off_delay_s or gain >= self.policy.least_gain else alone

    def _nearly_best(
        self, timers: list[TimerReplay], passes: Callable[[TimerReplay], bool]
    ) -> TimerReplay:
        """The least on-delay, then the least off-delay, that gets nearly all of the gain."""
        best = next(filter(passes, sorted(timers, key=lambda timer: timer.after)))
        enough = (best.before - best.after) * self.policy.nearly_all_percent / 100
        return next(own for own in timers if own.before - own.after >= enough and passes(own))

    @cached_property
    def _off_only(self) -> dict[TimerReplay, Timer]:
        return self._replays(slice(1))

    @cached_property
    def _with_on_delay(self) -> dict[TimerReplay, Timer]:
        return self._replays(slice(1, None))

    def _replays(self, of_on_delays: slice) -> dict[TimerReplay, Timer]:
        ons, offs = self.grid(self.policy.max_on_delay_s, self.policy.max_off_delay_s)
        timers = (
            Timer.replacing(self.present, on, off) for on in ons[of_on_delays] for off in offs
        )
        return {self.replay(timer): timer for timer in timers}
