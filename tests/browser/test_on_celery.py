"""Journeys with the jobs on two Celery workers, and with the server killed along the way."""

import pytest
from playwright.sync_api import expect

from benchmarks.processes import Worker
from tests.browser import test_upload_to_report as main_journey
from tests.browser.driving import Server
from tests.logs import journal
from tests.workspace.test_backup import content
from workspace.backup import back_up
from workspace.restore import restore


@pytest.fixture(scope="module")
def server(browser, redis, tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("celery"), "--redis", redis.url)
    server.workspace.mkdir()
    server.workers = [Worker(server.workspace, redis.url) for _ in range(2)]
    try:
        server.start()
        for worker in server.workers:
            worker.says("ready for jobs")
        yield server
        server.stop()
    finally:
        for worker in server.workers:
            worker.kill()


def test_the_main_journey_runs_on_the_workers(user, shared_data, redis):
    main_journey.test_a_public_log_goes_from_upload_to_report(
        user, shared_data, "tennessee_eastman_1", "3,577", "FIR123.L raised 2,514 of 3,577"
    )
    logs = "".join(worker.output() for worker in user.server.workers)
    assert all(f"Job {name} done" in logs for name in ("import_uploads", "overview", "plan"))
    assert "Traceback" not in logs
    assert redis.password not in logs + user.server.output()


def test_a_backup_of_the_served_workspace_restores_to_the_same(server, tmp_path):
    back_up(server.workspace, tmp_path / "backup.zip")
    restore(tmp_path / "backup.zip", tmp_path / "copy")
    assert content(tmp_path / "copy") == content(server.workspace)
    assert (tmp_path / "copy" / "datasets" / server.demo).is_dir()


def test_a_killed_server_keeps_what_it_acknowledged_and_sweeps_the_rest(user):
    server, log = user.server, journal(*main_journey.CHATTER)
    user.imports(("kept.csv", log))
    user.go_to("Data")
    user.press("Rename kept")
    user.page.get_by_label("Name", exact=True).fill("Acknowledged")
    user.press("Rename")
    user.sees("How “Acknowledged” was read")

    def kill_before_the_chunk(route):
        server.process.kill()
        server.process.wait()
        route.continue_()

    user.page.route("**/_uploads/*?offset=*", kill_before_the_chunk, times=1)
    user.drop(("cut.csv", log))
    user.sees("the server has stopped. Drop it again.", "#upload-problem")
    user.press("Rename Acknowledged")
    expect(user.page.get_by_text("your last step may not have been saved")).to_be_visible()
    assert len(server.stored("incoming-uploads")) == 1

    server.start()  # the workers carry on as they are
    user.faults.clear()  # the browser reports each refused connection
    assert server.stored("incoming-uploads") == []
    user.imports(("cut.csv", log))
    user.sees("alarms in 10 minutes on average")
    user.go_to("Data")
    user.sees("Acknowledged")
