"""The wheel, built from a copy of the source and installed read-only outside the checkout."""

import os
import shutil
import stat
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from numba.core.caching import InTreeCacheLocator

PROJECT = Path(__file__).parents[2]
_NOT_SOURCE = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "dist")
# Root may write anywhere unless it gives that up.
_OBEYING = ["setpriv", "--bounding-set=-dac_override"] if os.name == "posix" else []


def _pip(*arguments):
    done = subprocess.run([sys.executable, "-m", "pip", *arguments], capture_output=True)
    assert done.returncode == 0, done.stderr.decode(errors="replace")


def build_wheel(folder):
    source = shutil.copytree(PROJECT, folder / "source", ignore=_NOT_SOURCE)
    _pip("wheel", "--no-deps", "--wheel-dir", folder, source)
    [wheel] = folder.glob("*.whl")
    return wheel


class Installation:
    """To be quick it borrows the dependencies, and any compiled kernels, from the tests' own."""

    def __init__(self, wheel, folder):
        root = folder / "environment"
        venv.create(root, symlinks=os.name == "posix")
        paths = sysconfig.get_paths("venv", {"base": root, "platbase": root})
        self.packages, self._scripts = Path(paths["purelib"]), Path(paths["scripts"])
        python = shutil.which("python", path=self._scripts)
        _pip("--python", python, "install", "--no-deps", "--no-index", wheel)
        borrowed = sysconfig.get_path("purelib")
        (self.packages / "borrowed.pth").write_text(borrowed, encoding="locale")
        self.cache = folder / "cache"
        self._borrow_kernels()
        self.allow_writing(False)

    def _borrow_kernels(self):
        for kernel in (PROJECT / "analytics").rglob("*.nb?"):
            installed = self.packages / kernel.parent.relative_to(PROJECT)
            own = InTreeCacheLocator.get_suitable_cache_subpath(installed)
            (place := self.cache / "Alarmwise" / "numba" / own).mkdir(parents=True, exist_ok=True)
            shutil.copy(kernel, place)

    def allow_writing(self, is_allowed):
        for path in (self.packages, *self.packages.rglob("*")):
            mode = path.stat().st_mode
            path.chmod(mode | stat.S_IWUSR if is_allowed else mode & ~0o222)

    def start(self, *arguments, folder, log, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "NUMBA"))}
        obeying = _OBEYING if _OBEYING and os.geteuid() == 0 else []
        command = [*obeying, shutil.which("alarmwise", path=self._scripts), *arguments]
        environment = inherited | {"XDG_CACHE_HOME": str(self.cache)} | variables
        with log.open("wb") as file:
            return subprocess.Popen(command, cwd=folder, env=environment, stdout=file, stderr=file)
