"""The sentence that says why a problem has its cause."""

from collections.abc import Mapping, Sequence

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.causes.conditions import is_fault_condition
from analytics.causes.journal_facts import JournalFacts
from analytics.causes.problem import Cause
from analytics.causes.rhythm import is_near
from analytics.causes.settings_seen import settings_seen
from analytics.causes.shutdowns import Shutdown
from analytics.causes.signs import FEWEST, LADDER_MS, Signs
from analytics.causes.state_search import StateFit
from analytics.wording import counted, duration, listed, percent, times


def _about(seconds: float) -> str:
    """A duration with no more digits than a median deserves."""
    unit_s = 3600 if seconds >= 36_000 else 60 if seconds > 120 else 1 if seconds >= 1 else 0.1
    return duration(round(seconds / unit_s) * unit_s)


def _tags(log: AlarmLog, group: Sequence[int]) -> list[str]:
    ranked = sorted(group, key=lambda number: -log.counts[number])
    return list(dict.fromkeys(log.alarms[number].tag for number in ranked))


def of_system(log: AlarmLog, group: Sequence[int]) -> str:
    ranked = sorted(group, key=lambda number: -log.counts[number])
    conditions = listed([*dict.fromkeys(log.alarms[number].identifier for number in ranked)], 3)
    tags = _tags(log, group)
    where = f"on {counted(len(tags), 'point')}" if tags[1:] else f"on {tags[0]}"
    text = f"The control system reports {conditions} {where}"
    first_ms, runs = log.occurrences.of(ranked[0]).start_ms, log.occurrences
    others_ms = np.sort(runs.start_ms[runs.rows_of_each(ranked[1:])])
    if len(first_ms) and is_near(first_ms, others_ms, 60_000, 60_000).mean() >= 0.5:
        text += ", mostly on several at once"
    return f"{text}, which is no work for the operator."


def of_duplicates(log: AlarmLog, group: Sequence[int]) -> str:
    first, *others = (log.alarms[number].name for number in group)
    fault = " It reports a fault, so mend the instrument too."
    return (
        f"{listed(others, 4)} come{'s' * (len(others) == 1)} and go{'es' * (len(others) == 1)} with"
        f" {first} at least four times in five, so they tell the operator the same."
    ) + fault * is_fault_condition(log.alarms[group[0]])


def of_state(log: AlarmLog, fits: Mapping[int, StateFit]) -> str:
    fit = next(iter(fits.values()))
    inside = np.average([own.inside for own in fits.values()], weights=log.counts[[*fits]])
    return (
        f"{percent(float(inside))} of the occurrences come while {fit.state.name}, which is"
        f" {percent(fit.time_share)} of the time, and that holds on the later data too."
    )


def of_shutdown(log: AlarmLog, shutdown: Shutdown) -> str:
    shown = f"while {shutdown.state.name}" if shutdown.state else "though no logged state shows it"
    return (
        f"{counted(len(shutdown.alarms), 'alarm')} came together around"
        f" {log.clock.text(shutdown.start_ms)[:16]} and stood for"
        f" {_about((shutdown.end_ms - shutdown.start_ms) / 1000)}, as in a shutdown, {shown}."
    )


def of_cycle(
    log: AlarmLog, signs: Mapping[int, Signs], group: Sequence[int], main: int, leader: int
) -> str:
    rhythm, tags = signs[main].rhythm, _tags(log, group)
    low, high = map(_about, rhythm.usual_s)
    every = low if low == high else f"{low} to {high}"
    if low != high and low.split()[1] == high.split()[1]:
        every = f"{low.split()[0]} to {high}"
    text = (
        f"{log.alarms[main].name} comes every {every}"
        f"{', high and low in turn' * signs[main].in_turn}, for"
        f" {percent(min(rhythm.cycling_ms / max(log.covered_ms(), 1), 1))} of the time"
    )
    if others := [tag for tag in tags if tag != log.alarms[main].tag]:
        text += f", in step with {listed(others, 4)}; {log.alarms[leader].name} tends to start it"
    return f"{text}."


