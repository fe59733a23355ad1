"""The one way to load a log: through a scope that brings the alarm database's protection along."""

from dataclasses import dataclass, replace
from typing import Self
from weakref import WeakKeyDictionary

from analytics.alarm_log import AlarmLog
from analytics.rationalization import NO_FACTS, GuardFacts
from workspace.datasets import Datasets, Scope

# The latest for each loaded log, since a slider asks again at every move.
_GUARDED: WeakKeyDictionary[AlarmLog, tuple[GuardFacts, AlarmLog]] = WeakKeyDictionary()


@dataclass(frozen=True, kw_only=True)
class GuardedScope(Scope):
    """A scope with what its plant's alarm database says of the alarms. `Plant.scope` makes one."""

    facts: GuardFacts

    @property
    def plain(self) -> Scope:
        """The dataset, period and area alone, which is all that decides a set of trends."""
        return Scope(self.dataset, self.content, self.first_ms, self.last_ms, self.area)

    @property
    def whole(self) -> Self:
        """All periods and areas of the dataset."""
        return replace(self, first_ms=None, last_ms=None, area=None)

    @property
    def for_counting(self) -> Self:
        """For a step that gives no advice, so that its cached result outlasts a record's edit."""
        return replace(self, facts=NO_FACTS)

    def for_advice_on(self, log: AlarmLog, times: bool = True) -> Self:
        """With only the facts that bear on this log, so that other edits keep cached results.

        `log` is as loaded `for_counting`. `times` keeps the times to respond.
        """
        return replace(self, facts=self.facts.telling(log.alarms, times))

    def guarding(self, log: AlarmLog) -> AlarmLog:
        """Protect a log that was not loaded from a dataset."""
        return self.facts.over(log)

    def load(self, datasets: Datasets) -> AlarmLog:
        log = datasets.log(self.plain)
        facts, guarded = _GUARDED.get(log, (None, log))
        if facts != self.facts and (guarded := self.guarding(log)) is not log:
            _GUARDED[log] = self.facts, guarded
        return guarded
