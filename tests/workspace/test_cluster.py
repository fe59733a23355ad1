"""A real Redis and two real workers, and what happens when one of them is killed."""

import logging
import pickle
import shutil
import subprocess
from dataclasses import asdict, replace

import psutil
import pytest
from redis import Redis

from analytics.errors import InputError
from benchmarks.processes import ALARMWISE, PROJECT, Worker, wait_until
from tests import sample_tasks
from tests.polling import awaited, outcome, started
from workspace import cluster, storage
from workspace import runner as runner_module
from workspace.cluster import broker
from workspace.cluster.broker import Broker, BrokerError
from workspace.cluster.remote_workers import LOST, NO_WORKER
from workspace.cluster.site import Site
from workspace.cluster.tickets import JOBS
from workspace.folder import Workspace
from workspace.jobs import Done, Failed, Job
from workspace.limits import Limits
from workspace.runner import JobRunner


class Cluster:
    def __init__(self, root, redis):
        self.workspace, self.root, self.redis = Workspace(root), root, redis
        self.workers = [Worker(root, redis.url) for _ in range(2)]  # they wait for the server
        self.runner = _runner(self.workspace, redis.url)

    def mend(self):
        for worker in self.workers:
            if worker.process.poll() is not None:
                worker.start()
        for worker in self.workers:
            worker.says("ready for jobs")
        wait_until(lambda: self.runner.health()["workers"] >= 2)

    def starts(self, name):
        return [int(line) for line in (self.root / f"{name}-starts").read_text().split()]

    def kill_worker_of(self, name):
        job_process = psutil.Process(self.starts(name)[0])
        [worker] = (own for own in self.workers if own.process.pid == job_process.ppid())
        worker.kill()
        wait_until(lambda: _has_ended(job_process))


def _has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def _runner(workspace, url):
    return JobRunner(workspace, cluster.connect(workspace, url), Limits())


@pytest.fixture(scope="module")
def running(redis, tmp_path_factory):
    running = Cluster(tmp_path_factory.mktemp("cluster") / "workspace", redis)
    yield running
    running.runner.close()
    for worker in running.workers:
        worker.kill()


@pytest.fixture
def site(running, monkeypatch, caplog):
    """The server is less patient than in use. No log may hold the password."""
    caplog.set_level(logging.DEBUG)
    running.mend()
    monkeypatch.setattr(broker, "SILENCE_S", 3)
    monkeypatch.setattr(runner_module, "_OUTAGE_S", 0.3)
    yield running
    logs = [record.getMessage() for record in caplog.get_records("call")]
    for log in (*logs, *(worker.output() for worker in running.workers)):
        assert running.redis.password not in log
        assert "Traceback" not in log


def test_two_jobs_run_at_once_and_nothing_of_them_passes_through_redis(site):
    jobs = {name: Job(sample_tasks.wait_after_starting, (name,)) for name in ("secret", "hidden")}
    with Redis.from_url(site.redis.url).monitor() as monitor:
        for name, job in jobs.items():
            started(site.runner, job, name)
        for name, job in jobs.items():
            (site.root / name).touch()
            assert awaited(site.runner, job, name) == Done(1)
        Redis.from_url(site.redis.url).echo("the end")
        traffic = "".join(iter(lambda: monitor.next_command()["command"], "ECHO the end"))
    assert site.starts("secret") != site.starts("hidden")
    assert "alarmwise.job" in traffic
    assert not any(word in traffic for word in (*jobs, "sample_tasks", "pickle"))
    assert [path.name for path in (site.root / JOBS).iterdir()] == ["site.json"]


class _Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_messages_put_into_redis_run_nothing_and_repeat_nothing(site):
    job, sprung = Job(sample_tasks.wait_after_starting, ("once",), False), site.root / "sprung"
    started(site.runner, job)
    [ticket] = (path.name for path in (site.root / JOBS).iterdir() if path.is_dir())
    (site.root / "order").write_bytes(pickle.dumps(_Trap(sprung)))
    prefix = Site.read(site.root).prefix
    stranger = Broker(site.redis.url, prefix)
    stranger._celery.send_task("alarmwise.job", [_Trap(sprung)], serializer="pickle")
    for name in (ticket, "..", {"a": 1}):
        stranger.send(name)
    wait_until(lambda: sum(own.output().count("names no job") for own in site.workers) == 2)
    stranger.close()
    (site.root / "once").touch()
    assert awaited(site.runner, job) == Done(1)
    assert len(site.starts("once")) == 1
    assert not sprung.exists()


