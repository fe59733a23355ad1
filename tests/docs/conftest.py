import shutil
from contextlib import closing

import pytest

from tests.docs.simulated_files import write_files
from tests.docs.terminal import Terminal


@pytest.fixture(scope="session")
def simulated_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    write_files(folder)
    return folder


@pytest.fixture
def terminal(simulated_files, tmp_path, monkeypatch, request):
    folder = shutil.copytree(simulated_files, tmp_path / "computer")
    terminal = Terminal(folder, monkeypatch, lambda: request.getfixturevalue("redis").url)
    with closing(terminal):
        yield terminal
