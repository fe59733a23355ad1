"""The reference pages name all that the code has, and no page names what it lacks."""

import argparse
import importlib
import json
import re
import tomllib
from collections import defaultdict

import pytest

from analytics.readers.options import ROLES, TIME_UNITS
from cli import build_parser
from tests.docs import elsewhere
from tests.docs.manual import PAGES, PROJECT, words_in_code

REFERENCE = PAGES["command-line.md"]
SOURCES = [
    path
    for package in ("analytics", "cli", "components", "pages", "reports", "usecases", "workspace")
    for path in (PROJECT / package).rglob("*.py")
]
# Their keys are names from the data, or are listed elsewhere.
_KEYED_BY_NAME = {"columns", "kpis", "kpis_after", "verdicts", "policy", "settings"}


def subcommands(parser):
    found = (a.choices for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return next(found, {})


def flags_of(parser):
    own = {flag for action in parser._actions for flag in action.option_strings}
    return own.union(*map(flags_of, subcommands(parser).values()))


def choices_of(parser):
    own = {choice for action in parser._actions for choice in action.choices or ()}
    return own.union(*map(choices_of, subcommands(parser).values()))


def keys_of(content, under=None):
    if isinstance(content, list):
        return set().union(*map(keys_of, content))
    if not isinstance(content, dict) or under in _KEYED_BY_NAME:
        return set()
    own = set() if under == "signals" else set(content)
    return own.union(*(keys_of(value, key) for key, value in content.items()))


COMMANDS = subcommands(build_parser())
COMMON = words_in_code(REFERENCE.text.partition("\n## inspect")[0])


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_and_choice_is_in_its_command_s_section(command):
    documented = words_in_code(REFERENCE.section(command)) | COMMON
    assert (flags_of(COMMANDS[command]) | choices_of(COMMANDS[command])) - documented == set()


def test_every_role_and_unit_of_time_is_listed():
    assert {*ROLES, *TIME_UNITS} <= words_in_code(REFERENCE.section("Reading flags"))


def test_the_examples_run_and_every_json_key_is_in_its_command_s_section(terminal):
    printed = defaultdict(list)
    for block in REFERENCE.blocks:
        assert block.language == "sh"
        for example in block.commands:
            output = terminal.run(example)
            assert output is not None, example
            if "--json" in example:
                printed[example.split()[1]].append(json.loads(output))
    assert printed.keys() == COMMANDS.keys() - {"serve", "worker", "restore"}
    for command, objects in printed.items():
        documented = words_in_code(REFERENCE.section(command)) | {"notes"}
        if command == "import":  # its section says that it prints what `inspect` does
            documented |= words_in_code(REFERENCE.section("inspect"))
        assert keys_of(objects) - documented == set(), command


def test_every_variable_of_the_environment_is_listed():
    source = "".join(path.read_text(encoding="utf-8") for path in SOURCES)
    pattern = r"ALARMWISE_[A-Z_]+"
    assert {*re.findall(pattern, source)} == {
        *re.findall(pattern, REFERENCE.section("Environment"))
    }


@pytest.mark.parametrize("name", PAGES)
def test_commands_and_flags_within_sentences_exist(name):
    for span in PAGES[name].code_spans:
        words = span.split()
        if words[0] == "alarmwise" and words[1:] and words[1].isalpha() and words[1].islower():
            assert {*re.findall(r"--[\w-]+", span)} <= flags_of(COMMANDS[words[1]]), span
        elif words[0].startswith("--"):
            assert words[0] in flags_of(build_parser()), span
        elif words[0] in ("python", "pip", "pytest") and words[1:]:
            assert elsewhere.check(span), span


def test_the_public_names_are_those_in_the_library_s_table():
    rows = re.findall(r"^\| \[?`([\w.]+)`.*?\|(.*)", PAGES["library.md"].text, re.M)
    modules = {
        ".".join(path.relative_to(PROJECT).with_suffix("").parts).removesuffix(".__init__")
        for path in SOURCES
        if "__all__ = " in path.read_text(encoding="utf-8")
    }
    public = {name for name in modules if name.startswith("analytics") or name == "cli"}
    assert {module: words_in_code(names) for module, names in rows} == {
        module: {*importlib.import_module(module).__all__} for module in public
    }


def test_every_dependency_has_its_reason():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = [*project["dependencies"], *project["optional-dependencies"]["cluster"]]
    rows = re.findall(r"^\| (.*?) \|", PAGES["architecture.md"].section("Dependencies"), re.M)
    assert {*", ".join(rows[1:]).split(", ")} == {re.match(r"[\w-]+", line)[0] for line in needed}
