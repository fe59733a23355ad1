"""Every fenced block is run, in the order of its page, or is known to `elsewhere.py`."""

import ast
import importlib
import json
import re
from pathlib import Path

import pytest

from tests.docs import elsewhere
from tests.docs.manual import PAGES, Block


def run_block(block, terminal, names):
    if block.language == "python":
        check_imports_are_public(block.text)
        exec(re.sub(r'"/(?=srv/)', '"', block.text), names)
    elif block.language == "json":
        assert json.loads(block.text).keys() == terminal.health()[0].keys(), "only /health is known"
    elif block.language == "text":
        assert not re.search(r"^(alarmwise|python|pip) ", block.text, re.M), "a command, not output"
    elif block.language in elsewhere.LANGUAGES:
        elsewhere.LANGUAGES[block.language]()
    else:
        assert block.commands, f"nothing runs a block of {block.language}"
        for command in block.commands:
            is_known = elsewhere.check(command) or terminal.run(command) is not None
            assert is_known, f"nothing runs {command}: see tests/docs/elsewhere.py"


def check_imports_are_public(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("analytics"):
            public = getattr(importlib.import_module(node.module), "__all__", ())
            assert {alias.name for alias in node.names} <= {*public}, "not public"


# `test_recipes.py` and `test_reference.py` run these, and check more.
RUN_APART = ("architecture.md", "command-line.md")
WITH_EXAMPLES = [name for name, page in PAGES.items() if page.blocks and name not in RUN_APART]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_of_a_page_run(name, terminal):
    names = {}
    for block in PAGES[name].blocks:
        run_block(block, terminal, names)
    assert all(health["ok"] for health in terminal.health())
    written = re.findall(r" (?:-o|--response-sheets) ([\w.-]+)", " ".join(commands_of(name)))
    assert [file for file in written if not Path(file).stat().st_size] == []


def commands_of(name):
    return [command for block in PAGES[name].blocks for command in block.commands]


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        (Block("sh", "frobnicate log.csv"), "nothing runs frobnicate"),
        (Block("sh", "alarmwise inspect log.csv --no-such-flag"), "no-such-flag"),
        (Block("sh", "alarmwise inspect missing.csv"), "missing.csv"),
        (Block("sh", "python -m benchmarks.missing"), "missing"),
        (Block("yaml", "a: 1"), "nothing runs a block of yaml"),
        (Block("text", "alarmwise inspect log.csv"), "a command"),
        (Block("python", "from analytics.wording import percent"), "not public"),
    ],
)
def test_a_block_that_is_broken_or_unknown_fails(block, cause, terminal):
    with pytest.raises(AssertionError, match=cause):
        run_block(block, terminal, {})
