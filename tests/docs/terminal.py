"""Runs the manual's commands in a folder that stands for the reader's whole computer."""

import contextlib
import http.client
import io
import json
import re
import shlex
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.processes import ALARMWISE, Program, wait_until
from cli import build_parser, main
from tests.docs.manual import alarmwise_arguments
from tests.docs.simulated_files import WORKSPACE

# The manual's several names for one workspace, and the folders that it capitalises for Windows.
_SAME_FOLDERS = {
    "/mnt/alarmwise": WORKSPACE,
    "D:/Workspace": WORKSPACE,
    "DIR": WORKSPACE,
    "D:/Exports": "exports",
    "D:/Reports": "reports",
}


class Terminal:
    def __init__(self, folder, monkeypatch, redis_url):
        """`redis_url` is a function, since few pages need a Redis."""
        self._folder, self._monkeypatch, self._redis_url = folder, monkeypatch, redis_url
        self._programs, self._health_urls = [], []
        monkeypatch.chdir(folder)
        monkeypatch.setenv("ALARMWISE_WORKERS", "1")
        monkeypatch.setattr("workspace.folder.default_folder", lambda: folder / WORKSPACE)

    def run(self, command):
        """What the command prints, or None if it is not one of Alarmwise's."""
        if setting := re.fullmatch(r"(?:export|set) (ALARMWISE_\w+)=(\S+)", command):
            self._monkeypatch.setenv(setting[1], self._own(shlex.split(setting[2])[0]))
            return ""
        if (arguments := alarmwise_arguments(command)) is None:
            return None
        arguments = [self._own(argument) for argument in arguments]
        if arguments[0] in ("serve", "worker") and "--help" not in arguments:
            return self._start(arguments)
        self._monkeypatch.setattr("sys.stdin", io.StringIO("correct horse battery\n"))
        with contextlib.redirect_stdout(io.StringIO()) as output:
            try:
                code = main(arguments)
            except SystemExit as stop:  # as --help does
                code = stop.code
        assert code == 0, command
        return output.getvalue()

    def health(self):
        """Of each server, once it can run a job."""
        return [wait_until(lambda url=url: _health(url)) for url in self._health_urls]

    def close(self):
        for program in reversed(self._programs):
            program.process.terminate()
            program.process.wait(60)

    def _own(self, word):
        if re.search(r"rediss?://", word):
            return re.sub(r"rediss?://.*", self._redis_url(), word)
        for documented, own in _SAME_FOLDERS.items():
            if word == documented or word.startswith(f"{documented}/"):
                return str(self._folder / (own + word.removeprefix(documented)))
        absolute = re.match(r"(?:[A-Z]:|~)?/(.*)", word)
        return str(self._folder / absolute[1]) if absolute else word

    def _start(self, arguments):
        """Whatever the example says, on a free port of the loopback address."""
        workspace = self._folder / (build_parser().parse_args(arguments).workspace or WORKSPACE)
        is_server = arguments[0] == "serve"
        words = [*(word for word in arguments if word != "--open"), "--workspace", workspace]
        words += ["--host", "127.0.0.1", "--port", "0"] * is_server
        program = Program([*ALARMWISE, *words], Path(f"program-{len(self._programs)}.log"))
        self._programs.append(program)
        program.says("Alarmwise is at" if is_server else "ready for jobs")
        if is_server:
            address = re.findall(r"http://127\.0\.0\.1:\d+", program.output())[-1]
            self._health_urls.append(f"{address}/health")
        return program.output()


def _health(url):
    url = urlsplit(url)
    with contextlib.closing(http.client.HTTPConnection(url.hostname, url.port)) as connection:
        connection.request("GET", url.path)
        answer = connection.getresponse()
        assert answer.status in (200, 503)
        return answer.status == 200 and json.load(answer)
