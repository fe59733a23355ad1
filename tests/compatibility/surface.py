"""What programs can be written against, a line each.

    python -m tests.compatibility.surface

adds what is new to the files in `promised/`. It removes nothing, and nor may anyone.
"""

import argparse
import contextlib
import importlib
import inspect
import io
import json
import re
import shutil
import tempfile
from pathlib import Path
from types import SimpleNamespace

from flask import Flask

import analytics
import cli
from components import health_route
from components.data import upload_routes
from pages import PAGES
from tests.access.inventory import inventory
from tests.compatibility import opening, plant
from workspace.folder import Workspace
from workspace.limits import Limits
from workspace.local_workers import LocalWorkers
from workspace.runner import JobRunner

PROMISED = Path(__file__).with_name("promised")
_KEYED_BY_DATA = {"inspect signals", "inspect columns"}
# Programs read these and never make them, so they may gain a field that has no default.
_RESULTS = """AbnormalPeriod AlarmProfile Comparison CorrelatedPair Correlations DemoPlant Diagnosis
FilterSearch Fit Kpi Model Monitoring Plan ReadResult Recommendation Redundancy Regimes Slopes
TrendsResult Truth TurningPoints"""


def python():
    """A `=` follows an argument that may be left out."""
    root = Path(analytics.__file__).parents[1]
    for path in [root / "cli" / "__init__.py", *(root / "analytics").rglob("*.py")]:
        if b"__all__ =" in path.read_bytes():
            parts = path.relative_to(root).with_suffix("").parts
            module = importlib.import_module(".".join(parts).removesuffix(".__init__"))
            for name in module.__all__:
                yield from _described(f"{module.__name__}.{name}", getattr(module, name))


def _described(name, thing):
    """A function, a constant, or a class with its constructor and its members."""
    own = [base for base in getattr(thing, "__mro__", ()) if base.__module__ != "builtins"]
    members = {key for base in own for key in vars(base)}
    fields = {key for base in own for key in inspect.get_annotations(base)}
    is_made = "__init__" in members and thing.__name__ not in _RESULTS.split()
    yield name + (arguments_of(thing) if is_made or inspect.isfunction(thing) else "")
    for key in members - fields if is_made else members | fields:
        if not key.startswith("_"):
            is_method = inspect.isroutine(member := getattr(thing, key, None)) and callable(member)
            yield f"{name}.{key}{arguments_of(member) if is_method else ''}"


def arguments_of(function):
    words = []
    for one in inspect.signature(function).parameters.values():
        if one.kind == one.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            words += ["...=", "*"] if one.kind == one.VAR_POSITIONAL else ["**="]
        elif one.name != "self":
            words.append(one.name + ("" if one.default is one.empty else "="))
    return f"({', '.join(words)})"


def commands(parser=None, name="alarmwise"):
    """As a call, with the flags as its keywords. Each choice has a line of its own."""
    places, flags = [], []
    for action in (parser or cli.build_parser())._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, inner in action.choices.items():
                yield from commands(inner, f"{name} {word}")
            continue
        mark = "" if action.required and action.nargs != "*" else "="
        called = action.option_strings or [f"{len(places) + 1}{'...' * (action.nargs in (*'*+',))}"]
        (flags if action.option_strings else places).extend(word + mark for word in called)
        yield from (f"{name} {called[-1]} {choice}" for choice in action.choices or ())
    yield f"{name}({', '.join([*places, '*', *flags])})"


