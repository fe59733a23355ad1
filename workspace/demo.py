"""The demo plant as a dataset. Its log is stored; its signals are simulated anew when needed."""

from dataclasses import asdict

from analytics.demo import simulate_plant
from analytics.labels import LabelRange
from workspace.datasets import Dataset
from workspace.folder import Workspace

NAME, SEED = "Demo plant", 0


def add_demo(workspace: Workspace) -> Dataset:
    """The noisy signals come first, with their limits and their planted upsets as labels."""
    plant = simulate_plant(SEED)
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
    dataset = workspace.datasets.add(NAME, log, None, trends=trends)
    for alarm in noisy:
        limit = plant.limits[alarm]
        upsets = [LabelRange(u.start_ms, u.end_ms - 1, True) for u in plant.truth.upsets_of(alarm)]
        whole = LabelRange(log.first_ms, log.last_ms, False)
        workspace.saved.save_labels(dataset.id, limit.signal, [whole, *upsets])
        workspace.saved.put(
            "limit", {"side": limit.side, "limit": limit.limit}, dataset.id, limit.signal
        )
    return dataset
