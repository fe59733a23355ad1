"""A job, what its task is given, and the states that it passes through."""

import errno
import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol, Self, TypeVar, cast

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.journal import Journal
from analytics.progress import Progress, part_of
from analytics.trends import Trends
from workspace.folder import Files
from workspace.logs import logger
from workspace.results import MISSING, code_version
from workspace.scopes import GuardedScope
from workspace.storage import DISK_FULL

Result = TypeVar("Result")
_GONE = "This result is no longer stored. Reload the page."


@dataclass(frozen=True)
class Job:
    """`task(context, *arguments)`, where `task` is a function at the top of a module.

    All that people have stored reaches a task in its arguments, whose `repr` keys the cache.
    A job that stores anything must not be `cached`: such a job is never run again unasked.
    """

    task: Callable[..., Any]
    arguments: tuple[Any, ...] = ()
    cached: bool = True
    kept_for: str = ""
    """A plant's id, for a large result. It stays in the cache, and the job gives its `receipt`."""

    @property
    def receipt(self) -> str:
        """For `Context.kept`. It may go to a browser, and is of no use in another plant."""
        return f"{self.kept_for}-{self.key}"

    @cached_property
    def key(self) -> str:
        identity = code_version(), self.task.__module__, self.task.__name__, self.arguments
        return hashlib.sha256(ascii(identity).encode()).hexdigest()


@dataclass(frozen=True)
class Context:
    """What a task is given."""

    workspace: Files
    progress: Progress

    def log(self, scope: GuardedScope) -> AlarmLog:
        return scope.load(self.workspace.datasets)

    def journal(self, dataset_id: str) -> Journal | None:
        datasets = self.workspace.datasets
        return datasets.journal(dataset_id) if datasets.get(dataset_id).has_journal else None

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        return self.workspace.datasets.trends(dataset_id, names)

    def run(self, job: Job) -> object:
        """The job's result, or its receipt if the result is kept."""
        if not job.cached:
            return job.task(self, *job.arguments)
        result = self.result_of(job.task, *job.arguments)
        if not job.kept_for:
            return result
        self.workspace.results.put(job.receipt, job)
        return job.receipt

    def job_behind(self, plant_id: str, receipt: str) -> Job:
        job = self.workspace.results.get(receipt)
        if not isinstance(job, Job) or job.kept_for != plant_id:
            raise InputError(_GONE)
        return job

    def kept(self, plant_id: str, receipt: str) -> Any:
        """The large result that a job has left in the cache for this plant."""
        result = self.workspace.results.get(self.job_behind(plant_id, receipt).key)
        if result is MISSING:
            raise InputError(_GONE)
        return result

    def result_of(self, task: Callable[..., Result], *arguments: object) -> Result:
        """Another task's result, from the cache if it is there. Failures are never cached."""
        key = Job(task, arguments).key
        result = self.workspace.results.get(key)
        if result is MISSING:
            result = task(self, *arguments)
            self.workspace.results.put(key, result)
        return cast(Result, result)

    def during(self, start: float, end: float) -> Self:
        return replace(self, progress=part_of(self.progress, start, end))


@dataclass(frozen=True)
class Working:
    fraction: float
    step: str


@dataclass(frozen=True)
class Done:
    result: Any


@dataclass(frozen=True)
class Failed:
    message: str


State = Working | Done | Failed
CANCELLED = Failed("Cancelled.")


@dataclass(frozen=True)
class Order:
    """All that is sent to a worker."""

    job: Job
    cache_mb: int


class Watch(Protocol):
    """The side that waits for a running job."""

    def report(self, state: Working) -> None: ...

    def is_over(self) -> bool:
        """Whether the job is to be stopped."""


def explain(error: Exception) -> str:
    """For the user. A fault of ours also goes to the server's log."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Choose a shorter period or a single area."
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return DISK_FULL
    if isinstance(error, OSError) and error.strerror:
        return f"The workspace could not be read or written: {error.strerror}."
    logger.error("Unexpected failure", exc_info=error)
    return f"Alarmwise failed unexpectedly ({type(error).__name__}). The server's log has details."
