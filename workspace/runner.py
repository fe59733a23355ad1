"""Runs jobs on warm worker processes. Identical requests share one run."""

import multiprocessing
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from multiprocessing.process import BaseProcess
from pathlib import Path
from queue import SimpleQueue
from typing import cast

from workspace.folder import Workspace
from workspace.jobs import Done, Failed, Job, State, Working, explain, work
from workspace.results import MISSING

CANCELLED = Failed("Cancelled.")
DIED = Failed(
    "The process that was doing this stopped without a result, most likely for lack of memory."
    " Try again, or choose a shorter period or a single area."
)
# A page polls several times a second; one that has been silent this long was closed.
_ABANDONED_S = 10
# A new worker takes about this long to start, so a shorter wait is not worth ending one for.
_PATIENCE_S = 2
_OUTCOME_KEPT_S = 120


class _Worker:
    """Spawned, never forked: Windows has no fork, and forking a threaded server can hang."""

    def __init__(self, root: Path, warm_up: Callable[[], None] | None) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far = context.Pipe()
        self.process: BaseProcess = context.Process(
            target=work, args=(far, root, warm_up), daemon=True
        )
        self.process.start()
        far.close()

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


@dataclass
class _Run:
    job: Job
    state: State = field(default_factory=lambda: Working(0, "Waiting for a free worker"))
    watchers: dict[str, float] = field(default_factory=dict)
    """When each last asked."""
    worker: _Worker | None = None
    ended: threading.Event = field(default_factory=threading.Event)
    asked_at: float = field(default_factory=time.monotonic)
    ended_at: float = 0.0

    @property
    def watched(self) -> bool:
        return any(time.monotonic() - asked < _ABANDONED_S for asked in self.watchers.values())

    def end(self, state: State) -> None:
        if not self.ended.is_set():
            self.state, self.ended_at = state, time.monotonic()
            self.ended.set()


class JobRunner:
    def __init__(
        self, workspace: Workspace, workers: int = 2, warm_up: Callable[[], None] | None = None
    ) -> None:
        self._workspace, self._warm_up = workspace, warm_up
        self._lock = threading.Lock()
        self._runs: dict[str, _Run] = {}
        self._queue: SimpleQueue[_Run | None] = SimpleQueue()
        self._threads = [threading.Thread(target=self._tend, daemon=True) for _ in range(workers)]
        for thread in self._threads:
            thread.start()

    def ask(self, job: Job, watcher: str, wait_s: float = 0, anew: bool = True) -> State:
        """The job's state after at most `wait_s`, starting it if need be.

        A poll passes `anew=False`, so that it sees a failure instead of repeating the job.
        """
        if job.cached and (result := self._workspace.results.get(job.key)) is not MISSING:
            return Done(result)
        with self._lock:
            self._drop_old_outcomes()
            run = self._runs.get(job.key)
            if run is None or (anew and run.ended.is_set()):
                run = self._runs[job.key] = _Run(job)
                self._queue.put(run)
            for other in self._runs.values():
                other.watchers.pop(watcher, None)  # a view waits for one job at a time
            run.watchers[watcher] = time.monotonic()
            if (
                run.worker is None
                and not run.ended.is_set()
                and time.monotonic() - run.asked_at > _PATIENCE_S
            ):
                self._stop_abandoned()
        run.ended.wait(wait_s)
        return run.state

    def cancel(self, job: Job, watcher: str) -> None:
        """The job goes on if anyone else still waits for it."""
        with self._lock:
            run = self._runs.get(job.key)
            if run is not None:
                run.watchers.pop(watcher, None)
                if not run.watched:
                    _stop(run)

    def health(self) -> dict[str, str | int | bool]:
        """Counts only, so that anyone may see them. `ok` says that a new job would run."""
        with self._lock:
            live = [run for run in self._runs.values() if not run.ended.is_set()]
            running = sum(run.worker is not None for run in live)
        return {
            "ok": any(thread.is_alive() for thread in self._threads),
            "mode": "local",
            "workers": len(self._threads),
            "running": running,
            "queued": len(live) - running,
        }

    def close(self) -> None:
        with self._lock:
            for run in self._runs.values():
                _stop(run)
        for _ in self._threads:
            self._queue.put(None)
        for thread in self._threads:
            thread.join()

    def _stop_abandoned(self) -> None:
        """Jobs that are not cached store something, and are left to finish."""
        for key, run in list(self._runs.items()):
            if run.worker is not None and run.job.cached and not run.watched:
                del self._runs[key]
                _stop(run)

    def _drop_old_outcomes(self) -> None:
        for key, run in list(self._runs.items()):
            if run.ended.is_set() and time.monotonic() - run.ended_at > _OUTCOME_KEPT_S:
                del self._runs[key]

    def _tend(self) -> None:
        worker = _Worker(self._workspace.root, self._warm_up)
        while run := self._queue.get():
            if not worker.process.is_alive():
                worker = self._replace(worker)
            if self._take(run, worker):
                outcome = self._follow(run, worker)
                with self._lock:
                    run.worker = None
                    run.end(outcome)
                if outcome is DIED or run.state is CANCELLED:
                    worker = self._replace(worker)
        worker.end()

    def _replace(self, worker: _Worker) -> _Worker:
        worker.end()
        return _Worker(self._workspace.root, self._warm_up)

    def _take(self, run: _Run, worker: _Worker) -> bool:
        with self._lock:
            if not run.ended.is_set() and not run.watched:
                del self._runs[run.job.key]
                run.end(CANCELLED)
            if run.ended.is_set():
                return False
            run.worker, run.state = worker, Working(0, "Starting")
            return True

    def _follow(self, run: _Run, worker: _Worker) -> State:
        try:
            worker.pipe.send(run.job)
            while isinstance(state := worker.pipe.recv(), Working):
                with self._lock:
                    if not run.ended.is_set():
                        run.state = state
            return cast(State, state)
        except (EOFError, OSError):
            return DIED
        except Exception as error:  # a job or a result that cannot be pickled
            return Failed(explain(error))


def _stop(run: _Run) -> None:
    run.end(CANCELLED)
    if run.worker is not None:
        run.worker.process.kill()
