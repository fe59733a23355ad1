"""A plant: its name, datasets, alarm database, decisions, policy, designs and libraries."""

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.journal import Journal
from analytics.trends import Trends
from analytics.wording import listed, quoted
from workspace.alarm_database import AlarmDatabase
from workspace.datasets import Dataset, Datasets, Part
from workspace.decisions import Decisions
from workspace.exports import Export
from workspace.owners import DEMO
from workspace.records import Records
from workspace.saved import Saved
from workspace.scopes import GuardedScope

DEMO_NAME, UNNAMED = "Demo plant", "My plant"


def no_dataset(dataset_id: str) -> InputError:
    """In the words for one that does not exist, so that they give no other plant away."""
    return InputError(f"There is no dataset {quoted(dataset_id)}. It may have been deleted.")


class Plant:
    """All that a page or a command may know of one plant. Jobs get parts of it as arguments."""

    def __init__(
        self, plant_id: str, records: Records, datasets: Datasets, saved: type[Saved]
    ) -> None:
        self.id, self._records, self._datasets = plant_id, records, datasets
        self.saved = saved(records, plant_id)
        self.decisions = Decisions(records, plant_id)
        self.alarms = AlarmDatabase(records, plant_id)

    @property
    def name(self) -> str:
        """Empty until someone has named it."""
        with self._records.transaction() as database:
            row = database.execute("SELECT name FROM plants WHERE id = ?", [self.id]).fetchone()
        return str(row[0]) if row else DEMO_NAME * self.is_demo

    @property
    def label(self) -> str:
        """What a list calls it."""
        return self.name or UNNAMED

    @property
    def is_demo(self) -> bool:
        return self.id == DEMO

    def datasets(self) -> list[Dataset]:
        """Newest first."""
        return [one for one in self._datasets.all() if one.plant == self.id]

    def dataset(self, dataset_id: str) -> Dataset:
        if (dataset := self._datasets.get(dataset_id)).plant != self.id:
            raise no_dataset(dataset_id)
        return dataset

    def datasets_named(self, name: str) -> list[Dataset]:
        return [one for one in self.datasets() if " ".join(name.split()) in (one.name, one.id)]

    def dataset_named(self, name: str) -> Dataset:
        """By its name or, where two share a name, by its id."""
        found = self.datasets_named(name)
        if len(found) > 1:
            ids = ", ".join(f"{one.id} (added {one.created[:16]})" for one in found)
            raise InputError(f"Several datasets are named {quoted(name)}. Give an id: {ids}.")
        if not found:
            known = listed([quoted(one.name) for one in self.datasets()], 20) or "none"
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

    def journal(self, dataset_id: str) -> Journal | None:
        return self._datasets.journal(dataset_id) if self.dataset(dataset_id).has_journal else None

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        return self._datasets.trends(dataset_id, names)
