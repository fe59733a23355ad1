"""Filter designs as rows of the plan, replayed on their trends and held against the log."""

from collections.abc import Sequence

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.alarms.comparison import compare_shown
from analytics.alarms.present_timers import PresentTimers, present_timers
from analytics.alarms.timers import shown_with_timer
from analytics.clock import to_ms
from analytics.filters.bridging import raised_by
from analytics.filters.design import Design
from analytics.filters.parameters import describe
from analytics.plan.added_design import AddedDesign
from analytics.plan.changes import Refilter
from analytics.plan.guards import (
    hidden_upsets,
    lateness_s,
    longest_stood_s,
    protection_objections,
    pulse_objections,
    too_late,
)
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation, kind_for
from analytics.plan.timer_advice import timer_price_text, unchecked_priority
from analytics.samples import Samples
from analytics.wording import duration

DesignOnSamples = tuple[AddedDesign, Samples]
DERIVED = "There is no alarm log, so these alarms were derived from the trends at their limits."
# A historian's samples can miss the noise that the control system sees.
_LARGEST_MISMATCH = 0.2


def _raised_by(design: Design, samples: Samples, alarm: int) -> Occurrences:
    rows = raised_by(design, samples)
    edges_ms = np.append(samples.time_ms, samples.time_ms[-1])
    numbers = np.full(len(rows.starts), alarm, dtype=np.int64)
    return Occurrences.between(
        numbers, edges_ms[rows.starts], edges_ms[rows.ends], rows.ends < len(samples)
    )


def _present(added: AddedDesign, deadband: float = 0) -> Design:
    design = added.design
    if added.limit is None and design.filter.gives_score:
        return design
    limit = design.threshold if added.limit is None else added.limit
    return Design(design.side, limit, design.step_s, deadband=deadband)


def _unlogged(added: AddedDesign) -> Alarm:
    return Alarm(added.signal, added.design.side)


def log_from_limits(designs: Sequence[DesignOnSamples]) -> AlarmLog:
    """For trends with no alarm log: what the designs' signals raise at their present limits."""
    samples = [own for _, own in designs]
    return AlarmLog(
        tuple(_unlogged(added) for added, _ in designs),
        Occurrences.join([_raised_by(_present(a), own, n) for n, (a, own) in enumerate(designs)]),
        min(int(own.time_ms[0]) for own in samples),
        max(int(own.time_ms[-1]) for own in samples),
        resolution_ms=max(to_ms(own.step_s) for own in samples),
        clock=samples[0].clock,
    )


def design_row(
    log: AlarmLog, added: AddedDesign, samples: Samples, policy: Policy, deadband: float = 0
) -> Recommendation:
    """A design as a row of the plan. `deadband` is the alarm's present one."""
    design, objections = added.design, list(added.objections)
    number = log.numbers.get(added.alarm or _unlogged(added).name, -1)
    alarm = log.alarms[number] if number >= 0 else _unlogged(added)
    present, shown = (
        _raised_by(own, samples, number) for own in (_present(added, deadband), design)
    )
    logged, untouched, timers = present, Occurrences.none(), PresentTimers()
    if number < 0:
        objections.append("No logged alarm is linked to it, so the KPIs leave it out.")
    else:
        # Where the trend has no good value, the log stays as it is.
        runs = log.occurrences.of(number)
        row = np.searchsorted(samples.time_ms, runs.start_ms, side="right") - 1
        covered = (
            (row >= 0) & (runs.start_ms <= samples.time_ms[-1]) & ~np.isnan(samples.values[row, 0])
        )
        logged, untouched = runs[covered], runs[~covered]
        shown, present = (
            own[(own.start_ms >= log.first_ms) & (own.start_ms <= log.last_ms)]
            for own in (shown, present)
        )
        timers = present_timers(log, alarm.name)
        counts = len(present), len(shown_with_timer(present, *timers.seconds))
        expected = min(counts, key=lambda count: abs(count - len(logged)))
        if abs(expected - len(logged)) > _LARGEST_MISMATCH * len(logged):
            objections.append(
                f"At the present limit the trend gives {expected:,} occurrences where the log has"
                f" {len(logged):,}, so the replay may not be what the control system would do."
            )
    if not np.isclose(design.step_s, samples.step_s):
        objections.append(
            f"It was designed for a sample every {duration(design.step_s)}: design it again."
        )
    if design.moves(added.limit):
        objections.append("It moves the limit, or sets a new one.")
    if design.on_delay_s > policy.max_on_delay_s or design.off_delay_s > policy.max_off_delay_s:
        objections.append("A delay is longer than the policy allows.")
    if design.lag_s and number >= 0:
        objections += pulse_objections(longest_stood_s(log, number), policy)
    replay = compare_shown(logged, shown, policy)
    # Behind timers the log is not the raw condition, and the trend is.
    judged = [replay, *([compare_shown(present, shown, policy)] if any(timers.seconds) else [])]
    objections += [why for own in judged for why in hidden_upsets(own, policy)]
    objections += protection_objections(alarm)
    objections += too_late(alarm, max(design.lag_s, *map(lateness_s, judged)), policy)
    if added.outdated:
        objections.append("Design it again: its rates of false and missed alarms are the old ones.")
    after = Occurrences.join([shown, untouched])
    change = Refilter(
        added.signal,
        describe(design, added.unit),
        design.on_delay_s,
        design.off_delay_s,
        after[np.argsort(after.start_ms, kind="stable")],
        timers,
        design,
    )
    return Recommendation(
        alarm,
        kind_for(change, design),
        change,
        len(logged) + len(untouched),
        len(after),
        f"Designed on the trend of {added.signal}. {added.evidence}",
        replay.price,
        timer_price_text(replay),
        tuple(dict.fromkeys(objections)),
        unchecked_priority(alarm),
        doubts=added.outdated,
        out_of_date=bool(added.outdated),
    )
