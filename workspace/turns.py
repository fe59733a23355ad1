"""Lets threads, processes and machines take turns at changing one thing.

A turn is SQLite's lock on an empty file. It ends with its process, and works on Windows. Unlike
`flock`, it also holds between a file server's own processes and those that mount its share.
"""

import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

FOLDER = "locks"
_GLANCE_S = 0.25

Waiting = Callable[[float], None]
"""Is told now and then how many seconds have been waited. It may raise, to give up."""


class _Held(threading.local):
    def __init__(self) -> None:
        self.paths: set[Path] = set()


_held, _making = _Held(), threading.Lock()


def open_lock(path: Path, timeout_s: float) -> sqlite3.Connection:
    """A connection whose transactions lock the file and write nothing, even on a full disk."""
    path.parent.mkdir(exist_ok=True)
    with _making:  # closing any handle but SQLite's would release this process's lock on the file
        if not path.exists() or path.stat().st_size:
            path.write_bytes(b"")
    return sqlite3.connect(path, timeout_s, isolation_level=None, check_same_thread=False)


def try_alone(lock: sqlite3.Connection) -> bool:
    """Begin an exclusive transaction. False if somebody else holds the lock."""
    try:
        lock.execute("PRAGMA journal_mode = MEMORY")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
            raise OSError(0, f"no lock could be taken ({error})") from None
        return False
    return True


@contextmanager
def turn(root: Path, name: str, waiting: Waiting = lambda _: None) -> Iterator[None]:
    """Wait until nobody else has this workspace's turn of that name. A thread may nest them."""
    path = root / FOLDER / f"{name}.lock"
    if path in _held.paths:
        yield
        return
    with closing(open_lock(path, _GLANCE_S)) as lock:
        waited_s = 0.0
        while not try_alone(lock):
            waited_s += _GLANCE_S
            waiting(waited_s)
        _held.paths.add(path)
        try:
            yield
        finally:
            _held.paths.remove(path)


def forget(root: Path, name: str) -> None:
    """For a thing that is gone for good, as those who still wait for it will find."""
    with suppress(OSError):
        (root / FOLDER / f"{name}.lock").unlink()
