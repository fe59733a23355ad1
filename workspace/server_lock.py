"""Tells a starting server whether it is alone, and so may remove what a killed one left."""

from analytics.errors import InputError
from workspace import storage, turns
from workspace.cluster.tickets import JOBS
from workspace.folder import DATASETS, UPLOADS, Workspace
from workspace.results import SHARED_FOLDER


class ServerLock:
    """SQLite's lock on an empty file: it works on every system, and ends with its process."""

    def __init__(self, workspace: Workspace, sweep: bool = True) -> None:
        """A command that imports holds it too, so that a starting server spares its work."""
        self._lock = turns.open_lock(workspace.root / "server.lock", 0)
        if sweep and turns.try_alone(self._lock):
            _sweep(workspace)
            self._lock.execute("ROLLBACK")
        self._lock.executescript(
            "PRAGMA busy_timeout = 60000; BEGIN; SELECT count(*) FROM sqlite_schema"
        )

    def release(self) -> None:
        self._lock.close()


def _sweep(workspace: Workspace) -> None:
    root = workspace.root
    storage.sweep(root / JOBS, "[0-9a-f]" * 16, older_than_s=0)  # which stops them on the workers
    for place in ("", f"{DATASETS}/**/", f"{UPLOADS}/", f"{JOBS}/", f"{SHARED_FOLDER}/"):
        storage.sweep(root, f"{place}{storage.UNFINISHED}*", older_than_s=0)
    for upload in list((root / UPLOADS).iterdir()):
        try:
            workspace.uploads.finished(upload.name)
        except (InputError, OSError):
            workspace.uploads.discard(upload.name)
