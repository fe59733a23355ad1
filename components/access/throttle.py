"""Slows the guessing of passwords, without holding a thread that others need."""

import math
import threading
import time
from collections.abc import Callable

_FIRST_WAIT_S, _LONGEST_WAIT_S, _REMEMBERED_S = 5, 300, 3600
_Key = tuple[str | None, str | None]


def _allowances(name: str, address: str) -> dict[_Key, int]:
    """The failures that cost no wait. One person's typing must not lock out the others."""
    name = name[:100].casefold()
    return {(name, address): 5, (name, None): 20, (None, address): 50}


class Throttle:
    def __init__(self, now_s: Callable[[], float] = time.monotonic) -> None:
        self._now_s, self._lock = now_s, threading.Lock()
        self._failures: dict[_Key, tuple[int, float]] = {}
        """How many, and when the last was."""

    def attempt(self, name: str, address: str) -> int:
        """The seconds still to wait. At 0 the attempt may go ahead, and counts as a failure until
        it has `succeeded`, so that many at once gain nothing."""
        now_s, allowances = self._now_s(), _allowances(name, address)
        with self._lock:
            wait_s = max(self._free_at_s(*pair) for pair in allowances.items()) - now_s
            if wait_s > 0:
                return math.ceil(wait_s)
            self._failures = {
                key: last for key, last in self._failures.items() if now_s - last[1] < _REMEMBERED_S
            }
            for key in allowances:
                self._failures[key] = self._failures.get(key, (0, 0))[0] + 1, now_s
        return 0

    def succeeded(self, name: str, address: str) -> None:
        own, *shared = _allowances(name, address)
        with self._lock:
            mistakes, _ = self._failures.pop(own, (0, 0))
            for key in shared:
                count, last_s = self._failures.pop(key, (0, 0))
                if count > mistakes:
                    self._failures[key] = count - mistakes, last_s

    def _free_at_s(self, key: _Key, allowed: int) -> float:
        count, last_s = self._failures.get(key, (0, 0))
        if count < allowed:
            return -math.inf
        return last_s + min(_FIRST_WAIT_S << min(count - allowed, 10), _LONGEST_WAIT_S)
