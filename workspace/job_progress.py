"""A job's progress, which also says when the job is waiting for numba to compile."""

import threading
from collections.abc import Callable
from dataclasses import replace

from numba.core import event

from workspace.jobs import Working

COMPILING = "First run: compiling the numerical code"


class JobProgress(event.Listener):  # type: ignore[misc]
    def __init__(self, send: Callable[[Working], None]) -> None:
        self._send, self._state, self._depth = send, Working(0, "Starting"), 0
        self._lock = threading.Lock()  # kernels compile on whichever thread calls them

    def __call__(self, fraction: float, step: str) -> None:
        with self._lock:
            self._state = Working(fraction, step)
            self._tell()

    def on_start(self, _: object) -> None:
        self._nest(1)

    def on_end(self, _: object) -> None:
        self._nest(-1)

    def _nest(self, change: int) -> None:
        with self._lock:
            self._depth += change
            self._tell()

    def _tell(self) -> None:
        self._send(replace(self._state, step=COMPILING) if self._depth else self._state)
