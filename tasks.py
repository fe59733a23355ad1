"""Set up, run and test Alarmwise. Needs Python 3.11 or later and nothing else.

python tasks.py run      the dashboard, with the demo plant when the workspace is empty
python tasks.py test     lint, types and every test
python tasks.py setup    only the environment, with the alarmwise command in it

Further arguments go to `alarmwise serve` or to pytest.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def call(program: str, *arguments: str, folder: Path | None = ROOT) -> None:
    code = subprocess.call([str(PROGRAMS / program), *arguments], cwd=folder)
    if code:
        sys.exit(code)


def install(*requirement_files: str) -> None:
    """Quick when nothing has changed since the last time."""
    if not any(PROGRAMS.glob("pip*")):
        print("Making the environment in .venv ...", flush=True)
        venv.create(ENVIRONMENT, with_pip=True)
    for name in requirement_files:
        pins = (ROOT / name).read_bytes() + (ROOT / "pyproject.toml").read_bytes()
        wanted, stamp = hashlib.sha256(pins).hexdigest(), ENVIRONMENT / f"{name}.installed"
        if not stamp.exists() or stamp.read_text(encoding="ascii") != wanted:
            print(f"Installing {name}, which takes a few minutes the first time ...", flush=True)
            call("python", "-m", "pip", "install", "--quiet", "-r", name, "-e", ".")
            stamp.write_text(wanted, encoding="ascii")


def setup(_: list[str]) -> None:
    install("requirements.txt", "requirements-dev.txt")


def run(arguments: list[str]) -> None:
    install("requirements.txt")
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    call("alarmwise", "serve", *(["--open"] if has_screen else []), *arguments, folder=None)


def test(arguments: list[str]) -> None:
    setup([])
    call("ruff", "check", ".")
    call("ruff", "format", "--check", ".")
    call("mypy")
    call("lint-imports")
    call("pytest", "--numprocesses=2", "--dist=loadfile", *arguments)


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
