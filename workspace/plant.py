"""A plant: its name, datasets, alarm database, decisions, policy, designs and libraries."""

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.trends import Trends
from analytics.wording import listed, quoted
from workspace.alarm_database import AlarmDatabase
from workspace.datasets import Dataset, Datasets, Part
from workspace.decisions import Decisions
from workspace.exports import Export
from workspace.records import Records
from workspace.saved import Saved
from workspace.scopes import GuardedScope

FIRST, DEMO = "real", "simulated"


def plant_id_of(dataset: Dataset) -> str:
    return DEMO if dataset.simulated else FIRST


class Plant:
    """All that a page or a command may know of one plant. Jobs get parts of it as arguments."""

    def __init__(
        self, plant_id: str, records: Records, datasets: Datasets, saved: type[Saved]
    ) -> None:
        self.id, self._datasets = plant_id, datasets
        self.saved = saved(records)
        self.decisions = Decisions(records, plant_id)
        self.alarms = AlarmDatabase(records)

    @property
    def name(self) -> str:
        """Empty until someone has named it."""
        return str(self.saved.get("site name") or "")

    def datasets(self) -> list[Dataset]:
        """Newest first."""
        return [one for one in self._datasets.all() if plant_id_of(one) == self.id]

    def dataset(self, dataset_id: str) -> Dataset:
        if plant_id_of(dataset := self._datasets.get(dataset_id)) != self.id:
            raise InputError(f"There is no dataset {quoted(dataset_id)}. It may have been deleted.")
        return dataset

    def dataset_named(self, name: str) -> Dataset:
        """By its name or, where two share a name, by its id."""
        datasets, name = self.datasets(), " ".join(name.split())
        found = [one for one in datasets if name in (one.name, one.id)]
        if len(found) > 1:
            ids = ", ".join(f"{one.id} (added {one.created[:16]})" for one in found)
            raise InputError(f"Several datasets are named {quoted(name)}. Give an id: {ids}.")
        if not found:
            known = listed([quoted(one.name) for one in datasets], 20) or "none"
            raise InputError(f"There is no dataset {quoted(name)}. The plant has: {known}.")
        return found[0]

    def exports(self, dataset: Dataset, part: Part) -> list[Export]:
        return self._datasets.exports(dataset, part)

    def scope(
        self,
        dataset: Dataset,
        first_ms: int | None = None,
        last_ms: int | None = None,
        area: str | None = None,
    ) -> GuardedScope:
        """A period and an area of one of its datasets. None leaves that side open."""
        facts = self.alarms.guard_facts()
        return GuardedScope(dataset.id, dataset.content, first_ms, last_ms, area, facts=facts)

    def log(self, scope: GuardedScope) -> AlarmLog:
        return scope.load(self._datasets)

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        return self._datasets.trends(dataset_id, names)
