"""The same plant in later weeks, with new alarm settings acting on its fresh signals."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences, resolution_of
from analytics.arrays import Floats, Ints
from analytics.clock import DAY_MS, SECOND_MS, Clock
from analytics.demo.acknowledgements import acknowledgement_times_ms
from analytics.demo.crude_unit import INSTRUMENTS
from analytics.demo.limits import ALARMS, LIMITS
from analytics.demo.period import DAY_S, FIRST_MS, Period
from analytics.demo.plant import as_logged
from analytics.demo.schedule import Schedule
from analytics.demo.signals import Simulator, step_s_of
from analytics.demo.treating import Treating
from analytics.filters.comparator import Comparator
from analytics.filters.design import Design
from analytics.filters.smoothing import filtered

DAYS = 30
# Five weeks on, so that it too begins on a Monday.
_SHIFT_MS = 35 * DAY_MS
CHANGED_ON: date = Clock().wall(FIRST_MS + _SHIFT_MS).date() - timedelta(days=3)

NEW_BAD_ACTOR = "LI424.PVLO"
"""Its transmitter's cable works loose, and the reading drops out for a sample at a time."""
CAME_BACK = "LI311.PVHI"
"""A controller is reloaded from an old backup, which lacks the alarm's new settings."""
_LOOSE_FROM_DAY, _DROPOUTS_A_DAY, _RELOADED_ON_DAY = 6, 45, 18


def with_timers(alarm: str, on_delay_s: float, off_delay_s: float) -> Design:
    """The alarm's own limit and deadband, and these timers."""
    limit = LIMITS[alarm]
    return Design(
        limit.side,
        limit.limit,
        step_s_of(limit.signal),
        deadband=limit.deadband,
        on_delay_s=on_delay_s,
        off_delay_s=off_delay_s,
    )


def simulate_later(settings: Mapping[str, Design | None], seed: int = 0) -> AlarmLog:
    """30 days from Monday 7 April 2025. `settings` are by alarm; None takes the alarm away.

    A setting acts on the signal sample by sample, as in a control system, and shares no code with
    the replay of timers on a log. So agreement with that replay's prediction is a real check.
    """
    period = Period(seed, DAYS, later=True)
    schedule = Schedule(period, Schedule(Period(seed, DAYS)).ranking)
    simulator, parts, tag = Simulator(schedule), [], ""
    for number, (name, alarm) in enumerate(ALARMS.items()):
        if alarm.tag != tag:
            tag = alarm.tag
            values = simulator.measured(tag, simulator.process(tag))
            if tag == ALARMS[NEW_BAD_ACTOR].tag:
                _drop_out(values, tag, period)
        rows = np.array(_rows_in_alarm(name, values, settings))
        start_ms, end_ms = FIRST_MS + rows * step_s_of(tag) * SECOND_MS
        ends = np.minimum(end_ms, period.last_ms), end_ms <= period.last_ms
        parts.append(Occurrences.between(np.full(len(start_ms), number), start_ms, *ends))
    runs = Occurrences.join(parts)
    log = AlarmLog(tuple(ALARMS.values()), runs, FIRST_MS, period.last_ms, simulated=True)
    floods = [as_logged(flood, log) for flood in schedule.floods]
    ack_ms = acknowledgement_times_ms(log, floods, period.stream("operators"))
    return replace(
        log,
        occurrences=replace(
            runs,
            start_ms=runs.start_ms + _SHIFT_MS,
            end_ms=runs.end_ms + _SHIFT_MS,
            ack_ms=np.where(ack_ms > 0, ack_ms + _SHIFT_MS, ack_ms),
            file_row=np.argsort(np.argsort(runs.start_ms, kind="stable")),
        ),
        first_ms=FIRST_MS + _SHIFT_MS,
        last_ms=period.last_ms + _SHIFT_MS,
        resolution_ms=resolution_of(runs.start_ms),
    )


def with_treating(
    later: AlarmLog, held_while_stopped: Sequence[str] = (), grace_s: int = 0, seed: int = 0
) -> tuple[AlarmLog, Treating]:
    """Add the treating area to the later month, with some alarms held while its pump stands."""
    period = Period(seed, DAYS, later=True)
    treating = Treating.of(period).with_pump_rule(tuple(held_while_stopped), grace_s, period)
    return treating.beside(later, period)[0], treating


def _drop_out(values: Floats, tag: str, period: Period) -> None:
    times_s = period.busy_times_s(period.stream("loose cable"), _DROPOUTS_A_DAY * DAYS)
    rows = (times_s[times_s > _LOOSE_FROM_DAY * DAY_S] // step_s_of(tag)).astype(np.int64)
    values[rows] = 0.1 * INSTRUMENTS[tag].normal


def _rows_in_alarm(
    alarm: str, values: Floats, settings: Mapping[str, Design | None]
) -> tuple[Ints, Ints]:
    if alarm not in settings:
        return LIMITS[alarm].rows_in_alarm(values)
    starts = ends = np.empty(0, dtype=np.int64)
    step_s = step_s_of(ALARMS[alarm].tag)
    kept = _RELOADED_ON_DAY * DAY_S // step_s if alarm == CAME_BACK else len(values)
    if design := settings[alarm]:
        output = filtered(values[:kept], design.filter, step_s)
        rows = Comparator(output).alarms(replace(design, step_s=step_s))
        starts, ends = rows.starts, rows.ends
    if kept == len(values):
        return starts, ends
    old_starts, old_ends = LIMITS[alarm].rows_in_alarm(values[kept:])
    return np.append(starts, kept + old_starts), np.append(ends, kept + old_ends)
