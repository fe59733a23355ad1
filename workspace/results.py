"""The cache of job results."""

import hashlib
import pickle
from functools import cache
from importlib.metadata import version
from pathlib import Path

import diskcache

MISSING = object()
_SIZE_LIMIT_BYTES = 2 * 1024**3
_PACKAGES = ("analytics", "components", "reports", "workspace")


@cache
def code_version() -> str:
    """Changes with any source file, so that no result outlives the code that made it."""
    digest = hashlib.sha256(" ".join(map(version, ("numpy", "pandas", "scipy"))).encode())
    for package in _PACKAGES:
        for path in sorted((Path(__file__).parents[1] / package).rglob("*")):
            if path.suffix in (".py", ".jinja"):
                digest.update(path.read_bytes())
    return digest.hexdigest()


class Results:
    def __init__(self, folder: Path) -> None:
        # Entries are unpickled, so nobody else may be able to write them.
        folder.mkdir(mode=0o700, exist_ok=True)
        folder.chmod(0o700)
        self._cache = diskcache.Cache(
            str(folder), size_limit=_SIZE_LIMIT_BYTES, eviction_policy="least-recently-used"
        )

    def get(self, key: str) -> object:
        """`MISSING` where there is no entry, or one that cannot be read."""
        try:
            stored = self._cache.get(key)
            return MISSING if stored is None else pickle.loads(stored)
        except Exception:  # a damaged pickle can raise anything
            return MISSING

    def put(self, key: str, result: object) -> None:
        self._cache.set(key, pickle.dumps(result, pickle.HIGHEST_PROTOCOL))

    def clear(self) -> None:
        self._cache.clear()

    def close(self) -> None:
        self._cache.close()
