"""Says so while numba compiles, which it does once for each installation."""

import sys
import time

from numba.core import event

_RECENT_S = 600


class _Compiling(event.Listener):  # type: ignore[misc]
    last_s: float | None = None

    def on_start(self, _: object) -> None:
        if self.last_s is None:
            message = "First run: compiling the numerical code. Each step is slow once, then quick."
            print(message, file=sys.stderr, flush=True)
        self.last_s = time.monotonic()

    def on_end(self, _: object) -> None:
        pass


_compiling = _Compiling()


def watch() -> None:
    event.register("numba:compile", _compiling)


def is_first_run() -> bool:
    return _compiling.last_s is not None and time.monotonic() - _compiling.last_s < _RECENT_S
