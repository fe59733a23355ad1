"""Cached results as one file each. Unlike diskcache's index, this is safe on a network share."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from workspace import storage


class ResultFiles:
    def __init__(self, folder: Path) -> None:
        self._folder = storage.private_folder(folder)

    def get(self, key: str) -> bytes | None:
        path = self._path(key)
        try:
            os.utime(path)  # marks it as used
            return path.read_bytes()
        except FileNotFoundError:
            return None

    def put(self, key: str, entry: bytes, limit_bytes: int) -> None:
        self._shrink_to(limit_bytes - len(entry))
        storage.write_bytes(self._path(key), entry, durable=False)

    def clear(self) -> None:
        self._shrink_to(-1)

    def close(self) -> None:
        """No file stays open."""

    def _path(self, key: str) -> Path:
        return self._folder / f"{hashlib.sha256(key.encode()).hexdigest()}.result"

    def _shrink_to(self, size_bytes: int) -> None:
        entries = []
        for path in self._folder.glob("*.result"):
            with suppress(OSError):  # another machine has just removed it
                facts = path.stat()
                entries.append((facts.st_mtime_ns, facts.st_size, path))
        excess = sum(size for _, size, _ in entries) - size_bytes
        for _, size, path in sorted(entries):
            if excess <= 0:
                return
            with suppress(OSError):
                path.unlink()
            excess -= size
