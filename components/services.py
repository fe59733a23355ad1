"""The workspace and the job runner of the app that is answering."""

import os
import threading
from typing import Self, cast

from flask import Flask, current_app

from components import tasks
from workspace.folder import Workspace
from workspace.runner import JobRunner


class Services:
    def __init__(self, workspace: Workspace, redis_url: str | None = None) -> None:
        self.workspace = workspace
        self.redis_url = redis_url or os.environ.get("ALARMWISE_REDIS_URL") or None
        self.runner = JobRunner(workspace, warm_up=tasks.warm_up)
        threading.Thread(target=tasks.warm_up, daemon=True).start()

    def attach(self, server: Flask) -> None:
        server.extensions["alarmwise"] = self

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.runner.close()
        self.workspace.results.close()


def services() -> Services:
    return cast(Services, current_app.extensions["alarmwise"])


def workspace() -> Workspace:
    return services().workspace
