"""What grows with a site: the cost of handing out a job, and a log's disk, memory and backup."""

import tempfile
import time
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

import psutil

from analytics.plan import Policy
from analytics.readers import read_alarm_log
from benchmarks.plan import EVENTS, best_seconds
from benchmarks.processes import Redis, Worker, wait_until
from benchmarks.simulated_files import write_log
from components.warm_up import warm_up
from usecases import alarms as tasks
from workspace import cluster
from workspace.backup import back_up
from workspace.folder import Workspace
from workspace.jobs import Context, Done, Job, Working
from workspace.limits import Limits
from workspace.local_workers import LocalWorkers
from workspace.restore import restore
from workspace.runner import JobRunner


def memory_mb(_: Context) -> float:
    return psutil.Process().memory_info().rss / 1e6


def result(runner: JobRunner, job: Job) -> object:
    state = runner.ask(job, "benchmark", 1)
    while isinstance(state, Working):
        state = runner.ask(job, "benchmark", 1, anew=False)
    if not isinstance(state, Done):
        raise RuntimeError(state.message)
    return state.result


def main() -> None:
    from benchmarks.site_limits import memory_mb  # a worker cannot import __main__

    empty = Job(memory_mb, cached=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name, ExitStack() as stack:
        folder = Path(name)
        workspace, limits = Workspace(folder / "workspace"), Limits()
        local = JobRunner(workspace, LocalWorkers(workspace.root, 1, warm_up), limits)
        stack.enter_context(closing(local))
        write_log(folder / "log.csv", EVENTS)
        read = read_alarm_log([folder / "log.csv"])
        dataset = workspace.datasets.add("Simulated", read.log, read.reading)
        before_mb = result(local, empty)
        for task in (tasks.overview, tasks.profiles):
            result(local, Job(task, (workspace.plants.of(dataset.id).scope(dataset), Policy())))
        print(
            f"A job process: {before_mb:.0f} MB; with {EVENTS:,} events {result(local, empty):.0f}"
        )
        started = time.perf_counter()
        size_mb = back_up(workspace.root, folder / "backup.zip").size_bytes / 1e6
        restore(folder / "backup.zip", folder / "restored")
        print(
            f"Stored: {size_mb:.1f} MB. Backup and restore: {time.perf_counter() - started:.2f} s"
        )

        stack.callback((redis := Redis(folder)).kill)
        remote = JobRunner(workspace, cluster.connect(workspace, redis.url), limits)
        stack.enter_context(closing(remote))
        stack.callback((worker := Worker(workspace.root, redis.url)).kill)
        wait_until(lambda: remote.health()["ok"])
        local_ms, remote_ms = (
            1000 * best_seconds(partial(result, own, empty), 10) for own in (local, remote)
        )
        print(f"An empty job: {local_ms:.0f} ms, on Celery {remote_ms:.0f}")
        for what, program in (("A worker beside its job process", worker), ("Redis", redis)):
            print(f"{what}: {psutil.Process(program.process.pid).memory_info().rss / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
