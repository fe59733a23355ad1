"""The plants of a workspace."""

from analytics.errors import InputError
from workspace.datasets import Datasets
from workspace.plant import DEMO, FIRST, Plant, plant_id_of
from workspace.records import Records
from workspace.saved import Saved


class Plants:
    def __init__(self, records: Records, datasets: Datasets, saved: type[Saved] = Saved) -> None:
        self._datasets = datasets
        self._plants = {own: Plant(own, records, datasets, saved) for own in (FIRST, DEMO)}

    def get(self, plant_id: str) -> Plant:
        if plant_id not in self._plants:
            raise InputError("There is no such plant.")
        return self._plants[plant_id]

    def of(self, dataset_id: str) -> Plant:
        """The plant that owns a dataset."""
        return self.get(plant_id_of(self._datasets.get(dataset_id)))

    def default(self) -> Plant:
        """The plant that is meant where none is named."""
        return self.get(FIRST)
