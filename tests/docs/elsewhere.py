"""The manual's commands that cannot run inside the tests, and how far each is checked instead."""

import ast
import importlib.util
import re
import shlex
import subprocess
import sys

from cli import build_parser
from tests.docs.manual import PROJECT

_PYTHON = r"(?:\S*[/\\])?(?:python3?|py)(?:\.exe)?"


def _run_by(path, words):
    """Another file of the checks runs it, and would hold these words."""

    def check(*_):
        assert words in (PROJECT / path).read_text(encoding="utf-8")

    return check


def _task(name, arguments):
    tree = ast.parse((PROJECT / "tasks.py").read_text(encoding="utf-8"))
    assert name in [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
    if name == "run":
        build_parser().parse_args(["serve", *shlex.split(arguments)])
    _run_by(".ci/run", "tasks.py test")()


def _module(module, _):
    """Benchmarks take minutes and need peers that CI lacks. The others rewrite the tests' files."""
    assert importlib.util.find_spec(module), module


def _pip(order, arguments):
    """It would change the tests' own environment. `tests/package` builds and installs the wheel."""
    parsed = [sys.executable, "-m", "pip", order, *shlex.split(arguments), "--help"]
    assert subprocess.run(parsed, capture_output=True).returncode == 0, "pip lacks a flag"
    for file in re.findall(r"-[rc] (\S+)", arguments):
        assert (PROJECT / file).is_file()
    for extra in re.findall(r"\[(\w+)\]", arguments):
        assert f"\n{extra} = [" in (PROJECT / "pyproject.toml").read_text(encoding="utf-8")


def _tests(path):
    assert (PROJECT / path).exists()


def _of_the_system():
    """Nothing of it is Alarmwise's."""


COMMANDS = {
    rf"{_PYTHON} tasks\.py (\w+)(.*)": _task,
    rf"{_PYTHON} -m ((?:benchmarks|tests)[\w.]*)(.*)": _module,
    rf"(?:{_PYTHON} -m |\S*[/\\])?pip (install|wheel|download) (.*)": _pip,
    r"pytest (tests\S*)": _tests,
    r"schtasks /Create .*": _of_the_system,
    rf"{_PYTHON} -m venv \S+": _of_the_system,
}
LANGUAGES = {"nginx": _run_by("tests/browser/site/proxy.py", "```nginx")}


def check(command):
    """False if the table does not know the command."""
    for pattern, checker in COMMANDS.items():
        if found := re.fullmatch(pattern, command):
            checker(*found.groups())
            return True
    return False
