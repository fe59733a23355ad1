"""The compiled Smith-Waterman kernel: a block of floods side by side, one in each SIMD lane.

The thesis blurs only the first flood of a pair in time. Its score against any alarm is therefore
a look-up in a profile, `[alarm, position, lane]`, that is built once for a block.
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
        profile[rows[here], here, lane] = scale
        if sigma_ms == 0:
            continue
        for there in range(here + 1, len(rows)):
            sigmas = (time_ms[there] - time_ms[here]) / sigma_ms
            if sigmas > _REACH_SIGMAS:
                break
            score = round(scale * (np.exp(-0.5 * sigmas * sigmas) * (1 - mismatch) + mismatch))
            profile[rows[there], here, lane] = max(profile[rows[there], here, lane], score)
            profile[rows[here], there, lane] = max(profile[rows[here], there, lane], score)


@intrinsic
def _advance(
    typing_context: Any, scores: Any, cells: Any, best: Any, gap: Any, zero: Any
) -> tuple[Any, Any]:
    """One column of formula 3.1 in every lane: update `cells` and `best` in place.

    It is written in LLVM's portable vector type because the compiler does not vectorise the same
    loop from Python, which is then thirty times slower.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        number = ir.IntType(scores.dtype.bitwidth)
        vector = ir.VectorType(number, VECTOR_BYTES * 8 // number.width)
        score_array, cell_array, best_array = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(signature.args[:3], arguments[:3], strict=True)
        )
        first = context.get_constant(types.intp, 0)

        def at(array: Any, position: Any) -> Any:
            return builder.gep(builder.bitcast(array.data, vector.as_pointer()), [position])

        def larger(one: Any, other: Any) -> Any:
            return builder.select(builder.icmp_signed(">", one, other), one, other)

        def in_every_lane(value: Any) -> Any:
            spread = vector(None)
            for lane in range(vector.count):
                spread = builder.insert_element(spread, builder.trunc(value, number), number(lane))
            return spread

        penalty, floor = in_every_lane(arguments[3]), in_every_lane(arguments[4])
        diagonal, above, peak = (
            cgutils.alloca_once_value(builder, value)
            for value in (floor, floor, builder.load(at(best_array, first), align=1))
        )
        with cgutils.for_range(builder, builder.extract_value(score_array.shape, 0)) as loop:
            left = builder.load(at(cell_array, loop.index), align=1)
            score = builder.load(at(score_array, loop.index), align=1)
            paired = larger(builder.add(builder.load(diagonal), score), floor)
            cell = larger(paired, builder.add(larger(left, builder.load(above)), penalty))
            builder.store(cell, at(cell_array, loop.index), align=1)
            builder.store(left, diagonal)
            builder.store(cell, above)
            builder.store(larger(builder.load(peak), paired), peak)
        builder.store(builder.load(peak), at(best_array, first), align=1)
        return context.get_dummy_value()

    return types.void(scores, cells, best, types.int64, types.int64), generate


@njit(cache=True, nogil=True)
def sweep(profile: Scores, rows: Ints, edges: Ints, gap: int, zero: int, best: Scores) -> None:
    """Raise `best[flood, lane]` to the best local score, counted from `zero`.

    `rows[edges[flood]:edges[flood + 1]]` are a flood's alarms as rows of the profile.
    """
    cells = np.empty_like(profile[0])
    for flood in range(len(edges) - 1):
        first, stop = edges[flood], edges[flood + 1]
        # Row 0 is any alarm that the block lacks, and no alignment starts or ends on one.
        while first < stop and rows[first] == 0:
            first += 1
        while first < stop and rows[stop - 1] == 0:
            stop -= 1
        if first < stop:
            cells.fill(zero)
        for step in range(first, stop):
            _advance(profile[rows[step]], cells, best[flood], gap, zero)
