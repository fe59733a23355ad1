import time

import pytest

from tests import sample_tasks
from workspace.folder import Workspace
from workspace.jobs import Done, Failed, Job, Working
from workspace.runner import CANCELLED, DIED, JobRunner

PATIENCE_S = 120


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return Workspace(tmp_path_factory.mktemp("workspace"))


@pytest.fixture(scope="module")
def runner(workspace):
    runner = JobRunner(workspace, workers=1)
    yield runner
    runner.close()


def poll(runner, job, until, watcher="me"):
    state, deadline = runner.ask(job, watcher), time.monotonic() + PATIENCE_S
    while not until(state) and time.monotonic() < deadline:
        state = runner.ask(job, watcher, 0.02, anew=False)
    return state


def outcome(runner, job):
    return poll(runner, job, lambda state: not isinstance(state, Working))


def started(runner, job, watcher="me"):
    halfway = Working(0.5, "Halfway")
    assert poll(runner, job, lambda state: state == halfway, watcher) == halfway


def test_a_result_is_computed_once_and_then_answered_at_once(runner):
    job = Job(sample_tasks.count_runs, ("once",))
    assert outcome(runner, job) == Done(1)
    assert runner.ask(job, "someone else") == Done(1)


def test_an_uncached_job_runs_each_time(runner):
    job = Job(sample_tasks.count_runs, ("each",), cached=False)
    assert [outcome(runner, job), outcome(runner, job)] == [Done(1), Done(2)]


def test_a_failure_is_shown_and_not_cached(runner):
    job = Job(sample_tasks.fail_the_first_time, ("retry",))
    assert outcome(runner, job) == Failed("Row 7 is wrong.")
    assert outcome(runner, job) == Done("mended")


def test_a_fault_of_ours_is_named_without_a_traceback(runner):
    message = outcome(runner, Job(sample_tasks.crash)).message
    assert "KeyError" in message
    assert "plant secret" not in message


def test_a_dead_worker_is_reported_and_replaced(runner):
    assert outcome(runner, Job(sample_tasks.die)) == DIED
    assert outcome(runner, Job(sample_tasks.count_runs, ("after death",))) == Done(1)


def test_cancel_frees_the_worker(runner):
    job = Job(sample_tasks.wait_for_file, ("never",))
    started(runner, job)
    runner.cancel(job, "me")
    assert runner.ask(job, "me", anew=False) == CANCELLED
    assert outcome(runner, Job(sample_tasks.count_runs, ("after cancel",))) == Done(1)


def test_two_watchers_share_a_run_that_one_cannot_cancel_for_both(runner, workspace):
    job = Job(sample_tasks.wait_for_file, ("go",))
    started(runner, job, "me")
    started(runner, job, "you")
    runner.cancel(job, "you")
    (workspace.root / "go").touch()
    assert runner.ask(job, "me", PATIENCE_S, anew=False) == Done(1)


def test_a_damaged_cache_entry_is_computed_again(runner, workspace):
    job = Job(sample_tasks.count_runs, ("damaged",))
    assert outcome(runner, job) == Done(1)
    workspace.results._cache.set(job.key, b"not a pickle")
    assert outcome(runner, job) == Done(2)


def test_a_job_that_nobody_waits_for_makes_way(runner):
    started(runner, Job(sample_tasks.wait_for_file, ("abandoned",)))
    assert outcome(runner, Job(sample_tasks.count_runs, ("next",))) == Done(1)
