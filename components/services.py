"""The workspace and the job runner of the app that is answering."""

import threading
from typing import Any, Self, cast

from flask import Flask, current_app

from analytics.progress import silent
from components.warm_up import warm_up
from workspace import cluster
from workspace.folder import Workspace
from workspace.jobs import Context
from workspace.limits import Limits
from workspace.local_workers import LocalWorkers
from workspace.runner import JobRunner
from workspace.server_lock import ServerLock


class Services:
    def __init__(self, workspace: Workspace, redis_url: str | None = None) -> None:
        self.workspace = workspace
        limits, url = Limits.from_environment(), cluster.chosen_url(redis_url)
        self._lock = ServerLock(workspace)
        workers = (
            cluster.connect(workspace, url)
            if url
            else LocalWorkers(workspace.root, limits.workers, warm_up)
        )
        self.runner = JobRunner(workspace, workers, limits)
        threading.Thread(target=warm_up, daemon=True).start()

    def attach(self, server: Flask) -> None:
        server.extensions["alarmwise"] = self

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.runner.close()
        self.workspace.results.close()
        self._lock.release()


def services() -> Services:
    return cast(Services, current_app.extensions["alarmwise"])


def workspace() -> Workspace:
    return services().workspace


def plant_of(receipt: str) -> str:
    """The id of the plant that a result was kept for. It is refused if it may not be seen."""
    return workspace().plants.get(receipt.partition("-")[0]).id


def kept(receipt: str) -> Any:
    """The large result that a job has left in the cache."""
    return own_context().kept(plant_of(receipt), receipt)


def own_context() -> Context:
    """For a callback to read what a job has cached, or to compute it if that is gone."""
    return Context(workspace(), silent)
