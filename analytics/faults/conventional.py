"""The one alarm beside the alarm log: how much sooner it comes, and how many it stands for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.clock import SECOND_MS, to_ms
from analytics.errors import InputError
from analytics.faults.monitoring import AbnormalPeriod, Monitoring
from analytics.log_and_trends import check_comparable
from analytics.wording import counted, duration


@dataclass(frozen=True)
class PeriodAlarms:
    period: AbnormalPeriod
    first_alarm: str | None
    first_alarm_ms: int | None
    lead_s: float | None
    """From the period's first sample to that alarm; negative where the alarm came first."""
    raised_lead_s: float | None
    """The same from the moment at which a live alarm would have been raised."""
    activations: int
    alarms: int
    """Distinct alarms among the activations."""

    @property
    def summary(self) -> str:
        if self.raised_lead_s is None:
            return "No conventional alarm came in this period."
        return (
            f"This alarm would have come {sooner(self.raised_lead_s)} {self.first_alarm}, and"
            f" stands for {counted(self.activations, 'activation')} of"
            f" {counted(self.alarms, 'alarm')}."
        )


@dataclass(frozen=True)
class AlarmComparison:
    periods: tuple[PeriodAlarms, ...]
    """Those that the log covers."""
    elsewhere: int
    """Activations during the trends that no period stands for."""
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        leads = [one.raised_lead_s for one in self.periods if one.raised_lead_s is not None]
        periods = counted(len(self.periods), "abnormal period")
        if not leads:
            return f"No conventional alarm came in the {periods} within the log."
        activations = counted(sum(one.activations for one in self.periods), "activation")
        return (
            f"This alarm stands for {activations} in the log, and would typically have come"
            f" {sooner(float(np.median(leads)))} the first of them."
        )


def compare_with_alarms(
    found: Monitoring,
    log: AlarmLog,
    alarms: Sequence[str] | None = None,
    look_back_s: float | None = None,
) -> AlarmComparison:
    """Name the `alarms` that belong to these signals, or all count.

    An activation up to `look_back_s` before a period, and after the one before, belongs to it:
    by default 10 minutes or 10 samples, whichever is longer.
    """
    start_ms, end_ms = int(found.time_ms[0]), int(found.time_ms[-1]) + to_ms(found.step_s) - 1
    check_comparable(log, found.clock, start_ms, end_ms)
    look_back_s = max(600, 10 * found.step_s) if look_back_s is None else look_back_s
    if not 0 <= look_back_s < np.inf:
        raise InputError("The time to look back must be zero or more seconds.")
    came = log.activations
    if alarms is not None:
        came = came[np.isin(came.alarm, [log.number_of(name) for name in alarms])]
    came = came[np.lexsort((came.file_row, came.time_ms))]
    left = (came.time_ms >= start_ms) & (came.time_ms <= end_ms)

    compared, taken, cut_short = [], 0, 0
    for period in found.periods:
        first_ms, last_ms = found.span_ms(period)
        first, stop = np.searchsorted(came.time_ms, [first_ms - to_ms(look_back_s), last_ms + 1])
        own = slice(max(int(first), taken), int(stop))
        taken, left[own] = int(stop), False
        if last_ms < log.first_ms or first_ms - to_ms(look_back_s) > log.last_ms:
            continue
        cut_short += first_ms < log.first_ms or last_ms > log.last_ms
        inside = came[own]
        if not len(inside):
            compared.append(PeriodAlarms(period, None, None, None, None, 0, 0))
            continue
        alarm_ms = int(inside.time_ms[0])
        compared.append(
            PeriodAlarms(
                period,
                log.alarms[inside.alarm[0]].name,
                alarm_ms,
                (alarm_ms - first_ms) / SECOND_MS,
                (alarm_ms - int(found.time_ms[period.raised_row])) / SECOND_MS,
                len(inside),
                len(np.unique(inside.alarm)),
            )
        )

    notes = [f"Alarms up to {duration(look_back_s)} before a period count as its own."]
    if alarms is None:
        notes.append("Every alarm in the log is counted, also those unrelated to these signals.")
    if beyond := len(found.periods) - len(compared):
        notes.append(f"Not compared: {counted(beyond, 'period')} outside the alarm log.")
    if cut_short:
        notes.append(f"The alarm log covers only a part of {counted(cut_short, 'period')}.")
    return AlarmComparison(tuple(compared), int(left.sum()), tuple(notes))


def sooner(lead_s: float) -> str:
    if not lead_s:
        return "together with"
    return f"{duration(abs(lead_s))} {'before' if lead_s > 0 else 'after'}"
