"""One cluster, one of its floods and a second to compare it with, from any part of that choice."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.floods.alignment import Alignment, align_floods
from analytics.floods.library import FloodLibrary
from analytics.floods.matching import match_floods
from analytics.floods.patterns import Pattern, pattern_of
from analytics.floods.settings import MatchSettings
from analytics.floods.study import FloodStudy
from analytics.floods.summary import FloodFacts, common_name, facts_of
from analytics.wording import quoted

_NEAREST_LISTED = 100


@dataclass(frozen=True)
class Selection:
    """Left open, these are the largest cluster, its typical flood and the flood most like that."""

    cluster: str | None = None
    flood: str | None = None
    other: str | None = None


@dataclass(frozen=True)
class Comparison:
    other: FloodFacts
    alignment: Alignment
    nearest: dict[str, float]
    """The similarity to the most similar floods and to `other`, by id, the highest first."""


@dataclass(frozen=True)
class Focus:
    pattern: Pattern
    descriptions: tuple[str, ...]
    """Of the alarms of the pattern's steps."""
    name: str | None
    """The cluster's name in the library."""
    flood: FloodFacts
    comparison: Comparison | None
    """None where the log has only one flood."""
    notes: tuple[str, ...]


def focus_on(study: FloodStudy, selection: Selection, library: FloodLibrary) -> Focus:
    """A bookmark may select what is no longer there. That gives the default, with a note."""
    floods, clusters = study.floods, study.clusters
    places = {flood.id: place for place, flood in enumerate(floods.floods)}
    numbers = {str(number): number for number in range(1, len(clusters.sizes) + 1)}
    notes = tuple(
        f"There is no {what} {quoted(chosen)} with this period and these settings."
        for what, chosen, known in (
            ("cluster", selection.cluster, numbers),
            ("flood", selection.flood, places),
            ("flood", selection.other, places),
        )
        if chosen and chosen not in known
    )
    place = places.get(selection.flood or "")
    number = numbers.get(selection.cluster or "", 1) if place is None else clusters.numbers[place]
    pattern = pattern_of(floods, study.similarity, clusters, int(number))
    place = places[pattern.typical_id] if place is None else place
    comparison = _compare(study, place, places.get(selection.other or ""))
    described = {alarm.name: alarm.description for alarm in floods.alarms}
    descriptions = tuple(described[step.alarm] for step in pattern.steps)
    examples = replace(floods, floods=tuple(map(floods.flood, pattern.example_ids)))
    settings = MatchSettings(study.similarity.settings)
    name = common_name(match_floods(examples, library, settings).matches)
    return Focus(pattern, descriptions, name, facts_of(floods.floods[place]), comparison, notes)


def _compare(study: FloodStudy, place: int, other: int | None) -> Comparison | None:
    floods, row = study.floods.floods, study.similarity.matrix[place]
    ranked = [own for own in np.argsort(-row, kind="stable").tolist() if own != place]
    if not ranked:
        return None
    second = ranked[0] if other is None or other == place else other
    return Comparison(
        facts_of(floods[second]),
        align_floods(study.floods, floods[place].id, floods[second].id, study.similarity.settings),
        {floods[own].id: float(row[own]) for own in [*ranked[:_NEAREST_LISTED], second]},
    )
