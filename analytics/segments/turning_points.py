"""Key turning points, and segments judged by their correlation directions (Yu et al. 2017)."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import get_args

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.progress import Progress, part_of, silent
from analytics.samples import Samples
from analytics.segments import penalised_points as penalised
from analytics.segments import published_points as printed
from analytics.segments.correlations import correlate
from analytics.segments.delays import corner_delays
from analytics.segments.expectations import Expectation, Rule, broken_pairs, by_pair, suggest
from analytics.segments.lines import fit_lines, running_sums
from analytics.segments.settings import TurningPointSettings
from analytics.segments.stretches import (
    Stretches,
    filled_values,
    find_stretches,
    usable_signals,
    with_signals,
)
from analytics.segments.turning_result import PointSearch, TurningPoints
from analytics.wording import counted, duration, listed

_LARGEST_ERROR = 1.0  # the paper's E_max
_CURVE_BEYOND = 30  # how far E(K) goes past twice the chosen number of points


def find_turning_points(
    samples: Samples,
    settings: TurningPointSettings | None = None,
    *,
    expected: Sequence[Expectation] | None = None,
    rule: Rule | None = None,
    published: bool = False,
    progress: Progress = silent,
) -> TurningPoints:
    """Split trends where they turn, and class each segment against the expected directions.

    Without `expected`, directions suggested by the data are used. The `rule` is `moving`, or
    `strict` for the `published` method.
    """
    settings = settings or TurningPointSettings()
    usable, notes = usable_signals(samples)
    stretches = find_stretches(usable.values, settings.shortest)
    delays = _delays(usable.values, stretches, settings, published, part_of(progress, 0, 0.5))
    if delays.any():
        stretches = find_stretches(usable.values, settings.shortest, delays)
        late = [(name, int(d)) for name, d in zip(usable.names, delays, strict=True) if d]
        words = [f"{name} by {duration(delay * samples.step_s)}" for name, delay in late]
        notes += (f"Moved back to make up for an estimated delay: {listed(words)}.",)
    progress(0.5, "Finding turning points")
    ranked, errors, points, capped = (_published if published else _penalised)(stretches, settings)
    if capped:
        notes += (f"Only the strongest {counted(points, 'turning point')} are kept.",)
    counts = len(stretches.edges) - 1 + np.arange(len(errors))
    if settings.count:
        points = int(np.clip(settings.count - counts[0], 0, len(ranked)))
        if counts[points] != settings.count:
            notes += (
                f"The nearest possible to {settings.count:,} segments is {counts[points]:,}.",
            )
    search = PointSearch(
        names=usable.names,
        row_count=len(samples),
        settings=settings,
        published=published,
        delays=delays,
        ranked_rows=stretches.rows[ranked],
        counts=counts,
        errors=errors,
        chosen_count=int(counts[points]),
        notes=(*samples.notes, *notes, *stretches.notes),
    )
    progress(0.85, "Comparing directions")
    rule = rule or ("strict" if published else "moving")
    result = _judge(stretches, search, search.chosen_count, expected, rule)
    progress(1, "Done")
    return result


def revise_turning_points(
    samples: Samples,
    result: TurningPoints,
    *,
    count: int | None = None,
    expected: Sequence[Expectation] | None = None,
    rule: Rule | None = None,
) -> TurningPoints:
    """The same search with another K on its curve, other expectations or another rule.

    The suggestion stays, so that moving K does not change what the segments are judged by.
    """
    search = result.search
    if len(samples) != search.row_count:
        raise InputError("These are not the samples in which the turning points were found.")
    count = len(result.segments) if count is None else count
    if count not in search.counts:
        raise InputError(f"Choose from {search.counts[0]:,} to {search.counts[-1]:,} segments.")
    if expected is None and not result.expected_is_suggestion:
        expected = result.expected
    values = filled_values(with_signals(samples, search.names))
    stretches = find_stretches(values, search.settings.shortest, search.delays)
    return _judge(stretches, search, int(count), expected, rule or result.rule, result.suggestion)


def _delays(
    values: Floats,
    stretches: Stretches,
    settings: TurningPointSettings,
    published: bool,
    progress: Progress,
) -> Ints:
    # A delay that left little of the series would fit well for that reason alone.
    spare = int(np.diff(stretches.edges).max()) - settings.shortest
    longest = min(settings.longest_delay, spare // 4)
    if not longest or values.shape[1] == 1:
        return np.zeros(values.shape[1], dtype=np.int64)
    if published:
        return printed.least_error_delays(values, longest, settings, progress)
    scaled = stretches.standardised()
    noise = penalised.noise_variance(scaled, stretches.edges, settings.noise_window)
    return corner_delays(scaled, stretches.edges, noise, longest, settings, progress)


def _penalised(
    stretches: Stretches, settings: TurningPointSettings
) -> tuple[list[int], Floats, int, bool]:
    values, shortest = stretches.standardised(), settings.shortest
    noise = penalised.noise_variance(values, stretches.edges, settings.noise_window)
    weighted = penalised.weigh(values, stretches.edges, noise, settings)
    edges, capped = penalised.choose_edges(weighted, shortest, settings.most_points)
    room = settings.most_points - len(edges) + len(stretches.edges)
    edges = penalised.isolate_steps(weighted, edges, noise, shortest, room)
    points = len(edges) - len(stretches.edges)
    ranked = penalised.rank_points(weighted, edges, shortest, _curve_length(points, settings))
    errors = penalised.error_curve(values, stretches.edges, ranked)
    return ranked, errors, points, capped and not settings.count


def _published(
    stretches: Stretches, settings: TurningPointSettings
) -> tuple[list[int], Floats, int, bool]:
    points, _ = printed.choose_points(stretches, settings)
    found = printed.top_down(stretches, settings.shortest)
    ranked, errors = zip(*islice(found, _curve_length(points, settings) + 1), strict=True)
    capped = points == settings.most_points and not settings.count
    return list(ranked[1:]), np.array(errors), points, capped


def _curve_length(points: int, settings: TurningPointSettings) -> int:
    return max(min(2 * points + _CURVE_BEYOND, settings.most_points), settings.count)


def _judge(
    stretches: Stretches,
    search: PointSearch,
    count: int,
    expected: Sequence[Expectation] | None,
    rule: Rule,
    suggestion: tuple[Expectation, ...] | None = None,
) -> TurningPoints:
    if rule not in get_args(Rule):
        raise InputError(f"The rule must be one of: {', '.join(get_args(Rule))}.")
    points = count - int(search.counts[0])
    edges = np.union1d(
        stretches.edges, np.searchsorted(stretches.rows, search.ranked_rows[:points])
    )
    values = stretches.standardised()
    lines = fit_lines(running_sums(values), edges)
    found = correlate(values, edges, lines, search.settings, independent=search.published)
    if suggestion is None:
        suggestion = suggest(found, search.names, np.diff(edges))
    used = suggestion if expected is None else tuple(expected)
    broken = broken_pairs(found, by_pair(used, search.names, found.pairs), rule)
    segments, notes = stretches.segments(edges), list(search.notes)
    if used:
        segments = [
            replace(segment, kind="abnormal" if is_broken else "normal")
            for segment, is_broken in zip(segments, np.logical_or.reduce(broken.T), strict=True)
        ]
    if len(search.names) == 1:
        notes.append("One signal has no correlation direction, so its segments have no class.")
    elif expected is None:
        notes.append(
            "The expected directions are a suggestion from this data. Check them."
            if used
            else "No pair keeps one direction well enough to suggest it. Set those that you know."
        )
    if search.published and not search.settings.count:
        notes.append("The published test stops too early on noisy data. Try more segments.")
    if search.published and search.errors[points] > _LARGEST_ERROR:
        notes.append("The fitting error is above 1, at which the paper calls a result unreliable.")
    mean, spread = stretches.values.mean(axis=0), stretches.spread()
    return TurningPoints(
        segments=tuple(segments),
        search=search,
        fit_first=mean + spread * lines[0],
        fit_last=mean + spread * lines[1],
        correlations=found,
        expected=used,
        expected_is_suggestion=expected is None,
        suggestion=suggestion,
        rule=rule,
        broken=broken,
        notes=tuple(notes),
    )