def test_a_copy_of_the_workspace_on_the_same_redis_is_another_site(site, tmp_path):
    other = _runner(Workspace(shutil.copytree(site.root, tmp_path / "copy")), site.redis.url)
    try:
        assert outcome(other, Job(sample_tasks.count_runs, ("other",))) == Failed(NO_WORKER)
        assert (other.health()["ok"], site.runner.health()["ok"]) == (False, True)
    finally:
        other.close()


def test_the_job_of_a_killed_worker_goes_to_the_other(site):
    job = Job(sample_tasks.wait_after_starting, ("moved",))
    started(site.runner, job)
    site.kill_worker_of("moved")
    (site.root / "moved").touch()
    assert awaited(site.runner, job) == Done(1)
    assert len(set(site.starts("moved"))) == 2


def test_a_job_that_may_store_something_is_not_repeated_after_a_killed_worker(site):
    job = Job(sample_tasks.wait_after_starting, ("import",), cached=False)
    started(site.runner, job)
    site.kill_worker_of("import")
    assert awaited(site.runner, job) == LOST
    assert len(site.starts("import")) == 1


def test_without_redis_a_running_job_ends_and_a_new_one_says_why_it_cannot(site):
    running, new = (Job(sample_tasks.wait_for_file, (name,)) for name in ("running", "new"))
    started(site.runner, running)
    site.redis.kill()
    try:
        for name in ("running", "new"):
            (site.root / name).touch()
        assert awaited(site.runner, running) == Done(1)
        assert "Redis cannot be reached" in outcome(site.runner, new).message
        assert not site.runner.health()["ok"]
    finally:
        site.redis.start()
    wait_until(lambda: site.runner.health()["workers"] == 2)
    assert outcome(site.runner, new) == Done(1)


def test_a_worker_with_other_code_than_the_server_stops_and_cannot_start(site):
    newer = replace(Site.read(site.root), code="0" * 64)
    storage.write_json(site.root / JOBS / "site.json", asdict(newer))
    try:
        for worker in site.workers:
            worker.says("This worker has other code")
            assert worker.process.wait(30) == 2
        command = [*ALARMWISE, "worker", "--workspace", site.root, "--redis", site.redis.url]
        refused = subprocess.run(command, capture_output=True, text=True, cwd=PROJECT, timeout=60)
    finally:
        Site.announce(site.root)
    assert refused.returncode == 2
    assert "than the server (00000000)" in refused.stderr


def test_a_wrong_password_is_named_but_not_shown(redis):
    with pytest.raises(BrokerError, match=r"^Redis refuses the password\.$"):
        Broker(redis.url.replace(redis.password, "wrong"), "").count_workers()


@pytest.mark.parametrize(
    "url",
    [
        "hunter2",
        "redis://",
        "http://:hunter2@plant.invalid",
        "redis://:hunter2/x@plant.invalid",
        "redis://:hunter2#x@plant.invalid",
        "redis://plant.invalid/0?password=hunter2",
    ],
)
def test_a_malformed_url_is_refused_without_being_quoted(url):
    with pytest.raises(InputError, match="must look like") as refusal:
        cluster.chosen_url(url)
    assert "hunter2" not in str(refusal.value)


def test_the_url_comes_from_the_environment_and_needs_the_extra(monkeypatch):
    assert cluster.chosen_url(None) is None
    monkeypatch.setenv("ALARMWISE_REDIS_URL", "redis://plant.invalid/1")
    assert cluster.chosen_url(None) == "redis://plant.invalid/1"
    monkeypatch.setattr(cluster, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"\[cluster\]"):
        cluster.chosen_url(None)