def of_batch(log: AlarmLog, signs: Mapping[int, Signs], group: Sequence[int]) -> str:
    clock = log.alarms[group[0]]
    others = [tag for tag in _tags(log, group) if tag != clock.tag]
    return (
        f"{clock.name} {_routine(log, signs[group[0]])}; {listed(others, 4)}"
        f" come{'s' * (len(others) == 1)} at fixed points of the same cycle."
    )


def of_alarm(
    cause: Cause,
    log: AlarmLog,
    facts: JournalFacts,
    signs: Mapping[int, Signs],
    main: int,
    group: Sequence[int],
) -> str:
    """By the busiest alarm that shows the cause."""
    name, own = log.alarms[main].name, signs[main]
    if cause == "instrument_fault":
        text = _fault(log, main, own)
    elif cause == "noise":
        seen = settings_seen(log, facts, name)
        text = f"{name} {_noise(own)}{f' ({seen.text})' if seen and seen.limit is not None else ''}"
    elif cause == "limit_in_normal_range":
        text = f"{name} {_routine(log, own)}"
    elif cause == "ladder" and own.ladder:
        inner, outer = (log.occurrences.of(number).start_ms for number in own.ladder)
        share = percent(float(is_near(inner, outer, 1000, LADDER_MS).mean()))
        first, second = (log.alarms[number].name for number in own.ladder)
        text = (
            f"{second} follows {first} within {LADDER_MS // 1000} s in {share} of its occurrences"
        )
    elif cause == "standing":
        text = f"{name} stood for {_about(own.stale_ms / 1000)} in all, with no state to explain it"
    elif own.occurrences < FEWEST:
        came = f"came {times(int(log.counts[main]))}" if log.counts[main] else "only stood"
        text = f"{name} {came}, with too few occurrences to show a cause"
    else:
        text = (
            f"{name} came on {counted(own.days, 'day')} with no rhythm, chatter or state behind it"
        )
    others = [tag for tag in _tags(log, group) if tag != log.alarms[main].tag]
    company = f"; {listed(others, 4)} come{'s' * (len(others) == 1)} in the same hours"
    return f"{text}{company * bool(others)}."


def _fault(log: AlarmLog, number: int, signs: Signs) -> str:
    name, count = log.alarms[number].name, times(int(log.counts[number]))
    lasting = f", usually for {_about(signs.median_s)}" if signs.median_s else ""
    if is_fault_condition(log.alarms[number]):
        return f"{name}, a fault of the instrument or its wiring, " + (
            f"came {count}{lasting}" if log.counts[number] else "stood"
        )
    if signs.jumps_to is not None:
        return f"{name} came {count}{lasting}, as the reading jumped straight to {signs.jumps_to:g}"
    return f"{name} mostly comes just as its point goes bad or recovers"


def _noise(signs: Signs) -> str:
    rhythm = signs.rhythm
    if rhythm.quick_share >= 0.4 or rhythm.brief_share < 0.5:
        return f"is back within a minute in {percent(rhythm.quick_share)} of its occurrences"
    return f"is gone within 10 s in {percent(rhythm.brief_share)} of its occurrences"


def _routine(log: AlarmLog, signs: Signs) -> str:
    how = (
        f"comes about {times(round(signs.occurrences / max(signs.days, 1)))} a day on"
        f" {counted(signs.days, 'day')}, is active {percent(signs.active_share)} of the time"
    )
    if period_s := signs.rhythm.period_s:
        how = f"comes in a cycle of {_about(period_s)}, on {counted(signs.days, 'day')}"
        how += f", returns after about {_about(signs.median_s)}" * log.has_returns
    if signs.answered_share is None:
        return how
    if not signs.answered_share:
        return f"{how}, and no write to its loop ever follows"
    return f"{how}, and a write to its loop follows {percent(signs.answered_share)} of them"
