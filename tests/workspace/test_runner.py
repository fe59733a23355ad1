"""What holds in both modes: with local workers, and with a Celery worker."""

import psutil
import pytest

from analytics.errors import InputError
from analytics.progress import silent
from benchmarks.processes import Worker, wait_until
from tests import sample_tasks
from tests.polling import awaited, outcome, poll, started
from workspace import cluster, runs
from workspace.folder import Workspace
from workspace.job_process import DIED
from workspace.jobs import CANCELLED, Context, Done, Failed, Job, Working
from workspace.limits import Limits
from workspace.local_workers import LocalWorkers
from workspace.runner import BUSY, FORGOTTEN, JobRunner


@pytest.fixture(scope="module", params=["local", "celery"])
def mode(request):
    return request.param


@pytest.fixture(scope="module")
def workspace(tmp_path_factory, mode):
    return Workspace(tmp_path_factory.mktemp(mode) / "workspace")


@pytest.fixture(scope="module")
def runner(request, workspace, mode):
    if mode == "local":
        workers = LocalWorkers(workspace.root, 1)
    else:
        url = request.getfixturevalue("redis").url
        workers = cluster.connect(workspace, url)
        request.addfinalizer(Worker(workspace.root, url).kill)
        wait_until(lambda: workers.count)
    runner = JobRunner(workspace, workers, Limits(queued_jobs=2))
    yield runner
    runner.close()


def test_a_result_is_computed_once_and_then_answered_at_once(runner):
    job = Job(sample_tasks.count_runs, ("once",))
    assert outcome(runner, job) == Done(1)
    assert runner.ask(job, "someone else") == Done(1)


def test_an_uncached_job_runs_each_time(runner):
    job = Job(sample_tasks.count_runs, ("each",), cached=False)
    assert [outcome(runner, job), outcome(runner, job)] == [Done(1), Done(2)]


def test_a_poll_after_a_restart_does_not_repeat_an_uncached_job(runner):
    job = Job(sample_tasks.count_runs, ("import",), cached=False)
    assert runner.ask(job, "from before the restart", anew=False) == FORGOTTEN
    assert outcome(runner, job) == Done(1)


def test_a_failure_is_shown_and_not_cached(runner):
    job = Job(sample_tasks.fail_the_first_time, ("retry",))
    assert outcome(runner, job) == Failed("Row 7 is wrong.")
    assert outcome(runner, job) == Done("mended")


def test_a_fault_of_ours_is_named_without_a_traceback(runner):
    message = outcome(runner, Job(sample_tasks.crash)).message
    assert "KeyError" in message
    assert "plant secret" not in message


def test_a_job_never_opens_the_records(runner, mode):
    own_cache = ["cache.db"] if mode == "local" else []
    assert outcome(runner, Job(sample_tasks.open_databases)) == Done(own_cache)


def test_a_large_result_stays_in_the_cache_for_its_plant_alone(runner, workspace):
    job, context = (
        Job(sample_tasks.count_runs, ("large",), kept_for="a"),
        Context(workspace, silent),
    )
    assert outcome(runner, job) == outcome(runner, job) == Done(job.receipt)
    assert context.kept("a", job.receipt) == 1
    for receipt in (job.receipt, job.key, f"b-{job.key}"):
        with pytest.raises(InputError, match="no longer stored"):
            context.kept("b", receipt)


def test_two_watchers_share_a_run_that_one_cannot_cancel_for_both(runner, workspace):
    job = Job(sample_tasks.wait_after_starting, ("go",))
    started(runner, job, "me")
    started(runner, job, "you")
    runner.cancel(job, "you")
    (workspace.root / "go").touch()
    assert awaited(runner, job, "me") == Done(1)
    assert runner.ask(job, "you", anew=False) == CANCELLED
    assert len((workspace.root / "go-starts").read_text().split()) == 1


def test_jobs_queue_under_a_limit(runner, workspace, mode):
    first = Job(sample_tasks.wait_for_file, ("first",))
    second, third, fourth = (Job(sample_tasks.count_runs, (f"queued {n}",)) for n in "234")
    started(runner, first)
    runner.ask(second, "2")
    behind = Working(0, "Waiting for a free worker, with 1 ahead")
    assert poll(runner, third, lambda state: state == behind, "3") == behind
    assert runner.ask(fourth, "4") == BUSY
    assert runner.ask(third, "a sharer needs no place") == behind
    assert runner.health() == {"ok": True, "mode": mode, "workers": 1, "running": 1, "queued": 2}
    (workspace.root / "first").touch()
    assert [awaited(runner, second, "2"), awaited(runner, third, "3")] == [Done(1)] * 2
    assert outcome(runner, fourth, "4") == Done(1)


def test_a_damaged_cache_entry_is_computed_again(runner, workspace):
    job = Job(sample_tasks.count_runs, ("damaged",))
    assert outcome(runner, job) == Done(1)
    workspace.results._store.put(job.key, b"not a pickle", 2**30)
    assert outcome(runner, job) == Done(2)


def test_a_killed_job_process_is_reported_and_replaced(runner, workspace):
    job = Job(sample_tasks.wait_after_starting, ("killed",))
    started(runner, job)
    psutil.Process(int((workspace.root / "killed-starts").read_text())).kill()
    assert awaited(runner, job) == DIED
    (workspace.root / "killed").touch()
    assert outcome(runner, job) == Done(1)


def test_a_cancel_stops_the_job_and_a_hidden_tab_still_gets_it(runner, workspace, monkeypatch):
    job = Job(sample_tasks.wait_after_starting, ("cancelled",))
    started(runner, job, "me")
    started(runner, job, "hidden")
    with monkeypatch.context() as patch:
        patch.setattr(runs, "_ABANDONED_S", 0)
        runner.cancel(job, "me")
    assert runner.ask(job, "me", anew=False) == CANCELLED
    process_id = int((workspace.root / "cancelled-starts").read_text())
    wait_until(lambda: not psutil.pid_exists(process_id))
    (workspace.root / "cancelled").touch()
    assert awaited(runner, job, "hidden") == Done(1)


def test_a_job_that_nobody_waits_for_makes_way(runner):
    started(runner, Job(sample_tasks.wait_for_file, ("abandoned",)))
    assert outcome(runner, Job(sample_tasks.count_runs, ("next",))) == Done(1)
