"""Runs use cases for a command: in this process, and with nothing left in the workspace's cache."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self, cast

from analytics.alarm_log import AlarmLog
from analytics.journal import Journal
from analytics.progress import Progress, silent
from analytics.trends import Trends
from usecases.work import Data, Result
from workspace.scopes import GuardedScope


@dataclass(frozen=True)
class SingleRun:
    data: Data
    progress: Progress = silent
    _results: dict[tuple[object, str], Any] = field(default_factory=dict)

    def log(self, scope: GuardedScope) -> AlarmLog:
        return self.data.log(scope)

    def journal(self, dataset_id: str) -> Journal | None:
        return self.data.journal(dataset_id)

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        return self.data.trends(dataset_id, names)

    def during(self, start: float, end: float) -> Self:
        return self

    def result_of(self, task: Callable[..., Result], *arguments: object) -> Result:
        key = task, repr(arguments)
        if key not in self._results:
            self._results[key] = task(self, *arguments)
        return cast(Result, self._results[key])
