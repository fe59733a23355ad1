"""How alike every two floods of a log are."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.clock import SECOND_MS, to_ms
from analytics.errors import InputError
from analytics.floods.flood import AlarmSequence, FloodSet
from analytics.floods.scores import LONGEST_ALIGNED, Matrix, alignment_scores
from analytics.floods.settings import SimilaritySettings
from analytics.floods.time_in_alarm import jaccard, minutes_in_alarm, rarity, weighted
from analytics.progress import Progress, part_of, silent
from analytics.wording import counted, duration

MOST_FLOODS = 10_000
"""The matrix and its clustering take about 20 bytes a cell: 2 GB at this many."""


@dataclass(frozen=True, eq=False)
class Similarity:
    matrix: Matrix
    """From 0 to 1, symmetric, in the order of `FloodSet.floods`."""
    settings: SimilaritySettings
    sigma_s: float
    notes: tuple[str, ...]


def compare_floods(
    floods: FloodSet, settings: SimilaritySettings | None = None, progress: Progress = silent
) -> Similarity:
    """The similarity matrix. docs/floods.md gives the formulas."""
    settings = settings or SimilaritySettings()
    if len(floods) > MOST_FLOODS:
        raise InputError(
            f"There are {len(floods):,} floods, and at most {MOST_FLOODS:,} can be compared. Choose"
            " a shorter period or one area, or raise “Starts above” in the settings."
        )
    sequences = [flood.sequence for flood in floods.floods]
    sigma_s = settings.sigma_for(floods.resolution_ms)
    matrix = order_similarity(sequences, sequences, settings, sigma_s, part_of(progress, 0, 0.9))
    notes = length_notes(sequences)
    if settings.method == "combined":
        progress(0.9, "Comparing time in alarm")
        if not floods.has_returns:
            sequences = [_standing(own, to_ms(floods.settings.window_s)) for own in sequences]
            notes.append("The log has no returns, so alarms count as standing to a flood's end.")
        minutes = minutes_in_alarm(sequences, len(floods.alarms))
        matrix *= settings.order_share
        matrix += (1 - settings.order_share) * jaccard(weighted(minutes, rarity(minutes)))
    if 0 < sigma_s < floods.resolution_ms / SECOND_MS:
        notes.append(
            f"“Swap within” is {duration(sigma_s)}, but the log is stamped every"
            f" {duration(floods.resolution_ms / SECOND_MS)}. Try"
            f" {SimilaritySettings().sigma_for(floods.resolution_ms):g} s."
        )
    np.minimum(matrix, 1, out=matrix)
    np.fill_diagonal(matrix, 1)
    progress(1, "Compared")
    return Similarity(matrix, settings, sigma_s, tuple(notes))


def _standing(flood: AlarmSequence, window_ms: int) -> AlarmSequence:
    return replace(flood, until_ms=np.full(len(flood), flood.time_ms[-1] + window_ms))


def order_similarity(
    rows: Sequence[AlarmSequence],
    columns: Sequence[AlarmSequence],
    settings: SimilaritySettings,
    sigma_s: float,
    progress: Progress = silent,
) -> Matrix:
    """The better of the two directions of alignment, over the floods' length."""
    if rows is columns:
        forward = backward = alignment_scores(rows, rows, settings, sigma_s, progress)
    else:
        forward = alignment_scores(rows, columns, settings, sigma_s, part_of(progress, 0, 0.5))
        backward = alignment_scores(columns, rows, settings, sigma_s, part_of(progress, 0.5, 1))
    similarity: Matrix = np.maximum(forward, backward.T)
    down, across = (
        np.clip([len(flood) for flood in floods], 1, LONGEST_ALIGNED).astype(np.float32)
        for floods in (rows, columns)
    )
    for row, length in zip(similarity, down, strict=True):
        # By the shorter length, as published, a short flood matches every long one that holds it.
        row /= (
            np.sqrt(length * across)
            if settings.method == "combined"
            else np.minimum(length, across)
        )
    return similarity


def length_notes(sequences: Sequence[AlarmSequence]) -> list[str]:
    too_long = sum(len(sequence) > LONGEST_ALIGNED for sequence in sequences)
    if not too_long:
        return []
    return [
        f"Only the first {LONGEST_ALIGNED:,} alarms of a flood are aligned. That cuts"
        f" {counted(too_long, 'flood')} short; the longest has {max(map(len, sequences)):,}."
    ]
