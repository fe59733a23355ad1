"""The workspace: one folder that holds all that outlives a restart."""

from pathlib import Path

from platformdirs import user_data_path

from analytics.errors import InputError
from workspace import storage
from workspace.alarm_database import AlarmDatabase
from workspace.datasets import Datasets
from workspace.decisions import Decisions
from workspace.records import Records, RecordsCopy, refuse_newer
from workspace.results import SHARED_FOLDER, Results
from workspace.saved import Saved
from workspace.uploads import Uploads

MARKER, DATASETS, UPLOADS = "workspace.json", "datasets", "incoming-uploads"


def default_folder() -> Path:
    return user_data_path("Alarmwise", appauthor=False)


def is_workspace(root: Path) -> bool:
    """Refuses one from a newer release, and makes or changes no file."""
    if marked := (root / MARKER).exists():
        storage.read_json(root / MARKER)
    for path in root.glob("*.sqlite"):
        refuse_newer(path)
    return marked


class Workspace:
    def __init__(self, root: Path, copy: RecordsCopy | None = None, shared: bool = False) -> None:
        """A job's process gives a `copy` of the records. `shared` is as in `share_results`."""
        self.root = root.resolve()
        try:
            if not copy and not is_workspace(self.root):
                self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
                storage.write_json(self.root / MARKER, {})
            self.records = copy or Records(self.root / "decisions.sqlite")
            self.datasets = Datasets(self.root / DATASETS)
            self.saved = Saved(self.records)
            self.decisions = Decisions(self.records, self.datasets)
            self.alarms = AlarmDatabase(self.records)
            self.uploads = Uploads(self.root / UPLOADS)
            self.results = Results(self.root, shared)
        except OSError as error:
            raise InputError(f"{root} cannot be the workspace: {error.strerror}.") from None

    def share_results(self) -> None:
        """From now on, use the cache that other machines can use too."""
        self.results.clear()  # or it would go on quoting datasets that are deleted later
        self.results.close()
        self.results = Results(self.root, shared=True)

    def delete_dataset(self, dataset_id: str) -> None:
        self.datasets.delete(dataset_id)
        self.decisions.forget(dataset_id)
        self.saved.forget(dataset_id)
        self.results.clear()  # results quote the data
        storage.sweep(self.root / SHARED_FOLDER, "*.result", older_than_s=0)
