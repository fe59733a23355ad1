"""Asks a job runner as a page does."""

import time

from benchmarks.processes import PATIENCE_S, wait_until
from workspace.jobs import Working


def poll(runner, job, until, watcher="me"):
    state, deadline = runner.ask(job, watcher), time.monotonic() + PATIENCE_S
    while not until(state) and time.monotonic() < deadline:
        state = runner.ask(job, watcher, 0.02, anew=False)
    return state


def outcome(runner, job, watcher="me"):
    return poll(runner, job, lambda state: not isinstance(state, Working), watcher)


def awaited(runner, job, watcher="me"):
    """As `outcome`, for a job that has been asked for."""
    return wait_until(
        lambda: not isinstance(state := runner.ask(job, watcher, anew=False), Working) and state
    )


def started(runner, job, watcher="me"):
    halfway = Working(0.5, "Halfway")
    assert poll(runner, job, lambda state: state == halfway, watcher) == halfway