def json_keys(folder):
    log, trends = plant.write_log(folder / "log.csv", range(23)), folder / "library" / "Leak.csv"
    trends.parent.mkdir()
    plant.write_trends(trends)
    normal = plant.write_trends(trends.with_stem("normal"), upset=False, seed=1)
    (labels := folder / "labels.csv").write_text("id,label\ne0,Pump\ne4,Valve\n", encoding="utf-8")
    site = "--workspace", shutil.copytree(opening.FORMAT_1 / "everything", folder / "site")
    read, episodes = ("--encoding", "cp1252"), ("--episodes", "Upset")
    labelled = "--labels", "Mode", "--normal", "Normal"
    for command, *arguments in (
        ("inspect", log, *read),
        ("inspect", trends, *read),
        ("report", log, *read, *site),
        ("report --every week", log, *read),
        ("report --response-sheets", folder / "sheets.html", *site),
        ("floods", log, *read, "--matrix"),
        ("match", log, *read, *episodes, "--library", log, "--labels", labels),
        ("filter", trends, *read, *labelled, "--signal", "FI101", "--high", "99"),
        ("segment", trends, *read, "--expect", "FI101:Valve=+"),
        ("monitor", trends, *read, "--normal", normal),
        ("diagnose", trends, *read, "--library", trends.parent),
        ("users list", *site),
        ("backup", folder / "backup.zip", *site),
        ("restore", folder / "backup.zip", "--workspace", folder / "restored"),
    ):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert cli.main([*command.split(), *map(str, arguments), "--json"]) == 0, command
        yield from keys_of(json.loads(printed.getvalue()), f"{command} ")
    yield from _keys_of_routes(Workspace(folder / "site"))


def _keys_of_routes(workspace):
    server, runner = Flask(""), JobRunner(workspace, LocalWorkers(workspace.root, 0), Limits())
    server.extensions["alarmwise"] = SimpleNamespace(workspace=workspace, runner=runner)
    server.register_blueprint(upload_routes.routes)
    server.add_url_rule("/health", view_func=health_route.health)
    client = server.test_client()
    with contextlib.closing(runner), contextlib.closing(workspace.results):
        yield from keys_of(client.get("/health").json, "GET /health ")
        for query in ("?size=1", ""):
            yield from keys_of(client.post(f"/_uploads{query}").json, "POST /_uploads ")


def keys_of(value, place):
    if isinstance(value, list):
        for item in value:
            yield from keys_of(item, f"{place.removesuffix('.')}[].")
    for key, item in value.items() if isinstance(value, dict) else ():
        own = place + ("*" if place.removesuffix(".") in _KEYED_BY_DATA else key)
        yield own
        yield from keys_of(item, f"{own}.")


def routes():
    """Not Dash's own, which only its scripts call."""
    yield from (f"GET {page.path}" for page in PAGES)
    of_dash = ("/_dash", "/_favicon", "/_reload", "/<path")
    yield from (name for name in inventory().routes if not name.split()[1].startswith(of_dash))


def today(kind, folder):
    listing = {"python": python, "commands": commands, "routes": routes}.get(kind)
    return set(listing() if listing else json_keys(folder))


def promised(kind):
    return (PROMISED / f"{kind}.txt").read_text(encoding="utf-8").splitlines()


def broken(promises, lines):
    now = dict(map(_split, lines))
    return [
        f"{line} is {f'now ({now[name]})' if name in now else 'gone'}"
        for line, (name, then) in zip(promises, map(_split, promises), strict=True)
        if name not in now or not _accepts(then, now[name])
    ]


def _split(line):
    name, is_call, arguments = line.removesuffix(")").partition("(")
    return name, arguments if is_call else None


def _accepts(then, now):
    """Whether every call that was right still is."""
    if then is None or now is None:
        return then == now
    (old_places, old), (places, new) = _parsed(then), _parsed(now)
    needed = {name for name, is_optional in new.items() if not is_optional}
    stays_optional = all(old.get(name) is False for name in needed)
    each = zip(old_places, places, strict=False)  # a place that takes several still takes one
    keeps_places = len(places) >= len(old_places) and all(b in (a, f"{a}...") for a, b in each)
    return keeps_places and old.keys() <= new.keys() and stays_optional


def _parsed(arguments):
    words = [*filter(None, arguments.split(", ")), "*"]
    places = [word.rstrip("=") for word in words[: words.index("*")]]
    named = {re.sub(r"(?<=\d)\.\.\.|=$", "", word): word.endswith("=") for word in words}
    return places, {name: is_optional for name, is_optional in named.items() if name != "*"}


KINDS = ("python", "commands", "json", "routes")

if __name__ == "__main__":
    for kind in KINDS:
        with tempfile.TemporaryDirectory() as scratch:
            lines = today(kind, Path(scratch))
        if faults := broken(promised(kind), lines):
            raise SystemExit("\n".join(faults))
        lines = sorted({*promised(kind), *lines})  # an earlier, shorter signature stays promised
        (PROMISED / f"{kind}.txt").write_bytes("".join(f"{x}\n" for x in lines).encode())
