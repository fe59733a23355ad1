"""Which of the designs tried go into the table, and which one is recommended."""

from collections.abc import Sequence

from analytics.filters.design import Design, FilterKind
from analytics.filters.results import JudgedDesign
from analytics.filters.trials import Trials

# The effort to set up and to explain, a deadband or a timer being 2.
_EFFORT: dict[FilterKind, int] = {
    "none": 0,
    "exponential": 3,
    "moving_average": 3,
    "median": 3,
    "generalized_median": 4,
    "fir": 10,
    "gaussian_ratio": 11,
    "kernel_ratio": 12,
}
# Designs are about equally good within this much cost, plus this share of the best one's.
_TOLERANCE = 0.004
_TOLERANCE_SHARE = 0.02
# Puts a vetoed design behind the milder ones of its family.
_VETO_COST = 2.0


def finalists(trials: Trials) -> list[Design]:
    """The best of each family at the raw limit, and at another where that does better."""
    best: dict[tuple[object, bool], Design] = {}
    ranks = {
        design: cost + _VETO_COST * (design in trials.vetoed)
        for design, cost in trials.costs.items()
    }
    for design in sorted(ranks, key=ranks.__getitem__):
        family, moves = _family(design), design.moves(trials.problem.raw.threshold)
        if (family, False) not in best:
            best.setdefault((family, moves), design)
    return list(best.values())


def simplest_good(designs: Sequence[JudgedDesign], limit: float) -> JudgedDesign:
    """Of those about as good as the best, one that keeps the limit, and then the simplest."""
    allowed = [one for one in designs if not one.objections]
    good_enough = min(one.cost for one in allowed) * (1 + _TOLERANCE_SHARE) + _TOLERANCE
    return min(
        (one for one in allowed if one.cost <= good_enough),
        key=lambda one: (one.moves_limit, effort(one.design), one.design.moves(limit), one.cost),
    )


def effort(design: Design) -> int:
    parts = (design.deadband, design.on_delay_s, design.off_delay_s)
    return _EFFORT[design.filter.kind] + 2 * sum(part > 0 for part in parts)


def _family(design: Design) -> object:
    kind, band = design.filter.kind, design.deadband > 0
    on, off = design.on_delay_s > 0, design.off_delay_s > 0
    if kind == "none":
        return (kind, band, on, off)
    return ("filter", band, on or off) if band or on or off else kind
