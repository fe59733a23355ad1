"""A design's full figures, for the table."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from analytics.filters.comparator import Comparator
from analytics.filters.curves import RateCurve, rate_curve
from analytics.filters.design import Design
from analytics.filters.figures import figures_of
from analytics.filters.parameters import describe, parameters_of
from analytics.filters.prediction import Predictor
from analytics.filters.problem import Problem
from analytics.filters.results import JudgedDesign
from analytics.filters.smoothing import filtered
from analytics.filters.trials import Trials


def judge(
    designs: list[Design], trials: Trials, predictor: Predictor, unit: str
) -> Iterator[JudgedDesign]:
    problem = trials.problem
    # Grouped, so that each filter runs once and only one output is in memory.
    ordered = sorted(designs, key=lambda design: repr(design.filter))
    for used, group in groupby(ordered, key=lambda design: design.filter):
        comparator = Comparator(filtered(problem.values, used, problem.raw.step_s))
        for design in group:
            curve = rate_curve(design, comparator, problem)
            yield judge_one(design, comparator, curve, trials, predictor, unit)


def judge_one(
    design: Design,
    comparator: Comparator,
    curve: RateCurve,
    trials: Trials,
    predictor: Predictor,
    unit: str,
) -> JudgedDesign:
    """`comparator` holds the output of the design's filter."""
    problem, alarms = trials.problem, comparator.alarms(design)
    objections = trials.guards.objections(design, alarms, comparator)
    if _sounds_on_other_side(design, problem):
        objections += (f"It would also sound on values that are not {design.side}.",)
    objections += trials.rate_objections(design, alarms)
    is_new = design.moves(problem.raw.threshold) and not design.filter.gives_score
    headroom_cost = trials.headroom_cost(trials.guards.longest_wait_s(alarms))
    return JudgedDesign(
        name=design.name + (", new limit" if is_new else ""),
        design=design,
        parameters=parameters_of(design, unit),
        description=describe(design, unit),
        moves_limit=design.moves(problem.settings.limit),
        predicted=predictor.predict(design),
        replayed=figures_of(alarms, problem.rows),
        held_out=figures_of(alarms, problem.held_out),
        cost=trials.on_all(design, alarms).cost + headroom_cost,
        objections=objections,
        curve=curve,
    )


def _sounds_on_other_side(design: Design, problem: Problem) -> bool:
    """A likelihood ratio can, and the operator would then respond the wrong way."""
    if not design.filter.gives_score:
        return False
    other_side = problem.sign * (np.array(design.filter.knots) - np.median(problem.normal)) < 0
    past = problem.sign * (np.array(design.filter.scores) - design.threshold) > 0
    return bool(np.any(other_side & past))
