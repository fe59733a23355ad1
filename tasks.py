"""Set up, run and test Alarmwise. Needs Python 3.11 or later and nothing else.

python tasks.py run      the dashboard, with the demo plant when the workspace is empty
python tasks.py test     lint, types and tests; with `-m thorough`, the further browser journeys
python tasks.py setup    only the environment, with the alarmwise command in it

Further arguments go to `alarmwise serve` or to pytest.
"""

from __future__ import annotations  # so that an older Python gets as far as being told

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
OFFLINE = "The installation failed. For a computer with no internet, see docs/install.md."


def call(program: str, *arguments: str, folder: Path | None = ROOT, advice: str = "") -> None:
    code = subprocess.call([str(PROGRAMS / program), *arguments], cwd=folder)
    if code:
        sys.exit(advice or code)


def install(*requirement_files: str) -> None:
    """Quick when nothing has changed since the last time."""
    made_at = ENVIRONMENT / "made-at"  # an environment stops working when its folder is moved
    has_moved = made_at.exists() and made_at.read_bytes() != bytes(ROOT)
    if has_moved or not any(PROGRAMS.glob("pip*")):
        print("Making the environment in .venv ...", flush=True)
        venv.create(ENVIRONMENT, with_pip=True, clear=has_moved)
        made_at.write_bytes(bytes(ROOT))
    for name in requirement_files:
        pins = (ROOT / name).read_bytes() + (ROOT / "pyproject.toml").read_bytes()
        wanted, stamp = hashlib.sha256(pins).hexdigest(), ENVIRONMENT / f"{name}.installed"
        if not stamp.exists() or stamp.read_text(encoding="ascii") != wanted:
            print(f"Installing {name}, which takes a few minutes the first time ...", flush=True)
            flags = ["--quiet"] if os.environ.get("CI") else []
            if not sys.dont_write_bytecode:  # half of pip's time goes on modules never imported
                flags.append("--no-compile")
            call("python", "-m", "pip", "install", *flags, "-r", name, "-e", ".", advice=OFFLINE)
            stamp.write_text(wanted, encoding="ascii")


def setup(_: list[str]) -> None:
    install("requirements.txt", "requirements-dev.txt")


def run(arguments: list[str]) -> None:
    install("requirements.txt")
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    command = ["alarmwise", "serve", *(["--open"] if has_screen else []), *arguments]
    if os.name == "posix":  # in this process's place, so that stopping it stops the server
        os.execv(PROGRAMS / command[0], command)
    call(*command, folder=None)


def test(arguments: list[str]) -> None:
    setup([])
    call("ruff", "check", ".")
    call("ruff", "format", "--check", ".")
    call("mypy")
    call("lint-imports")
    os.environ["PYTHONUTF8"] = "1"  # for the tests' own files; the product names its encodings
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its idle threads spin, and slow the other process
    call("pytest", "--numprocesses=2", "--dist=loadfile", "--no-loadscope-reorder", *arguments)


def main(arguments: list[str]) -> None:
    commands = {"run": run, "test": test, "setup": setup}
    if not arguments or arguments[0] not in commands:
        sys.exit(__doc__)
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python would meet
        sys.exit("Alarmwise needs Python 3.11 or later.")
    try:
        commands[arguments[0]](arguments[1:])
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(sys.argv[1:])
