"""The workspace: one folder that holds all that outlives a restart."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from platformdirs import user_data_path

from analytics.errors import InputError
from workspace import records, storage, turns
from workspace.accounts import Accounts
from workspace.datasets import Datasets
from workspace.decisions import carry_over
from workspace.migration import migrate
from workspace.owners import FIRST
from workspace.plant import Plant
from workspace.plants import Plants
from workspace.records import Records, records_file
from workspace.results import SHARED_FOLDER, Results
from workspace.saved import Saved
from workspace.sqlite_files import refuse_newer
from workspace.uploads import Uploads

MARKER, DATASETS, UPLOADS = "workspace.json", "datasets", "incoming-uploads"


def default_folder() -> Path:
    return user_data_path("Alarmwise", appauthor=False)


def is_workspace(root: Path) -> bool:
    """Refuses one from a newer release, and makes or changes no file."""
    if marked := (root / MARKER).exists():
        _format(root)
    for path in root.glob("*.sqlite"):
        refuse_newer(path)
    return marked


def _format(root: Path) -> int:
    try:
        return storage.read_versioned_json(root / MARKER)[0]
    except storage.DamageError:
        message = f"{root / MARKER} is damaged. Delete it: it holds no data, and is made anew."
        raise storage.DamageError(message) from None


def check_records(root: Path) -> None:
    """Raises `DamageError` unless the decisions and the accounts are whole."""
    records_file(root / records.FILE).check()
    Accounts(root).check()


class Files:
    """What a job may use of a workspace: the data and the cache, and none of the records."""

    def __init__(self, root: Path, shared: bool = False) -> None:
        """`shared` is as in `Workspace.share_results`."""
        self.root = root.resolve()
        self.datasets = Datasets(self.root / DATASETS)
        self.uploads = Uploads(self.root / UPLOADS)
        self.results = Results(self.root, shared)


def _found(root: Path) -> None:
    """The marker comes last. So where there is one, missing or empty records are damage."""
    path = root / records.FILE
    if not (root / MARKER).exists():
        if not (path.exists() and path.stat().st_size):
            draft = storage.unfinished_beside(path)
            Records(draft)
            storage.publish(draft, path)
        storage.write_json(root / MARKER, {})


class Workspace(Files):
    def __init__(self, root: Path) -> None:
        """Opens the folder, or makes a new workspace of it."""
        folder = root.resolve()
        try:
            if not is_workspace(folder):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                with turns.turn(folder, "workspace"):
                    _found(folder)
            records_file(folder / records.FILE).check()
            super().__init__(folder)
            migration = partial(migrate, datasets=self.datasets)
            self.records = Records(folder / records.FILE, migration)
            if _format(folder) < storage.FORMAT:  # so that an earlier release refuses it
                storage.write_json(folder / MARKER, {})
            carry_over(self.records, self.datasets)
            self.plants = Plants(self.records, self.datasets)
        except OSError as error:
            raise InputError(f"{root} cannot be the workspace: {error.strerror}.") from None

    def share_results(self) -> None:
        """From now on, use the cache that other machines can use too."""
        self.results.clear()  # or it would go on quoting datasets that are deleted later
        self.results.close()
        self.results = Results(self.root, shared=True)

    def delete_dataset(self, dataset_id: str) -> None:
        """With its labels, designs and settings. Its plant's decisions and records stay."""
        if self.plants.are_all_visible and dataset_id in self.datasets.unlisted():
            any_plant = Plant(FIRST, self.records, self.datasets, Saved)
            self._remove(any_plant, dataset_id)
        else:
            self._remove(self.plants.of(dataset_id), dataset_id)
        self._clear_results()

    def move_dataset(self, dataset_id: str, plant: Plant) -> None:
        """With its labels, designs and settings. Decisions and records stay where they are."""
        if plant.is_demo or self.plants.of(dataset_id).is_demo:
            raise InputError("Simulated data stays in the demo plant, and real data out of it.")
        self.datasets.move(dataset_id, plant.id)
        self._clear_results()

    def delete_plant(self, plant: Plant) -> None:
        """With all that is its own. A kill leaves the plant, with fewer datasets."""
        for dataset in plant.datasets():
            self._remove(plant, dataset.id)
        Accounts(self.root).forget_plant(plant.id)
        self.plants.forget(plant)
        self._clear_results()

    def _remove(self, plant: Plant, dataset_id: str) -> None:
        self.datasets.delete(dataset_id)
        with suppress(storage.DiskFullError):  # nothing can reach those rows any more
            plant.decisions.forget(dataset_id)
            plant.saved.forget(dataset_id)

    def _clear_results(self) -> None:
        """They quote the data."""
        self.results.clear()
        storage.sweep(self.root / SHARED_FOLDER, "*.result", older_than_s=0)
