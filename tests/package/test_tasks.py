"""`tasks.py`, with stand-ins for pip and venv."""

import runpy
import shutil

import pytest

from tests.package.installing import PROJECT


@pytest.fixture
def install(monkeypatch):
    """Gives what it would have done in a copy of the source."""
    done = []

    def create(folder, with_pip, clear):
        done.append("venv")
        if clear:
            shutil.rmtree(folder)
        for programs in ("bin", "Scripts"):
            (folder / programs / "pip").mkdir(parents=True)

    def install(root, exit_code=0):
        done.clear()
        monkeypatch.setattr(
            "subprocess.call", lambda words, cwd: done.append(words[2]) or exit_code
        )
        runpy.run_path(str(root / "tasks.py"))["install"]("requirements.txt")
        return done

    monkeypatch.setattr("venv.create", create)
    return install


@pytest.fixture
def root(tmp_path):
    (tmp_path / "source").mkdir()
    for name in ("tasks.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(PROJECT / name, tmp_path / "source")
    return tmp_path / "source"


def test_it_installs_once_and_again_for_new_pins_or_a_new_place(install, root, capsys):
    assert install(root) == ["venv", "pip"]
    assert "Installing requirements.txt" in capsys.readouterr().out
    assert install(root) == []
    (root / "requirements.txt").write_text("numpy")
    assert install(root) == ["pip"]
    assert install(root.rename(root.with_name("moved"))) == ["venv", "pip"]


def test_a_failed_installation_points_to_the_manual_and_is_tried_again(install, root):
    with pytest.raises(SystemExit, match=r"docs/install\.md"):
        install(root, exit_code=1)
    assert install(root) == ["pip"]
