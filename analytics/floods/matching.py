"""Name floods from a library, whole or from their first minutes, or call them unknown."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.clock import MINUTE_MS
from analytics.floods.flood import AlarmSequence, Flood, FloodSet
from analytics.floods.library import FloodLibrary
from analytics.floods.likeness import Examples, likeness
from analytics.floods.settings import MatchSettings
from analytics.floods.similarity import length_notes
from analytics.floods.time_in_alarm import NO_LIMIT_MS
from analytics.progress import Progress, silent
from analytics.settings import Range
from analytics.wording import listed

_CANDIDATES_KEPT = 5
_CONVINCING = 0.5
_CLEAR_LEAD = 0.05


@dataclass(frozen=True)
class Candidate:
    label: str
    similarity: float
    threshold: float


@dataclass(frozen=True)
class Match:
    flood_id: str
    first_minutes: float | None
    alarms_seen: int
    candidates: tuple[Candidate, ...]
    """The five best names, the best first."""

    @property
    def similarity(self) -> float:
        """To the best name, also where that is not good enough."""
        return self.candidates[0].similarity if self.candidates else 0.0

    @property
    def label(self) -> str | None:
        """None for an unknown flood."""
        fits = self.similarity > 0 and self.similarity >= self.candidates[0].threshold
        return self.candidates[0].label if fits else None

    @property
    def tentative(self) -> bool:
        """The flood has a name, but the likeness is weak or another name is nearly as good."""
        rival = self.candidates[1].similarity if len(self.candidates) > 1 else 0.0
        return self.label is not None and self.similarity < max(_CONVINCING, rival + _CLEAR_LEAD)


@dataclass(frozen=True)
class Matches:
    matches: tuple[Match, ...]
    notes: tuple[str, ...]


def match_floods(
    floods: FloodSet,
    library: FloodLibrary,
    settings: MatchSettings | None = None,
    progress: Progress = silent,
) -> Matches:
    """One match for each flood, in their order. No flood's match depends on the other floods."""
    settings = settings or MatchSettings()
    matcher = _Matcher(floods, floods.floods, library, settings)
    return Matches(matcher.matches(settings.first_minutes, progress), matcher.notes)


def match_by_minute(
    floods: FloodSet,
    flood_id: str,
    library: FloodLibrary,
    settings: MatchSettings | None = None,
    progress: Progress = silent,
    most_minutes: int = 60,
) -> Matches:
    """One flood's match after 1, 2, 3… minutes, to its end or `most_minutes`."""
    Range(1, whole=True).checked("The number of minutes", most_minutes)
    flood = floods.flood(flood_id)
    matcher = _Matcher(floods, (flood,), library, settings or MatchSettings())
    lasts = (flood.end_ms - flood.start_ms) // MINUTE_MS + 1
    minutes, notes = min(lasts, most_minutes), matcher.notes
    if minutes < lasts:
        notes += (f"These are the first {minutes:,} of the flood's {lasts:,} minutes.",)
    matches: list[Match] = []
    for minute in range(1, minutes + 1):
        matches += matcher.matches(minute, silent)
        progress(minute / minutes, "Matching minute by minute")
    return Matches(tuple(matches), notes)


class _Matcher:
    """Some floods of a log and a library's examples, put on the same footing."""

    def __init__(
        self,
        floods: FloodSet,
        chosen: tuple[Flood, ...],
        library: FloodLibrary,
        settings: MatchSettings,
    ) -> None:
        self.chosen, self.labels, self.settings = chosen, library.labels, settings
        examples = [example for entry in library.entries for example in entry.examples]
        timed = floods.has_returns and all(example.has_returns for example in examples)
        numbers = {alarm.name: number for number, alarm in enumerate(floods.alarms)}
        known = [
            AlarmSequence(
                np.array([numbers.setdefault(name, len(numbers)) for name in example.alarms]),
                np.array(example.time_ms),
                np.array(example.until_ms if timed else example.time_ms),
            )
            for example in examples
        ]
        self.sequences = [
            own if timed else AlarmSequence(own.alarm, own.time_ms, own.time_ms)
            for own in (flood.sequence for flood in chosen)
        ]
        resolution_ms = max([floods.resolution_ms, *(own.resolution_ms for own in examples)])
        edges = np.cumsum([0, *(len(entry.examples) for entry in library.entries)])
        sigma_s = settings.similarity.sigma_for(resolution_ms)
        self.examples = Examples(known, edges, len(numbers), sigma_s)

        notes = length_notes(known + self.sequences)
        if not examples:
            notes.append("The library is empty, so every flood is unknown. Name a flood first.")
        elif all(own.alarm.min() >= len(floods.alarms) for own in known):
            notes.append("No alarm of the library is in this log. Is it from the same plant?")
        if examples and not timed and settings.similarity.method == "combined":
            notes.append("The log or an example has no returns, so durations are not compared.")
        lone = [entry.label for entry in library.entries if len(entry.examples) == 1]
        if lone and settings.threshold is None:
            notes.append(f"With one example, the threshold is only assumed: {listed(lone)}.")
        self.notes = tuple(notes)

    def matches(self, first_minutes: float | None, progress: Progress) -> tuple[Match, ...]:
        before_ms = NO_LIMIT_MS if first_minutes is None else round(first_minutes * MINUTE_MS)
        scores, thresholds = np.zeros((len(self.chosen), 0)), np.zeros(0)
        if self.labels:
            scores, thresholds = likeness(
                self.sequences, self.examples, self.settings.similarity, before_ms, progress
            )
        if self.settings.threshold is not None:
            thresholds.fill(self.settings.threshold)
        return tuple(
            Match(flood.id, first_minutes, len(own.before(before_ms)), self._best(row, thresholds))
            for flood, own, row in zip(self.chosen, self.sequences, scores, strict=True)
        )

    def _best(self, scores: Floats, thresholds: Floats) -> tuple[Candidate, ...]:
        return tuple(
            Candidate(self.labels[name], float(scores[name]), float(thresholds[name]))
            for name in np.argsort(-scores, kind="stable")[:_CANDIDATES_KEPT]
        )
