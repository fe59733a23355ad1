"""Filter designs for the worst alarms, with nobody there to give limits or labels."""

import math
from dataclasses import replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.filters import FilterSettings, design_filter
from analytics.links import link_signals
from analytics.plan.filter_advice import DesignOnSamples
from analytics.plan.from_design import added_design
from analytics.resampling import Resampling, resample
from analytics.samples import Samples
from analytics.trends import Trends
from analytics.wording import listed

_MOST_DESIGNS, _FEWEST_CROSSINGS = 10, 10
_INFERRED = "The present limit was inferred from where the logged alarms came."


def design_for_bad_actors(
    log: AlarmLog, trends: Trends, resampling: Resampling | None = None
) -> tuple[list[DesignOnSamples], list[str]]:
    """The designs, all of which need review, and notes on the alarms that got none."""
    links = link_signals((signal.name for signal in trends.signals), log.alarms)
    signal_of = {tag: signal for signal, tag in reversed(links.items())}
    busiest = (log.alarms[n] for n in np.argsort(-log.counts) if log.counts[n] >= _FEWEST_CROSSINGS)
    alarms = [alarm for alarm in busiest if alarm.tag in signal_of]
    designs, notes = [], []
    if not alarms:
        notes.append("No frequent alarm has a signal of its tag's name, so no filter was designed.")
    if rest := [alarm.name for alarm in alarms[_MOST_DESIGNS:]]:
        notes.append(
            f"Filters are designed for {_MOST_DESIGNS} alarms, and so not for {listed(rest)}."
        )
    for alarm in alarms[:_MOST_DESIGNS]:
        try:
            samples = resample(
                trends.only([signal_of[alarm.tag]]), resampling, (log.first_ms, log.last_ms)
            )
            search = design_filter(samples, None, inferred_limit(log, alarm.name, samples))
            best = search.keeping_limit or search.recommended
            if best.design == search.raw.design:
                raise InputError("None does better than the bare limit.")
            added = added_design(search, best, alarm.name, "a first guess")
            designs.append((replace(added, objections=(*added.objections, _INFERRED)), samples))
        except InputError as error:
            notes.append(f"No filter for {alarm.name}: {error}")
    return designs, notes


def inferred_limit(log: AlarmLog, alarm: str, samples: Samples) -> FilterSettings:
    """The side and level that best part the samples before activations from those after."""
    starts_ms = log.occurrences.of(log.number_of(alarm)).start_ms
    rows = np.searchsorted(samples.time_ms, starts_ms)
    rows = rows[(rows > 0) & (rows < len(samples))]
    pairs = samples.values[:, 0][np.column_stack([rows - 1, rows])]
    before, after = pairs[~np.isnan(pairs).any(axis=1)].T
    if len(before) < _FEWEST_CROSSINGS:
        raise InputError("The trend covers too few of its activations to tell its limit.")
    sign = 1 if np.median(after - before) > 0 else -1
    before, after = np.sort(sign * before), np.sort(sign * after)
    crossing = np.searchsorted(before, before, "right") - np.searchsorted(after, before, "right")
    if crossing.max() < len(before) / 2:
        raise InputError(
            "The trend does not cross one level when it comes, so its limit is unknown."
        )
    low = before[np.argmax(crossing)]
    high = after[np.searchsorted(after, low, "right")]
    # People set round limits: take the number with the fewest digits that parts the samples.
    candidates = (
        round(math.ceil(low * 10.0**digits) / 10.0**digits, digits) for digits in range(-6, 12)
    )
    limit = next((level for level in candidates if low <= level < high), low)
    return FilterSettings(side="high" if sign > 0 else "low", limit=float(sign * limit))
