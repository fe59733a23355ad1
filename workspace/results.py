"""The cache of job results."""

import gc
import hashlib
import pickle
import shutil
import sqlite3
import sys
import zlib
from contextlib import suppress
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import diskcache

from workspace import storage
from workspace.limits import Limits
from workspace.logs import logger
from workspace.result_files import ResultFiles

MISSING = object()
LOCAL_FOLDER, SHARED_FOLDER = "cached-results", "shared-results"
_PACKAGES = ("analytics", "components", "reports", "usecases", "workspace")
_LIBRARIES = ("numpy", "pandas", "scipy", "scikit-learn", "pyarrow")
_CHECKSUM_BYTES = 4


@cache
def code_version() -> str:
    """Changes with any source file, so that no result outlives the code that made it."""
    digest = hashlib.sha256(repr([sys.version_info[:2], *map(version, _LIBRARIES)]).encode())
    for package in _PACKAGES:
        for path in sorted((Path(__file__).parents[1] / package).rglob("*"), key=Path.as_posix):
            if path.suffix in (".py", ".jinja", ".sql", ".typ"):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


class _DiskCache:
    """For the processes of one machine."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with suppress(OSError, sqlite3.OperationalError):  # on a full disk; each use tries again
            self.get("")

    @cached_property
    def _cache(self) -> diskcache.Cache:
        try:
            return _opened(self._folder)
        except Exception as error:  # a damaged index can raise anything
            if isinstance(error, OSError) or storage.is_disk_full(self._folder.parent):
                raise
        logger.warning("The cache was damaged, and starts empty")
        gc.collect()  # closes the half-opened index, which Windows would not delete
        shutil.rmtree(self._folder, ignore_errors=True)
        return _opened(self._folder)

    def get(self, key: str) -> Any:
        return self._cache.get(key)

    def clear(self) -> None:
        try:
            self._cache.clear(retry=True)
        except (OSError, sqlite3.DatabaseError):
            self.close()
            vars(self).pop("_cache", None)
            shutil.rmtree(self._folder, ignore_errors=True)

    def close(self) -> None:
        if "_cache" in vars(self):
            self._cache.close()

    def put(self, key: str, entry: bytes, limit_bytes: int) -> None:
        # Room is made first, since diskcache's own eviction can take the new entry too.
        self._cache.size_limit = limit_bytes - len(entry)
        self._cache.cull(retry=True)
        self._cache.set(key, entry, retry=True)


def _opened(folder: Path) -> diskcache.Cache:
    cache = diskcache.Cache(
        str(storage.private_folder(folder)), eviction_policy="least-recently-used", cull_limit=0
    )
    cache.get("")  # finds a damaged index now
    return cache


class Results:
    """Entries are unpickled, so their folder is private. The least recently used make way."""

    def __init__(self, root: Path, shared: bool = False) -> None:
        self.limit_mb = Limits.cache_mb
        self._store = (
            ResultFiles(root / SHARED_FOLDER) if shared else _DiskCache(root / LOCAL_FOLDER)
        )

    def get(self, key: str) -> object:
        """`MISSING` where there is no entry, or a damaged one."""
        try:
            pickled = self._whole(key)
            return MISSING if pickled is None else pickle.loads(pickled)
        except Exception:
            return MISSING

    def has(self, key: str) -> bool:
        return self._whole(key) is not None

    def _whole(self, key: str) -> memoryview | None:
        try:
            entry = memoryview(self._store.get(key) or b"")
        except Exception:  # a damaged index can raise anything
            return None
        pickled = entry[_CHECKSUM_BYTES:]
        return pickled if entry[:_CHECKSUM_BYTES] == _checksum(key, pickled) else None

    def put(self, key: str, result: object) -> None:
        """A result that cannot be kept is still a result."""
        pickled = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
        try:
            self._store.put(key, _checksum(key, pickled) + pickled, self.limit_mb * 2**20)
        except (OSError, sqlite3.DatabaseError) as error:
            logger.warning("A result could not be cached: %s", error)

    def clear(self) -> None:
        self._store.clear()

    def close(self) -> None:
        self._store.close()


def _checksum(key: str, pickled: bytes | memoryview) -> bytes:
    """A changed byte within an array would unpickle, and give a wrong number."""
    return zlib.crc32(pickled, zlib.crc32(key.encode())).to_bytes(_CHECKSUM_BYTES)
