"""Alignment scores of many floods against many, in fixed point, on every core."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Ints
from analytics.clock import SECOND_MS
from analytics.cores import core_count
from analytics.floods.flood import AlarmSequence
from analytics.floods.lanes import STRIP_POSITIONS, VECTOR_BYTES, fill_profile, sweep
from analytics.floods.settings import SimilaritySettings
from analytics.progress import Progress, silent

LONGEST_ALIGNED = 2000
"""Only this many alarms of a flood are aligned: time and memory grow with the square."""
_COARSEST_SCALE = 200
ERROR_BOUND = 0.5 / _COARSEST_SCALE
"""The most that rounding moves a score, for each alarm of the shorter flood."""
_WIDE_SCALE = 1_000_000
_NARROW_RANGE = 65_535
_BLOCK_BYTES = 64 << 20
_POOL_BYTES = 768 << 20

Matrix = NDArray[np.float32]


@dataclass(frozen=True)
class _Block:
    members: list[int]
    alarms: Ints
    length: int
    scale: int

    @property
    def profile_bytes(self) -> int:
        return (len(self.alarms) + 1) * self.length * VECTOR_BYTES


def _width(scale: int) -> np.dtype[np.signedinteger[Any]]:
    return np.dtype(np.int32 if scale == _WIDE_SCALE else np.int16)


def _scale(length: int, settings: SimilaritySettings) -> int:
    """The finest 16-bit scale that holds any score and both penalties exactly, or 32 bits."""
    penalties = np.array([settings.gap, settings.mismatch]) * _COARSEST_SCALE
    room = -min(settings.gap, settings.mismatch)
    finest = min(_NARROW_RANGE / (length + room), _NARROW_RANGE / 2 / max(room, 1))
    if finest < _COARSEST_SCALE or np.abs(penalties - penalties.round()).max() > 1e-9:
        return _WIDE_SCALE
    return int(finest // _COARSEST_SCALE) * _COARSEST_SCALE


def _blocks(floods: Sequence[AlarmSequence], settings: SimilaritySettings) -> list[_Block]:
    """Floods of like length together, so that little of a lane is padding; the longest first."""
    waiting = sorted(range(len(floods)), key=lambda place: -len(floods[place]))
    blocks, first = [], 0
    while first < len(waiting):
        length = len(floods[waiting[first]])
        scale = _scale(length, settings)
        count = VECTOR_BYTES // _width(scale).itemsize
        while True:
            members = waiting[first : first + count]
            alarms = np.flatnonzero(np.bincount(np.concatenate([floods[m].alarm for m in members])))
            block = _Block(members, alarms, length, scale)
            if count == 1 or block.profile_bytes <= _BLOCK_BYTES:
                break
            count //= 2
        blocks.append(block)
        first += count
    return blocks


def alignment_scores(
    blurred: Sequence[AlarmSequence],
    sharp: Sequence[AlarmSequence],
    settings: SimilaritySettings,
    sigma_s: float,
    progress: Progress = silent,
    threads: int | None = None,
) -> Matrix:
    """S(A, B) of the thesis for each A in `blurred`, as rows, and each B in `sharp`."""
    scores = np.zeros((len(blurred), len(sharp)), dtype=np.float32)
    if not scores.size:
        return scores
    blurred = [flood.head(LONGEST_ALIGNED) for flood in blurred]
    sharp = [flood.head(LONGEST_ALIGNED) for flood in sharp]
    alarms = np.concatenate([flood.alarm for flood in sharp])
    edges = np.cumsum([0, *map(len, sharp)], dtype=np.int64)
    blocks = _blocks(blurred, settings)
    alarm_count = 1 + max(alarms.max(initial=0), *(b.alarms.max(initial=0) for b in blocks))

    def align(block: _Block) -> None:
        width = _width(block.scale)
        lanes = VECTOR_BYTES // width.itemsize
        gap, mismatch = round(settings.gap * block.scale), round(settings.mismatch * block.scale)
        row_of = np.zeros(alarm_count, dtype=np.int64)
        row_of[block.alarms] = np.arange(1, len(block.alarms) + 1)
        strips = -(-block.length // STRIP_POSITIONS)
        profile = np.full((strips, len(block.alarms) + 1, STRIP_POSITIONS, lanes), mismatch, width)
        for lane, member in enumerate(block.members):
            rows, time_ms = row_of[blurred[member].alarm], blurred[member].time_ms
            sigma_ms, score = float(sigma_s * SECOND_MS), float(settings.mismatch)
            fill_profile(profile, lane, rows, time_ms, sigma_ms, score, block.scale)
        # Counting from near the bottom of the type doubles the range that scores can use.
        zero = int(np.iinfo(width).min) - min(gap, mismatch)
        best = np.full((len(sharp), lanes), zero, width)
        sweep(profile, row_of[alarms], edges, gap, zero, best)
        scores[block.members] = (best.T[: len(block.members)] - np.float64(zero)) / block.scale

    affordable = _POOL_BYTES // max(1, *(block.profile_bytes for block in blocks))
    work = np.cumsum([block.length + 1 for block in blocks])
    pool = ThreadPoolExecutor(max(1, min(threads or core_count(), affordable)))
    try:
        for done, _ in zip(work, pool.map(align, blocks), strict=True):
            progress(float(done / work[-1]), "Aligning floods")
    finally:
        # A caller cancels by raising from `progress`.
        pool.shutdown(cancel_futures=True)
    return scores
