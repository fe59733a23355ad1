"""One run of a job, and who waits for it."""

import threading
import time
from dataclasses import dataclass, field

from workspace.jobs import Failed, Job, State, Working

DROPPED = Failed("Stopped, since nobody was waiting for it.")
# A page polls several times a second; one that has been silent this long was closed.
_ABANDONED_S = 10
_UNSEEN_KEPT_S, _SEEN_KEPT_S = 600, 10


@dataclass(eq=False)
class Run:
    job: Job
    state: State = field(default_factory=lambda: Working(0, "Waiting for a free worker"))
    asked_at: float = field(default_factory=time.monotonic)
    ended: threading.Event = field(default_factory=threading.Event)
    _changing: threading.Lock = field(default_factory=threading.Lock)

    def report(self, state: Working) -> None:
        with self._changing:
            if not self.is_over():
                self.state = state

    def is_over(self) -> bool:
        return self.ended.is_set()

    def end(self, state: State) -> None:
        with self._changing:
            if not self.is_over():
                self.state = state
                self.ended.set()


@dataclass(frozen=True)
class _Interest:
    run: Run
    asked_at: float
    outcome_seen: bool


class Watchers:
    """A watcher is one view in one browser tab. It waits for one run at a time."""

    def __init__(self) -> None:
        self._interests: dict[str, _Interest] = {}

    def run_of(self, watcher: str) -> Run | None:
        interest = self._interests.get(watcher)
        return interest.run if interest else None

    def follow(self, watcher: str, run: Run, outcome_seen: bool = False) -> None:
        self._interests[watcher] = _Interest(run, time.monotonic(), outcome_seen)

    def leave(self, watcher: str) -> None:
        self._interests.pop(watcher, None)

    def awaited(self) -> set[Run]:
        since = time.monotonic() - _ABANDONED_S
        return {own.run for own in self._interests.values() if own.asked_at > since}

    def forget_old(self) -> None:
        """A hidden tab polls once a minute, so an outcome is kept until it has been seen."""
        for watcher, own in list(self._interests.items()):
            kept_s = _SEEN_KEPT_S if own.outcome_seen else _UNSEEN_KEPT_S
            if own.run.is_over() and time.monotonic() - own.asked_at > kept_s:
                del self._interests[watcher]
