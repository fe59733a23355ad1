"""Finds a place for numba's compiled code where the installation is read-only.

Left to itself, numba fails for a user with no home, and on Windows it can hang in its probing.
"""

import atexit
import os
import secrets
import shutil
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

from cli.output import tell

_BESIDE_THE_CODE = Path(__file__).parents[1] / "analytics" / "__pycache__"


def place_caches() -> None:
    """Before numba is imported. It goes through the environment, which job processes inherit."""
    given = os.environ.get("NUMBA_CACHE_DIR")
    if _is_writable(Path(given) if given else _BESIDE_THE_CODE):
        return
    folder = user_cache_path("Alarmwise", appauthor=False)
    if not _is_writable(folder):
        folder = Path(tempfile.mkdtemp(prefix="alarmwise-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        os.environ.setdefault("MPLCONFIGDIR", str(folder / "matplotlib"))
        tell(
            "Note: This user has no folder for compiled code, so every start compiles anew."
            " Set NUMBA_CACHE_DIR to a folder that it can write to."
        )
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "numba")


def _is_writable(folder: Path) -> bool:
    """By trying, since `os.access` knows nothing of Windows's permissions."""
    probe = folder / f"probe-{secrets.token_hex(8)}"
    try:
        probe.mkdir(parents=True)
        probe.rmdir()
    except OSError:
        return False
    return True
