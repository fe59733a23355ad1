"""The architecture's recipes, followed as far as they can be without editing the source."""

import re
import sys
from contextlib import closing
from pathlib import Path
from types import ModuleType, SimpleNamespace

import pytest

from analytics.progress import silent
from analytics.readers import layouts, read_alarm_log
from components import job_view
from components.view import View
from tests.docs.manual import PAGES
from tests.docs.simulated_files import WORKSPACE
from tests.logs import journal, spans_in
from workspace.folder import Workspace
from workspace.jobs import Context


@pytest.fixture
def recipes(monkeypatch):
    """All that the blocks define. One that starts with a file's name becomes that module."""
    # Dash keeps callbacks for the whole process, where other tests would find this one.
    monkeypatch.setattr(job_view, "callback", lambda *_: lambda function: function)
    defined = {}
    for block in PAGES["architecture.md"].blocks:
        assert block.language == "python"
        file = re.match(r"# (\S+)\.py\n", block.text)
        module = ModuleType(file[1].replace("/", ".") if file else "recipe")
        monkeypatch.setitem(sys.modules, module.__name__, module)
        exec(block.text, vars(module))
        defined |= vars(module)
    return SimpleNamespace(**defined)


def test_the_new_layout_is_read(recipes, tmp_path, monkeypatch):
    monkeypatch.setattr(layouts, "LAYOUTS", (*layouts.LAYOUTS, recipes.ACME))
    (tmp_path / "acme.csv").write_text(journal("0 A 7", "9 A 8", header="Stamp,Loop,Edge"))
    assert spans_in(read_alarm_log([tmp_path / "acme.csv"]).log) == {"A": [(0, 9)]}


def test_the_new_page_shows_the_new_method_s_result(recipes, terminal, monkeypatch):
    workspace = Workspace(Path(WORKSPACE))
    monkeypatch.setattr("components.view.workspace", lambda: workspace)
    with closing(workspace.results):
        view = View({"dataset": workspace.datasets.all()[0].id})
        job = recipes.standing._make_job(view, {})
        names = job.task(Context(workspace, silent), *job.arguments)
    assert "standing-job" in repr(recipes.PAGE.layout(view))
    shown = repr(recipes.standing._render(view, {}, names))
    assert "PI200.PVHI" in shown and "LI101" not in shown
