"""The workspace: one folder that holds all that outlives a restart."""

from pathlib import Path

from platformdirs import user_data_path

from analytics.errors import InputError
from workspace import storage
from workspace.alarm_database import AlarmDatabase
from workspace.datasets import Datasets
from workspace.decisions import Decisions
from workspace.records import Records
from workspace.results import Results
from workspace.saved import Saved
from workspace.uploads import Uploads


def default_folder() -> Path:
    return user_data_path("Alarmwise", appauthor=False)


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        marker = self.root / "workspace.json"
        try:
            if marker.exists():
                storage.read_json(marker)
            else:
                self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
                storage.write_json(marker, {})
            self.records = Records(self.root / "decisions.sqlite")
            self.saved = Saved(self.records)
            self.decisions = Decisions(self.records)
            self.alarms = AlarmDatabase(self.records)
            self.datasets = Datasets(self.root / "datasets")
            self.uploads = Uploads(self.root / "incoming-uploads")
            self.results = Results(self.root / "cached-results")
        except OSError as error:
            raise InputError(f"{root} cannot be the workspace: {error.strerror}.") from None

    def delete_dataset(self, dataset_id: str) -> None:
        self.datasets.delete(dataset_id)
        self.decisions.forget(dataset_id)
        self.saved.forget(dataset_id)
        self.results.clear()  # results quote the data
