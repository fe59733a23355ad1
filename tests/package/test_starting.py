import os
import socket
import subprocess
import sys
from itertools import groupby
from types import SimpleNamespace

import numba
import pytest

from benchmarks.processes import ALARMWISE
from components import first_run
from components.access import site
from tests import sample_tasks
from tests.compatibility.surface import commands
from tests.package.installing import PROJECT
from workspace.folder import Workspace
from workspace.job_process import JobProcess
from workspace.job_progress import COMPILING
from workspace.jobs import Done, Job, Order, Working

ASKING_FOR_HELP = """
import contextlib, io, sys
before = set(sys.modules)
import cli
for words in sys.argv[1:]:
    with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()) as shown:
        cli.main([*words.split()[1:], "--help"])
    assert shown.getvalue().startswith(f"usage: {words} "), words
print(*{name.partition(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
"""


def test_no_help_loads_any_library():
    names = [line.partition("(")[0] for line in commands() if "(" in line]
    loaded = subprocess.check_output([sys.executable, "-c", ASKING_FOR_HELP, *names], cwd=PROJECT)
    assert {"alarmwise", "alarmwise users add"} <= set(names)
    assert set(loaded.split()) == {b"analytics", b"cli"}


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe in another way")
def test_a_reader_that_has_gone_causes_no_traceback(tmp_path):
    Workspace(tmp_path).results.close()
    reading, writing = os.pipe()
    os.close(reading)
    command = [*ALARMWISE, "users", "list", "--json", "--workspace", tmp_path]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, cwd=PROJECT)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_laptop_takes_the_next_port_and_a_site_does_not(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        taken = busy.getsockname()[1]
        monkeypatch.setattr(site, "_USUAL_PORTS", [taken, 0])
        with site.Site.of().listen(None) as listener:
            assert listener.getsockname()[1] != taken
        with pytest.raises(site.InputError, match=f"Port {taken} is in use.*--port"):
            site.Site.of(public_url="https://alarms.example").listen(None)


def test_a_job_says_that_it_is_compiling_and_then_goes_on(tmp_path):
    steps = []
    process, order = JobProcess(tmp_path, False, None), Job(sample_tasks.compiling)
    watch = SimpleNamespace(report=steps.append, is_over=lambda: False)
    try:
        assert process.run(Order(order, 1), watch) == Done(42)
    finally:
        process.end()
    adding = Working(0.5, "Adding")
    assert [step for step, _ in groupby(steps)] == [adding, Working(0.5, COMPILING), adding]


def test_compiling_is_announced_once(capsys):
    with numba.core.event.install_listener("numba:compile", first_run._Compiling()):
        assert [numba.njit(lambda n=n: n)(n) for n in range(2)] == [0, 1]
    assert capsys.readouterr().err.count("First run: compiling") == 1
