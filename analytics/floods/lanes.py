"""The compiled Smith-Waterman kernel: a block of floods side by side, one in each SIMD lane.

The thesis blurs only the first flood of a pair in time. Its score against any alarm is therefore
a look-up in a profile that is built once for a block. The profile is laid out as `[strip, alarm,
position in the strip, lane]`: a strip fits in a core's own cache, so cores do not queue for memory.
"""

from typing import Any

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from analytics.arrays import Ints

VECTOR_BYTES = 64
"""A profile has this many bytes of lanes: 32 floods in 16 bits, or 16 in 32."""
STRIP_POSITIONS = 8
_ALARMS_A_PASS = 32_768
_REACH_SIGMAS = 5.5  # beyond it a time weight is under 3e-7, which rounds to nothing

Scores = NDArray[np.signedinteger[Any]]


@njit(cache=True, nogil=True)
def fill_profile(
    profile: Scores,
    lane: int,
    rows: Ints,
    time_ms: Ints,
    sigma_ms: float,
    mismatch: float,
    scale: int,
) -> None:
    """Formulas 3.2 to 3.6 of the thesis for one flood, into a profile full of mismatches."""
    for here in range(len(rows)):
        profile[here // STRIP_POSITIONS, rows[here], here % STRIP_POSITIONS, lane] = scale
        if sigma_ms == 0:
            continue
        for there in range(here + 1, len(rows)):
            sigmas = (time_ms[there] - time_ms[here]) / sigma_ms
            if sigmas > _REACH_SIGMAS:
                break
            score = round(scale * (np.exp(-0.5 * sigmas * sigmas) * (1 - mismatch) + mismatch))
            for row, position in ((rows[there], here), (rows[here], there)):
                cell = position // STRIP_POSITIONS, row, position % STRIP_POSITIONS, lane
                profile[cell] = max(profile[cell], score)


@intrinsic
def _align_strip(
    typing_context: Any, strip: Any, rows: Any, border: Any, best: Any, gap: Any, zero: Any
) -> tuple[Any, Any]:
    """Formula 3.1 for one flood against one strip, in every lane.

    `border` brings the last strip's cells for each of the flood's alarms and takes this one's.
    This is written in LLVM's portable vector type because the compiler does not vectorise the
    same loop from Python, which is then thirty times slower.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        number = ir.IntType(strip.dtype.bitwidth)
        vector = ir.VectorType(number, VECTOR_BYTES * 8 // number.width)
        scores, alarms, borders, peaks = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(signature.args[:4], arguments[:4], strict=True)
        )

        def at(array: Any, *offsets: Any) -> Any:
            pointer = builder.bitcast(array.data, vector.as_pointer())
            for offset in offsets:
                pointer = builder.gep(pointer, [offset])
            return pointer

        def larger(one: Any, other: Any) -> Any:
            return builder.select(builder.icmp_signed(">", one, other), one, other)

        def in_every_lane(value: Any) -> Any:
            spread = vector(None)
            for lane in range(vector.count):
                spread = builder.insert_element(spread, builder.trunc(value, number), number(lane))
            return spread

        penalty, floor = in_every_lane(arguments[4]), in_every_lane(arguments[5])
        peak = cgutils.alloca_once_value(builder, builder.load(at(peaks), align=1))
        column = [cgutils.alloca_once_value(builder, floor) for _ in range(STRIP_POSITIONS + 1)]
        with cgutils.for_range(builder, builder.extract_value(alarms.shape, 0)) as loop:
            row = builder.load(builder.gep(alarms.data, [loop.index]))
            first = builder.mul(row, row.type(STRIP_POSITIONS))
            last = [builder.load(cell) for cell in column]
            cell = builder.load(at(borders, loop.index), align=1)
            builder.store(cell, column[0])
            for position in range(STRIP_POSITIONS):
                score = builder.load(at(scores, first, row.type(position)), align=1)
                paired = larger(builder.add(last[position], score), floor)
                cell = larger(paired, builder.add(larger(last[position + 1], cell), penalty))
                builder.store(cell, column[position + 1])
                builder.store(larger(builder.load(peak), paired), peak)
            builder.store(cell, at(borders, loop.index), align=1)
        builder.store(builder.load(peak), at(peaks), align=1)
        return context.get_dummy_value()

    return types.void(strip, rows, border, best, types.int64, types.int64), generate


@njit(cache=True, nogil=True)
def sweep(profile: Scores, rows: Ints, edges: Ints, gap: int, zero: int, best: Scores) -> None:
    """Raise `best[flood, lane]` to the best local score, counted from `zero`.

    `rows[edges[flood]:edges[flood + 1]]` are a flood's alarms as rows of the profile. All arrays
    must be contiguous.
    """
    firsts, stops = edges[:-1].copy(), edges[1:].copy()
    for flood in range(len(firsts)):
        # Row 0 is any alarm that the block lacks, and no alignment starts or ends on one.
        while firsts[flood] < stops[flood] and rows[firsts[flood]] == 0:
            firsts[flood] += 1
        while firsts[flood] < stops[flood] and rows[stops[flood] - 1] == 0:
            stops[flood] -= 1
    begin = 0
    while begin < len(firsts):
        offset = edges[begin]
        end = min(int(np.searchsorted(edges, offset + _ALARMS_A_PASS)), len(firsts))
        border = np.full((edges[end] - offset, profile.shape[3]), zero, profile.dtype)
        for strip in profile:
            for flood in range(begin, end):
                own = rows[firsts[flood] : stops[flood]]
                _align_strip(strip, own, border[firsts[flood] - offset :], best[flood], gap, zero)
        begin = end
