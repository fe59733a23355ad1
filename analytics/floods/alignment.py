"""Two floods laid side by side, alarm by alarm (Cheng's thesis, section 3.4), in floating point."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numba import njit

from analytics.arrays import Floats
from analytics.clock import SECOND_MS
from analytics.floods.flood import AlarmSequence, FloodSet
from analytics.floods.scores import LONGEST_ALIGNED
from analytics.floods.settings import SimilaritySettings
from analytics.floods.similarity import length_notes

Kind = Literal["match", "swap", "mismatch", "gap", "outside"]
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Came:
    alarm: str
    after_s: float
    """Since the flood's start."""


@dataclass(frozen=True)
class AlignedRow:
    kind: Kind
    """A `swap` pairs two different alarms with a gain, because the same alarm came at nearly that
    time. Rows `outside` lie before or after the best local alignment and score nothing."""
    first: Came | None
    second: Came | None
    score: float


@dataclass(frozen=True)
class Alignment:
    rows: tuple[AlignedRow, ...]
    """Both floods in full, along the better of the two directions."""
    first_to_second: float
    second_to_first: float
    notes: tuple[str, ...]

    def count(self, kind: Kind) -> int:
        return sum(row.kind == kind for row in self.rows)


def align_floods(
    floods: FloodSet, first_id: str, second_id: str, settings: SimilaritySettings | None = None
) -> Alignment:
    settings = settings or SimilaritySettings()
    whole = [floods.flood(first_id).sequence, floods.flood(second_id).sequence]
    first, second = (sequence.head(LONGEST_ALIGNED) for sequence in whole)
    sigma_ms = settings.sigma_for(floods.resolution_ms) * SECOND_MS
    forward = _pair_scores(first, second, sigma_ms, settings.mismatch)
    backward = _pair_scores(second, first, sigma_ms, settings.mismatch).T.copy()
    forward_table, backward_table = (_table(s, float(settings.gap)) for s in (forward, backward))
    there, back = float(forward_table.max()), float(backward_table.max())
    scores, table = (forward, forward_table) if there >= back else (backward, backward_table)
    left, right = (
        [
            Came(floods.alarms[alarm].name, time_ms / SECOND_MS)
            for alarm, time_ms in zip(own.alarm.tolist(), own.time_ms.tolist(), strict=True)
        ]
        for own in (first, second)
    )
    rows = _trace(table, scores, settings.gap, left, right)
    return Alignment(tuple(rows), there, back, tuple(length_notes(whole)))


def _pair_scores(
    blurred: AlarmSequence, sharp: AlarmSequence, sigma_ms: float, mismatch: float
) -> Floats:
    weights = (blurred.alarm[:, None] == sharp.alarm).astype(np.float64)
    for alarm in np.intersect1d(blurred.alarm, sharp.alarm) if sigma_ms else ():
        apart_ms = np.abs(blurred.time_ms[:, None] - blurred.time_ms[blurred.alarm == alarm])
        sigmas = apart_ms.min(axis=1, keepdims=True) / sigma_ms
        weights[:, sharp.alarm == alarm] = np.exp(-0.5 * sigmas**2)
    scores: Floats = weights * (1 - mismatch) + mismatch
    return scores


@njit(cache=True, nogil=True)
def _table(scores: Floats, gap: float) -> Floats:
    table = np.zeros((scores.shape[0] + 1, scores.shape[1] + 1))
    for row in range(scores.shape[0]):
        for column in range(scores.shape[1]):
            skipped = max(table[row, column + 1], table[row + 1, column]) + gap
            table[row + 1, column + 1] = max(0, table[row, column] + scores[row, column], skipped)
    return table


def _trace(
    table: Floats, scores: Floats, gap: float, first: list[Came], second: list[Came]
) -> list[AlignedRow]:
    row, column = divmod(int(table.argmax()), table.shape[1])
    after, steps = _outside(first[row:], second[column:]), []
    while table[row, column] > _ROUNDING:
        score = float(scores[row - 1, column - 1])
        if abs(table[row - 1, column - 1] + score - table[row, column]) < _ROUNDING:
            row, column = row - 1, column - 1
            unlike: Kind = "swap" if score > 0 else "mismatch"
            kind = "match" if first[row].alarm == second[column].alarm else unlike
            steps.append(AlignedRow(kind, first[row], second[column], score))
        elif table[row - 1, column] >= table[row, column - 1]:
            row -= 1
            steps.append(AlignedRow("gap", first[row], None, gap))
        else:
            column -= 1
            steps.append(AlignedRow("gap", None, second[column], gap))
    return [*_outside(first[:row], second[:column]), *reversed(steps), *after]


def _outside(first: list[Came], second: list[Came]) -> list[AlignedRow]:
    return [
        *(AlignedRow("outside", came, None, 0) for came in first),
        *(AlignedRow("outside", None, came, 0) for came in second),
    ]
