"""What a use case may ask of whoever runs it: a job process, the web server or a command.

Nothing that people have stored is among it. That comes in a use case's arguments, which key the
cache.
"""

from collections.abc import Callable
from typing import Protocol, Self, TypeVar

from analytics.alarm_log import AlarmLog
from analytics.journal import Journal
from analytics.progress import Progress
from analytics.trends import Trends
from workspace.scopes import GuardedScope

Result = TypeVar("Result")


class Data(Protocol):
    def log(self, scope: GuardedScope) -> AlarmLog:
        """The scope's log, protected by its plant's alarm database."""

    def journal(self, dataset_id: str) -> Journal | None:
        """None for a log that was stored with its alarms only."""

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends: ...


class Work(Data, Protocol):
    @property
    def progress(self) -> Progress: ...

    def during(self, start: float, end: float) -> Self:
        """For a step that takes this part of the progress bar."""

    def result_of(self, task: Callable[..., Result], *arguments: object) -> Result:
        """`task(self, *arguments)`, computed once."""
