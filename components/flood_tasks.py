"""The work behind the Floods page. It runs in worker processes, so it imports no Dash."""

from analytics.floods import (
    DetectionSettings,
    SimilaritySettings,
    compare_floods,
    find_floods,
    link_floods,
)
from analytics.floods.flood import FloodSet
from analytics.floods.similarity import Similarity
from analytics.floods.study import FloodChoices, FloodStudy
from workspace.datasets import Scope
from workspace.jobs import Context


def found_floods(context: Context, scope: Scope, detection: DetectionSettings) -> FloodSet:
    context.progress(0, "Finding the floods")
    return find_floods(context.workspace.datasets.log(scope), detection)


def _compared(
    context: Context, scope: Scope, detection: DetectionSettings, settings: SimilaritySettings
) -> Similarity:
    floods = context.result_of(found_floods, scope, detection)
    return compare_floods(floods, settings, context.progress)


def study(context: Context, scope: Scope, choices: FloodChoices) -> FloodStudy:
    """Call it directly. The floods and the matrix are cached, whatever the linkage and the cut."""
    floods = context.during(0, 0.1).result_of(found_floods, scope, choices.detection)
    similarity = context.during(0.1, 0.9).result_of(
        _compared, scope, choices.detection, choices.similarity
    )
    context.progress(0.9, "Clustering the floods")
    return FloodStudy(floods, similarity, link_floods(similarity, choices.clustering))
