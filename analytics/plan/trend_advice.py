"""A deadband or a filter for each noisy alarm that has a trend, with nobody there to design it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.present_timers import present_timers
from analytics.alarms.protection import DocumentedAlarm
from analytics.alarms.sides import side_of
from analytics.causes.settings_seen import roundest
from analytics.errors import InputError
from analytics.filters import FilterSettings
from analytics.filters.bridging import Bridged
from analytics.filters.comparator import Comparator
from analytics.filters.design import Design, Filter
from analytics.filters.smoothing import filtered
from analytics.plan.added_design import AddedDesign
from analytics.plan.cause_advice import CauseAdvice
from analytics.plan.changes import Refilter, Timer
from analytics.plan.filter_advice import design_row
from analytics.plan.holdout import split_in_time
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation
from analytics.plan.timer_advice import advise_timers
from analytics.plan.timer_search import worth_a_change
from analytics.samples import Samples
from analytics.wording import duration

_FEWEST_CROSSINGS = 10
# Of the way from the limit to the signal's median. A wider one might never let the alarm return.
_DEADBAND_SHARES = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5)
_OFF_DELAYS_S, _MEDIANS = (10.0, 30.0, 60.0), (3, 5, 9)


@dataclass(frozen=True)
class TrendAdvice:
    rows: list[Recommendation] = field(default_factory=list)
    later_rows: list[Recommendation] = field(default_factory=list)
    """The same designs on the later part of the log, which they were not chosen on."""
    notes: list[str] = field(default_factory=list)


def noisy_alarms(log: AlarmLog, causes: CauseAdvice, policy: Policy) -> list[str]:
    """Those with enough quick repeats or brief occurrences for a deadband or a filter to remove."""
    runs = log.occurrences
    is_noise = runs.returned & (runs.duration_ms <= 1000 * policy.max_on_delay_s)
    quick = runs.start_ms[1:] - runs.end_ms[:-1] < 1000 * policy.chatter_window_s
    is_noise[1:] |= quick & (np.diff(runs.alarm) == 0)
    counts = np.bincount(runs.alarm[is_noise], minlength=len(log.alarms))
    faulty = causes.alarms_with("instrument_fault", "system_fault")  # no setting helps those
    return [
        log.alarms[number].name
        for number in np.argsort(-log.counts, kind="stable").tolist()
        if counts[number] >= max(_FEWEST_CROSSINGS, policy.least_gain, log.counts[number] / 10)
        and log.alarms[number].name not in faulty
    ]


def advise_from_trends(
    log: AlarmLog,
    causes: CauseAdvice,
    signals: Mapping[str, str],
    samples_of: Callable[[str], Samples],
    policy: Policy,
) -> TrendAdvice:
    """`signals` gives each alarm's signal, and `samples_of` loads one."""
    advice, parts = TrendAdvice(), split_in_time(log)
    for name, signal in signals.items():
        try:
            samples = samples_of(signal)
            present = _present(log, causes, name, samples)
            for design in _candidates(
                log, parts[0] if parts else log, name, samples, present, policy
            ):
                added = AddedDesign(signal, samples.units[0], name, design, present.threshold, "")
                row = _worded(
                    design_row(log, added, samples, policy, present.deadband), added, present
                )
                advice.rows.append(row)
                if parts and len(parts[1].occurrences.of(log.number_of(name))):
                    again = design_row(parts[1], added, samples, policy, present.deadband)
                    advice.later_rows.append(replace(again, objections=row.objections))
        except InputError as error:
            advice.notes.append(f"No deadband or filter for {name}: {error}")
    return advice


def _present(log: AlarmLog, causes: CauseAdvice, name: str, samples: Samples) -> Design:
    """The setting as it is: by the alarm database, or else the journal, or else the trend."""
    alarm, seen = log.alarms[log.number_of(name)], causes.settings.get(name)
    sources = [own for own in (alarm if isinstance(alarm, DocumentedAlarm) else None, seen) if own]
    limit, deadband = (
        next((value for own in sources if (value := getattr(own, setting)) is not None), None)
        for setting in ("limit", "deadband")
    )
    side = side_of(alarm)
    if side is None or limit is None:
        inferred = inferred_limit(log, name, samples)
        side, limit = inferred.side, inferred.limit if limit is None else limit
    assert side and limit is not None
    on_s, off_s = present_timers(log, name).seconds
    return Design(side, limit, samples.step_s, Filter(), deadband or 0, on_s, off_s)


