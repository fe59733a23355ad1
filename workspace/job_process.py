"""A warm process that runs one job at a time, and that can be killed to stop it."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import cast

from numba.core import event

from workspace.folder import Files
from workspace.job_progress import JobProgress
from workspace.jobs import CANCELLED, Context, Done, Failed, Job, Order, Watch, Working, explain

WarmUp = Callable[[], None] | None
DIED = Failed(
    "The process that was doing this stopped without a result, most likely for lack of memory."
    " Try again, or choose a shorter period or a single area."
)
_GLANCE_S = 0.05


class JobProcess:
    """Spawned, never forked: Windows has no fork, and forking a threaded server can hang."""

    def __init__(self, root: Path, shared: bool, warm_up: WarmUp) -> None:
        self._arguments = root, shared, warm_up
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far = context.Pipe()
        self._process = context.Process(target=_work, args=(far, *self._arguments), daemon=True)
        self._process.start()
        self._ready = False
        far.close()

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()

    def run(self, order: Order, watch: Watch) -> Done | Failed:
        if not self._process.is_alive():
            self._restart()
        try:
            if not self._ready:
                if not self._has_news(watch):
                    return CANCELLED
                self._ready = self._pipe.recv()
            self._pipe.send(order)
            while self._has_news(watch):
                if not isinstance(state := self._pipe.recv(), Working):
                    return cast(Done | Failed, state)
                watch.report(state)
            outcome = CANCELLED
        except (EOFError, OSError):
            outcome = DIED
        except Exception as error:  # a job or a result that cannot be pickled
            outcome = Failed(explain(error))
        self._restart()  # so that nothing of this job is taken for the next one's
        return outcome

    def _has_news(self, watch: Watch) -> bool:
        while not watch.is_over():
            if self._pipe.poll(_GLANCE_S):
                return True
        return False

    def _restart(self) -> None:
        self.end()
        self._start()


def _work(pipe: Connection, root: Path, shared: bool, warm_up: WarmUp) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if warm_up:
        warm_up()
    workspace = Files(root, shared)
    try:
        pipe.send(True)
        while True:
            order = pipe.recv()
            workspace.results.limit_mb = order.cache_mb
            try:
                pipe.send(Done(_result(order.job, workspace, JobProgress(pipe.send))))
            except Exception as error:
                pipe.send(Failed(explain(error)))
    except (EOFError, OSError):
        return


def _result(job: Job, workspace: Files, progress: JobProgress) -> object:
    with event.install_listener("numba:compile", progress):
        return Context(workspace, progress).run(job)


def _end_with_parent() -> None:
    """Or the job of a killed server would go on writing behind the next one's back."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
