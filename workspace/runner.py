"""Queues jobs for the workers, here or on other machines. Identical requests share one run."""

import threading
import time
from typing import Protocol

from workspace.folder import Files
from workspace.jobs import CANCELLED, Done, Failed, Job, Order, State, Watch, Working, explain
from workspace.limits import Limits
from workspace.logs import logger
from workspace.results import MISSING
from workspace.runs import DROPPED, Run, Watchers

BUSY = Failed("The server has too many jobs waiting. Try again in a minute.")
FORGOTTEN = Failed(
    "The server no longer knows of this job, most likely because it was restarted. If the job was"
    " to store something, reload the page to see whether it did."
)
# A new job process takes about this long to start, so a shorter wait is not worth ending one for.
_PATIENCE_S = 2
_OUTAGE_S = 15
# Each holds one of the web server's threads, and the rest are for pages.
_MOST_HELD_REQUESTS = 4


class Workers(Protocol):
    mode: str
    count: int
    problem: str | None
    """Why there is none, for the user."""

    def run(self, order: Order, watch: Watch) -> Done | Failed: ...

    def close(self) -> None: ...


class JobRunner:
    def __init__(self, workspace: Files, workers: Workers, limits: Limits) -> None:
        self._workspace, self._workers, self._limits = workspace, workers, limits
        workspace.results.limit_mb = limits.cache_mb
        self._changed, self._closed = threading.Condition(), False
        self._queue: list[Run] = []
        self._running: dict[Run, threading.Thread] = {}
        self._watchers = Watchers()
        self._holding = threading.Semaphore(_MOST_HELD_REQUESTS)
        self._dispatcher = threading.Thread(target=self._dispatch, daemon=True)
        self._dispatcher.start()

    def ask(self, job: Job, watcher: str, wait_s: float = 0, anew: bool = True) -> State:
        """The job's state after at most `wait_s`, starting it if need be.

        A poll passes `anew=False`, so that it sees a failure instead of repeating the job.
        """
        with self._changed:
            own = self._own_run(job, watcher, anew)
        if not own and (found := self._from_cache(job)) is not MISSING:
            with self._changed:
                self._watchers.leave(watcher)
            return Done(found)
        with self._changed:
            run = own or self._own_run(job, watcher, anew) or self._shared_run(job)
            if run is None:
                if not (anew or job.cached or self._watchers.run_of(watcher)):
                    return FORGOTTEN
                if len(self._queue) >= self._limits.queued_jobs + max(self._free(), 0):
                    logger.warning("A job was turned away: the queue is full")
                    return BUSY
                self._queue.append(run := Run(job))
                self._changed.notify()
            self._watchers.follow(watcher, run)
        if self._holding.acquire(blocking=False):
            run.ended.wait(wait_s)
            self._holding.release()
        with self._changed:
            state = run.state
            if not isinstance(state, Working) and self._watchers.run_of(watcher) is run:
                self._watchers.follow(watcher, run, outcome_seen=True)
            return state

    def cancel(self, job: Job, watcher: str) -> None:
        """The job goes on if anyone else still waits for it."""
        with self._changed:
            run, cancelled = self._watchers.run_of(watcher), Run(job)
            cancelled.end(CANCELLED)
            self._watchers.follow(watcher, cancelled)
            if run and run not in self._watchers.awaited():
                run.end(DROPPED)
                self._changed.notify()

    def health(self) -> dict[str, str | int | bool]:
        """Counts only, so that anyone may see them. `ok` says that a new job would run."""
        with self._changed:
            return {
                "ok": self._workers.count > 0 and self._dispatcher.is_alive(),
                "mode": self._workers.mode,
                "workers": self._workers.count,
                "running": len(self._running),
                "queued": len(self._queue),
            }

    def close(self) -> None:
        with self._changed:
            self._closed, threads = True, [self._dispatcher, *self._running.values()]
            for run in (*self._queue, *self._running):
                run.end(FORGOTTEN)
            self._changed.notify()
        for thread in threads:
            thread.join()
        self._workers.close()

    def _from_cache(self, job: Job) -> object:
        results = self._workspace.results
        if not job.cached:
            return MISSING
        if not job.kept_for:
            return results.get(job.key)
        is_kept = results.has(job.receipt) and results.has(job.key)
        return job.receipt if is_kept else MISSING

    def _own_run(self, job: Job, watcher: str, anew: bool) -> Run | None:
        run = self._watchers.run_of(watcher)
        if run is None or run.job.receipt != job.receipt or run.state is DROPPED:
            return None
        return None if anew and run.is_over() else run

    def _shared_run(self, job: Job) -> Run | None:
        runs = (*self._running, *self._queue)
        return next((r for r in runs if r.job.receipt == job.receipt and not r.is_over()), None)

    def _free(self) -> int:
        return self._workers.count - len(self._running)

    def _dispatch(self) -> None:
        with self._changed:
            while not self._closed:
                self._watchers.forget_old()
                self._drop_unwanted()
                while self._queue and self._free() > 0:
                    run = self._queue.pop(0)
                    self._running[run] = threading.Thread(target=self._run, args=[run], daemon=True)
                    self._running[run].start()
                self._tell_the_queue()
                self._changed.wait(0.25 if self._queue else 5)

    def _drop_unwanted(self) -> None:
        """A running job that is not cached may store something, and is left to finish."""
        awaited = self._watchers.awaited()
        for run in set(self._queue) - awaited:
            run.end(DROPPED)
        self._queue = [run for run in self._queue if not run.is_over()]
        if self._queue and time.monotonic() - self._queue[0].asked_at > _PATIENCE_S:
            for run in self._running.keys() - awaited:
                if run.job.cached:
                    run.end(DROPPED)

    def _tell_the_queue(self) -> None:
        problem = self._workers.problem
        for ahead, run in enumerate(self._queue):
            if problem and time.monotonic() - run.asked_at > _OUTAGE_S:
                run.end(Failed(problem))
            elif problem:
                run.report(Working(0, "Waiting for a worker to connect"))
            else:
                place = f", with {ahead} ahead" if ahead else ""
                run.report(Working(0, f"Waiting for a free worker{place}"))

    def _run(self, run: Run) -> None:
        started = time.monotonic()
        run.report(Working(0, "Starting"))
        try:
            order = Order(run.job, self._limits.cache_mb)
            run.end(self._workers.run(order, run))
        except Exception as error:
            run.end(Failed(explain(error)))
        word = "stopped" if run.state is DROPPED else type(run.state).__name__.lower()
        logger.info(
            "Job %s %s after %.1f s", run.job.task.__name__, word, time.monotonic() - started
        )
        with self._changed:
            del self._running[run]
            self._changed.notify()
