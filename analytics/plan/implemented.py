"""Changes that are in the control system, and what they mean for further advice."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.clock import Clock, to_ms
from analytics.errors import InputError
from analytics.plan.changes import Refilter, RepeatWindow, Timer
from analytics.plan.evidence import decided_change, dimmed_by
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision, Recommendation
from analytics.wording import quoted

_DELAYING = {Timer.action, RepeatWindow.action, Refilter.action}
_EARLIEST = date(1980, 1, 1)
_FEWEST_BREACHES = 3


def checked_day(text: str | None, today: date) -> date:
    try:
        day = date.fromisoformat(text or "")
    except ValueError:
        what = f"{quoted(text)} is no date" if text else "Give the date of the change"
        raise InputError(f"{what}. Write it as 2025-04-02.") from None
    # The plant's clock may be a day ahead of the server's.
    if not _EARLIEST <= day <= today + timedelta(days=1):
        raise InputError(f"A change is marked once it is made: give a date from 1980 to {today}.")
    return day


def day_ms(clock: Clock, day: date) -> tuple[int, int]:
    """The day's first millisecond, and the next day's."""
    start = datetime.combine(day, time())
    return clock.from_wall(start), clock.from_wall(start + timedelta(days=1))


def may_be_in(log: AlarmLog, decision: Decision) -> bool:
    """Whether any of the log may have been written with the change in force."""
    if decision.implemented is None:
        return False
    return not log.clock.has_dates or log.last_ms >= day_ms(log.clock, decision.implemented)[0]


def beside(
    log: AlarmLog, row: Recommendation, made: Sequence[Decision], policy: Policy
) -> Recommendation:
    """The row, with what the implemented changes `made` have to say against it."""
    if row.decision and row.implemented and may_be_in(log, row.decision):
        price_text = f"Not replayed. {_place(log, row.implemented)}"
        return replace(row, price_text=price_text, doubts=_not_in_force(log, row.decision))
    if row.implemented or not row.replayed:
        return row
    found = [
        f"It hides or delays {d.evidence.kept}, which stands in for the removed {d.alarm}."
        for d in made
        if d.evidence and d.evidence.kept in dimmed_by(row)
    ]
    own = [d for d in made if d.alarm == row.alarm.name and may_be_in(log, d)]
    if row.action in _DELAYING and (under := [d for d in own if d.action in _DELAYING]):
        found += _on_top(log, row, under, policy)
    else:
        found += [
            f"{quoted(str(decided_change(d)))} was implemented on {d.implemented}: check it first."
            for d in own
            if d.action == row.action
        ]
    return replace(row, objections=(*found, *row.objections)) if found else row


def _not_in_force(log: AlarmLog, decision: Decision) -> tuple[str, ...]:
    """With an off-delay no occurrence is shorter than it, and with a window no two are closer."""
    if not (decision.implemented and decision.values and log.clock.has_dates):
        return ()
    runs = log.occurrences.of(log.number_of(decision.alarm))
    runs = runs[runs.start_ms >= day_ms(log.clock, decision.implemented)[1]]
    is_timer = len(decision.values) == 2
    lengths_ms = runs.duration_ms[runs.returned] if is_timer else np.diff(runs.start_ms)
    count = int(np.sum(lengths_ms + log.resolution_ms < to_ms(decision.values[-1]) / 2))
    if count < _FEWEST_BREACHES:
        return ()
    how = "lasted less than half the off-delay" if is_timer else "came within half the window"
    return (f"Since then {count:,} occurrences {how}, so it may not be in force.",)


def _is_after(log: AlarmLog, day: date) -> bool:
    return log.clock.has_dates and log.first_ms >= day_ms(log.clock, day)[0]


def _place(log: AlarmLog, day: date) -> str:
    if _is_after(log, day):
        return "This data was logged after the change, so its effect is already in it."
    if log.clock.has_dates:
        return "Part of this data was logged after the change, so its effect is already in that."
    return "This log has no dates, so the change's effect may already be in it."


def _on_top(log: AlarmLog, row: Recommendation, under: list[Decision], policy: Policy) -> list[str]:
    """Always for review: the log lacks what the first timer hid, so the guards see too little."""
    changes = [decided_change(decision) for decision in under]
    made = " and ".join(
        f"{quoted(str(c))} of {d.implemented}" for c, d in zip(changes, under, strict=True)
    )
    if not isinstance(row.change, Timer):
        return [f"It is replayed on a log that may already hold {made}, which it would replace."]
    found = [f"It comes on top of {made}. The log lacks what that hides, so the price may be more."]
    if any(_not_in_force(log, decision) for decision in under):
        return [f"The log suggests that {made} is not in force. Check that before adding more."]
    timers = [change for change in (*changes, row.change) if isinstance(change, Timer)]
    if len(timers) > len(changes):
        total = Timer(sum(t.on_delay_s for t in timers), sum(t.off_delay_s for t in timers))
        over = (
            total.on_delay_s > policy.max_on_delay_s or total.off_delay_s > policy.max_off_delay_s
        )
        found.append(f"In all: {str(total).lower()}{', which is over the policy' if over else ''}.")
    last = max(d.implemented for d in under if d.implemented)
    if log.clock.has_dates and not _is_after(log, last):
        found.append(f"This period begins before that change: judge it on one from {last} on.")
    return found
