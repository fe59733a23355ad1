"""Finding, grouping and naming floods, and the rules and redundant alarms that they suggest."""

from dataclasses import dataclass, replace

from analytics.alarms.correlated import Correlations, find_correlated
from analytics.alarms.overview import RateSeries, rate_series
from analytics.floods import (
    DetectionSettings,
    FloodLibrary,
    MatchSettings,
    SimilaritySettings,
    compare_floods,
    find_floods,
    find_patterns,
    link_floods,
    match_by_minute,
    match_floods,
    suggest_rules,
)
from analytics.floods.clustering import Clusters, FloodTree
from analytics.floods.flood import FloodSet
from analytics.floods.focus import Focus, Selection, focus_on
from analytics.floods.matching import Matches
from analytics.floods.patterns import Pattern
from analytics.floods.pooling import PooledMatrix, pool_matrix
from analytics.floods.rules import SuggestedRules
from analytics.floods.similarity import Similarity
from analytics.floods.study import FloodChoices, FloodStudy
from analytics.floods.summary import (
    FloodFacts,
    cluster_names,
    commonest,
    facts_of,
    headline,
    opener,
)
from analytics.plan import Policy
from analytics.plan.group_advice import guarded_correlations
from usecases.work import Work
from workspace.scopes import GuardedScope


def with_cut(choices: FloodChoices, cut: float | None) -> FloodChoices:
    return replace(choices, clustering=replace(choices.clustering, cut=cut))


def found_floods(context: Work, scope: GuardedScope, detection: DetectionSettings) -> FloodSet:
    context.progress(0, "Finding the floods")
    return find_floods(context.log(scope), detection)


def _compared(
    context: Work, scope: GuardedScope, detection: DetectionSettings, settings: SimilaritySettings
) -> Similarity:
    floods = context.result_of(found_floods, scope.for_counting, detection)
    return compare_floods(floods, settings, context.progress)


def _linked(context: Work, scope: GuardedScope, choices: FloodChoices) -> FloodTree:
    similarity = context.during(0, 0.9).result_of(
        _compared, scope.for_counting, choices.detection, choices.similarity
    )
    context.progress(0.9, "Clustering the floods")
    return link_floods(similarity, choices.clustering)


def _tree(context: Work, scope: GuardedScope, choices: FloodChoices) -> FloodTree:
    tree, cut = (
        context.result_of(_linked, scope.for_counting, with_cut(choices, None)),
        choices.clustering.cut,
    )
    return tree if cut is None else replace(tree, cut=cut, settings=choices.clustering)


def study(context: Work, scope: GuardedScope, choices: FloodChoices) -> FloodStudy:
    """The floods, their likeness and their tree.

    Call it directly: its steps are cached, whatever the linkage and the cut.
    """
    floods = context.during(0, 0.1).result_of(found_floods, scope.for_counting, choices.detection)
    tree = _tree(context.during(0.1, 1), scope, choices)
    similarity = context.result_of(
        _compared, scope.for_counting, choices.detection, choices.similarity
    )
    return FloodStudy(floods, similarity, tree)


@dataclass(frozen=True, eq=False)
class Survey:
    """What no cut changes. The whole matrix stays with the workers."""

    rate: RateSeries
    ids: list[str]
    tree: FloodTree
    pooled: PooledMatrix
    flood_notes: tuple[str, ...]
    similarity_notes: tuple[str, ...]


def survey(context: Work, scope: GuardedScope, choices: FloodChoices, policy: Policy) -> Survey:
    found = study(context.during(0, 0.95), scope, choices)
    return Survey(
        rate_series(context.log(scope), policy),
        [flood.id for flood in found.floods.floods],
        found.tree,
        pool_matrix(found.similarity.matrix, found.tree.order),
        found.floods.notes,
        found.similarity.notes,
    )


@dataclass(frozen=True, eq=False)
class Grouping:
    """The floods at one cut."""

    headline: str
    floods: list[FloodFacts]
    tree: FloodTree
    clusters: Clusters
    patterns: tuple[Pattern, ...]
    openers: dict[int, str]
    names: dict[int, str]
    matches: Matches


def _matched(
    context: Work, scope: GuardedScope, choices: FloodChoices, library: FloodLibrary
) -> Matches:
    floods = context.result_of(found_floods, scope.for_counting, choices.detection)
    return match_floods(floods, library, MatchSettings(choices.similarity), context.progress)


def grouping(
    context: Work, scope: GuardedScope, choices: FloodChoices, library: FloodLibrary
) -> Grouping:
    matches = context.result_of(_matched, scope.for_counting, with_cut(choices, None), library)
    found = study(context, scope, choices)
    floods, clusters, log = found.floods, found.clusters, context.log(scope)
    patterns = find_patterns(floods, found.similarity, clusters)
    return Grouping(
        headline(floods, clusters, len(log.activations)) + commonest(floods, patterns),
        [facts_of(flood) for flood in found.floods.floods],
        found.tree,
        clusters,
        patterns,
        {pattern.cluster: opener(floods, pattern) for pattern in patterns},
        cluster_names(matches.matches, clusters),
        matches,
    )


def focus(
    context: Work,
    scope: GuardedScope,
    choices: FloodChoices,
    selection: Selection,
    library: FloodLibrary,
) -> Focus:
    return focus_on(study(context, scope, choices), selection, library)


def minutes(
    context: Work, scope: GuardedScope, choices: FloodChoices, flood_id: str, library: FloodLibrary
) -> tuple[Matches, list[str]]:
    """The flood's match after each minute, and its alarms in the order that they came."""
    floods = context.result_of(found_floods, scope.for_counting, choices.detection)
    others = library.without_flood(floods, flood_id)
    settings = MatchSettings(choices.similarity)
    found = match_by_minute(floods, flood_id, others, settings, context.progress)
    if others != library:
        note = "This flood is an example in the library. It is compared with the others only."
        found = replace(found, notes=(note, *(found.notes if others.entries else ())))
    seen = floods.flood(flood_id).sequence.head(found.matches[-1].alarms_seen)
    return found, [floods.alarms[alarm].name for alarm in seen.alarm]


def _rules(context: Work, scope: GuardedScope, choices: FloodChoices) -> SuggestedRules:
    floods = context.during(0, 0.1).result_of(found_floods, scope.for_counting, choices.detection)
    clusters = _tree(context.during(0.1, 0.5), scope, choices).clusters()
    log = context.log(scope)
    return suggest_rules(log, floods, clusters, progress=context.during(0.5, 1).progress)


def rules(context: Work, scope: GuardedScope, choices: FloodChoices) -> SuggestedRules:
    """Suppression rules for the clusters.

    They are sought anew only when the alarm database changes what is protected.
    """
    scope = scope.for_advice_on(context.log(scope.for_counting), times=False)
    return context.result_of(_rules, scope, choices)


def _correlated(context: Work, scope: GuardedScope) -> Correlations:
    return find_correlated(context.log(scope), progress=context.progress)


def correlations(context: Work, scope: GuardedScope) -> Correlations:
    """Alarms that come together, with no protected alarm offered as redundant."""
    log = context.log(scope)
    return guarded_correlations(log, context.result_of(_correlated, scope.for_counting))
