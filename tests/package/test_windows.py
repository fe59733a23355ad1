"""What differs on Windows, as far as another system can check it. Ruff bans what Windows lacks."""

import ast
import io
import re
import subprocess
import sys

import psutil
import pytest

from cli import main
from tests.compatibility import opening, storing
from tests.logs import journal
from tests.package.installing import PROJECT
from workspace.accounts import Accounts
from workspace.backup import back_up

PACKAGES = ("analytics", "cli", "components", "pages", "reports", "usecases", "workspace")
STATES = ("ALM", "RTN")
WITH_A_BAD_REGISTRY = """
import mimetypes, types, app
for suffix in (".js", ".css", ".svg"):
    mimetypes.add_type("text/plain", suffix)
client = app.create_app(types.SimpleNamespace(attach=lambda _: None)).server.test_client()
for name in ("upload.js", "theme.css", "icon.svg"):
    print(client.get(f"/assets/{name}").mimetype)
"""


def _faults(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Constant) and re.search(r"%[-_0^][dHIjmMSy]\b", str(node.value)):
            yield f"line {node.lineno}: Windows lacks this strftime flag"
        if isinstance(node, ast.Call) and _takes_the_default_encoding(node):
            yield f"line {node.lineno}: name the encoding"


def _takes_the_default_encoding(call):
    name = ast.unparse(call.func).rpartition(".")[2]
    if any(keyword.arg == "encoding" for keyword in call.keywords):
        return False
    if name == "open":  # others' `open`, such as a ZIP file's, get no literal mode
        given = call.args[isinstance(call.func, ast.Name) :]
        return not given or (isinstance(given[0], ast.Constant) and "b" not in given[0].value)
    return len(call.args) == {"read_text": 0, "write_text": 1, "TextIOWrapper": 1}.get(name)


def test_the_source_names_its_encodings_and_uses_portable_dates():
    files = [*PROJECT.glob("*.py"), *(f for p in PACKAGES for f in (PROJECT / p).rglob("*.py"))]
    assert [f"{path} {fault}" for path in files for fault in _faults(path.read_bytes())] == []


@pytest.mark.parametrize(
    "line", ["p.read_text()", "p.write_text(t)", "p.open('w')", "open(p)", "f'{day:%-d %b}'"]
)
def test_such_a_fault_would_be_found(line):
    assert len(list(_faults(line))) == 1


def test_no_two_files_differ_only_in_case():
    names = [str(path).casefold() for own in PACKAGES for path in (PROJECT / own).rglob("*")]
    assert len(set(names)) == len(names)


def test_assets_keep_their_types_whatever_the_registry_says():
    served = subprocess.check_output([sys.executable, "-c", WITH_A_BAD_REGISTRY], cwd=PROJECT)
    assert served.split() == [b"text/javascript", b"text/css", b"image/svg+xml"]


def test_no_file_stays_open_that_a_later_step_may_rename_or_delete(tmp_path):
    with opening.copy_of(opening.FORMAT_1 / "decisions-by-dataset", tmp_path / "copy") as workspace:
        storing.import_plant(workspace, tmp_path)
        assert len(opening.content(workspace)["datasets"]) == 2
        back_up(workspace.root, tmp_path / "backup.zip")
    held = [file.path for file in psutil.Process().open_files()]
    assert [path for path in held if path.startswith(str(tmp_path))] == []


def _pipe(content=b""):
    return io.TextIOWrapper(io.BytesIO(content), "cp1252", write_through=True)


def test_a_pipe_with_a_narrow_code_page_loses_no_letter(tmp_path, monkeypatch):
    events = (
        f"{10 * n + later} 北区 {word}" for n in range(20) for later, word in enumerate(STATES)
    )
    (tmp_path / "log.csv").write_text(journal(*events), encoding="utf-8")
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", _pipe())
    assert main(["report", str(tmp_path / "log.csv")]) == 0
    assert "北区" in sys.stdout.buffer.getvalue().decode()


def test_a_piped_password_is_the_one_that_a_browser_will_send(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", _pipe("ein längeres Paßwort\r\n".encode("utf-8-sig")))
    assert main(["users", "add", "ana", "--workspace", str(tmp_path)]) == 0
    assert Accounts(tmp_path).verified("ana", "ein längeres Paßwort")
