"""A log's floods from detection to rules, under one set of choices."""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

from analytics.alarm_log import AlarmLog
from analytics.floods.clustering import Clusters, FloodTree, link_floods
from analytics.floods.detection import find_floods
from analytics.floods.flood import FloodSet
from analytics.floods.settings import ClusterSettings, DetectionSettings, SimilaritySettings
from analytics.floods.similarity import Similarity, compare_floods
from analytics.progress import Progress, part_of, silent


@dataclass(frozen=True)
class FloodChoices:
    detection: DetectionSettings = field(default_factory=DetectionSettings)
    similarity: SimilaritySettings = field(default_factory=SimilaritySettings)
    clustering: ClusterSettings = field(default_factory=ClusterSettings)

    @classmethod
    def published(cls) -> Self:
        return cls(
            DetectionSettings.published(),
            SimilaritySettings.published(),
            ClusterSettings.published(),
        )

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(
            DetectionSettings.from_values(data.get("detection", {})),
            SimilaritySettings.from_values(data.get("similarity", {})),
            ClusterSettings.from_values(data.get("clustering", {})),
        )


@dataclass(frozen=True, eq=False)
class FloodStudy:
    floods: FloodSet
    similarity: Similarity
    tree: FloodTree

    @property
    def clusters(self) -> Clusters:
        return self.tree.clusters()


def study_floods(log: AlarmLog, choices: FloodChoices, progress: Progress = silent) -> FloodStudy:
    progress(0, "Finding the floods")
    floods = find_floods(log, choices.detection)
    similarity = compare_floods(floods, choices.similarity, part_of(progress, 0.1, 0.9))
    progress(0.9, "Clustering the floods")
    return FloodStudy(floods, similarity, link_floods(similarity, choices.clustering))
