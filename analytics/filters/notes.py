"""What the reader of a search must be told."""

from collections.abc import Iterator

import numpy as np

from analytics.filters.candidates import LONGEST_LAG_SAMPLES
from analytics.filters.comparator import AlarmRows
from analytics.filters.guess import FEWEST_SAMPLES
from analytics.filters.problem import Problem
from analytics.filters.results import JudgedDesign
from analytics.filters.spans import stretches_in_words
from analytics.runs import BRIDGED_SAMPLES
from analytics.samples import NORMAL
from analytics.wording import counted, duration, percent

# Never alarming, or always, costs the smaller weight. This share of it is hardly better.
_POOR_SHARE = 0.5
_MANY_STRETCHES = 5


def summary(problem: Problem, raw: JudgedDesign, best: JudgedDesign) -> str:
    (far_weight, mar_weight), figures = problem.settings.weights, best.replayed
    cost = far_weight * (figures.far or 0) + mar_weight * (figures.mar or 0)
    if figures.mar is None or cost <= _POOR_SHARE * min(far_weight, mar_weight):
        return _outcome(raw, best)
    return (
        f"{_outcome(raw, best)} Even so, a {problem.raw.side} alarm on this signal tells normal"
        " from abnormal poorly. Check the labels and the side, or alarm on another signal."
    )


def _outcome(raw: JudgedDesign, best: JudgedDesign) -> str:
    before, after = raw.replayed, best.replayed
    if best is raw:
        return f"No allowed design does clearly better than the bare limit. {raw.description}."
    changes = [
        f"false activations from {before.false_activations:,} to {after.false_activations:,}"
    ]
    for name, old, new in (
        ("the false alarm rate (FAR)", before.far, after.far),
        ("the missed alarm rate (MAR)", before.mar, after.mar),
    ):
        if old is not None and new is not None:
            changes.append(f"{name} from {percent(old)} to {percent(new)}")
    if after.longest_delay_s is None:
        price = f"It adds {duration(best.design.lag_s)} of delay to a clean step."
    else:
        price = f"The longest delay is {duration(after.longest_delay_s)}."
    return f"{best.description}. Replayed, it takes {', '.join(changes)}. {price}"


def on_data(problem: Problem, raw: AlarmRows, skipped: int) -> Iterator[str]:
    rows, design, settings = problem.rows, problem.raw, problem.settings
    if skipped:
        yield (
            f"Skipped: {counted(skipped, 'bad value')} in holes of up to {BRIDGED_SAMPLES} samples."
            " Filters, timers and the alarm keep their state across these."
        )
    bad = int(np.isnan(problem.values).sum())
    if bad:
        yield (
            f"Left out: {counted(bad, 'bad value or gap', 'bad values or gaps')}. Filters, timers "
            "and the alarm start afresh after each."
        )
    if unlabelled := len(problem.values) - bad - rows.normal.size - rows.abnormal.size:
        yield f"Left out of every figure: {counted(unlabelled, 'unlabelled sample')}."
    if settings.side is None:
        yield f"No side was given; the data suggests a {design.side} alarm."
    if settings.limit is None:
        yield (
            f"No limit was given, so the raw signal is shown at a suggested {design.threshold:.12g}"
            ". Any limit taken from here needs review."
        )
    if problem.delay_limit_s < design.step_s:
        yield "The delay limit is shorter than one sample, so no smoothing or on-delay fits in it."
    if max(problem.delay_limit_s, settings.off_delay_limit_s(design.step_s)) > (
        LONGEST_LAG_SAMPLES * design.step_s
    ):
        yield (
            f"Lags and timers were tried up to {duration(LONGEST_LAG_SAMPLES * design.step_s)}. "
            "Resample to a longer step for longer ones."
        )
    yield from _on_stretches(problem) if len(rows.abnormal) else _on_normal_only(problem)
    yield from _on_long_false_alarms(problem, raw)


def on_choice(problem: Problem, best: JudgedDesign, late_for_raw: int) -> Iterator[str]:
    figures, settings = best.replayed, problem.settings
    limit = duration(problem.delay_limit_s)
    if best.moves_limit and settings.limit is not None:
        yield "The recommended design moves the limit, so it needs review."
    if best.design.filter.gives_score:
        yield "Its threshold applies to a score, not to the signal in its own unit."
    if figures.missed_stretches:
        yield (
            f"The recommended design misses {stretches_in_words(figures.missed_stretches)}, "
            "as the raw limit does."
        )
    if late_for_raw:
        yield (
            f"The raw limit itself takes longer than {limit} to show"
            f" {stretches_in_words(late_for_raw)}. There the delay limit counts from the raw alarm."
        )
    elif (figures.longest_delay_s or 0) > problem.delay_limit_s:
        yield f"A stretch that the raw limit misses is shown, but later than {limit}."
    if figures.mar is None:
        for name, rate in (("", figures.far or 0), (" on held-out data", best.held_out.far or 0)):
            if rate > settings.target_far:
                yield f"The recommended design is over the target FAR{name}, at {percent(rate)}."
                break


def _on_stretches(problem: Problem) -> Iterator[str]:
    stretches = problem.rows.abnormal
    if problem.held_out.opens_in_stretch:
        yield (
            "The held-out abnormal data begins inside a stretch, so it resembles the data fitted "
            "to and gives no delay for that stretch."
        )
    if len(stretches) < _MANY_STRETCHES:
        few = stretches_in_words(len(stretches))
        yield f"The design rests on only {few}; the next may look different."
    if brief := int(np.sum(stretches.sizes < FEWEST_SAMPLES)):
        yield (
            f"Under {FEWEST_SAMPLES} samples long: {stretches_in_words(brief)}. What the raw "
            "limit catches must still be caught, which may rule out longer filters."
        )
    if len(problem.unlike_rows):
        yield "The abnormal stretches differ, so the designs are tuned for the worst of them."
    if problem.unseen_stretches:
        way = "above" if problem.raw.side == "high" else "below"
        yield (
            f"In {stretches_in_words(problem.unseen_stretches)} the signal is not mostly {way} "
            f"its normal level. A {problem.raw.side} alarm does not suit these, and none counts as "
            "the worst."
        )


def _on_normal_only(problem: Problem) -> Iterator[str]:
    yield (
        "There is only normal data, so MAR and the delay on a real upset are unknown. The designs "
        f"aim at a FAR of {100 * problem.settings.target_far:g} % and follow a step within the "
        "delay limit. The FIR and likelihood-ratio filters need abnormal data."
    )


def _on_long_false_alarms(problem: Problem, raw: AlarmRows) -> Iterator[str]:
    normal_before = np.concatenate(([0], np.cumsum(problem.rows.labels == NORMAL)))
    lengths = normal_before[raw.ends] - normal_before[raw.starts]
    longest_s = lengths.max(initial=0) * problem.raw.step_s
    if longest_s > 2 * max(problem.delay_limit_s, problem.raw.step_s):
        yield (
            f"Data taken as normal stays past the limit for up to {duration(longest_s)}. If that "
            "was a real upset, mark it abnormal, or a design may hide it."
        )
