"""From a labelled signal to a recommended alarm setting."""

from dataclasses import replace
from itertools import pairwise

from analytics.filters import notes
from analytics.filters.bridging import Bridged
from analytics.filters.candidates import common_filters, fitted_filters
from analytics.filters.choice import finalists, simplest_good
from analytics.filters.curves import DelayPoint, delay_point
from analytics.filters.design import Filter
from analytics.filters.distributions import describe_distributions
from analytics.filters.guess import guess_labels
from analytics.filters.judging import judge
from analytics.filters.prediction import Predictor
from analytics.filters.problem import prepare
from analytics.filters.results import FilterSearch
from analytics.filters.settings import FilterSettings, Kind
from analytics.filters.trials import Trials
from analytics.filters.tuning import Tuner
from analytics.labels import Labels
from analytics.progress import Progress, part_of, silent
from analytics.samples import Samples

_ALONE: tuple[tuple[Kind, ...], ...] = (("deadband",), ("on_delay",), ("off_delay",))
_TOGETHER: tuple[tuple[Kind, ...], ...] = (
    ("deadband",),
    ("on_delay", "off_delay"),
    ("deadband", "on_delay", "off_delay"),
)


def design_filter(
    samples: Samples,
    labels: Labels | None = None,
    settings: FilterSettings | None = None,
    progress: Progress = silent,
) -> FilterSearch:
    """Search every allowed kind of design for one signal, and recommend one.

    `labels` holds NORMAL, ABNORMAL or UNLABELLED for each row; without it they are guessed.
    The recommended design shows every abnormal stretch that the raw limit shows, within the delay
    limit, and is the simplest of those that are about equally good. It may be the raw limit.
    """
    settings = settings or FilterSettings()
    progress(0.0, "Sorting normal from abnormal")
    guessed: tuple[str, ...] = ()
    side = settings.side
    if labels is None:
        guess = guess_labels(samples, settings)
        labels, side, guessed = guess.labels, guess.side, (guess.note,)
    bridged = Bridged(samples)
    problem = prepare(bridged.samples, bridged.labels(labels), settings, side)
    trials = Trials(problem)
    predictor = Predictor(problem.normal, problem.abnormal, problem.rows)
    delays = _try_designs(trials, predictor, part_of(progress, 0.02, 0.7))

    chosen, judged = finalists(trials), []
    for one in judge(chosen, trials, predictor, samples.units[0]):
        judged.append(one)
        progress(0.7 + 0.25 * len(judged) / len(chosen), "Replaying the best of each kind")
    judged.sort(key=lambda one: (one.design != problem.raw, one.cost))
    raw, limit = judged[0], problem.raw.threshold
    best = simplest_good(judged, limit)
    keeping = [one for one in judged if not one.moves_limit]
    kept = None
    if keeping:
        kept = simplest_good(keeping, limit) if best.moves_limit else best
    distributions = describe_distributions(samples, labels)
    progress(1.0, "Done")
    return FilterSearch(
        signal=samples.names[0],
        unit=samples.units[0],
        settings=replace(
            settings,
            side=problem.raw.side,
            limit=limit,
            longest_delay_s=problem.delay_limit_s,
            longest_off_delay_s=settings.off_delay_limit_s(samples.step_s),
        ),
        limit_suggested=settings.limit is None,
        labels_guessed=bool(guessed),
        raw=raw,
        recommended=best,
        keeping_limit=kept,
        designs=tuple(judged),
        delays=delays,
        distributions=distributions,
        summary=notes.summary(problem, raw, best),
        notes=(
            *guessed,
            *notes.on_data(problem, trials.raw_alarms, bridged.skipped),
            *notes.on_choice(problem, best, trials.guards.late_for_raw),
        ),
    )


def _try_designs(
    trials: Trials, predictor: Predictor, progress: Progress
) -> tuple[DelayPoint, ...]:
    """Fill `trials`, and measure the delay of each common filter while its output is at hand."""
    problem = trials.problem
    progress(0.0, "Trying deadbands and timers")
    Tuner(trials, Filter()).tune(_offered((*_ALONE, *_TOGETHER), problem.settings))
    common, delays = common_filters(problem), []
    filters = common + fitted_filters(problem)
    for number, used in enumerate(filters):
        progress(0.15 + 0.45 * number / len(filters), "Trying filters")
        tuner = Tuner(trials, used)
        tuner.tune()
        if used in common:
            delays.append(delay_point(used, tuner.comparator, problem, predictor))
    groups = _offered(_TOGETHER, problem.settings)
    partners = _partners(trials, common) if groups else []
    for number, used in enumerate(partners):
        progress(0.6 + 0.4 * number / len(partners), "Trying filters with deadbands and timers")
        Tuner(trials, used).tune(groups)
    return tuple(delays)


def _offered(
    groups: tuple[tuple[Kind, ...], ...], settings: FilterSettings
) -> list[tuple[Kind, ...]]:
    offered = (tuple(kind for kind in group if kind in settings.kinds) for group in groups)
    return [group for group in dict.fromkeys(offered) if group]


def _partners(trials: Trials, common: list[Filter]) -> list[Filter]:
    """Of each kind the best length, and the next shorter, which leaves time for an on-delay."""
    best: dict[str, Filter] = {}
    for design in sorted(trials.costs, key=trials.costs.__getitem__):
        if design.filter in common:
            best.setdefault(design.filter.kind, design.filter)
    shorter = [
        before
        for before, used in pairwise(common)
        if before.kind == used.kind and used == best[used.kind]
    ]
    return [*best.values(), *shorter]
