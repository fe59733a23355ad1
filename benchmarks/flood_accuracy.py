"""Clustering and matching on labelled floods: `python -m benchmarks.flood_accuracy [FOLDER]`.

The floods are simulated, by G. Manca (github.com/GianMan89/Alarm_Flood_Classification_Label_Noise).
"""

import csv
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from sklearn.metrics import adjusted_rand_score

from analytics.floods import (
    ClusterSettings,
    DetectionSettings,
    FloodLibrary,
    MatchSettings,
    SimilaritySettings,
    compare_floods,
    find_floods,
    link_floods,
    match_floods,
)
from analytics.floods.flood import FloodSet
from analytics.readers import ReadOptions, read_alarm_log

PLANTS = ("tennessee_eastman", "cracker")
CHOICES = 30
DEFAULT_FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "floods"


@dataclass(frozen=True)
class Plant:
    floods: FloodSet
    labels: dict[str, str]

    def only(self, flood_ids: set[str]) -> FloodSet:
        kept = tuple(flood for flood in self.floods.floods if flood.id in flood_ids)
        return replace(self.floods, floods=kept)

    def of_class(self, label: str) -> list[str]:
        return [flood_id for flood_id, own in self.labels.items() if own == label]


def load(folder: Path, name: str, settings: DetectionSettings | None = None) -> Plant:
    log = read_alarm_log([folder / f"{name}.csv"], ReadOptions(columns={"episode": "episode"})).log
    with (folder / f"{name}_labels.csv").open(newline="", encoding="utf-8") as file:
        labels = {row["episode"]: row["label"] for row in csv.DictReader(file)}
    return Plant(find_floods(log, settings), labels)


def rand_index(plant: Plant, matching: MatchSettings, clustering: ClusterSettings) -> float:
    tree = link_floods(compare_floods(plant.floods, matching.similarity), clustering)
    truth = [plant.labels[flood.id] for flood in plant.floods.floods]
    return float(adjusted_rand_score(truth, tree.clusters().numbers))


def naming(
    plant: Plant, settings: MatchSettings, seed: int, examples: int = 5
) -> tuple[float, float, float]:
    """The shares named rightly whole and after 10 minutes, and called unknown when left out."""
    rng = np.random.default_rng(seed)
    named = {
        str(flood_id): label
        for label in sorted(set(plant.labels.values()))
        for flood_id in rng.choice(plant.of_class(label), examples, replace=False)
    }
    library = FloodLibrary.from_labels(plant.floods, named)
    rest = plant.only(plant.labels.keys() - named.keys())

    def right(first_minutes: float | None) -> float:
        found = match_floods(rest, library, replace(settings, first_minutes=first_minutes)).matches
        return float(np.mean([match.label == plant.labels[match.flood_id] for match in found]))

    unknown = [
        match.label is None
        for label in library.labels
        for left_out in [plant.only(set(plant.of_class(label)))]
        for match in match_floods(left_out, library.without(label), settings).matches
    ]
    return right(None), right(10), float(np.mean(unknown))


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_FOLDER
    default = (DetectionSettings(), MatchSettings(), ClusterSettings())
    published = (
        DetectionSettings.published(),
        MatchSettings.published(),
        ClusterSettings.published(),
    )
    tuned = MatchSettings(SimilaritySettings("published", sigma_s=120), threshold=0)
    print(f"Per cent: mean (lowest to highest) of {CHOICES} random choices of the examples")
    print(f"{'':58}{'ARI':6}{'named rightly':22}{'from 10 minutes':22}left out, unknown")
    for name in PLANTS:
        for method, (detection, matching, clustering), examples in (
            ("default", default, 5),
            ("default, 1 example", default, 1),
            ("published", published, 5),
            ("published, sigma 120 s, no threshold", (published[0], tuned, published[2]), 5),
        ):
            plant = load(folder, name, detection)
            shares = 100 * np.array([naming(plant, matching, s, examples) for s in range(CHOICES)])
            cells = (f"{own.mean():.1f} ({own.min():.0f} to {own.max():.0f})" for own in shares.T)
            index = rand_index(plant, matching, clustering)
            print(f"{name:20}{method:38}{index:<6.2f}" + "".join(f"{cell:22}" for cell in cells))


if __name__ == "__main__":
    main()
