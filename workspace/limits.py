"""How much a server takes on. An administrator sets these in its environment."""

import os
from dataclasses import dataclass
from typing import Self

from analytics.errors import InputError

_VARIABLES = {
    "workers": "ALARMWISE_WORKERS",
    "queued_jobs": "ALARMWISE_QUEUE_LIMIT",
    "cache_mb": "ALARMWISE_CACHE_MB",
}


@dataclass(frozen=True)
class Limits:
    workers: int = 2
    """Job processes on the server's own machine, where there is no Redis."""
    queued_jobs: int = 100
    cache_mb: int = 2048

    @classmethod
    def from_environment(cls) -> Self:
        given = {}
        for name, variable in _VARIABLES.items():
            if text := os.environ.get(variable, "").strip():
                if not text.isdecimal() or len(text) > 9 or int(text) < 1:
                    raise InputError(f"{variable} must be a whole number from 1, not “{text}”.")
                given[name] = int(text)
        return cls(**given)
