"""A real Redis on a free loopback port, and real workers, each in a process of its own."""

import secrets
import socket
import subprocess
import sys
import time
from pathlib import Path

from workspace.jobs import Working

PATIENCE_S = 60
ALARMWISE = [sys.executable, "-c", "import sys, cli; sys.exit(cli.main())"]
PROJECT = Path(__file__).parents[1]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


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


class Program:
    def __init__(self, command, log):
        self._command, self._log = command, log
        self.start()

    def start(self):
        with self._log.open("w") as log:
            self.process = subprocess.Popen(self._command, stdout=log, stderr=log, cwd=PROJECT)

    def says(self, words):
        wait_until(lambda: words in self.output() or self.process.poll() is not None)
        assert words in self.output()

    def output(self):
        return self._log.read_text(errors="replace")

    def kill(self):
        self.process.kill()
        self.process.wait()


class Redis(Program):
    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port, self.password = probe.getsockname()[1], secrets.token_hex(8)
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"
        settings = {"bind": "127.0.0.1", "port": self.port, "requirepass": self.password}
        flags = [str(word) for name, value in settings.items() for word in (f"--{name}", value)]
        super().__init__(["redis-server", *flags, "--save", "", "--dir", folder], folder / "log")

    def start(self):
        super().start()
        self.says("Ready to accept connections")


class Worker(Program):
    def __init__(self, workspace, url):
        log = workspace.with_name(f"worker-{secrets.token_hex(4)}.log")
        super().__init__([*ALARMWISE, "worker", "--workspace", workspace, "--redis", url], log)