def _candidates(
    log: AlarmLog, earlier: AlarmLog, name: str, samples: Samples, present: Design, policy: Policy
) -> Iterator[Design]:
    """The simplest design that does about as well as the alarm's timer, if there is one.

    In order: a deadband, that with a short off-delay, and only then a median, which hides spikes.
    It is chosen on the earlier part of the time.
    """
    bridged = Bridged(samples).samples
    if len(earlier.occurrences.of(log.number_of(name))) < _FEWEST_CROSSINGS:
        earlier = log
    values = bridged.values[bridged.time_ms <= earlier.last_ms, 0]
    if not np.isfinite(values).any():
        raise InputError("The trend covers too little of the log.")
    comparators = {Filter(): Comparator(values)}

    def count(design: Design) -> int:
        if design.filter not in comparators:
            comparators[design.filter] = Comparator(filtered(values, design.filter, design.step_s))
        return len(comparators[design.filter].alarms(design).starts)

    def narrowest(designs: Sequence[Design]) -> Design:
        gains = before - np.array([count(design) for design in designs])
        return designs[int(np.argmax(gains >= gains.max() * policy.nearly_all_percent / 100))]

    before = count(present)
    room = (1 if present.side == "high" else -1) * (present.threshold - np.nanmedian(values))
    widths = [roundest(0.8 * share * room, share * room) for share in _DEADBAND_SHARES if room > 0]
    wider = [present, *(replace(present, deadband=w) for w in widths if w > present.deadband)]
    timers = (r.change for r in advise_timers(earlier, name, policy) if r.status == "proposed")
    timer = next(timers, None)
    on_s, off_s = (
        timer.in_all_s if isinstance(timer, Timer) else (present.on_delay_s, present.off_delay_s)
    )
    by_timer = count(replace(present, on_delay_s=on_s, off_delay_s=off_s))

    def designs() -> Iterator[Design]:
        yield (deadband := narrowest(wider))
        for delay_s in (*_OFF_DELAYS_S, off_s) if deadband != present else ():
            if present.off_delay_s < delay_s <= off_s:
                yield replace(deadband, off_delay_s=delay_s)
        for median in (Filter("median", length) for length in _MEDIANS):
            if median.lag_s(present.step_s) <= policy.max_on_delay_s:
                yield narrowest([replace(own, filter=median) for own in wider])

    enough = (before - by_timer) * policy.nearly_all_percent / 100
    for design in designs():
        if before - count(design) >= enough and worth_a_change(
            before - count(design), before, policy
        ):
            yield design
            return


def _worded(row: Recommendation, added: AddedDesign, present: Design) -> Recommendation:
    """Only what changes is named, so that nobody types in a limit that was merely seen."""
    design, parts = added.design, []
    if design.deadband != present.deadband:
        parts.append(f"deadband {design.deadband:g} {added.unit}".rstrip())
    if design.filter.kind != "none":
        parts.append(f"median over {duration(design.filter.length * design.step_s)}")
    for kind, new_s, now_s in (
        ("on-delay", design.on_delay_s, present.on_delay_s),
        ("off-delay", design.off_delay_s, present.off_delay_s),
    ):
        parts += [f"{kind} {new_s:g} s"] if new_s != now_s else []
    words = ", ".join(parts)
    assert isinstance(row.change, Refilter)
    return replace(
        row,
        change=replace(row.change, settings=words[0].upper() + words[1:], is_found=True),
        reason=f"Replayed on the trend of {added.signal}, at its present limit of"
        f" {present.threshold:g} and against a deadband of {present.deadband:g}. The limit stays.",
    )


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
    limit = roundest(float(low), float(np.nextafter(high, low)))
    return FilterSettings(side="high" if sign > 0 else "low", limit=float(sign * limit))
