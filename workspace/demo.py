"""The demo plant as a dataset. Its log is stored; its signals are simulated anew when needed."""

from dataclasses import asdict, dataclass
from typing import Any

from analytics.demo import simulate_plant
from analytics.labels import LabelRange
from workspace.datasets import Dataset, Datasets
from workspace.demo_records import fill_database
from workspace.folder import Workspace
from workspace.plants import Plants

NAME, SEED = "Demo plant", 0


@dataclass(frozen=True)
class StoredDemo:
    """With what is still to be saved beside it, which a job may not do."""

    dataset: Dataset
    labels: dict[str, list[LabelRange]]
    limits: dict[str, dict[str, Any]]

    def furnish(self, plants: Plants) -> None:
        plant = plants.demo()
        saved = plant.saved
        fill_database(plant.alarms)
        for signal, ranges in self.labels.items():
            saved.save_labels(self.dataset.id, signal, ranges)
            saved.put("limit", self.limits[signal], self.dataset.id, signal)


def add_demo(workspace: Workspace) -> Dataset:
    stored = store_demo(workspace.datasets)
    stored.furnish(workspace.plants)
    return stored.dataset


def store_demo(datasets: Datasets) -> StoredDemo:
    """The noisy signals come first, with their limits and their planted upsets as labels."""
    plant = simulate_plant(SEED, every_cause=True)
    log, noisy = plant.log, (*plant.truth.chattering, *plant.truth.fleeting)
    tags = dict.fromkeys([*(plant.limits[alarm].signal for alarm in noisy), *plant.instruments])
    about = {tag: plant.instruments[tag] for tag in tags}
    trends = {
        "demo_seed": SEED,
        "content": f"demo {SEED}",
        "first_ms": log.first_ms,
        "last_ms": log.last_ms,
        "clock": asdict(log.clock),
        "signals": {
            tag: {"unit": own.unit, "description": own.description} for tag, own in about.items()
        },
        "texts": {},
    }
    stored = StoredDemo(
        datasets.add(NAME, log, None, journal=plant.journal(), trends=trends), {}, {}
    )
    for alarm in noisy:
        limit = plant.limits[alarm]
        upsets = [LabelRange(u.start_ms, u.end_ms - 1, True) for u in plant.truth.upsets_of(alarm)]
        whole = LabelRange(log.first_ms, log.last_ms, False)
        stored.labels[limit.signal] = [whole, *upsets]
        stored.limits[limit.signal] = {"side": limit.side, "limit": limit.limit}
    return stored
