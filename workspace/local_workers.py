"""Workers on the server's own machine: the default."""

from pathlib import Path
from queue import LifoQueue

from workspace.job_process import JobProcess, WarmUp
from workspace.jobs import Done, Failed, Order, Watch


class LocalWorkers:
    mode = "local"
    problem: str | None = None

    def __init__(self, root: Path, count: int, warm_up: WarmUp = None) -> None:
        self.count = count
        # The one used last most likely has the dataset in memory.
        self._idle: LifoQueue[JobProcess] = LifoQueue()
        for _ in range(count):
            self._idle.put(JobProcess(root, False, warm_up))

    def run(self, order: Order, watch: Watch) -> Done | Failed:
        process = self._idle.get()
        try:
            return process.run(order, watch)
        finally:
            self._idle.put(process)

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().end()
