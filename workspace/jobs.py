"""A job, what its task is given, and the states that it passes through."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol, TypeVar, cast

from analytics.errors import InputError
from analytics.progress import Progress, part_of
from workspace.folder import Workspace
from workspace.logs import logger
from workspace.results import MISSING, code_version

Result = TypeVar("Result")


@dataclass(frozen=True)
class Job:
    """`task(context, *arguments)`, where `task` is a function at the top of a module.

    The arguments' `repr` must hold all that the result depends on, since it keys the cache.
    A job that stores anything must not be `cached`: such a job is never run again unasked.
    """

    task: Callable[..., Any]
    arguments: tuple[Any, ...] = ()
    cached: bool = True

    @cached_property
    def key(self) -> str:
        identity = code_version(), self.task.__module__, self.task.__name__, self.arguments
        return hashlib.sha256(ascii(identity).encode()).hexdigest()


@dataclass(frozen=True)
class Context:
    workspace: Workspace
    progress: Progress

    def result_of(self, task: Callable[..., Result], *arguments: object) -> Result:
        """Another task's result, from the cache if it is there. Failures are never cached."""
        key = Job(task, arguments).key
        result = self.workspace.results.get(key)
        if result is MISSING:
            result = task(self, *arguments)
            self.workspace.results.put(key, result)
        return cast(Result, result)

    def during(self, start: float, end: float) -> "Context":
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
    records: bytes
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
    if isinstance(error, OSError) and error.strerror:
        return f"The workspace could not be read or written: {error.strerror}."
    logger.error("Unexpected failure", exc_info=error)
    return f"Alarmwise failed unexpectedly ({type(error).__name__}). The server's log has details."
