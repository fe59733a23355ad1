"""The installed wheel, started in a folder that holds a user's own `app.py` and `pages/`."""

import re
import shutil
import sys
import zipfile
from urllib.request import urlopen

import pytest

from benchmarks.processes import wait_until
from benchmarks.site_user import FailedError, User
from pages import PAGES
from reports.files import FORMATS, PRINTABLE
from tests.compatibility import opening, plant
from tests.package.installing import PROJECT, Installation, build_wheel

PACKAGES = ("analytics", "assets", "cli", "components", "pages", "reports", "usecases", "workspace")
STARTS = {"html": b"<!", "pdf": b"%PDF", "xlsx": b"PK", "csv": b"\xef\xbb\xbf"}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return build_wheel(tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    installation = Installation(wheel, tmp_path_factory.mktemp("installed"))
    yield installation
    installation.allow_writing(True)


@pytest.fixture
def folder(tmp_path):
    for name in ("app.py", *(f"{package}/__init__.py" for package in PACKAGES), "pages/home.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("raise SystemExit('the user\\'s own file was run')")
    shutil.copytree(opening.FORMAT_1 / "everything", tmp_path / "Werk Süd")
    (tmp_path / "Werk Süd" / "accounts.sqlite").unlink()
    return tmp_path


def test_it_holds_the_product_and_its_licence_and_nothing_else(wheel):
    files = (path for package in PACKAGES for path in (PROJECT / package).rglob("*"))
    source = {
        path.relative_to(PROJECT).as_posix()
        for path in files
        if path.is_file() and path.parent.name != "__pycache__" and path.name[0] != "."
    }
    with zipfile.ZipFile(wheel) as archive:
        about = zipfile.Path(archive, "-".join(wheel.name.split("-")[:2]) + ".dist-info/")
        held = {item.filename for item in archive.infolist() if not item.is_dir()}
        assert {name for name in held if not name.startswith(about.at)} == source | {"app.py"}
        assert (about / "licenses/LICENSE").read_bytes().startswith(b"MIT License")
        assert b"License-Expression: MIT" in (about / "METADATA").read_bytes()


def test_it_serves_every_page_with_its_assets(installed, folder):
    log, flags = folder / "server.log", ("--port", "0", "--workspace", "Werk Süd")
    server = installed.start("serve", *flags, folder=folder, log=log)
    try:
        wait_until(lambda: b"Ctrl+C" in log.read_bytes() or server.poll() is not None)
        found = re.search(r"http://127\.0\.0\.1:(\d+)", log.read_text(encoding="utf-8"))
        assert found, log.read_text(encoding="utf-8")
        linked = re.findall(r'(?:src|href)="(/[^"]+)"', urlopen(found[0]).read().decode())
        assert all(urlopen(found[0] + link).read() for link in linked)
        assets = {link.partition("?")[0] for link in linked if link.startswith("/assets/")}
        wanted = {f"/assets/{path.name}" for path in (PROJECT / "assets").iterdir()}
        assert assets == wanted - {"/assets/plain-page.js"}
        user, jobless = User(int(found[1])), []
        for page in PAGES:
            try:
                user.visit(page.path, "")
            except FailedError as error:
                assert "started no job" in str(error)
                jobless.append(page.path)
        assert set(jobless) <= {
            "/data",
            "/filter-design",
            "/alarm-database",
        }  # these start theirs by a callback
    finally:
        server.terminate()
        server.wait()
    assert not re.search("Traceback|Warning|ERROR|Note", log.read_text(encoding="utf-8"))


def test_it_writes_every_kind_of_report(installed, folder):
    plant.write_log(folder / "log.csv", range(16))
    log, common = folder / "report.log", ("report", "log.csv", "--workspace", "Werk Süd")
    written = {name: [f"{name}.{kind}" for kind in FORMATS] for name in ("plan", "kpis")}
    sheets = [f"sheets.{kind}" for kind in PRINTABLE]
    for flags in (
        [*(f"-o{name}" for name in written["plan"]), *(f"--response-sheets={s}" for s in sheets)],
        [*(f"-o{name}" for name in written["kpis"]), "--every=week"],
    ):
        code = installed.start(*common, *flags, folder=folder, log=log).wait()
        assert code == 0, log.read_text(encoding="utf-8")
    for name in (*written["plan"], *written["kpis"], *sheets):
        assert (folder / name).read_bytes().startswith(STARTS[name.partition(".")[2]]), name


@pytest.mark.skipif(sys.platform != "linux", reason="the user's folders are placed by XDG's rules")
def test_it_is_really_read_only_and_needs_no_home(installed, folder):
    plant.write_log(folder / "log.csv", range(2))
    log, locked = folder / "inspect.log", str(installed.packages)
    homeless = {"HOME": locked, "XDG_CACHE_HOME": locked}
    code = installed.start("inspect", "log.csv", folder=folder, log=log, **homeless).wait()
    assert (code, "Set NUMBA_CACHE_DIR" in log.read_text(encoding="utf-8")) == (0, True)
    assert not list(installed.packages.rglob("*.nb?"))
