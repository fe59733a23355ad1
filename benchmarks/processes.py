"""A real Redis on a free loopback port, and real workers, for the load benchmark and the tests."""

import secrets
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

PATIENCE_S = 120
ALARMWISE = [sys.executable, "-c", "import sys, cli; sys.exit(cli.main())"]
PROJECT = Path(__file__).parents[1]
Found = TypeVar("Found")


def wait_until(condition: Callable[[], Found]) -> Found:
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.02)
    return found


class Program:
    def __init__(self, command: Sequence[str | Path], log: Path) -> None:
        self._command, self._log = command, log
        self.start()

    def start(self) -> None:
        with self._log.open("w") as log:
            self.process = subprocess.Popen(self._command, stdout=log, stderr=log, cwd=PROJECT)

    def says(self, words: str) -> None:
        wait_until(lambda: words in self.output() or self.process.poll() is not None)
        if words not in self.output():
            raise RuntimeError(self.output())

    def output(self) -> str:
        return self._log.read_text(errors="replace")

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


class Redis(Program):
    def __init__(self, folder: Path) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port, self.password = probe.getsockname()[1], secrets.token_hex(8)
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"
        flags = f"--bind 127.0.0.1 --port {self.port} --requirepass {self.password}".split()
        command = ["redis-server", *flags, "--save", "", "--dir", str(folder)]
        super().__init__(command, folder / "redis.log")

    def start(self) -> None:
        super().start()
        self.says("Ready to accept connections")


class Worker(Program):
    def __init__(self, workspace: Path, url: str) -> None:
        log = workspace.with_name(f"worker-{secrets.token_hex(4)}.log")
        super().__init__([*ALARMWISE, "worker", "--workspace", workspace, "--redis", url], log)
